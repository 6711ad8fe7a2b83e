"""`zooms`: choose labels for each zoom of a web map, and write them to files."""

from argparse import Namespace
from pathlib import Path

from labeling.cli.console import say
from labeling.cli.job import posed, read_source, report_reading
from labeling.export.files import check_target, write_whole
from labeling.views.zooms.choosing import check_zoom, choose_zoom_levels
from labeling.views.zooms.levels import FORMATS, render


def run(arguments: Namespace) -> bool:
    zoom = check_zoom(arguments.zoom)
    targets = [Path(output).expanduser() for output in arguments.output]
    for target in targets:
        check_target(target, suffixes=tuple(FORMATS), inputs=[arguments.source])
    places, saved = read_source(arguments)
    report_reading(places, saved)
    levels = choose_zoom_levels(places, posed(arguments, places, saved).settings, zoom)
    for target in targets:
        write_whole(target, render(levels, target.suffix.lower(), warn=say))
    return True
