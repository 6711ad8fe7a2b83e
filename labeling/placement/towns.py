"""The towns that a map names, and where their signs and names may stand.

Labels leave room for them, and the ground is drawn with them, so both choose them here.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import shapely

from labeling.model.basemap import TOWNS_APART, Name, town_radius
from labeling.model.categories import fold
from labeling.model.markers import marker_size
from labeling.model.pictograms import find_pictogram
from labeling.model.projections import wrap_longitude
from labeling.model.settings import Settings
from labeling.model.view import Floats, View
from labeling.page.focus import find_focus
from labeling.page.frame import Frame
from labeling.page.insets import bbox_of, split_at_180
from labeling.page.name_wording import measure_name, word_name
from labeling.page.panels import grow_box
from labeling.page.terrain import find_terrain
from labeling.placement.contact import Points, as_complex, gap, overlap, pierces
from labeling.placement.setup import Setup
from labeling.reading import atlas
from labeling.reading.translations import rate_town

FEW_LABELS = 3  # Among no more labels at a town, one that mentions the town is enough to name it.
SIGN = 0.22
"""The radius of a town's sign, in ems. A capital's is a larger square."""
HIDDEN = 3.0
"""The cost of a sign or its leader that lies under something, where no label is on the map."""


class _Tuning(NamedTuple):
    farthest: float = 12_000
    """The meters to a pixel beyond which no town is named."""
    least_standing: float = 4
    """For each meter to a pixel."""
    most_rated: int = 1500
    most_places: int = 1500
    """Of more places, a sample is enough to tell where they cluster."""
    counts: tuple[tuple[float, ...], tuple[float, ...]] = ((15, 40, 70, 140), (2, 6, 9, 14))
    """The ems across a map, and how many towns it names at most."""
    great_share: float = 0.7
    """So many of them are chosen for their standing alone."""
    great_within: float = 14
    """A town with so many times less standing than the second greatest is named only if places lie in it."""
    least_host: float = 1 / 2000
    """Its share of the places, times its share of that town's standing, must then be more than this."""
    nearness: tuple[tuple[float, ...], tuple[float, ...]] = ((0.04, 0.3), (1, 0.25))
    """The way from a town to the nearest place, as a share of the map's side, and how much of its standing counts."""
    town_map: tuple[tuple[float, ...], tuple[float, ...]] = ((10_000, 20_000), (0.16, 0.3))
    """The meters across a map, and the share of its side that a town's radius must have if the map is of that town."""
    bearings: tuple[float, float] = (0.07, 0.17)
    """The shares of the map's side within which a town is at a place, and beyond which it is far from other towns."""
    village: float = 15_000
    """Of less standing, a town away from the places is named only where hardly any town holds places."""
    least_alone: float = 5000
    """The standing below which a town is not a map's only one, unless places lie in it: it may be any suburb."""
    hub: tuple[float, float] = (0.25, 30_000)
    """The share of the places and the standing of a town that leads the map, unless a lone capital does."""
    site: float = 2500
    """The meters across a map that is of one site, whatever village that lies in."""
    suburbs: tuple[float, float] = (3.5, 6)
    """Within so many radii of a town, those with so many times less standing are its suburbs."""
    widest_outline: float = 4.5
    """The ems across an inset's outline from which a leader may bring the name of any town, however small."""
    on_dots: tuple[tuple[float, ...], ...] = ((0, 0.9, 2.5, 2.5), (0, 2.5, 6, 14))
    """The cost of 0, 1, 8 and 30 dots under a name: on an ordinary map, and on a distribution map."""
    shifts: tuple[float, ...] = (0.55, 1, 1.9)
    """How far a sign may move, in times what makes it touch a marker. Only a chief town can afford the last."""
    leaders: tuple[float, ...] = (1.3, 2.1, 3.0, 4.0)
    """The ems from a sign to a name that cannot stand beside it."""
    badge: float = 0.75
    """The radius of a key's badge, in ems."""
    claims: tuple[float, ...] = (2.4, 2.4, 1.3, 1.3, 0.6)
    """How much labels should mind the room of the first town, of the second, and so on."""
    sizes: tuple[float, float] = (0.84, 0.98)
    """The ems of a town's name, and of a leading one's."""


_TUNING = _Tuning()
_AROUND = np.array([1, -1, 1 - 1j, 1 + 1j, -1 - 1j, -1 + 1j, -1j, 1j])  # the sides of a sign, the best first
_reserved: WeakKeyDictionary[Setup, tuple[Points, Points, Floats]] = WeakKeyDictionary()


class Town(NamedTuple):
    name: Name
    text: str
    point: complex
    radius: float
    """In pixels, as are `size` and `half`."""
    standing: float
    is_capital: bool
    share: float
    """Of the map's places, which lie in it."""
    font: str
    size: float
    half: complex
    """Half the width and the height of its name."""


class Spots(NamedTuple):
    """The ways to set a town. Each has the middle of the sign, that of the name, the end of a leader, and a cost."""

    sign: Points
    middle: Points
    end: Points
    """Where the name stands beside its sign, this is the sign's middle."""
    cost: Floats


def list_towns(names: Iterable[Name], view: View, frame: Frame) -> list[Name]:
    """Put the towns among the names on the page, the greatest first, and leave out those next to a greater one.

    Some lie just beyond the frame, since a suburb must not stand in for its city.
    """
    meters, most = view.meters_per_pixel, round(_TUNING.most_rated * max(frame.area / 1e6, 1))
    towns = sorted((name for name in names if name.kind == "town"), key=lambda name: -name.rank)[:most]
    if not towns or meters > _TUNING.farthest:
        return []
    lon, lat = shapely.get_coordinates([town.geometry for town in towns]).T
    standing = np.array([rate_town(*row)[0] for row in zip(towns, lon.tolist(), lat.tolist(), strict=True)])
    points = view.locate(lon, lat, frame.middle)
    is_left = type(frame)(grow_box(frame.box, TOWNS_APART)).contains(points)
    is_left &= standing >= _TUNING.least_standing * meters
    kept, spots = [], as_complex(points)
    for row in np.argsort(-standing, kind="stable").tolist():
        if is_left[row]:
            kept.append(towns[row]._replace(geometry=shapely.Point(points[row])))
            is_left &= np.abs(spots - spots[row]) > TOWNS_APART
    return kept


def choose_towns(setup: Setup, inset: int | None, names: Sequence[Name]) -> list[Town]:
    """Return the towns to name on the main map or in an inset, the first to be set first.

    The `names` are those of `list_towns`. An automatic map of one town or one site names none.
    """
    (frame, view), area = setup.get_map(inset), _outline_map(setup, inset)
    em, side = setup.settings.font_size, 1.15 * area.area**0.5
    places, towns = _locate_places(setup, frame, view), _describe_towns(setup, names, frame, view)
    if not towns or _are_towns(setup, places, towns, view):
        return []
    points, radii = np.array([town.point for town in towns]), np.array([town.radius for town in towns])
    apart = np.abs(points[:, None] - places)
    is_in = apart < np.maximum(2 * radii, np.clip(600 / view.meters_per_pixel, 1.3 * em, 4 * em))[:, None]
    hosted, across = is_in.sum(axis=1), side * view.meters_per_pixel
    is_subject = (radii > np.interp(across, *_TUNING.town_map) * side) & (2 * hosted > len(places))
    if setup.settings.auto and (is_subject.any() or across < _TUNING.site):
        return []
    is_open = shapely.contains_xy(area.buffer(-em), points.real, points.imag) & [bool(town.text) for town in towns]
    for middle, half in list_outlines(setup, inset):
        widest = np.maximum(_TUNING.widest_outline * em, 4 * radii)
        is_open &= ~overlap(points - middle, half) | (2 * max(half.real, half.imag) < widest)
    if focus := find_focus(setup.places, setup.settings):
        both = np.append(points, places)
        lon, lat = view.to_degrees(np.column_stack([both.real, both.imag]), frame.middle).T
        territory = shapely.from_wkb(focus.territory.wkb)  # One thread must own the copy.
        is_ours, are_in = np.split(shapely.contains_xy(territory, wrap_longitude(lon), lat), [len(points)])
        is_open &= is_ours | ((apart[:, ~are_in] < side / 6).sum(axis=1) > len(places) / 30 + 1)
    towns = [town._replace(share=count / max(len(places), 1)) for town, count in zip(towns, hosted, strict=True)]
    away = np.where(is_open, apart.min(axis=1, initial=side), np.inf)
    return _pick_towns(towns, away, side, setup.settings)


def _pick_towns(towns: list[Town], away: Floats, side: float, settings: Settings) -> list[Town]:
    """Pick the greatest towns, then those that places lie in, then some where bearings lack. Give each its type.

    `away` has the pixels to the nearest place, or infinity for a town that cannot be named, nor its quiet suburbs.
    """
    most = round(float(np.interp(side / settings.font_size, *_TUNING.counts)))
    nearness = np.interp(away / side, *_TUNING.nearness) * np.isfinite(away)
    points = np.array([town.point for town in towns])
    radii, standing, shares = np.array([(town.radius, town.standing, town.share) for town in towns]).T
    reach, times = _TUNING.suburbs
    is_suburb = (np.abs(points[:, None] - points) < reach * radii) & (times * standing[:, None] < standing)
    # Lesser towns must not stand in for one with places whose name is not known in the page's script.
    nameless = max((town.standing for town in towns if not town.text and town.share), default=0)
    is_stand_in = (is_suburb & (nearness == 0)).any(axis=1) | (times * standing <= nameless)
    worth = standing * nearness * (~is_stand_in | (shares > 0.1))
    is_wanted = (away < _TUNING.bearings[0] * side) | (np.count_nonzero(worth * shares) < 3)
    worth *= is_wanted | (standing > _TUNING.village)
    if not (ranked := np.argsort(-worth, kind="stable")[: np.count_nonzero(worth)].tolist()):
        return []
    second = worth[ranked[:2][-1]]
    great = [row for row in ranked if _TUNING.great_within * worth[row] >= second and not is_suburb[row].any()]
    great = great[: round(_TUNING.great_share * most)]
    hosts = [
        row for row in np.argsort(-shares * worth).tolist() if shares[row] * worth[row] > _TUNING.least_host * second
    ]
    rows = list(dict.fromkeys([*great, *hosts]))[:most]
    for row in ranked:
        if is_wanted[row] and len(rows) < _TUNING.great_share * most:
            rows += [row] * bool((np.abs(points[rows] - points[row]) > _TUNING.bearings[1] * side).all())
    if len(rows) == 1 and standing[rows[0]] < _TUNING.least_alone and shares[rows[0]] < 0.2:
        return []
    capitals = [row for row in rows if towns[row].is_capital]
    hubs = [row for row in ranked[:1] if shares[row] > _TUNING.hub[0] and standing[row] > _TUNING.hub[1]]
    leading = capitals if len(capitals) == 1 else hubs
    picked = []
    for row in sorted(rows, key=lambda row: (row not in leading, -worth[row])):
        font = settings.bold if row in leading else settings.font
        size, half = measure_name(towns[row].text, font, _TUNING.sizes[row in leading] * settings.font_size)
        picked.append(towns[row]._replace(font=font, size=size, half=complex(*half)))
    return picked


def list_spots(setup: Setup, inset: int | None, town: Town, markers: Points) -> Spots:
    """Return the ways to set a town whose name touches no marker.

    A name without a sign would pass for a place's, so each has one. The sign gives way to a marker, if possible only
    until it peeps out. The name stands beside it, or on a leader if dots or an inset's outline take that room.
    """
    em, (frame, view), area = setup.settings.font_size, setup.get_map(inset), _outline_map(setup, inset)
    ring = SIGN * em * (1 + town.is_capital / 3)
    bulge = _TUNING.badge * em if setup.has_badges else marker_size(setup.settings) / 2
    outlines = list_outlines(setup, inset)
    is_enlarged = any(overlap(np.array([town.point - center]), half)[0] for center, half in outlines)
    sign, middle, end, cost = _spread_spots(town, ring, 0 if is_enlarged else ring + bulge, em)

    own = setup.list_eligible_on(inset)
    near = 2 * town.half.real + 7 * em
    markers, dots = (each[np.abs(each - town.point) < near] for each in (markers, as_complex(setup.points[own])))
    dots = np.unique(np.round(dots / 3) * 3) if setup.settings.dots else dots[:0]
    hidden = overlap(middle[:, None] - dots, town.half + (0.3 + 0.15j) * em).sum(axis=1)
    cost += np.interp(hidden, (0, 1, 8, 30), _TUNING.on_dots[setup.settings.shows_distribution])
    off_name = gap(middle[:, None] - markers, town.half).min(axis=1, initial=np.inf) - bulge
    off_sign = np.abs(sign[:, None] - markers).min(axis=1, initial=np.inf) - bulge - ring
    cost += np.interp(off_name / em, (0.2, 1), (1.5, 0))
    cost += 1.5 * (np.abs(sign[:, None] - dots) < ring + 0.3 * em).any(axis=1)
    is_crossing = pierces(sign[:, None], end[:, None], markers, bulge * (1 + 1j)).any(axis=1)
    is_hidden = np.where(end == sign, off_sign < -0.15 * em, is_crossing)
    cost += HIDDEN * is_hidden
    is_free = (off_name > 0.2 * em) & ~(is_hidden & (setup.settings.placement == "map"))
    # Among names on leaders, a town's would pass for one of them.
    is_free &= (end == sign) | (is_enlarged or setup.has_badges or setup.settings.shows_distribution)
    corners = middle[:, None] + [town.half, -town.half, town.half.conjugate(), -town.half.conjugate()]
    is_free &= shapely.contains_xy(area.buffer(-em / 2), corners.real, corners.imag).all(axis=1)
    for center, half in outlines:
        is_free &= ~overlap(middle - center, town.half + half + 0.3 * em * (1 + 1j))
    if terrain := find_terrain(setup.places, setup.settings, view, frame):
        under = middle[:, None] + np.linspace(-1, 1, 15) * town.half.real
        cost += 1.5 * terrain.find_any(terrain.border | terrain.river, under)
    return Spots(sign[is_free], middle[is_free], end[is_free], cost[is_free])


def _spread_spots(town: Town, ring: float, touching: float, em: float) -> Spots:
    """Return every way to set a town. Its sign has the radius `ring`, and clears a marker at `touching` pixels."""
    compass = _AROUND / np.abs(_AROUND)
    shifts = np.append(0, np.outer(_TUNING.shifts, touching * compass))
    leaders = np.outer(_TUNING.leaders, em * compass)
    to_name = _AROUND.real * town.half.real + 1j * _AROUND.imag * town.half.imag * 0.85
    beside = to_name + _AROUND * (ring + 0.12 * em) / np.abs(_AROUND) ** 2
    sign = town.point + np.append(np.repeat(shifts, len(_AROUND)), 0 * leaders)
    end = sign + np.append(np.zeros(len(sign) - leaders.size), leaders)
    middle = end + np.append(np.tile(beside, len(shifts)), np.tile(to_name + 0.1 * em * _AROUND, len(leaders)))
    cost = np.resize(0.1 * np.arange(len(_AROUND)), len(sign)) + 4 * (np.abs(sign - town.point) / em) ** 2
    return Spots(sign, middle, end, cost + (end != sign) * (1.5 + 0.6 * np.abs(end - sign) / em))


def reserve_room(setup: Setup) -> tuple[Points, Points, Floats]:
    """Return the boxes that the offline ground's towns should get, as middles and halves, and how much each matters."""
    if setup in _reserved:
        return _reserved[setup]
    boxes: list[tuple[complex, complex, float]] = []
    is_wanted = setup.settings.ground_names and setup.settings.basemap != "none" and not setup.view.is_plain
    for inset in (None, *range(len(setup.insets))) if is_wanted else ():
        frame, view = setup.get_map(inset)
        if (bbox := bbox_of(grow_box(frame.box, TOWNS_APART), view, frame.middle)) is None:
            continue
        names = list_towns(atlas.names(atlas.choose_level(view.meters_per_pixel), split_at_180(bbox)), view, frame)
        own = setup.list_eligible_on(inset)
        markers = as_complex(setup.points[own if len(own) < _TUNING.most_places / 10 else own[:0]])
        for number, town in enumerate(choose_towns(setup, inset, names)):
            near = own[np.abs(as_complex(setup.points[own]) - town.point) < 2 * setup.settings.font_size]
            if len(near) <= FEW_LABELS and any(fold(town.text) in fold(name) for name in setup.places.names[near]):
                continue  # That place's label will name the town.
            if len((spots := list_spots(setup, inset, town, markers)).cost):
                sign, middle = (values[spots.cost.argmin()] for values in spots[:2])
                weight = _TUNING.claims[min(number, len(_TUNING.claims) - 1)]
                boxes += [(middle, town.half, weight), (sign, 2 + 2j, weight)]
    middles, halves, weights = np.reshape(np.array(boxes, complex), (-1, 3)).T
    return _reserved.setdefault(setup, (middles, halves, weights.real))


def _outline_map(setup: Setup, inset: int | None) -> shapely.Geometry:
    """Return the part of the page that a map shows."""
    hidden = shapely.union_all([shapely.box(*each.frame.box) for each in setup.insets if inset is None])
    return shapely.Polygon(setup.get_map(inset)[0].outline()).difference(hidden)


def list_outlines(setup: Setup, inset: int | None) -> list[tuple[complex, complex]]:
    """Return the middle and the half of each inset's outline on this map."""
    areas = [each.area for each in setup.insets if each.parent == (-1 if inset is None else inset) and len(each.area)]
    # That of a locator goes all round the map.
    bounds = [(area.min(axis=0), area.max(axis=0)) for area in areas if setup.page.frame.contains(area).any()]
    return [(complex(*(low + high)) / 2, complex(*(high - low)) / 2) for low, high in bounds]


def _locate_places(setup: Setup, frame: Frame, view: View) -> Points:
    """Return the points of the places in a frame, also of those that an inset enlarges."""
    rows = setup.eligible[:: len(setup.eligible) // _TUNING.most_places + 1]
    points = view.locate(setup.places.lon[rows], setup.places.lat[rows], frame.middle)
    return as_complex(points[frame.contains(points)])


def _describe_towns(setup: Setup, names: Sequence[Name], frame: Frame, view: View) -> list[Town]:
    names = [name for name in names if name.kind == "town"]
    points = shapely.get_coordinates([name.geometry for name in names])
    towns = []
    for name, point, (lon, lat) in zip(names, points, view.to_degrees(points, frame.middle).tolist(), strict=True):
        text = word_name(name, setup.places, setup.settings, setup.settings.font)
        standing, is_capital = rate_town(name, (lon + 180) % 360 - 180, lat)
        radius = town_radius(name.rank) / view.meters_per_pixel
        towns.append(Town(name, text, complex(*point), radius, standing, is_capital, 0, "", 0, 0))
    return towns


def _are_towns(setup: Setup, places: Points, towns: list[Town], view: View) -> bool:
    """Tell whether the places are towns. The ground's would then pass for labels, or for ones that were forgotten."""
    of_towns = (count for name, count in setup.in_view.items() if find_pictogram(name) in ("city", "town"))
    if setup.settings.auto and 4 * sum(of_towns) > len(setup.pool):
        return True
    points, near = np.array([town.point for town in towns[:30]]), min(100 / view.meters_per_pixel, 2) * (1 + 1j)
    return bool(overlap(points[:, None] - places, near).any(axis=1).sum() > max(len(points) / 2, 1))
