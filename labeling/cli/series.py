"""`series`: label a series of sheets, and write it to files."""

from argparse import Namespace
from functools import partial
from pathlib import Path

from labeling.basemaps.advice import list_ground_hints
from labeling.cli.console import make_printable, progress, say, show_progress
from labeling.cli.job import carry_settings, list_options, read_source, report_reading
from labeling.export.files import check_target, write_whole
from labeling.views.series.book import make_book, summarize_book
from labeling.views.series.files import SUFFIXES, render
from labeling.views.series.request import plan_requested


def run(arguments: Namespace) -> bool:
    targets = [Path(output).expanduser() for output in arguments.output]
    inputs = [arguments.source, arguments.sheets or "", arguments.basemap or "", *(arguments.overlay or ())]
    for target in targets:
        check_target(target, suffixes=SUFFIXES, inputs=inputs)
    places, saved = read_source(arguments)
    for target in targets:
        check_target(target, suffixes=SUFFIXES, inputs=[places.reading.source])
    report_reading(places, saved)
    work = None if saved is None else carry_settings(places, saved)
    plan = plan_requested(places, list_options(arguments), sheets=arguments.sheets, work=work)
    book = make_book(plan, partial(show_progress, "Labeling the sheets"))
    has_pdf = any(target.suffix.lower() == ".pdf" for target in targets)
    fullest = max((sheet.problem for sheet in book.sheets), key=lambda problem: len(problem.eligible))
    for note in (*book.notes, *(list_ground_hints(fullest) if has_pdf else ())):
        say(note)
    for target in targets:
        drawing = partial(show_progress, "Drawing the sheets")
        write_whole(target, render(book, target.suffix.lower(), warn=say, progress=drawing))
    progress("")
    print(make_printable(summarize_book(book)))
    return True
