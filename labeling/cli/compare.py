"""`compare`: every method on one view."""

import json
from argparse import Namespace

from labeling.cli.console import print_table, progress
from labeling.cli.job import posed, read_source, report_reading
from labeling.explaining.comparison import COLUMNS, compare


def run(arguments: Namespace) -> bool:
    places, saved = read_source(arguments)
    report_reading(places)
    problem = posed(arguments, places, saved)
    rows = []
    for row in compare(problem):
        rows.append(row)
        progress(f"Compared {', '.join(done.method for done in rows)}…")
    progress("")
    if arguments.json:
        print(json.dumps([row._asdict() for row in rows], indent=2))
    else:
        print_table([COLUMNS, *(row.cells() for row in rows)], text_columns=(0, 6, 7))
    return True
