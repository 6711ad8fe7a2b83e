"""`series`: label a series of sheets, and write it to files."""

from argparse import Namespace
from functools import partial
from pathlib import Path

from labeling.basemaps.advice import STREET_REMEDIES, describe_lack_of_streets
from labeling.cli.console import make_printable, progress, say, show_progress
from labeling.cli.job import carry_settings, list_options, read_source, report_reading
from labeling.errors import Message
from labeling.export.files import check_target, write_whole
from labeling.views.series.book import make_book, summarize_book
from labeling.views.series.files import SUFFIXES, name_pages, render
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
    for note in book.notes:
        say(note)
    if has_pdf and (bare := [n for n, sheet in enumerate(book.sheets, 1) if describe_lack_of_streets(sheet.problem)]):
        say(Message(f"{name_pages(bare, len(book.sheets))}: All or part of the map lacks streets.", *STREET_REMEDIES))
    for target in targets:
        drawing = partial(show_progress, "Drawing the sheets")
        write_whole(target, render(book, target.suffix.lower(), warn=say, progress=drawing))
    progress("")
    print(make_printable(summarize_book(book)))
    return True
