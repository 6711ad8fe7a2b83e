"""`app`: open the interactive app."""

from argparse import Namespace
from dataclasses import replace

from labeling.cli.job import changes, labeled, posed, read_source, report_reading
from labeling.ui.live import ground_offers
from labeling.ui.server import serve
from labeling.ui.state.work import Work, opening_settings


def run(arguments: Namespace) -> bool:
    places, saved = read_source(arguments)
    report_reading(places)
    if saved is not None:
        work = replace(Work.showing(labeled(arguments, places, saved)), screen="Map")
    else:
        given = changes(arguments)
        settings = posed(arguments, places, None).settings
        opening = opening_settings(places)
        if not given.keys() & {"f", "mix", "labels"}:
            settings = replace(settings, labels=opening.labels)
        if not given.keys() & {"categories", "mix", "rename"}:
            settings = replace(settings, categories=opening.categories)
        if "basemap" not in given:
            settings = ground_offers.opening(places, settings, local=True)
        limit = given.get("time_limit", opening.time_limit)
        # One's own file opens on the map that `label` would write. A sample opens on the comparison.
        own = not places.reading.source.startswith("sample:")
        fits = not own and "size" not in given
        work = Work(places, replace(settings, time_limit=limit), fit_window=fits, screen="Map" if own else "Compare")
    serve(work, port=arguments.port, open_browser=not arguments.no_browser, hosts=arguments.allow_host)
    return True
