"""Recognizing places again in data that has changed, by name and nearness."""

import base64
import math
from collections import defaultdict
from collections.abc import Mapping
from difflib import SequenceMatcher
from hashlib import sha256
from typing import NamedTuple
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from labeling.model.categories import fold
from labeling.model.place_cache import per_places
from labeling.model.places import Place, Places
from labeling.model.projections import wrap_longitude
from labeling.model.view import Floats

MOST_CHECKSUMS = 10_000
"""A project of more places does not note them all, and so cannot tell which are new."""

_SAME_SPOT = 2e-6  # degrees
# How far a correction moves a place, as a share of the data's extent and at least in degrees (30 m and 300 m).
_RESPELLED, _NUDGED, _MOVED = (0.001, 0.0003), (0.01, 0.003), (0.2, 0.003)
_SIMILAR = 0.7  # difflib's ratio, for a name that was corrected
_SAMPLE = 200


class Known(NamedTuple):
    """What tells a place again if its id has changed, and names it if it has gone."""

    name: str
    lon: float
    lat: float

    @classmethod
    def of(cls, place: Place) -> "Known":
        return cls(place.name, round(place.lon, 7), round(place.lat, 7))


def encode_checksums(places: Places) -> str:
    """Return four bytes for each place's name and position, or "" if there are too many."""
    return (
        base64.b64encode(np.sort(_compute_checksums(places)).tobytes()).decode()
        if len(places) <= MOST_CHECKSUMS
        else ""
    )


@per_places
def fingerprint(places: Places) -> str:
    """Return a digest of all that the solvers know about the places. It does not depend on their order."""
    names, categories = (
        np.fromiter((crc32(text.encode(errors="replace")) for text in texts), float, len(texts))
        for texts in (places.names, places.categories)
    )
    rows = np.array([names, categories[places.category_codes], places.lon, places.lat, places.weights], dtype="<f8")
    return sha256(rows[:, np.lexsort(rows)].tobytes()).hexdigest()[:16]


def check_checksums(text: str) -> str:
    """Return the text, or raise ValueError if it cannot have come from `encode_checksums`."""
    if len(base64.b64decode(text, validate=True)) % 4:
        raise ValueError("its checksums are cut short")
    return text


def mark_changed(then: str, places: Places) -> NDArray[np.bool_] | None:
    """Say for each place whether it is new, moved or renamed since those checksums. None stands for unknown."""
    return ~np.isin(_compute_checksums(places), np.frombuffer(base64.b64decode(then), "<u4")) if then else None


def recognize(known: Mapping[str, Known], places: Places, changed: NDArray[np.bool_] | None) -> dict[str, str]:
    """Return today's id for each of the `known` places that is still there. No two get the same.

    If it is known which places have `changed`, only those can be a corrected one. That tells a moved branch of a
    chain from the neighbor of one that has closed.
    """
    found: dict[str, str] = {}
    free = np.ones(len(places), dtype=bool)

    def take(key: str, row: int | None) -> None:
        if row is not None and free[row]:
            found[key], free[row] = places.ids[row], False

    for key, place in known.items():
        if (row := places.index_of.get(key)) is not None and _is_at(places, row, place):
            take(key, row)
    for key, place in known.items():
        if key not in found:
            near = np.flatnonzero(free & (np.abs(places.lon - place.lon) < _SAME_SPOT)).tolist()
            take(key, min((row for row in near if _is_at(places, row, place)), key=places.ids.item, default=None))
    for key, place in known.items():
        if key not in found:
            take(
                key,
                _find_corrected(place, places, free if changed is None else free & changed, sure=changed is not None),
            )
    # The file's own id vouches for a place that was moved far or renamed, but not for both, nor after a renumbering.
    if not any(new != key and key in places.index_of for key, new in found.items()):
        for key in known.keys() - found.keys():
            if (row := places.index_of.get(key)) is not None and _shares_name_or_spot(places, row, known[key]):
                take(key, row)
    return found


def match_records(ids: Mapping[str, str], old: Places, new: Places) -> dict[str, Known]:
    """Return, for each key of `ids`, what the record of that place in `old` says in another reading of the file."""
    if old.rows is None or new.rows is None or old.reading.layer != new.reading.layer:
        return {}
    index_of, found = dict(zip(new.rows.tolist(), range(len(new)), strict=True)), {}
    for key, old_id in ids.items():
        index = old.index_of.get(old_id)
        if index is not None and (now := index_of.get(int(old.rows[index]))) is not None:
            was, place = Known.of(old[index]), Known.of(new[now])
            if was.name == place.name or was[1:] == place[1:]:  # A file on the disk may have changed meanwhile.
                found[key] = place
    return found


def resembles(old: Places, new: Places) -> bool:
    """Say whether these are two versions of the same data: at least half of the smaller is in the larger."""
    few, many = sorted((old, new), key=len)
    if old.is_plain != new.is_plain or not len(few):
        return False
    sample = [few[row] for row in range(0, len(few), len(few) // _SAMPLE + 1)]
    reach = _find_tolerance(many, _NUDGED)
    hits = sum(
        bool(
            (
                _measure_distances(many, _group_namesakes(many).get(fold(place.name), []), place.lon, place.lat)
                <= reach
            ).any()
        )
        for place in sample
    )
    return 2 * hits >= len(sample)


def _is_at(places: Places, row: int, place: Known) -> bool:
    distance = max(abs(places.lon[row] - place.lon), abs(places.lat[row] - place.lat))
    return bool(distance < _SAME_SPOT and places.names[row] == place.name)


def _shares_name_or_spot(places: Places, row: int, place: Known) -> bool:
    is_here = _measure_distances(places, [row], place.lon, place.lat)[0] <= _find_tolerance(places, _RESPELLED)
    return bool(is_here) or _measure_likeness(fold(place.name), fold(places.names[row])) >= _SIMILAR


def _find_corrected(place: Known, places: Places, eligible: NDArray[np.bool_], *, sure: bool) -> int | None:
    """Return the nearest place of the same name, or else one of a similar name on the same spot."""
    name = fold(place.name)
    namesakes = _group_namesakes(places).get(name, [])
    distances = np.where(eligible, _measure_distances(places, slice(None), place.lon, place.lat), np.inf)
    if namesakes and (sure or len(namesakes) == 1):
        nearest = min(namesakes, key=distances.item)
        if distances[nearest] <= _find_tolerance(places, _MOVED if sure and len(namesakes) == 1 else _NUDGED):
            return nearest
    here = np.flatnonzero(distances <= _find_tolerance(places, _RESPELLED if sure else (0, _SAME_SPOT))).tolist()
    likeness = {row: _measure_likeness(name, fold(places.names[row])) for row in here[:_SAMPLE]}
    return max((row for row in likeness if likeness[row] >= _SIMILAR), key=likeness.__getitem__, default=None)


def _measure_likeness(one: str, other: str) -> float:
    """Return how alike two names are, from 0 to 1. Names with other digits are not alike at all.

    >>> _measure_likeness("prado", "museo del prado"), _measure_likeness("gate 11", "gate 12")
    (1.0, 0.0)
    >>> _measure_likeness("musuem", "museum") > 0.8
    True
    """
    words, other_words = set(one.split()), set(other.split())
    if words <= other_words or other_words <= words:
        return 1.0
    same_digits = list(filter(str.isdigit, one)) == list(filter(str.isdigit, other))
    return SequenceMatcher(None, one[:200], other[:200]).ratio() if same_digits else 0.0


def _measure_distances(places: Places, rows: list[int] | slice, lon: float, lat: float) -> Floats:
    """Return the distances to a position, in degrees of latitude or in the units of plain positions."""
    east = places.lon[rows] - lon
    if not places.is_plain:
        east = wrap_longitude(east) * math.cos(math.radians(lat))
    distances: Floats = np.hypot(east, places.lat[rows] - lat)
    return distances


def _find_tolerance(places: Places, limit: tuple[float, float]) -> float:
    share, degrees = limit
    return max(share * _measure_extent(places), _SAME_SPOT if places.is_plain else degrees)


@per_places
def _measure_extent(places: Places) -> float:
    if not len(places):
        return 0.0
    low, high = np.quantile([places.lon, places.lat], [0.05, 0.95], axis=1)
    return math.dist(low, high)


@per_places
def _group_namesakes(places: Places) -> dict[str, list[int]]:
    rows = defaultdict(list)
    for row, name in enumerate(places.names.tolist()):
        rows[fold(name)].append(row)
    return dict(rows)


@per_places
def _compute_checksums(places: Places) -> NDArray[np.uint32]:
    rows = zip(places.names.tolist(), places.lon.tolist(), places.lat.tolist(), strict=True)
    texts = (f"{name} {lon:z.6f} {lat:z.6f}".encode(errors="replace") for name, lon, lat in rows)
    return np.fromiter(map(crc32, texts), "<u4", len(places))
