"""Which of the ground's names suit a view."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

import numpy as np
import shapely

from labeling.basemaps.window import Window
from labeling.drawing.ground.shapes import shapes_on_page
from labeling.model.basemap import TOWNS_APART, Basemap, Name, NameKind, find_rows_meeting, town_radius
from labeling.model.credits import GEONAMES_CREDIT
from labeling.model.projections import METERS_PER_DEGREE
from labeling.page.frame import Rectangle
from labeling.placement.towns import list_towns
from labeling.reading.regions import Region, list_regions
from labeling.reading.translations import list_areas

# For each kind, the meters per pixel at which it is shown, and how many may try for the room in 400,000 pixels.
_KINDS: dict[NameKind, tuple[float, float, int]] = {
    "country": (300, np.inf, 120),
    "water": (0, np.inf, 12),
    "district": (0, 150, 16),
    "street": (0, 12, 60),
}
_SIDE_STREETS_WITHIN, _SMALL_DISTRICTS_WITHIN = 5, 45  # meters per pixel
_DISTRICT = 10  # pixels from its middle to its edge, for one that is named farther out
# For each meter to a pixel, the meters across a country or a sea that is named.
_RANKS = {"country": (22, 600), "water": (36, 2500), "district": (0, np.inf)}
_CLOSEST_FOCUS = 40  # meters to a pixel; closer in, a stretch of shore is no outline
_LEAST_COUNTRY = 2500  # square pixels in view
_PROVINCES_WITHIN = (120, 2200)  # meters per pixel
_SMALL_PART = 3  # A country so many times as large as the view says too little about where that lies.
_LEAST_PROVINCE = 0.15  # The area of its bounds, as a share of the view's.
_SEAS_WITHIN = (30, 45_000)  # meters per pixel; closer in, a bay would get the name of the sea beyond
_LEAST_SEA, _LEAST_LAKE = 0.012, 0.002  # of the frame
_BAY = 0.12  # of the frame's width; a smaller bay is not named beside the seas
_TWO_SEAS_FROM, _ONLY_OCEANS_FROM = 200, 10_000  # meters per pixel
_LANDFORMS_WITHIN, _LANDFORM_SHARES = (300, 8000), (0.004, 0.35)  # meters per pixel, and of the frame
_HAMLET, _ISLAND = 1000, re.compile(r"Isle of .+|.+ Island")  # GeoNames lists some islands as towns of so many people.
_ISLET = 40  # square pixels
_OCEANS_FROM, _OCEAN = 60, 1000  # meters per pixel, and the square degrees of the smallest ocean
_WIDE_OCEAN = 3_000_000  # meters across the smallest ocean
_GULF = 12  # square degrees
_SEA_ERROR = 0.06  # degrees by which a sea's rough area can fall short of the coast
_SHORTEST_LINE = 70  # pixels
_CENTRAL = 0.6  # of the way from the middle to the frame
_AT_EDGE = 0.3  # what a line counts for there, besides up to 1 for being central
_MOST = 100  # lines


def names_on_page(
    basemaps: Sequence[Basemap], window: Window, focus: Region | None = None, *, most_lines: int = _MOST
) -> tuple[Name, ...]:
    """Return the names that suit the window, with their geometry in page pixels.

    The towns come first, then the lands and the seas. The other kinds take turns, so each gets some room.
    """
    if any(basemap.pictures for basemap in basemaps):  # They have their own.
        return ()
    window = replace(window, box=window.frame)
    points, lines, areas = _in_view(basemaps, window)
    points = [name for name in points if name.rank > _HAMLET or not _ISLAND.fullmatch(name.text)]
    towns = list_towns(points, window.view, Rectangle(window.frame))
    if focus:
        points, lines, areas = _keep_to_focus(points, lines, areas, focus)
    found, (x0, y0, x1, y1) = _points([name for name in points if name.kind != "town"], window), window.frame
    has_names = bool(basemaps and basemaps[0].names and "land" in basemaps[0].layers)
    seas, found = _reconcile_waters(_name_seas(basemaps[0], window) if has_names else [], found, window)
    found += _lines(lines, window, most_lines)
    plenty = max((x1 - x0) * (y1 - y0) / 400_000, 0.5)
    kinds = (
        [name for name in found if name.kind == kind][: round(most * plenty)] for kind, (*_, most) in _KINDS.items()
    )
    return (
        *towns,
        *(_countries(areas, window) if focus else _name_lands(areas, window)),
        *seas,
        *(name for turn in zip_longest(*kinds) for name in turn if name is not None),
        *(_name_landforms(window, focus, areas) if has_names else ()),
    )


def _in_view(basemaps: Sequence[Basemap], window: Window) -> list[list[Name]]:
    """Return the names of points, lines and areas that suit the scale, and that no higher basemap hides."""
    kinds = {"town"} | {kind for kind, (near, far, _) in _KINDS.items() if near <= window.meters_per_pixel <= far}
    boxes = window.grow(TOWNS_APART).boxes
    by_dimension: list[list[Name]] = [[], [], []]
    for number, basemap in enumerate(basemaps):
        geometries = np.fromiter((name.geometry for name in basemap.names), object)
        rows = find_rows_meeting(shapely.bounds(geometries), boxes)
        for above in basemaps[number + 1 :]:
            rows = rows[~shapely.intersects(geometries[rows], above.extent)]
        # GeoNames' districts are too often obscure or misplaced. Those of a street map are surveyed.
        wanted = kinds - {"district"} if GEONAMES_CREDIT in basemap.attribution else kinds
        for row, dimension in zip(rows.tolist(), shapely.get_dimensions(geometries[rows]).tolist(), strict=True):
            if dimension == 2 or basemap.names[row].kind in wanted:
                by_dimension[dimension].append(basemap.names[row])
    return by_dimension


def _keep_to_focus(
    points: list[Name], lines: list[Name], areas: list[Name], focus: Region
) -> tuple[list[Name], list[Name], list[Name]]:
    """Add the focus's own name in place of its country's. Outside it, no river is named."""
    own = focus.country or focus.name
    points = [name for name in points if name.kind != "country" or own != (name.latin or name.text)]
    title = Name(focus.name, "focus", 0, focus.land)
    for name in areas:
        if (name.latin or name.text) == focus.name and not focus.country:
            title = title._replace(text=name.text, latin=name.latin)
    areas = [title, *(name for name in areas if own != (name.latin or name.text))]
    rough = focus.land.buffer(_SEA_ERROR / 3, quad_segs=1) if lines else None
    lines = [name._replace(geometry=name.geometry & rough) if name.kind == "water" else name for name in lines]
    parts = ((name, part) for name in lines for part in shapely.get_parts(name.geometry) if part.length)
    return points, [name._replace(geometry=part) for name, part in parts], areas


def _name_lands(countries: list[Name], window: Window) -> list[Name]:
    """Return the countries in view or, for a map of a small part of one, its provinces."""
    found, (nearest, farthest) = _countries(countries, window), _PROVINCES_WITHIN
    if len(found) > 1 or not (window.boxes and nearest <= window.meters_per_pixel <= farthest):
        return found
    seen = shapely.box(*window.boxes[0])
    whole = next((name for name in countries if name.geometry.contains(seen.centroid)), None)
    if not whole or whole.geometry.area < _SMALL_PART * seen.area:
        return found
    provinces: list[Name] = []
    for region in list_regions():  # The largest come first, and some hold smaller ones.
        if region.country == (whole.latin or whole.text) and (box := shapely.box(*region.bounds)).intersects(seen):
            is_large = box.area > _LEAST_PROVINCE * seen.area
            if is_large and not any(name.geometry.contains(region.land.point_on_surface()) for name in provinces):
                provinces.append(Name(region.name, "country", 0, region.land))
    return _countries(provinces, window) or found


def _countries(names: list[Name], window: Window) -> list[Name]:
    """Return each with its largest part in view, the largest first. Close in, a country is named only at a border."""
    found = [name for name in _clip_areas(names, window) if name.geometry.area > _LEAST_COUNTRY]
    found.sort(key=lambda name: name.kind != "focus")
    is_wide = window.meters_per_pixel >= _KINDS["country"][0]
    # A focus that the frame lies within has no outline that its name could explain.
    has_outline = window.meters_per_pixel >= _CLOSEST_FOCUS and any(
        name.kind == "focus" and name.geometry.area < 0.9 * shapely.box(*window.box).area for name in found
    )
    return found if len(found) > 1 or is_wide or has_outline else []


def _name_seas(basemap: Basemap, window: Window) -> list[Name]:
    """Return the main seas and then the large lakes, each with its water in view. A great sea goes before its gulfs."""
    meters, whole = window.meters_per_pixel, shapely.box(*window.frame).area
    if window.edge is not None or not _SEAS_WITHIN[0] <= meters <= _SEAS_WITHIN[1]:
        return []
    lakes = [lake for lake in _clip_areas(list_areas("lake"), window) if lake.geometry.area > _LEAST_LAKE * whole]
    # A town's water is a bay or a harbor, whichever ocean lies beyond.
    seas = [sea for sea in list_areas("sea") if meters >= _OCEANS_FROM or sea.rank < _OCEAN]
    seas = [sea for sea in seas if meters < _ONLY_OCEANS_FROM or sea.rank >= _OCEAN]
    if not (seas := _clip_areas(seas, window, _SEA_ERROR)):
        return lakes
    land = shapes_on_page(basemap.layers["land"], window)[0]
    land = shapely.simplify(land[shapely.area(land) > _ISLET], 1.5, preserve_topology=False)
    dry = shapely.union_all(shapely.make_valid(land, method="structure"))
    seas = [sea._replace(geometry=sea.geometry - dry) for sea in seas]
    worth = {id(sea): sea.geometry.area * min(sea.rank, _OCEAN) ** 0.4 for sea in seas}
    seas = sorted((sea for sea in seas if sea.geometry.area > _LEAST_SEA * whole), key=lambda sea: -worth[id(sea)])
    # The rough area of a gulf can reach far out to sea, so a lesser one is named only if much of it is in view.
    pixels = (METERS_PER_DEGREE / meters) ** 2 * math.cos(math.radians(window.view.lat))  # to a square degree
    seas[1:] = [sea for sea in seas[1:] if sea.rank > _GULF or sea.geometry.area > sea.rank * pixels / 2]
    # Close in, the rough areas of two seas can both cover one bay.
    return [*seas[: 1 if meters < _TWO_SEAS_FROM else 4], *lakes]


def _reconcile_waters(seas: list[Name], points: list[Name], window: Window) -> tuple[list[Name], list[Name]]:
    """Return the seas but those of which only a named bay is in view, and the points but the minor waters."""
    meters, bays = window.meters_per_pixel, [name for name in points if name.kind == "water"]
    shown = [
        sea
        for sea in seas
        if meters >= _TWO_SEAS_FROM
        or not any(
            bay.text != sea.text
            and sea.geometry.contains(bay.geometry)
            and 3 * (bay.rank / meters) ** 2 > sea.geometry.area
            for bay in bays
        )
    ]
    least = _BAY * (window.frame[2] - window.frame[0]) * meters * bool(shown)
    least = _WIDE_OCEAN if meters >= _ONLY_OCEANS_FROM else least
    minor = {id(bay) for bay in bays if bay.rank < least or bay.text in {sea.text for sea in shown}}
    return shown, [name for name in points if id(name) not in minor]


def _name_landforms(window: Window, focus: Region | None, countries: list[Name]) -> list[Name]:
    """Return the islands, mountain ranges and deserts that the map shows most of, unless a country has that name."""
    if window.edge is not None or not _LANDFORMS_WITHIN[0] <= window.meters_per_pixel <= _LANDFORMS_WITHIN[1]:
        return []
    seen = shapely.union_all([shapely.box(*box) for box in window.boxes])
    said = {each.latin or each.text for each in countries}
    islands = {island.text for island in list_areas("island")}
    found = [
        name._replace(geometry=part)
        for name in (*list_areas("island"), *list_areas("range"))
        if name.geometry.intersects(seen) and name.text not in said and (name.geometry & seen).area > name.rank / 3
        if (part := name.geometry & focus.land.buffer(0) if focus else name.geometry).area > name.rank / 10
    ]
    least, most = np.multiply(_LANDFORM_SHARES, shapely.box(*window.frame).area)
    found = [name for name in _clip_areas(found, window) if least < name.geometry.area < most]
    # The area of a whole system of ranges takes in the plains between them.
    middles = [name.geometry.centroid for name in found]
    is_system = (any(map(name.geometry.contains, middles[at + 1 :])) for at, name in enumerate(found))
    return [name for name, holds in zip(found, is_system, strict=True) if name.text in islands or not holds]


def _clip_areas(names: Sequence[Name], window: Window, error: float = 0) -> list[Name]:
    """Return each name with its area's largest part on the page, grown by `error` degrees, the largest first."""
    areas = np.fromiter((name.geometry for name in names), object)
    rows = find_rows_meeting(shapely.bounds(areas) + error * np.array([-1, -1, 1, 1]), window.boxes)
    parts, owners = shapes_on_page(shapely.buffer(areas[rows], error, quad_segs=1) if error else areas[rows], window)
    parts, whole = shapely.get_parts(shapely.make_valid(parts, method="structure"), return_index=True)
    owners, largest = owners[whole], dict[int, Name]()
    for row in np.argsort(-shapely.area(parts), kind="stable").tolist():
        largest.setdefault(owners[row], names[rows[owners[row]]]._replace(geometry=parts[row]))
    return [name for name in largest.values() if name.geometry.area]


def _points(names: list[Name], window: Window) -> list[Name]:
    """The largest first."""
    meters = window.meters_per_pixel
    names = [name for name in names if (ranks := _RANKS[name.kind])[0] <= name.rank / meters < ranks[1]]
    if meters > _SMALL_DISTRICTS_WITHIN:
        names = [name for name in names if name.kind != "district" or town_radius(name.rank) > _DISTRICT * meters]
    names.sort(key=lambda name: -name.rank)
    degrees = shapely.get_coordinates([name.geometry for name in names])
    degrees[:, 0] -= 360 * np.round((degrees[:, 0] - window.meridian) / 360)
    page = window.to_page(degrees)
    shown = ((page > window.frame[:2]) & (page < window.frame[2:])).all(axis=1)
    if window.edge is not None:
        shown &= shapely.intersects_xy(window.edge, degrees)
    rows = np.flatnonzero(shown).tolist()
    return [names[row]._replace(geometry=point) for row, point in zip(rows, shapely.points(page[rows]), strict=True)]


def _lines(names: list[Name], window: Window, most: int) -> list[Name]:
    """Each name once, with its pieces joined. Main streets come first, and those that run far through the middle."""
    if window.meters_per_pixel > _SIDE_STREETS_WITHIN:
        names = [name for name in names if name.kind != "street" or name.rank > 1]
    numbers: dict[tuple[str, NameKind], int] = {}
    owners = np.array([numbers.setdefault((name.text, name.kind), len(numbers)) for name in names], dtype=np.intp)
    best = {numbers[name.text, name.kind]: name for name in sorted(names, key=lambda name: name.rank)}
    order = np.argsort(owners, kind="stable")
    pieces = np.fromiter((name.geometry for name in names), object)[order]
    lines = shapely.line_merge(shapely.multilinestrings(pieces, indices=owners[order])) if names else pieces
    long = np.flatnonzero(shapely.length(lines) * METERS_PER_DEGREE / window.meters_per_pixel >= _SHORTEST_LINE)
    lines, owners = shapes_on_page(lines[long], window)
    is_long = shapely.length(lines) >= _SHORTEST_LINE
    lines, owners = lines[is_long], long[owners[is_long]]
    points, line = shapely.get_coordinates(shapely.segmentize(lines, _SHORTEST_LINE / 4), return_index=True)
    off = np.hypot(*((points - window.middle) / np.subtract(window.frame[2:], window.middle)).T)
    steps = np.hypot(*np.diff(points, axis=0).T) * (line[1:] == line[:-1])
    central = np.bincount(owners[line[1:]], steps * (_AT_EDGE + np.exp(-((off[1:] / _CENTRAL) ** 2))), len(numbers))
    ranked = sorted(
        set(owners.tolist()),
        key=lambda owner: -central[owner] * best[owner].rank ** (2 + 2 * (best[owner].kind == "water")),
    )
    return [best[owner]._replace(geometry=shapely.multilinestrings(lines[owners == owner])) for owner in ranked[:most]]
