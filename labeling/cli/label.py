"""`label`: label a map and write it to files."""

from argparse import Namespace
from pathlib import Path

from labeling.basemaps.advice import list_ground_hints
from labeling.cli.console import make_printable, progress, say
from labeling.cli.job import label_job, read_source, report_reading
from labeling.composing import would_help
from labeling.errors import Message, Remedy
from labeling.explaining.notes import list_notes
from labeling.explaining.summary import summarize_at_length
from labeling.export.files import check_target
from labeling.saving import SUFFIXES, save

_PICTURES = (".svg", ".pdf", ".png", ".html")


def run(arguments: Namespace) -> bool:
    targets = [Path(output).expanduser() for output in arguments.output]
    for target in targets:
        check_target(
            target, suffixes=SUFFIXES, inputs=[arguments.source, arguments.logo or "", *(arguments.overlay or ())]
        )
    places, saved = read_source(arguments)
    for target in targets:
        check_target(target, suffixes=SUFFIXES, inputs=[places.reading.source])
    report_reading(places, saved)
    layout = label_job(arguments, places, saved)
    for note in list_notes(layout):
        say(note)
    if saved is None and (gain := would_help(layout)):
        say(Message(gain, Remedy("Have the page composed", "compose")))
    if any(target.suffix.lower() in _PICTURES for target in targets):
        for hint in list_ground_hints(layout.problem):
            say(hint)
    for target in targets:
        progress(f"Writing {target}…")
        save(layout, target, dpi=arguments.dpi, warn=say)
    progress("")
    for sentence in summarize_at_length(layout):
        print(make_printable(sentence))
    return True
