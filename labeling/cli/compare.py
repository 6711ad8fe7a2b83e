"""`compare`: every method on one view."""

import json
from argparse import Namespace

from labeling.cli.console import print_table, progress
from labeling.cli.job import pose_job, read_source, report_reading
from labeling.explaining.every_method import COLUMNS, Row, run_every_method


def run(arguments: Namespace) -> bool:
    places, saved = read_source(arguments)
    report_reading(places)
    problem = pose_job(arguments, places, saved)
    rows = []
    for row, _ in run_every_method(problem.places, problem.settings):
        rows.append(row)
        progress(f"Compared {', '.join(done.method for done in rows)}…")
    progress("")
    if arguments.json:
        print(json.dumps([_make_record(row) for row in rows], indent=2))
    else:
        print_table([COLUMNS, *(row.format_cells() for row in rows)], text_columns=(0, 6, 7))
    return True


def _make_record(row: Row) -> dict[str, object]:
    return row._asdict() | {"share": row.share and {"at_least": row.share.least, "at_most": row.share.most}}
