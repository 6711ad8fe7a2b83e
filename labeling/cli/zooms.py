"""`zooms`: choose labels for each zoom of a web map, and write them to files."""

from argparse import Namespace
from functools import partial
from pathlib import Path

from labeling.arguments.options import apply_options
from labeling.cli.console import progress, say, show_progress
from labeling.cli.job import carry_settings, list_options, read_source, report_reading
from labeling.export.files import check_target, write_whole
from labeling.saving import list_inputs
from labeling.views.zooms.choosing import check_zoom, choose_zoom_levels, drop_page_limits
from labeling.views.zooms.levels import FORMATS, render


def run(arguments: Namespace) -> bool:
    zoom, targets = check_zoom(arguments.zoom), [Path(output).expanduser() for output in arguments.output]
    for target in targets:
        check_target(target, suffixes=tuple(FORMATS), inputs=[arguments.source])
    places, saved = read_source(arguments)
    report_reading(places, saved)
    work = drop_page_limits(carry_settings(places, saved)) if saved else None
    options = list_options(arguments)
    settings = apply_options(places, options, work)
    progress("Measuring the names…")
    bar = partial(show_progress, "Labeling the zooms")
    levels = choose_zoom_levels(places, settings, zoom, area=settings.bbox, stated=options, progress=bar)
    for target in targets:
        check_target(target, suffixes=tuple(FORMATS), inputs=list_inputs(levels.problem))
    for note in levels.notes:
        say(note)
    for target in targets:
        progress(f"Writing {target}…")
        write_whole(target, render(levels, target.suffix.lower(), warn=say))
    progress("")
    print(f"{levels.counts[levels.zoom[1]]:,} of {len(levels.points):,} places get a label.")
    print(f"Labels by zoom: {', '.join(f'{count:,} at {each}' for each, count in levels.counts.items())}.")
    return True
