"""The overview: the country around a small map, or else a round map or a globe, with the main map's outline."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from labeling.basemaps.window import Window
from labeling.drawing.ground.shapes import paths, shapes_on_page, simplified
from labeling.drawing.plates import BORDER
from labeling.drawing.scene import PAPER, Group, Item, Neutral, Shape, Text, joined, rectangle
from labeling.model.basemap import Geometries
from labeling.model.label import Box
from labeling.model.projections import EQUATOR, NOWHERE, RADIUS, project, wrap_longitude
from labeling.model.view import Floats, View
from labeling.page.focus import find_focus
from labeling.page.frame import Frame, Rectangle
from labeling.page.home_country import Home, find_home
from labeling.page.name_wording import word_name
from labeling.page.panels import find_panels, grow_box, move_middle
from labeling.placement.problem import Problem
from labeling.reading import atlas
from labeling.reading.regions import Region
from labeling.text.font import width


class _Style(NamedTuple):
    sea: str = PAPER
    land: str = Neutral("#cfcdc9")
    focus: str = Neutral("#7d767e")
    neighbors: str = Neutral("#ebeae7")
    home: str = Neutral("#b9b5b0")
    name: float = 0.8
    """The size of the country's name, in ems."""
    rim: str = Neutral("#8f8b88")
    outline: str = "#c8321f"
    least_outline: float = 6
    """The pixels across the outline of a map that would be smaller."""
    reaches: tuple[tuple[float, float], ...] = ((60_000, 600_000), (350_000, 1_600_000), (1_300_000, 2_800_000))
    """For a map of up to so many meters across, the radius of its surroundings. A wider map gets the globe."""
    steps: int = 6
    """The overview's middle moves by one so-manyth of its radius at a time, so that most pans leave it as it is."""


_STYLE = _Style()


def draw_overviews(problem: Problem) -> Group:
    """Draw the page's globe if it has one, and the main map's outline on that and on each inset that is wider."""
    frame = problem.page.frame
    panel = find_panels(frame, [inset.frame.box for inset in problem.insets]).main
    main = move_middle(problem.view, frame, panel)
    items: list[Item] = []
    for inset in problem.insets:
        if inset.setting.is_overview and (home := find_home(main, panel)):
            items += _draw_locator(problem, home, main, panel, inset.frame)
        elif inset.setting.is_overview:
            view, focus = _choose_view(main, panel, inset.frame), find_focus(problem.places, problem.settings)
            items += _draw_disc(view, inset.frame.box, focus)
            items += _draw_outline(main, panel, view, inset.frame, _make_disc(inset.frame.box))
        elif inset.shows_all_of(main, panel):
            items += _draw_outline(main, panel, inset.view, inset.frame, shapely.box(*inset.frame.box))
    return Group("overview", tuple(items))


def _choose_view(main: View, panel: Frame, own: Frame) -> View:
    across = max(panel.width, panel.height) * main.meters_per_pixel
    radius = next((radius for widest, radius in _STYLE.reaches if across <= widest), RADIUS)
    step = round(np.degrees(radius / RADIUS) / _STYLE.steps, 1)
    lon, lat = (round(round(degrees / step) * step, 1) for degrees in (main.lon, main.lat))
    lon, lat = min(max(lon, -180), 180), min(max(lat, -88), 88)
    globe = f"+proj=ortho +lon_0={lon} +lat_0={lat} +R={RADIUS}"
    pixels = shapely.minimum_bounding_radius(_make_disc(own.box))
    return View.from_plane(0, 0, pixels / radius * EQUATOR, globe if radius == RADIUS else f"local@{lon:g},{lat:g}")


def _make_disc(box: Box) -> shapely.Polygon:
    x0, y0, x1, y1 = box
    return shapely.Point((x0 + x1) / 2, (y0 + y1) / 2).buffer(0.42 * min(x1 - x0, y1 - y0), quad_segs=24)


@lru_cache(maxsize=8)
def _draw_disc(view: View, box: Box, focus: Region | None) -> tuple[Shape, ...]:
    window, disc = Window(view, box, box), _make_disc(box)
    rim = shapely.get_coordinates(disc)
    shapes = [Shape(rim, _STYLE.sea), Shape(_trace(atlas.shapes("land", 0, window.boxes), window, disc), _STYLE.land)]
    if view.projection.startswith("local"):
        shapes.append(Shape(_trace(atlas.shapes("border", 0, window.boxes), window, disc), None, PAPER, 0.6))
    if focus:
        shapes.append(Shape(_trace(shapely.get_parts(focus.land), window, disc), _STYLE.focus))
    return (*(shape for shape in shapes if len(shape.points)), Shape(rim, None, _STYLE.rim, 0.8))


def _draw_locator(problem: Problem, home: Home, main: View, panel: Frame, own: Frame) -> list[Item]:
    """Draw a card with the country, the main map's place in it and, below, the country's name."""
    settings, em = problem.settings, problem.settings.font_size
    inner = grow_box(own.box, -min(em / 2, own.width / 8, own.height / 8))
    # A strip of ground between the card and the frame would show only stubs of roads.
    left, top, right, bottom = np.where(np.abs(np.subtract(own.box, panel.box)) < 1, panel.box, inner).tolist()
    card = left, top, right, bottom
    name = word_name(home.name, problem.places, settings, settings.bold)
    size = min(_STYLE.name * em, 0.9 * (right - left) / max(width(name, settings.bold), 1), (bottom - top) / 6)
    picture = Rectangle((left, top, right, bottom - 1.7 * size * bool(name)))
    view = home.fit(picture, 0.86)
    return [
        Shape(rectangle(card), PAPER),
        *_draw_country(home.land, view, picture.box),
        *_draw_outline(main, panel, view, picture, shapely.box(*picture.box)),
        *[Text((left + right) / 2, bottom - 0.5 * size, name, size, BORDER, "center", font=settings.bold)] * bool(name),
        Shape(rectangle(card), None, _STYLE.rim, 0.8),
    ]


@lru_cache(maxsize=8)
def _draw_country(home: shapely.Geometry, view: View, box: Box) -> tuple[Shape, ...]:
    window, within = Window(view, box, box), shapely.box(*box)
    level = atlas.choose_level(2 * view.meters_per_pixel)
    land = _trace(atlas.shapes("land", level, window.boxes), window, within)
    borders = _trace(atlas.shapes("border", min(level, 2), window.boxes), window, within)
    own = _trace(shapely.get_parts(home), window, within)
    shapes = (Shape(land, _STYLE.neighbors), Shape(borders, None, PAPER, 0.6), Shape(own, _STYLE.home))
    return tuple(shape for shape in shapes if len(shape.points))


def _trace(shapes: Geometries, window: Window, within: shapely.Polygon) -> Floats:
    """Return the paths of the shapes on the page, as far as they lie `within` a part of it."""
    rough = shapely.simplify(shapes, window.view.meters_per_pixel / EQUATOR * 360 / 3, preserve_topology=False)
    page = simplified(shapes_on_page(shapely.make_valid(rough, method="structure"), window)[0], 1)
    parts = shapely.get_parts(shapely.intersection(shapely.make_valid(page, method="structure"), within))
    points: Floats = paths(parts[shapely.get_dimensions(parts) == shapely.get_dimensions(shapes).max(initial=0)])[0]
    return points[:-1].round(1)


def _draw_outline(main: View, panel: Frame, view: View, own: Frame, within: shapely.Geometry) -> list[Shape]:
    """Draw the main map's frame in another view, as far as it lies `within` a part of the page."""
    ring = shapely.get_coordinates(shapely.LinearRing(panel.outline()).segmentize(panel.width / 24))
    lon, lat = main.to_degrees(ring, panel.middle).T
    x, y = project(wrap_longitude(lon), lat, view.projection)
    points = view.to_page(x, y, own.middle)
    is_seen = (x != NOWHERE) & shapely.contains_xy(within, points)
    if is_seen.all() and np.ptp(points, axis=0).max() < _STYLE.least_outline:
        middle, half = points.mean(axis=0), _STYLE.least_outline / 2
        return [Shape(rectangle((*(middle - half), *(middle + half))), _STYLE.outline, PAPER, 0.6)]
    runs = (points[rows[is_seen[rows]]] for rows in np.split(np.arange(len(x)), np.flatnonzero(~is_seen)))
    lines = [run.round(2) for run in runs if len(run) > 1]
    return [Shape(joined(lines), None, _STYLE.outline, 1.1)] if lines else []
