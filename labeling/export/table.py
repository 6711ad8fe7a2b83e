"""The chosen places as CSV that is safe to open in a spreadsheet."""

import csv
import io

from labeling.choosing.representatives import list_represented
from labeling.choosing.result import Result
from labeling.export.encoding import json_bytes, storable
from labeling.export.features import position_fields
from labeling.export.job import Job
from labeling.model.credits import write_data_credit
from labeling.reading.columns.apostrophes import add_apostrophes


def write(job: Job) -> bytes:
    columns, file = _columns(job.layout), io.StringIO()
    writer = csv.writer(file)
    writer.writerow(columns)
    for row in zip(*columns.values(), strict=True):
        writer.writerow(inert(cell) if isinstance(cell, str) else cell for cell in row)
    return file.getvalue().encode("utf-8-sig")  # Without the byte order mark, Excel assumes a legacy encoding.


def _columns(layout: Result) -> dict[str, list[object]]:
    problem, settings, indices = layout.problem, layout.problem.settings, layout.indices
    places, labels = [problem.places[index] for index in indices], {label.id: label for label in layout.labels}

    def of_labels(field: str) -> list[object]:
        return [getattr(labels.get(place.id), field, None) for place in places]

    names = ("id", "name", "category", *position_fields(problem.places), "weight")
    columns: dict[str, list[object]] = {name: [place[at] for place in places] for at, name in enumerate(names)}
    columns["text"] = [problem.text(index) for index in indices]
    columns["side"] = of_labels("side")
    columns["pinned"] = [int(place.id in settings.pin) for place in places]
    optional = {"number": problem.traits.has_key, "detail": settings.detail, "inset": problem.insets}
    optional["square"] = settings.has_grid
    columns |= {field: of_labels(field) for field, wanted in optional.items() if wanted}
    if not settings.method_traits.draws_labels:
        others = list_represented(layout)
        columns["stands_for"] = [json_bytes(sorted(problem.places.ids[others[index]])).decode() for index in indices]
    # A table has no header for a credit, and one in every row survives sorting and filtering.
    if credit := write_data_credit(problem.places.attribution, settings.source_line):
        columns["attribution"] = [credit] * len(places)
    return columns


def inert(text: str) -> str:
    """The text with an apostrophe wherever a formula could start.

    >>> inert("=1+1"), inert("Rock-Café")
    ("'=1+1", 'Rock-Café')
    """
    return add_apostrophes(storable(text))
