"""`app`: open the interactive app."""

from argparse import Namespace
from dataclasses import replace

from labeling.arguments.options import apply_options, list_stated
from labeling.cli.job import convert_flags, label_job, list_options, pose_job, read_source, report_reading
from labeling.ui.live import ground_offers
from labeling.ui.server import serve
from labeling.ui.state.attachments import store_file
from labeling.ui.state.opening import open_work
from labeling.ui.state.work import Work, opening_settings


def run(arguments: Namespace) -> bool:
    places, saved = read_source(arguments, keep=store_file)
    report_reading(places)
    if saved is not None:
        work = Work.from_layout(label_job(arguments, places, saved))
        work = replace(work, screen="Map", dragged_elsewhere=saved.dragged_in(places))
    else:
        given, opening = convert_flags(arguments), opening_settings(places)
        defaults = {
            name: getattr(opening, name) for name in ("time_limit", "compose", "key_order") if name not in given
        }
        stated = set(given)
        if given.get("placement") == "auto" and places.defaults.compose:  # `open_work` composes the page.
            settings = apply_options(places, options := list_options(arguments))
            stated = list_stated(options, settings)
        else:
            settings = pose_job(arguments, places, None).settings
        settings = replace(settings, **defaults)
        if not given.keys() & {"categories", "mix", "rename"}:
            settings = replace(settings, categories=None)
        if "basemap" not in given:
            settings = ground_offers.choose_opening_ground(places, settings, local=not arguments.allow_host)
        work = open_work(places, settings, stated=stated)
    serve(work, port=arguments.port, open_browser=not arguments.no_browser, hosts=arguments.allow_host)
    return True
