"""The chosen places as CSV that is safe to open in a spreadsheet."""

import csv
import io
import re

from labeling.export.encoding import storable
from labeling.export.job import Job

COLUMNS = ("id", "name", "category", "lon", "lat", "weight", "text", "side", "pinned")

# Where the list separator is a semicolon or a tab, a spreadsheet also starts a cell after those, and after a line
# break, whatever the quotes. East Asian versions take the full-width signs for a formula too.
_FORMULA_START = re.compile(r'(?:^|(?<=[;\t\r\n]))(?=(?:[^\S\t\r\n]|")*[-=+@－＝＋＠])|^(?=[\t\r\n])')


def write(job: Job) -> bytes:
    problem = job.layout.problem
    sides = {label.id: label.side for label in job.layout.labels}
    numbers = {label.id: label.number for label in job.layout.labels if label.number is not None}
    file = io.StringIO()
    writer = csv.writer(file)
    writer.writerow((*COLUMNS, "number") if problem.settings.placement == "key" else COLUMNS)
    for index in job.layout.indices:
        place = problem.places[index]
        row = [*place, problem.text(index), sides.get(place.id, ""), int(place.id in problem.settings.pin)]
        if problem.settings.placement == "key":
            row.append(numbers.get(place.id, ""))
        writer.writerow(_inert(cell) if isinstance(cell, str) else cell for cell in row)
    return file.getvalue().encode("utf-8-sig")  # Without the byte order mark, Excel assumes a legacy encoding.


def _inert(text: str) -> str:
    """The text with an apostrophe wherever a formula could start.

    >>> _inert("=1+1"), _inert("Rock-Café")
    ("'=1+1", 'Rock-Café')
    """
    return _FORMULA_START.sub("'", storable(text))
