"""Which of the ground's names suit a view."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import compress, islice, zip_longest

import numpy as np
import shapely

from labeling.basemaps.window import Window
from labeling.drawing.ground.focus import is_small
from labeling.drawing.ground.shapes import shapes_on_page
from labeling.model.basemap import TOWNS_APART, Basemap, Name, NameKind, find_rows_meeting, town_radius
from labeling.model.projections import METERS_PER_DEGREE
from labeling.reading.regions import Region, list_regions
from labeling.reading.translations import list_seas

CHIEF_TOWNS = 3

# For each kind, the meters per pixel at which it is shown, and how many may try for the room in 400,000 pixels.
_KINDS: dict[NameKind, tuple[float, float, int]] = {
    "town": (0, 12_000, 32),
    "country": (300, np.inf, 24),
    "water": (0, np.inf, 12),
    "district": (0, 150, 16),
    "street": (0, 12, 60),
}
_SIDE_STREETS_WITHIN, _SMALL_DISTRICTS_WITHIN = 5, 45  # meters per pixel
_DISTRICT = 10  # pixels from its middle to its edge, for one that is named farther out
# For each meter to a pixel, the people of a town that is named, and the meters across a country or a sea.
_RANKS = {"town": (4, np.inf), "country": (36, 2500), "water": (36, 2500), "district": (0, np.inf)}
_CLOSEST_FOCUS = 40  # meters to a pixel; closer in, a stretch of shore is no outline
_LEAST_COUNTRY = 2500  # square pixels in view
_PROVINCES_WITHIN = (120, 2200)  # meters per pixel
_SMALL_PART = 3  # A country so many times as large as the view says too little about where that lies.
_LEAST_PROVINCE = 0.15  # The area of its bounds, as a share of the view's.
_SEAS_WITHIN, _LEAST_SEA = 3000, 0.04  # meters per pixel, and the share of the frame
_BAY = 0.15  # of the frame's width; a named water that is smaller does not explain the rest of the sea
_TWO_SEAS_FROM = 200  # meters per pixel
_ISLET = 40  # square pixels
_OCEANS_FROM, _OCEAN = 60, 1000  # meters per pixel, and the square degrees of the smallest ocean
_SEA_ERROR = 0.06  # degrees by which a sea's rough area can fall short of the coast
_CODE = re.compile(r"\d{3}| \d+\b")  # GeoNames lists census tracts and numbered districts, such as "Lyon 01".
_SHORTEST_LINE = 70  # pixels
_CENTRAL = 0.6  # of the way from the middle to the frame
_AT_EDGE = 0.3  # what a line counts for there, besides up to 1 for being central
_MOST = 100  # lines


def names_on_page(
    basemaps: Sequence[Basemap], window: Window, focus: Region | None = None, *, most_lines: int = _MOST
) -> tuple[Name, ...]:
    """Return the names that suit the window, with their geometry in page pixels.

    The largest towns come first, then the focus and the countries. The other kinds take turns, so each gets some room.
    """
    if any(basemap.pictures for basemap in basemaps):  # They have their own.
        return ()
    window = replace(window, box=window.frame)
    points, lines, areas = _in_view(basemaps, window)
    if focus:
        points, lines, areas = _keep_to_focus(points, lines, areas, focus, 0 if is_small(window) else CHIEF_TOWNS)
    found, (x0, y0, x1, y1) = _points(points, window), window.frame
    waters, across = [name for name in found if name.kind == "water"], (x1 - x0) * window.meters_per_pixel
    if basemaps and basemaps[0].names and all(name.rank < _BAY * across for name in waters):
        found[:0] = [sea for sea in _name_seas(basemaps[0], window) if all(sea.text != bay.text for bay in waters)]
    found += _lines(lines, window, most_lines)
    plenty = max((x1 - x0) * (y1 - y0) / 400_000, 0.5)
    towns, *others = [
        list(islice(_apart((name for name in found if name.kind == kind), window), round(most * plenty)))
        for kind, (_, _, most) in _KINDS.items()
    ]
    turns = zip_longest(*others, towns[CHIEF_TOWNS:])
    return (
        *towns[:CHIEF_TOWNS],
        *(_countries(areas, window) if focus else _name_lands(areas, window)),
        *(name for turn in turns for name in turn if name is not None),
    )


def _in_view(basemaps: Sequence[Basemap], window: Window) -> list[list[Name]]:
    """Return the names of points, lines and areas that suit the scale, and that no higher basemap hides."""
    kinds = {kind for kind, (near, far, _) in _KINDS.items() if near <= window.meters_per_pixel <= far}
    boxes = window.grow(TOWNS_APART).boxes
    by_dimension: list[list[Name]] = [[], [], []]
    for number, basemap in enumerate(basemaps):
        geometries = np.fromiter((name.geometry for name in basemap.names), object)
        rows = find_rows_meeting(shapely.bounds(geometries), boxes)
        for above in basemaps[number + 1 :]:
            rows = rows[~shapely.intersects(geometries[rows], above.extent)]
        for row, dimension in zip(rows.tolist(), shapely.get_dimensions(geometries[rows]).tolist(), strict=True):
            if dimension == 2 or basemap.names[row].kind in kinds:
                by_dimension[dimension].append(basemap.names[row])
    return by_dimension


def _keep_to_focus(
    points: list[Name], lines: list[Name], areas: list[Name], focus: Region, chief: int
) -> tuple[list[Name], list[Name], list[Name]]:
    """Add the focus's own name in place of its country's. Outside it, keep only the `chief` towns, and no river."""
    own = focus.country or focus.name
    points = [name for name in points if name.kind != "country" or own != (name.latin or name.text)]
    towns = sorted((name for name in points if name.kind in ("town", "district")), key=lambda name: -name.rank)
    shapely.prepare(territory := shapely.from_wkb(focus.territory.wkb))  # One thread must own the copy.
    is_inside = shapely.contains(territory, [town.geometry for town in towns])
    lesser = {id(town) for town in compress(towns, ~is_inside)} - {id(town) for town in towns[:chief]}
    title = Name(focus.name, "focus", 0, focus.land)
    for name in areas:
        if (name.latin or name.text) == focus.name and not focus.country:
            title = title._replace(text=name.text, latin=name.latin)
    areas = [title, *(name for name in areas if own != (name.latin or name.text))]
    is_ours = shapely.intersects(territory, [name.geometry for name in lines])
    lines = [name for name, ours in zip(lines, is_ours, strict=True) if ours or name.kind != "water"]
    return [name for name in points if id(name) not in lesser], lines, areas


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
    parts, owners = shapes_on_page(np.fromiter((name.geometry for name in names), object), window)
    largest: dict[int, Name] = {}
    for row in np.argsort(-shapely.area(parts), kind="stable").tolist():
        if parts[row].area > _LEAST_COUNTRY:
            largest.setdefault(owners[row], names[owners[row]]._replace(geometry=parts[row]))
    found = sorted(largest.values(), key=lambda name: name.kind != "focus")
    is_wide = window.meters_per_pixel >= _KINDS["country"][0]
    # A focus that the frame lies within has no outline that its name could explain.
    has_outline = window.meters_per_pixel >= _CLOSEST_FOCUS and any(
        name.kind == "focus" and name.geometry.area < 0.9 * shapely.box(*window.box).area for name in found
    )
    return found if len(found) > 1 or is_wide or has_outline else []


def _name_seas(basemap: Basemap, window: Window) -> list[Name]:
    """Name the largest seas in view, for a map that shows too little of them to hold their names' usual positions."""
    if "land" not in basemap.layers or window.edge is not None or window.meters_per_pixel > _SEAS_WITHIN:
        return []
    seas = np.array([sea.geometry for sea in list_seas()])
    rows = find_rows_meeting(shapely.bounds(seas) + _SEA_ERROR * np.array([-1, -1, 1, 1]), window.boxes)
    if window.meters_per_pixel < _OCEANS_FROM:  # A town's water is a bay or a harbor, whichever ocean lies beyond.
        rows = rows[shapely.area(seas[rows]) < _OCEAN]
    parts, owners = shapes_on_page(shapely.buffer(seas[rows], _SEA_ERROR, quad_segs=1), window)
    if not len(parts):
        return []
    land = shapes_on_page(basemap.layers["land"], window)[0]
    land = shapely.simplify(land[shapely.area(land) > _ISLET], 1.5, preserve_topology=False)
    land = shapely.make_valid(land, method="structure")
    waters = shapely.difference(parts, shapely.union_all(land))
    shares = shapely.area(waters) / shapely.box(*window.frame).area
    # Close in, the rough areas of two seas can both cover one bay.
    largest = np.argsort(-shares, kind="stable")[: 1 if window.meters_per_pixel < _TWO_SEAS_FROM else 2]
    return [
        list_seas()[rows[owners[row]]]._replace(geometry=waters[row]) for row in largest if shares[row] > _LEAST_SEA
    ]


def _apart(names: Iterable[Name], window: Window) -> Iterator[Name]:
    """Without the towns next to a larger one, even one outside the frame: a suburb must not stand in for its city."""
    towns, (x0, y0, x1, y1) = np.empty(0, complex), window.frame
    for name in names:
        if name.kind != "town":
            yield name
        elif (np.abs(towns - (point := complex(*name.geometry.bounds[:2]))) > TOWNS_APART).all():
            towns = np.append(towns, point)
            radius = town_radius(name.rank) / window.meters_per_pixel
            radius *= radius > TOWNS_APART / 2  # The outskirts of a town that spreads far on the page may be in view.
            if x0 - radius < point.real < x1 + radius and y0 - radius < point.imag < y1 + radius:
                yield name


def _points(names: list[Name], window: Window) -> list[Name]:
    """The largest first."""
    meters = window.meters_per_pixel
    names = [name for name in names if (ranks := _RANKS[name.kind])[0] <= name.rank / meters < ranks[1]]
    names = [name for name in names if not _CODE.search(name.text)]
    if meters > _SMALL_DISTRICTS_WITHIN:
        names = [name for name in names if name.kind != "district" or town_radius(name.rank) > _DISTRICT * meters]
    names.sort(key=lambda name: -name.rank)
    degrees = shapely.get_coordinates([name.geometry for name in names])
    degrees[:, 0] -= 360 * np.round((degrees[:, 0] - window.meridian) / 360)
    page = window.to_page(degrees)
    beyond = TOWNS_APART * np.array([name.kind == "town" for name in names])[:, None]
    shown = ((page + beyond > window.frame[:2]) & (page - beyond < window.frame[2:])).all(axis=1)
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
    ranked = sorted(set(owners.tolist()), key=lambda owner: -central[owner] * best[owner].rank ** 2)
    return [best[owner]._replace(geometry=shapely.multilinestrings(lines[owners == owner])) for owner in ranked[:most]]
