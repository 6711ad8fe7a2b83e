"""Zoom levels as one HTML file that needs no server. labeling/export/static/zooms.js draws it."""

from collections.abc import Callable
from urllib.parse import urlsplit

import numpy as np

from labeling.basemaps.tiles.addresses import blank_out_key
from labeling.basemaps.tiles.raster import RasterTiles
from labeling.drawing.labels import MARKER_ON_MAP
from labeling.drawing.palette import Look
from labeling.export.web_document import describe_marker, write_document
from labeling.model.credits import merge_credits
from labeling.model.distances import UNITS
from labeling.model.markers import PICTOGRAM_SIZE
from labeling.model.projections import EQUATOR, project
from labeling.model.settings import Settings
from labeling.model.view import Floats, View
from labeling.text.font import ASCENT, DETAIL_SCALE, EMPHASIS, LINE_HEIGHT, drawable
from labeling.text.typefaces import font_stack
from labeling.views.zooms.ground import draw_ground, find_tile_server
from labeling.views.zooms.levels import ZoomLevels, ZoomPoint


def write(levels: ZoomLevels, warn: Callable[[str], None]) -> bytes:
    settings, (first, last) = levels.settings, levels.zoom
    points = sorted(levels.points, key=lambda point: (point.minzoom is None, point.minzoom or 0, -point.weight))
    view, positions = center_points(points, first)
    box = (*positions.min(axis=0, initial=0).tolist(), *positions.max(axis=0, initial=0).tolist())
    ground, tiles = draw_ground(levels.problem, view, positions, last - first + 1, warn), find_tile_server(settings)
    codes = {name: code for code, name in enumerate(levels.looks)}
    digits = 2 + int(0.31 * (last + 1 - first))  # for a tenth of a pixel at the closest zoom
    places = [
        [x, y, codes[point.category], drawable(point.name), *_describe_label(point)]
        for point, (x, y) in zip(points, positions.round(digits).tolist(), strict=True)
    ]
    content = {
        "zoom": levels.zoom,
        "middle": view.center,
        "box": box,
        "em": settings.font_size,
        "type": {"ascent": ASCENT, "pitch": LINE_HEIGHT, "emphasis": EMPHASIS, "detail": DETAIL_SCALE},
        "fonts": {"regular": font_stack(settings.font), "italic": font_stack(settings.italic)},
        "categories": [_describe_category(levels, look) for look in levels.looks.values()],
        "hasDots": settings.dots,
        "hasLegend": settings.legend and len(codes) > 1,
        "units": (units := _list_units(settings)),
        "logo": settings.logo,
        "tiles": tiles and _describe_tiles(tiles),
        "places": places,
        "plates": ground.plates,
    }
    regular = [text for point in points for text in (point.name, point.text, point.detail)]
    regular += [*(look.name for look in levels.looks.values()), "0123456789", *(name for name, _ in units)]
    bold = [point.text + point.detail for point in points if point.emphasized]
    texts = [(drawable(" ".join(regular)), settings.font), (drawable(" ".join(bold)), settings.bold), *ground.texts]
    warn_of_key(settings, "page", warn)
    if settings.note:
        warn("The web map leaves out the notes, which labels could cover. Make places of those that it needs.")
    return write_document(
        "zooms",
        settings,
        markup='<canvas></canvas><svg class="layer"><g id="labels"></g></svg><div id="scale"></div>',
        content=content,
        texts=texts,
        attribution=merge_credits(
            levels.problem.places.attribution, tiles.attribution if tiles else "", ground.attribution
        ),
        servers=[_name_server(tiles.template)] if tiles else [],
    )


def center_points(points: list[ZoomPoint], zoom: int) -> tuple[View, Floats]:
    """Return the view of that zoom on the median of the points, and their pixels from it.

    The world is cut at the widest gap between their longitudes. A canvas rounds large numbers, which the median keeps
    small for most points.
    """
    if not points:
        return View(0, 0, zoom + 1), np.empty((0, 2))
    x, y = project(np.array([point.lon for point in points]), np.array([point.lat for point in points]), "mercator")
    along = np.sort(x)
    x = x + (x < along[np.diff(along, prepend=along[-1] - 1).argmax()])
    view = View.from_plane(float(np.median(x)), float(np.median(y)), 512 * 2**zoom, "mercator")
    return view, (np.column_stack([x - round(np.median(x) - view.center[0]), y]) - view.center) * view.scale


def warn_of_key(settings: Settings, file: str, warn: Callable[[str], None]) -> None:
    """Warn if the address of the tiles that a browser fetches holds the user's key."""
    tiles = find_tile_server(settings)
    if tiles and (blank_out_key(tiles.template) != tiles.template or (settings.tile_key or "\0") in tiles.template):
        warn(f"The {file} holds your key for the tiles, where its readers can see it. Use a key that may be public.")


def _describe_label(point: ZoomPoint) -> list[object]:
    if point.box is None:
        return []
    text, detail = (
        [drawable(line) for line in each.split("\n")] if each else [] for each in (point.text, point.detail)
    )
    return [point.minzoom, point.box, text, detail, int(point.emphasized)]


def _describe_category(levels: ZoomLevels, look: Look) -> dict[str, object]:
    em, paper = levels.settings.font_size, levels.settings.paper_color
    return {
        "name": drawable(look.name),
        "marker": describe_marker(look, MARKER_ON_MAP * em, PICTOGRAM_SIZE * em, paper),
        "radius": (PICTOGRAM_SIZE if look.pictogram else MARKER_ON_MAP) * em / 2,
        "dot": look.dot_color,
        "color": look.text_color,
        "emphasized": look.color_emphasis(levels.settings.accent, look.text_color),
        "detail": look.detail_color,
        "halo": look.backdrop,
    }


def _list_units(settings: Settings) -> list[tuple[str, float]]:
    """Return the scale bar's units, the smaller first, each with its share of the equator."""
    units = UNITS[settings.units][::-1] if settings.scale_bar else ()
    return [(settings.page_words.say(word), meters / EQUATOR) for word, meters in units]


def _describe_tiles(tiles: RasterTiles) -> dict[str, object]:
    zooms = tiles.pyramid.min_zoom, tiles.pyramid.max_zoom
    return {"template": tiles.template, "zooms": zooms, "offset": tiles.zoom_offset}


def _name_server(template: str) -> str:
    address = urlsplit(template)
    return f"{address.scheme}://{address.netloc.rpartition('@')[2]}"
