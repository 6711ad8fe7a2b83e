"""The ground of a web map that has no server: one plate for each zoom, drawn as the ground of a very large page.

A plate's pixels count from the middle of the places. It reaches past them by half a large screen.
"""

import gzip
import math
from base64 import b64encode
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import shapely

from labeling.basemaps.advice import STREET_REMEDIES
from labeling.basemaps.checks import find_source, is_online
from labeling.basemaps.offline import ROUGH_BELOW
from labeling.basemaps.source import LAND
from labeling.basemaps.tiles.raster import RasterTiles
from labeling.basemaps.window import Window
from labeling.drawing.ground.background import Background, background
from labeling.drawing.ground.name_candidates import along_lines
from labeling.drawing.ground.name_choice import names_on_page
from labeling.drawing.ground.name_need import needless_names
from labeling.drawing.ground.name_placing import STYLES
from labeling.drawing.ground.name_wording import capitalize_all, word_name
from labeling.drawing.overlay import overlay
from labeling.drawing.scene import Group, Shape, Text, Tile, leaves
from labeling.drawing.theme import repaint_ground, repaint_page
from labeling.errors import Message
from labeling.export.encoding import json_bytes
from labeling.model.basemap import Name
from labeling.model.categories import fold
from labeling.model.credits import merged
from labeling.model.label import Box
from labeling.model.settings import Settings
from labeling.model.view import MAX_ZOOM, Floats, View
from labeling.page.fitting import plane_of
from labeling.page.frame import Rectangle
from labeling.page.panels import grow_box
from labeling.placement.problem import Problem
from labeling.text.font import width

_MARGIN = 1300  # pixels around the places
_STEPS = 4  # to a pixel, in which a plate's points are stored
_MOST_BYTES = 5_000_000  # of all plates; the first is drawn whatever it takes
_GROWTH = 2  # A plate is expected to take so many times the bytes of the one before.
_WIDEST = 50_000  # pixels
_MOST_NAMES = 3000  # on a plate
_NAME_STEP = 90  # pixels between the spots at which such a name may stand
_LONGEST_NAME = 32  # characters
_AROUND = ((0, 0), (0, -1.3), (0, 1.3))  # ems from a point to the spots for its name


class WebGround(NamedTuple):
    plates: list[str]
    """From the first zoom on, as JSON in gzip and Base64. The last also serves all later zooms."""
    texts: list[tuple[str, str]]
    """The names on them, each with its font."""
    attribution: str


def find_tile_server(settings: Settings) -> RasterTiles | None:
    """Return the raster tiles that the user has chosen, if a browser must fetch them."""
    source = find_source(settings) if is_online(settings.basemap) else None
    return source if isinstance(source, RasterTiles) else None


def draw_ground(problem: Problem, view: View, box: Box, count: int, warn: Callable[[str], None]) -> WebGround:
    """Draw `count` plates, or as many as a page can hold. `box` holds the places in the `view` of the first."""
    if has_tiles := find_tile_server(problem.settings) is not None:  # The offline ground shows until the tiles arrive.
        problem = replace(problem, settings=replace(problem.settings, basemap="auto", ground_names=False))
    plates: list[str] = []
    texts, sources, warnings = set[tuple[str, str]](), [], []
    for step in range(count):
        area = np.multiply(box, 2**step)
        expected = sum(map(len, plates)) + _GROWTH * len(plates[-1]) if plates else 0
        if plates and (expected > _MOST_BYTES or max(area[2:] - area[:2]) > _WIDEST or view.zoom + step > MAX_ZOOM):
            warnings.append(
                f"To keep the page light, its ground gains no detail after zoom {view.zoom + step - 2:.0f}. "
                "For more, choose a smaller area or raster tiles."
            )
            break
        on_plate = _move_to_plate(problem, replace(view, zoom=view.zoom + step), area)
        under = background(on_plate, on_plate.page.frame.box)
        shapes = leaves(*under.layers, repaint_page(overlay(on_plate, 0), problem.settings))
        names = list(_list_names(on_plate, under)) if problem.settings.ground_names else []
        items = [_encode(item) for item in shapes if isinstance(item, Shape | Tile)]
        plate = json_bytes({"color": under.ground, "items": items, "names": names}, compact=True)
        plates.append(b64encode(gzip.compress(plate, 6, mtime=0)).decode())
        texts |= {
            (name["text"], problem.settings.italic if name["italic"] else problem.settings.font) for name in names
        }
        sources.append(under.attribution)
        warnings.append(under.warning)
    if problem.settings.basemap == "auto" and not has_tiles and not problem.places.basemap:
        warnings.append(_explain_bareness(view, count))
    for warning in dict.fromkeys(filter(None, warnings)):
        warn(warning)
    return WebGround(plates, sorted(texts), merged(*reversed(sources)))


def _explain_bareness(view: View, count: int) -> str:
    """Say from which zoom the offline ground is too coarse to find the way by, or return "" if it never is."""
    step = max(math.ceil(math.log2(view.meters_per_pixel / ROUGH_BELOW)), 0)
    if step >= count:
        return ""
    cause = f"The offline ground has no streets, so the map is bare from zoom {view.zoom + step - 1:.0f}."
    return Message(cause, *STREET_REMEDIES)


def _move_to_plate(problem: Problem, view: View, area: Floats) -> Problem:
    """Return the problem with a frame around the origin that holds the area and its margin, within one world."""
    across, down = np.maximum(-area[:2], area[2:]).tolist()
    x0, y0, x1, y1 = grow_box((-across, -down, across, down), _MARGIN)
    frame = Rectangle((max(x0, -view.scale / 2), y0, min(x1, view.scale / 2), y1))
    points = view.to_page(*plane_of(problem.places, "mercator"), (0, 0))
    return replace(problem, view=view, page=replace(problem.page, frame=frame), points=points)


def _encode(item: Shape | Tile) -> dict[str, object]:
    """Return a shape as the number of points in each line or ring, and the steps between all, which compress well."""
    if isinstance(item, Tile):
        return {"url": item.url, "box": item.box}
    is_gap = np.isnan(item.points[:, 0])
    counts = np.bincount(is_gap.cumsum()[~is_gap])
    steps = np.diff(np.rint(item.points[~is_gap] * _STEPS).astype(int), axis=0, prepend=0)
    paint = {"fill": item.fill, "opacity": item.opacity, "stroke": item.stroke, "width": item.stroke_width}
    return {"counts": counts[counts > 0].tolist(), "steps": steps.ravel().tolist(), **paint}


def _list_names(problem: Problem, under: Background) -> Iterator[dict[str, Any]]:
    """Yield the ground's names, the most helpful first, with the spots that the browser tries for each."""
    settings, frame = problem.settings, problem.page.frame.box
    names = names_on_page(under.basemaps, Window(problem.view, frame, frame), most_lines=_MOST_NAMES)[:_MOST_NAMES]
    needless = needless_names(problem, (), names, None)
    said = set(map(fold, problem.places.names[problem.codes >= 0]))
    for number, name in enumerate(names):
        font, style = settings.italic if name.kind == "water" else settings.font, STYLES[name.kind]
        text = "" if number in needless else word_name(name, problem.places, settings, font)
        if not 0 < len(text) <= _LONGEST_NAME or (name.kind != "street" and {fold(text), fold(name.latin)} & said):
            continue
        text = capitalize_all(text, settings.language) if name.kind in ("country", "district") else text
        size = round(max(style.size, 0.8) * settings.font_size, 1)
        length = round(width(text, font) * size, 1)
        usual = Text(0, 0, text, size, style.color, halo="" if name.kind == "water" else LAND)
        [painted] = repaint_ground(Group("ground names", (usual,)), settings).items
        assert isinstance(painted, Text)
        if spots := _list_spots(name, length, size):
            look = {"size": size, "color": painted.color, "halo": painted.halo, "italic": name.kind == "water"}
            yield {"text": text, "length": length, **look, "spots": spots}


def _list_spots(name: Name, length: float, size: float) -> list[tuple[float, float, float]]:
    """Return the middles at which a name may stand, each with its angle in radians."""
    if name.geometry.area or isinstance(name.geometry, shapely.Point):
        middle = shapely.maximum_inscribed_circle(name.geometry) if name.geometry.area else name.geometry
        x, y = middle.coords[0]
        return [(round(x + dx * size, 1), round(y + dy * size, 1), 0) for dx, dy in _AROUND]
    spots: list[tuple[float, float, float]] = []
    for x, y, angle in along_lines(name.geometry, (length / 2, 0.62 * size), beside=name.kind == "water").tolist():
        if all(math.dist((x, y), spot[:2]) >= _NAME_STEP for spot in spots[-3:]):
            spots.append((round(x, 1), round(y, 1), round(angle, 3)))
    return spots
