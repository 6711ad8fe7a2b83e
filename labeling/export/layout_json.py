"""The layout file: every label's place and position, for other programs to read."""

from dataclasses import asdict

from labeling.choosing.representatives import list_represented
from labeling.drawing.index import list_entries
from labeling.explaining.notes import list_notes
from labeling.explaining.summary import count_places_in_view
from labeling.export.encoding import json_listing
from labeling.export.job import Job
from labeling.model.credits import split_credit
from labeling.model.label import Label
from labeling.page.grid import lay_out_grid

VERSION = 1


def write(job: Job) -> bytes:
    layout, problem = job.layout, job.layout.problem
    page, dominating = problem.page, not problem.settings.method_traits.draws_labels
    head: dict[str, object] = {
        "format": VERSION,
        "method": layout.method,
        "status": layout.status,
        "title": problem.settings.title,
        **split_credit(problem.places.attribution),
        "page": {"width": float(page.width), "height": float(page.height)},
        "frame": {"shape": page.frame.shape, "box": [float(edge) for edge in page.frame.box]},
        "view": asdict(problem.view),
        "font_size": float(problem.settings.font_size),
        "placement": problem.settings.placement,
        "leaders": problem.settings.leaders,
        "spacing": float(problem.settings.spacing),
        "in_view": count_places_in_view(layout),
        "counts": dict.fromkeys(layout.counts, 0) if dominating else layout.counts,
        "weight": layout.weight,
        "notes": list_notes(layout),
    }
    lists: dict[str, list[dict[str, object]]] = {
        "insets": [
            {"box": [*map(float, inset.frame.box)], "bbox": [*map(float, inset.bbox)], "view": asdict(inset.view)}
            for inset in problem.insets
        ],
        "labels": [
            _record(label) | ({"emphasized": True} if problem.is_emphasized[index] else {})
            for index, label in zip(layout.indices, layout.labels, strict=False)
        ],
    }
    if problem.settings.has_grid:
        grid = lay_out_grid(page.frame, problem.settings)
        head["grid"] = {"columns": grid.columns, "rows": grid.rows}
    if problem.settings.index:
        lists["index"] = [entry.record() for entry in list_entries(layout)]
    if problem.annotations:
        lists["annotations"] = [
            {"text": each.note.text, "lon": each.note.lon, "lat": each.note.lat}
            | {"lines": each.lines, "box": each.box, "path": each.path}
            for each in problem.annotations
        ]
    if dominating:
        lists["representatives"] = [
            {**problem.places[index]._asdict(), "point": problem.points[index].tolist()}
            | {"stands_for": sorted(problem.places.ids[others])}
            for index, others in list_represented(layout).items()
        ]
    return json_listing(head, lists)


def _record(label: Label) -> dict[str, object]:
    """Only a key has numbers, badges and headings, and only a grid squares."""
    values = asdict(label) | {"heading": label.heading or None}
    return {key: value for key, value in values.items() if value is not None or key == "inset"}
