"""Names that several places have. One that many share, such as "Parking", gets a symbol in place of labels."""

from collections import Counter
from dataclasses import dataclass
from functools import partial

import numpy as np

from labeling.model.categories import code_shown_categories, spell_loosely
from labeling.model.pictograms import find_pictogram
from labeling.model.place_cache import per_places
from labeling.model.places import Places
from labeling.model.ranking import Indices
from labeling.model.settings import Settings
from labeling.model.view import Floats


@dataclass(frozen=True)
class _Sharing:
    least_spots: int = 4
    least_share: float = 0.03
    """Of the places. In a town of thousands, a chain's branches must not outshine the sights."""
    spot: float = 0.04
    """The size of a spot, as a part of the places' extent. The entrances of one station are no shared name."""
    most_names: int = 6
    least_shapes: int = 8
    """Fewer places without a pictogram are sooner read by their labels than looked up in the legend."""
    whole_category: float = 0.7
    """If such a share of a category bears the category's own name, the symbol stands for the rest of it too."""


_SHARING = _Sharing()


@dataclass(frozen=True, eq=False)
class SharedName:
    text: str
    indices: Indices
    """The places that have this name."""


def list_shared_names(places: Places, settings: Settings) -> tuple[SharedName, ...]:
    """Return the names that the page shows by a symbol and a legend entry, the commonest first. The view plays no part.

    There are none unless the page is automatic and has a legend, nor where a detail or a number tells places apart.
    """
    has_legend = settings.legend and settings.frame_box is None and not settings.shows_distribution
    if not (settings.auto and has_legend and settings.method_traits.draws_labels) or settings.detail or settings.number:
        return ()
    find = (
        partial(_keep_apt_names, has_key=settings.placement == "key") if settings.has_calm_signs else _find_shared_names
    )
    return find(places, settings.categories, tuple(settings.rename.items()))


@per_places
def name_codes(places: Places) -> Indices:
    """Return a number for each place, which is the same for names that differ only in case."""
    code_of: dict[str, int] = {}
    codes = (code_of.setdefault(name.casefold(), len(code_of)) for name in places.names.tolist())
    return np.fromiter(codes, np.intp, len(places))


@per_places
def _find_shared_names(
    places: Places, categories: tuple[str, ...] | None, rename: tuple[tuple[str, str], ...]
) -> tuple[SharedName, ...]:
    shown = np.flatnonzero(code_shown_categories(places, Settings(categories=categories, rename=dict(rename))) >= 0)
    least = max(_SHARING.least_spots, _SHARING.least_share * len(shown))
    if len(shown) < least:
        return ()
    positions = np.column_stack([places.lon[shown], places.lat[shown]])
    spot = _SHARING.spot * np.ptp(np.quantile(positions, [0.05, 0.95], axis=0), axis=0).max()
    found = [
        SharedName(text, shown[rows])
        for text, rows in _group_common_names(places, shown, least).items()
        if len(rows) >= least and _lie_apart(positions[rows], spot)
    ]
    return tuple(sorted(found, key=lambda name: (-len(name.indices), name.text))[: _SHARING.most_names])


@per_places
def _keep_apt_names(
    places: Places, categories: tuple[str, ...] | None, rename: tuple[tuple[str, str], ...], *, has_key: bool
) -> tuple[SharedName, ...]:
    """Return the shared names that tell their places from the rest. Beside badges, only a pictogram can do that."""
    kept, spellings = [], dict[str, SharedName]()
    for name in _find_shared_names(places, categories, rename):  # "Town house" takes in "House, town".
        usual = spellings.get(key := spell_loosely(name.text), name)
        spellings[key] = SharedName(usual.text, np.union1d(usual.indices, name.indices))
    for name in spellings.values():
        word = name.text.casefold()
        if not (find_pictogram(name.text) or (len(name.indices) >= _SHARING.least_shapes and not has_key)):
            continue
        codes = [code for code, category in enumerate(places.categories) if category.casefold() == word]
        namesakes = np.flatnonzero(np.isin(places.category_codes, codes))
        is_whole = np.isin(namesakes, name.indices).sum() >= _SHARING.whole_category * len(namesakes)
        is_whole &= all(
            dict(rename).get(places.categories[code], places.categories[code]) in (categories or ()) for code in codes
        )
        kept.append(SharedName(name.text, np.union1d(name.indices, namesakes)) if is_whole else name)
    return tuple(kept)


def _group_common_names(places: Places, shown: Indices, least: float) -> dict[str, Indices]:
    """Return the rows of `shown` under each name that could reach the `least` count. "Bars" goes with "Bar"."""
    codes = name_codes(places)[shown]
    common = np.flatnonzero(np.bincount(codes) >= least / 2)
    stems = {places.names[shown[np.argmax(codes == code)]].casefold().removesuffix("s") for code in common.tolist()}
    spellings: dict[str, list[int]] = {stem: [] for stem in stems}
    for row, name in enumerate(places.names[shown].tolist() if stems else ()):
        spellings.get(name.casefold().removesuffix("s"), []).append(row)
    found = {}
    for rows in spellings.values():
        uses = Counter(places.names[shown[rows]].tolist())
        found[min(uses, key=lambda name: (len(name), -uses[name], name))] = np.array(rows, dtype=np.intp)
    return found


def _lie_apart(positions: Floats, spot: float) -> bool:
    """Say whether the positions take up enough different spots."""
    positions = positions[np.lexsort(positions.T)]
    for _ in range(_SHARING.least_spots - 1):
        positions = positions[np.abs(positions - positions[:1]).max(axis=1, initial=0) > spot]
    return len(positions) > 0
