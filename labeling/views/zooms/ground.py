"""The ground of a web map that has no server: one plate for each zoom, drawn as the ground of a very large page.

A plate's pixels count from the median of the places. It reaches past them by half a large screen.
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
from labeling.drawing.overlay import overlay
from labeling.drawing.scene import Group, Shape, Text, Tile, leaves
from labeling.drawing.theme import repaint_ground, repaint_page
from labeling.errors import Message
from labeling.export.encoding import json_bytes
from labeling.model.basemap import Name
from labeling.model.categories import fold
from labeling.model.credits import merge_credits
from labeling.model.label import Box
from labeling.model.settings import Settings
from labeling.model.view import Floats, View
from labeling.page.fitting import plane_of
from labeling.page.frame import Rectangle
from labeling.page.name_wording import capitalize_all, word_name
from labeling.placement.problem import Problem
from labeling.text.font import width

_MARGIN = 1300  # pixels around the places
_STEPS = 4  # to a pixel, in which a plate's points are stored
_MOST_BYTES = 5_000_000  # of all plates; the first is drawn whatever it takes
_GROWTH = 2  # A plate is expected to take so many times the bytes of the one before.
_WIDEST, _WIDEST_WHOLE = 50_000, 10_000  # pixels across the area of any plate, and of one that must hold all places
_FAR_OFF = 0.02  # of the places, on each side
_MOST_NAMES = 3000  # on a plate
_NAME_STEP = 90  # pixels between the spots at which a street's name may stand
_ITALIC = ("water", "landform")
_AROUND = ((0, 0), (0, -1.3), (0, 1.3))  # ems from a point to the spots for its name


class Plate(NamedTuple):
    step: int
    """Its zoom, counted from the first. It also serves later zooms, wherever they have no plate of their own."""
    box: Box
    packed: str
    """Its shapes and names, as JSON in gzip and Base64."""


class WebGround(NamedTuple):
    plates: list[Plate]
    texts: list[tuple[str, str]]
    """The names on them, each with its font."""
    attribution: str


def find_tile_server(settings: Settings) -> RasterTiles | None:
    """Return the raster tiles that the user has chosen, if a browser must fetch them."""
    source = find_source(settings) if is_online(settings.basemap) else None
    return source if isinstance(source, RasterTiles) else None


def draw_ground(problem: Problem, view: View, points: Floats, count: int, warn: Callable[[str], None]) -> WebGround:
    """Draw the plates of `count` zooms, or as many as a page can hold. The `points` are in the first one's `view`."""
    warnings = []
    if find_tile_server(problem.settings):  # The offline ground shows until the tiles arrive.
        problem = replace(problem, settings=replace(problem.settings, basemap="auto", ground_names=False))
    elif problem.settings.basemap == "auto" and not problem.places.basemap:
        warnings.append(_explain_bareness(view, count))
    plates: list[Plate] = []
    texts, sources = set[tuple[str, str]](), []
    for step, area in _plan_plates(points, count):
        if plates and sum(len(plate.packed) for plate in plates) + _GROWTH * len(plates[-1].packed) > _MOST_BYTES:
            break
        on_plate = _move_to_plate(problem, view, step, area)
        under = background(on_plate, box := on_plate.page.frame.box)
        shapes = leaves(*under.layers, repaint_page(overlay(on_plate, 0), problem.settings))
        names = list(_list_names(on_plate, under)) if problem.settings.ground_names else []
        items = [_encode(item) for item in shapes if isinstance(item, Shape | Tile)]
        content = json_bytes({"color": under.ground, "items": items, "names": names}, compact=True)
        plates.append(Plate(step, box, b64encode(gzip.compress(content, 6, mtime=0)).decode()))
        texts |= {(name["text"], _choose_font(problem.settings, is_italic=name["italic"])) for name in names}
        sources.append(under.attribution)
        warnings.append(under.warning)
    if plates[-1].step < count - 1 and problem.settings.basemap != "none":
        cause = f"To keep the page light, its ground gains no detail after zoom {view.zoom - 1 + plates[-1].step:.0f}."
        warnings.append(f"{cause} For more, choose a smaller area, or raster tiles as the ground.")
    for warning in dict.fromkeys(filter(None, warnings)):
        warn(warning)
    return WebGround(plates, sorted(texts), merge_credits(*reversed(sources)))


def _plan_plates(points: Floats, count: int) -> Iterator[tuple[int, Floats]]:
    """Yield each plate's step and the corners of its area.

    The first holds all places, and so may be from before the first zoom. Later ones leave out a few that lie far off.
    """
    whole, core = np.quantile(points if len(points) else np.zeros((1, 2)), [(0, 1), (_FAR_OFF, 1 - _FAR_OFF)], axis=0)
    whole_side, core_side = (max(np.ptp(area, axis=0).max(), 1e-9) for area in (whole, core))
    start = min(math.floor(math.log2(_WIDEST_WHOLE / whole_side)), 0)
    yield start, whole * 2.0**start
    for step in range(max(start + 1, 0), count):
        area = core if whole_side * 2**step > _WIDEST_WHOLE and whole_side > 3 * core_side else whole
        if np.ptp(area, axis=0).max() * 2**step <= _WIDEST:
            yield step, area * 2**step


def _explain_bareness(view: View, count: int) -> str:
    """Say from which zoom the offline ground is too coarse to find the way by, or return "" if it never is."""
    step = max(math.ceil(math.log2(view.meters_per_pixel / ROUGH_BELOW)), 0)
    if step >= count:
        return ""
    cause = f"The offline ground has no streets, so the map is bare from zoom {view.zoom + step - 1:.0f}."
    return Message(cause, *STREET_REMEDIES)


def _move_to_plate(problem: Problem, first: View, step: int, area: Floats) -> Problem:
    """Return the problem with a frame that holds the area and its margin, within one world."""
    scale = first.scale * 2.0**step
    x, y = (first.center + area.mean(axis=0) / scale).tolist()
    view = View.from_plane(x, y, scale, "mercator")
    middle = np.subtract(view.center, first.center) * scale
    middle[0] = math.remainder(middle[0], scale)  # The short way round
    half = np.minimum(np.ptp(area, axis=0) / 2 + _MARGIN, (scale / 2, np.inf))
    frame = Rectangle((*(middle - half).tolist(), *(middle + half).tolist()))
    points = view.to_page(*plane_of(problem.places, "mercator"), frame.middle)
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
        font, style = _choose_font(settings, is_italic=name.kind in _ITALIC), STYLES[name.kind]
        text = "" if number in needless else word_name(name, problem.places, settings, font)
        if not text or (name.kind != "street" and {fold(text), fold(name.latin)} & said):
            continue
        text = capitalize_all(text, settings.language) if name.kind in ("country", "district") else text
        size = round(max(style.size, 0.8) * settings.font_size, 1)
        length = round(width(text, font) * size, 1)
        usual = Text(0, 0, text, size, style.color, halo="" if name.kind == "water" else LAND)
        [painted] = repaint_ground(Group("ground names", (usual,)), settings).items
        assert isinstance(painted, Text)
        if spots := _list_spots(name, length, size):
            look = {"size": size, "color": painted.color, "halo": painted.halo, "italic": name.kind in _ITALIC}
            yield {"text": text, "length": length, **look, "spots": spots}


def _choose_font(settings: Settings, *, is_italic: bool) -> str:
    return settings.italic if is_italic else settings.font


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
