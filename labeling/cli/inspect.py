"""`inspect`: show how a file is read."""

import json
from argparse import Namespace

from labeling.cli.console import plain
from labeling.cli.job import read_source, report_reading
from labeling.reading.report import as_json, as_lines


def run(arguments: Namespace) -> bool:
    places, _ = read_source(arguments)
    if arguments.json:
        report_reading(places)
    print(json.dumps(as_json(places)) if arguments.json else "\n".join(map(plain, as_lines(places))))
    return True
