"""`app`: open the interactive app."""

from argparse import Namespace
from dataclasses import replace

from labeling.cli.job import changes, labeled, posed, read_source, report_reading
from labeling.ui.server import serve
from labeling.ui.work import Work, opening_settings


def run(arguments: Namespace) -> bool:
    places, saved = read_source(arguments)
    report_reading(places)
    if saved is not None:
        work = Work.showing(labeled(arguments, places, saved))
    else:
        given = changes(arguments)
        settings = posed(arguments, places, None).settings
        opening = opening_settings(places)
        if not given.keys() & {"f", "mix", "labels"}:
            settings = replace(settings, labels=opening.labels)
        if not given.keys() & {"categories", "mix", "rename"}:
            settings = replace(settings, categories=opening.categories)
        limit = given.get("time_limit", opening.time_limit)
        work = Work(places, replace(settings, time_limit=limit), fit_window="size" not in given)
    serve(work, port=arguments.port, open_browser=not arguments.no_browser)
    return True
