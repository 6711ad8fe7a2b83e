"""A map as one HTML file that needs no network: its SVG, and the data for static/picture.js."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any
from xml.etree.ElementTree import tostring

import numpy as np
import shapely

from labeling.choosing.result import Result
from labeling.drawing.palette import Look, looks
from labeling.drawing.scene import Markers, Scene, leaves
from labeling.drawing.theme import adapt_neutral
from labeling.export.job import Job
from labeling.export.picture import prepare
from labeling.export.svg import draw_with_text
from labeling.export.web_document import describe_marker, write_document
from labeling.page.panels import grow_box
from labeling.text.font import drawable

_SYMBOL, _DISC = 11, 17  # pixels across, in the list's headings


def write(job: Job) -> bytes:
    layout, settings, scene = job.layout, job.layout.problem.settings, prepare(job, for_screen=True)
    picture, look = draw_with_text(scene), looks(layout.problem)
    for marker in picture.findall(".//title/.."):  # The browser's own tooltip would come on top of ours.
        del marker[:]
    labels, dots = _list_labels(layout, look), list(_list_dots(scene))
    notes = [drawable(note.text) for note in settings.note]
    content = {
        "width": scene.width,
        "height": scene.height,
        "crop": grow_box(_unite_maps(scene).bounds, 1),
        "em": settings.font_size,
        "namesOnMap": layout.problem.traits.names_on_map,
        "categories": [_describe_category(each, settings.paper_color) for each in look.values()],
        "labels": labels,
        "dots": dots,
        "notes": notes,
    }
    regular = [*notes, *(text for dot in dots for text in dot[2:])]
    regular += [text for label in labels for text in (label["text"], label["detail"], *label["tooltip"])]
    bold = [*(label["number"] for label in labels), *(drawable(each.name) for each in look.values())]
    texts = [(text.text, text.font) for text in scene.texts]
    texts += [(" ".join(regular), settings.font), (" ".join(bold), settings.bold)]
    markup = f'<div id="page">{tostring(picture, "unicode")}</div>'
    return write_document(
        "picture", settings, markup=markup, content=content, texts=texts, attribution=scene.attribution
    )


def _describe_category(look: Look, paper: str) -> dict[str, object]:
    return {
        "name": drawable(look.name),
        "marker": describe_marker(look, _SYMBOL, _DISC, paper),
        "badge": adapt_neutral(look.badge_color, paper),
        "sign": adapt_neutral(look.sign_color, paper),
    }


def _list_labels(layout: Result, look: dict[str, Look]) -> list[dict[str, Any]]:
    """Return the labels as the list has them. Without a key's numbers, each category is numbered from the top down."""
    codes = {name: code for code, name in enumerate(look)}
    labels = list(layout.labels)
    if not layout.problem.traits.has_key:
        labels.sort(key=lambda label: (codes[label.category], label.point[1]))
        labels = [replace(label, number=number) for number, label in enumerate(labels, 1)]
    return [
        {
            "x": round(label.point[0], 1),
            "y": round(label.point[1], 1),
            "box": np.round(label.box, 1).tolist(),
            "category": codes[label.category],
            "number": drawable(str(label.number)),
            "text": drawable(label.text),
            "detail": drawable(label.detail),
            "tooltip": [drawable(label.name), drawable(look[label.category].name)],
        }
        for label in labels
    ]


def _list_dots(scene: Scene) -> Iterator[tuple[float, float, str, str]]:
    """Yield the position, the name and the category of each marker and dot that can be seen, the topmost first."""
    main = shapely.Polygon(scene.clip).difference(shapely.union_all(_outline_insets(scene)))
    parts = [(scene.page_layers, shapely.box(0, 0, scene.width, scene.height)), (scene.map_layers, main)]
    parts += [((inset,), outline) for inset, outline in zip(scene.insets, _outline_insets(scene), strict=True)]
    for layers, area in parts:
        for markers in (item for item in leaves(*layers) if isinstance(item, Markers) and item.ids):
            seen = markers.only(shapely.intersects_xy(area, markers.points))
            for (x, y), (name, category) in zip(seen.points.round(1).tolist(), seen.tooltips, strict=True):
                yield x, y, drawable(name), drawable(category)


def _outline_insets(scene: Scene) -> list[shapely.Geometry]:
    return [shapely.Polygon(inset.clip) for inset in scene.insets]


def _unite_maps(scene: Scene) -> shapely.Geometry:
    return shapely.union_all([shapely.Polygon(scene.clip), *_outline_insets(scene)])
