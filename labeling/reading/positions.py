"""Decides where each record is, in longitude and latitude, and asks where the file leaves that open."""

from typing import NamedTuple

import numpy as np
import shapely

from labeling.errors import AmbiguousInputError, InputError
from labeling.places import ReadOptions
from labeling.reading import axes
from labeling.reading.axes import Axis, Pair
from labeling.reading.columns import find_column
from labeling.reading.projections import coordinate_system, crs_name, to_degrees
from labeling.reading.records import Floats, Records, distinct, sample, share
from labeling.reading.vocabulary import tokens
from labeling.samples import country_outlines

WGS84 = "EPSG:4326"


class Positions(NamedTuple):
    """Degrees, NaN where there are none, and how they were found."""

    lon: Floats
    lat: Floats
    pair: Pair
    crs: str
    notes: list[str]


def locate(records: Records, options: ReadOptions) -> Positions:
    """The position of each record."""
    is_chosen = bool(options.x or options.y)
    pair = _chosen_pair(records, options) if is_chosen else _best_pair(records, options)
    if not pair.count:
        raise InputError(f"No record has coordinates in {_names(pair)}; name the columns with --x and --y.")
    crs = options.crs or pair.crs or (None if pair.in_degrees else _crs_column(records))
    if crs is None and not pair.in_degrees:
        raise AmbiguousInputError(
            f"The coordinates in {_names(pair)} are not degrees and the file names no coordinate system;"
            " give it with --crs, such as --crs EPSG:3857.",
            option="crs",
        )
    notes: list[str] = []
    if crs and (system := coordinate_system(crs)).to_string() not in (WGS84, "OGC:CRS84"):
        lon, lat, notes = to_degrees(pair, system)
        return Positions(lon, lat, pair, crs_name(system), notes)
    if not pair.in_degrees:
        raise AmbiguousInputError(f"The values in {_names(pair)} are not degrees; give the right --crs.", option="crs")
    if not is_chosen:
        pair = _ordered(pair, notes)
    lon = pair.x.values
    if ((lon > 180) & (lon <= 360)).sum() > max(1, pair.count // 20) and not (lon < 0).any():
        lon = np.where((lon > 180) & (lon <= 360), lon - 360, lon)
        notes.append("Longitudes were read as running from 0 to 360.")
    return Positions(lon, pair.y.values, pair, WGS84, notes)


def _names(pair: Pair) -> str:
    return " and ".join(repr(name) for name in dict.fromkeys((pair.x.column, pair.y.column)))


def _ask(cause: str, labels: list[str]) -> AmbiguousInputError:
    choices = list(dict.fromkeys(labels))
    remedy = "name the longitude with --x" + (" and the latitude with --y" if len(choices) > 2 else "")
    return AmbiguousInputError(
        f"{cause}; {remedy} ({', '.join(map(repr, choices[:12]))}).", option="x", choices=choices
    )


def _candidates(records: Records) -> list[list[Pair]]:
    """The possible pairs in tiers, the most trustworthy first; later tiers are sought only if needed."""
    tiers = []
    for find in (
        lambda: [pair] if (pair := axes.geometry_pair(records)) else [],
        lambda: axes.named_pairs(records, "lon", "lat") + axes.named_pairs(records, "x", "y"),
        lambda: axes.single_column_pairs(records),
        lambda: list(axes.unnamed_pairs(records)) if not tiers else [],
    ):
        if pairs := [pair for pair in find() if pair.count]:
            tiers.append(pairs)
            if any((pair.in_degrees or pair.crs) and 2 * pair.count >= len(records.rows) for pair in pairs):
                break
    return tiers


def _best_pair(records: Records, options: ReadOptions) -> Pair:
    tiers = _candidates(records)
    ranked = [(tier, pair) for tier, pairs in enumerate(tiers) for pair in pairs]
    if not ranked:
        numeric = [name for name, column in records.columns.items() if share(column, r"^-?\d[\d.,]*$") > 0.5]
        if len(numeric) >= 2:
            raise _ask("No header says which columns hold the coordinates", numeric)
        raise InputError(
            "No coordinates were found; add longitude and latitude columns, or name them with --x and --y."
        )
    most = max(pair.count for _, pair in ranked)
    wants_degrees = options.crs is None or coordinate_system(options.crs).is_geographic

    def rank(tier: int, pair: Pair) -> tuple[bool, bool, int, bool]:
        return 2 * pair.count >= most, bool(pair.crs) or pair.in_degrees == wants_degrees, -tier, pair.order == "stated"

    top = max(rank(*item) for item in ranked)
    rivals = sorted((pair for tier, pair in ranked if rank(tier, pair) == top), key=lambda pair: -pair.count)
    labels = [axis.label for pair in rivals for axis in (pair.x, pair.y)]
    if not records.has_header:
        raise _ask("The file has no header row", sorted(labels))
    if any((abs(pair.x.values - rivals[0].x.values) > 0.001).mean() > 0.1 for pair in rivals[1:]):
        raise _ask("Several columns could hold the coordinates", labels)
    return rivals[0]


def _chosen_pair(records: Records, options: ReadOptions) -> Pair:
    def whole(label: str) -> Pair | None:
        if label == axes.GEOMETRY and records.points is not None:
            return axes.geometry_pair(records)
        name = find_column(records, label, "x" if label == options.x else "y")
        return axes.single_column_pair(name, records.columns[name])

    def axis(label: str) -> tuple[Axis, Pair | None]:
        name, _, half = label.rpartition(":")
        if label not in records.columns and half in ("1", "2") and (pair := whole(name)):
            return (pair.x if pair.x.label.endswith(half) else pair.y), pair
        return axes.column_axis(records, find_column(records, label, "x" if label == options.x else "y")), None

    given = options.x or options.y or ""
    is_half = given not in records.columns and given.endswith((":1", ":2"))
    if not is_half and options.y in (None, given) and (pair := whole(given)):
        return _ordered(pair, []) if pair.in_degrees else pair
    first, home = axis(given)
    if options.x and options.y:
        second = axis(options.y)[0]
        if first.label == second.label:
            raise InputError("--x and --y name the same column; give the longitude and the latitude.")
        return Pair(first, second, "stated", home.crs if home else None)
    pairs = [home] if home else [pair for tier in _candidates(records) for pair in tier]
    partners = {b.label: b for p in pairs for a, b in ((p.x, p.y), (p.y, p.x)) if a.label == first.label}
    if len(partners) != 1:
        option, word = ("y", "latitude") if options.x else ("x", "longitude")
        others = list(partners) or [name for name in records.columns if name != first.label]
        raise AmbiguousInputError(f"Name the {word} column too, with --{option}.", option=option, choices=others)
    pair = Pair(first, *partners.values(), order="stated", crs=home.crs if home else None)
    return pair if options.x else pair.swapped()


def _ordered(pair: Pair, notes: list[str]) -> Pair:
    """Settle which axis is the latitude, by letters, by range, by headers, and last by where the land is."""
    labels = [pair.x.label, pair.y.label]
    if (pair.x.letters, pair.y.letters) in (("lon", "lat"), ("lat", "lon")):
        return pair if pair.x.letters == "lon" else pair.swapped()
    x_beyond, y_beyond = (int(((abs(a.values) > 90) & (abs(a.values) <= 180)).sum()) for a in (pair.x, pair.y))
    if y_beyond > max(pair.count // 10, pair.count > 1) and not x_beyond:
        if pair.order == "stated":
            raise _ask(f"Latitudes in {pair.y.label!r} go past 90, so the coordinates look swapped", labels)
        pair = pair.swapped()
    elif x_beyond > max(pair.count // 10, pair.count > 1):
        if pair.order != "unknown":
            return pair
    elif pair.order == "unknown":
        as_read, swapped = _on_land(pair), _on_land(pair.swapped())
        if pair.x.column != pair.y.column or max(as_read, swapped) < 0.8 or min(as_read, swapped) > 0.2:
            raise _ask("The file does not say which coordinate is the latitude", sorted(labels))
        pair = pair if as_read > swapped else pair.swapped()
    elif _on_land(pair) > 0.2 or _on_land(pair.swapped()) < 0.8:
        return pair
    else:
        notes.append(f"The places lie at sea but would be on land if swapped; if so, give --x {pair.y.label!r}.")
        return pair
    notes.append(f"From its values, {pair.x.label!r} was taken as the longitude; change that with --x.")
    return pair


def _on_land(pair: Pair) -> float:
    spots = np.column_stack([pair.x.values, pair.y.values])
    spots = spots[np.isfinite(spots).all(axis=1)]
    spots = spots[np.argsort(spots[:, 0])[:: len(spots) // 20 + 1]]
    land = shapely.STRtree(country_outlines().layers["land"])
    near, _ = land.query(shapely.box(*(spots - 0.1).T, *(spots + 0.1).T), predicate="intersects")
    return len(set(near)) / max(len(spots), 1)


def _crs_column(records: Records) -> str | None:
    for name, column in records.columns.items():
        if {"crs", "epsg", "srid", "srs"} & set(tokens(name)) and distinct(column) == 1:
            return sample(column)[0]
    return None
