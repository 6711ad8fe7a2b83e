"""Places on the page: what every way of labeling starts from."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.model import ranking
from labeling.model.label import Label
from labeling.model.markers import marker_size
from labeling.model.places import Place, Places
from labeling.model.ranking import Indices as Indices
from labeling.model.ranking import among
from labeling.model.settings import Settings
from labeling.model.shared_names import list_shared_names
from labeling.model.view import Floats, View
from labeling.page.annotations import Annotation, Marks, place_notes
from labeling.page.counts import MOST_NAMED_WHOLE, count_on_map, is_ranking
from labeling.page.division import Page
from labeling.page.emphasis import mark_emphasized
from labeling.page.frame import Frame
from labeling.page.insets import InsetMap
from labeling.page.key.own_numbers import number_stop
from labeling.page.merit import add_merit_to_weights
from labeling.page.panels import find_panels, grow_box
from labeling.page.pointers import Pointer
from labeling.placement.artwork import Artwork
from labeling.placement.shortlist import RANKED_APART, Shortlist, shortlist_places
from labeling.text.detail import caption
from labeling.text.font import EMPHASIS
from labeling.text.tidy_names import code_wordings, find_placeholders, word_place


class _Tuning(NamedTuple):
    repeat_share: float = 0.1
    """The share of its importance that a place keeps if its name is also a more important one's."""
    long_name: int = 60
    """Of equally important places, one whose name has more characters comes last."""
    one_spot: float = 1.5
    """Namesakes within so many ems are one thing. It is more than any two markers need to stay clear of each other."""
    plenty: int = 300
    """With more places in view, no page names all."""
    most_merged: int = 1000
    """With more places in view, namesakes are not merged."""


_TUNING = _Tuning()


@dataclass(frozen=True, eq=False)
class Setup:
    """One view and one request. An index is a position in `places`."""

    places: Places
    settings: Settings
    """With the categories spelled out."""
    page: Page
    view: View
    points: Floats
    """Every place's position on the page."""
    codes: Indices
    """Every place's position in `categories`, or -1."""
    inside: NDArray[np.bool_]
    inset_of: Indices
    """Every place's position in `insets`, or -1 on the main map."""
    insets: tuple[InsetMap, ...]
    shown: tuple[str, ...] = ()
    """The places that had a label a moment ago, and should keep it."""
    before: tuple[Label, ...] = ()
    """Where those labels stood, if that is known."""
    listed: tuple[str, ...] = ()
    """The places of a key in their order, if they should keep their numbers."""
    numbers: Indices | None = None
    """Every place's number in the keys of a series. Without them, a key counts from 1."""
    matched: bool = False
    """Whether max-weight must choose exactly `settings.labels`, to match another map, even if fewer weigh more."""
    pointers: tuple[Pointer, ...] = ()
    """The places beyond the frame that are drawn at its edge."""
    has_badges: bool = False
    """Whether numbers stand for the places on the map. A pointer's distance then stands by its arrow."""
    excused: tuple[int, ...] = ()
    """Places whose markers may cover each other, as they do in a map that this one is compared with."""
    merges_doubles: bool = True
    """Whether one label may name two entries for one thing."""
    areas: Mapping[int, shapely.Geometry] = field(default_factory=dict)
    """For the places that are areas of some size on the page, what their map shows of them."""
    artwork: Artwork | None = None
    """The markers and lines of a map that another program has drawn."""

    @property
    def categories(self) -> tuple[str, ...]:
        return self.settings.categories or ()

    @cached_property
    def eligible(self) -> Indices:
        """The places that the page should name: in view, of a category shown, and not excluded."""
        eligible = self.inside & (self.codes >= 0)
        eligible[self.indices(self.settings.exclude)] = False
        return np.flatnonzero(eligible)

    @cached_property
    def pool(self) -> Indices:
        """The places that may get a label: the eligible ones that neither a symbol nor a namesake's label names."""
        return (
            np.setdiff1d(self._contenders, self.doubles, assume_unique=True) if len(self.doubles) else self._contenders
        )

    @cached_property
    def _contenders(self) -> Indices:
        rest = self.eligible[~among(self.eligible, self.symbolized)] if len(self.symbolized) else self.eligible
        return rest[~among(rest, self.cut_by_frame)] if len(self.cut_by_frame) else rest

    @cached_property
    def is_selective(self) -> bool:
        """Whether this view of a distribution map holds too many places to name, so that it chooses by merit."""
        return self.settings.names_by_merit and len(self.eligible) > count_on_map(self.settings)

    @cached_property
    def shortlist(self) -> Shortlist:
        """The places that deserve a name on a selective map. It is empty on any other."""
        if not self.is_selective:
            return Shortlist(self.pool[:0], self.pool[:0], 0)
        points = self.points / self.settings.font_size
        return shortlist_places(self.places, points, self.codes, self.pool, self.eligible, is_ranked=self.is_ranked)

    @cached_property
    def nameable(self) -> Indices:
        """The pool without placeholder names, or a selective map's shortlist, and the places that the user saw to."""
        is_free = self.settings.method == "fair" and not (self.settings.has_stated_count or self.has_badges)
        if self.is_selective:
            best = self.shortlist.places
        elif is_free and self.settings.is_copy_edited and len(self.eligible) > MOST_NAMED_WHOLE:
            best = self.pool[~among(self.pool, find_placeholders(self.places))]
        else:
            return self.pool
        own = self.indices([*self.settings.texts, *self.settings.edits])
        return self.pool[among(self.pool, np.concatenate([best, self.pins, own]))]

    @cached_property
    def cut_by_frame(self) -> Indices:
        """The places whose markers would lie on a frame. An automatic page with plenty of others passes them over."""
        if not (self.is_selective or (self.settings.auto and len(self.eligible) > _TUNING.plenty)):
            return self.eligible[:0]
        cut, air = [], marker_size(self.settings) / 2 + 1
        main = find_panels(self.page.frame, [inset.frame.box for inset in self.insets]).main
        for inset in (None, *range(len(self.insets))):
            frame, own = main if inset is None else self.insets[inset].frame, self.list_eligible_on(inset)
            cut.append(own[~type(frame)(grow_box(frame.box, -air)).contains(self.points[own])])
        return np.setdiff1d(np.concatenate(cut), self.pins)

    @cached_property
    def symbolized(self) -> Indices:
        """The eligible places that a symbol names, as many share their name. A pin or an edited text gets a label."""
        if not (names := list_shared_names(self.places, self.settings)):
            return self.eligible[:0]
        sharing = np.concatenate([name.indices for name in names])
        own = np.concatenate([self.pins, self.indices(self.settings.texts)])
        return sharing[among(sharing, self.eligible) & ~among(sharing, own)]

    def namesakes(self, these: Indices, those: Indices) -> NDArray[np.bool_]:
        """Say for each pair whether they are two entries for one thing: one caption on one spot of the page."""
        codes = code_wordings(self.places, self.settings)
        alike: NDArray[np.bool_] = (codes[these, None] == codes[those]) & (these[:, None] != those)
        alike &= self.distances(these, those) < _TUNING.one_spot * self.settings.font_size
        if self.settings.texts or self.settings.detail:
            for row, column in np.argwhere(alike).tolist():
                alike[row, column] = self.caption(these[row]).casefold() == self.caption(those[column]).casefold()
        return alike

    @cached_property
    def doubles(self) -> Indices:
        """The places that a more important namesake on their spot stands for.

        A count that the user states on a page that is not automatic is one of entries, so then there are none. Among
        thousands of places, it is enough that a repeated name counts for little.
        """
        settings, indices = self.settings, self._contenders
        may_merge = self.merges_doubles and not settings.number and (settings.auto or not settings.has_stated_count)
        if not may_merge or len(indices) > _TUNING.most_merged:
            return indices[:0]
        codes = code_wordings(self.places, self.settings)[indices]
        indices = indices[np.bincount(codes)[codes] > 1]
        is_pinned = among(indices, self.pins)
        keys = self.places.ids[indices].astype(str), ~among(indices, self._shown), -self.places.weights[indices]
        order = np.lexsort((*keys, ~is_pinned))
        indices, is_pinned, is_double = indices[order], is_pinned[order], np.zeros(len(order), bool)
        for first, second in np.argwhere(np.triu(self.namesakes(indices, indices))).tolist():
            is_double[second] |= not (is_double[first] or is_pinned[second])
        return indices[is_double]

    @cached_property
    def in_view(self) -> dict[str, int]:
        """For each category shown, its places in the pool."""
        counts = np.bincount(self.codes[self.pool], minlength=len(self.categories))
        return dict(zip(self.categories, counts.tolist(), strict=True))

    @cached_property
    def present(self) -> tuple[str, ...]:
        """The categories that have a place in the pool. The others are left out of the balance."""
        return tuple(name for name, size in self.in_view.items() if size)

    @cached_property
    def pins(self) -> Indices:
        """The places of the pool that are pinned, or whose labels the user has placed. The oldest come first."""
        pins = self.indices(dict.fromkeys([*self.settings.pin, *self.settings.positions]))
        allowed = [self.places.ids[index] not in self.settings.exclude for index in pins]
        eligible: NDArray[np.bool_] = self.inside[pins] & (self.codes[pins] >= 0) & np.array(allowed, dtype=bool)
        return pins[eligible]

    def indices(self, ids: Iterable[str]) -> Indices:
        return np.array([self.places.index_of[key] for key in ids if key in self.places.index_of], dtype=np.intp)

    def get_map(self, inset: int | None) -> tuple[Frame, View]:
        """Return the frame and the view of an inset or, for None or -1, of the main map."""
        if inset is None or inset < 0:
            return self.page.frame, self.view
        return self.insets[inset].frame, self.insets[inset].view

    def list_eligible_on(self, inset: int | None) -> Indices:
        """Return the eligible places that are named in this inset or, for None, on the main map."""
        return np.compress(self.inset_of[self.eligible] == (-1 if inset is None else inset), self.eligible)

    def get_place(self, index: int) -> Place:
        """Return the place, with its category as the map calls it."""
        return self.places[index]._replace(category=self.categories[self.codes[index]])

    def text(self, index: int) -> str:
        """Return what the place's label says: its name, unless the user has edited it."""
        return self.settings.texts.get(self.places.ids[index]) or word_place(self.places, index, self.settings)

    def detail(self, index: int) -> str:
        """Return the label's quieter line: the place's cell of the column of details, and a pointer's distance."""
        cell = self.column_detail(index)
        distance = next((each.distance for each in self.pointers if each.place == index and not self.has_badges), "")
        return f"{cell}, {distance}" if cell and distance else cell or distance

    def column_detail(self, index: int) -> str:
        return "" if self._details is None else self._details[index]

    def caption(self, index: int) -> str:
        """Return all that the label holds, for wrapping and measuring."""
        return caption(number_stop(self.places, index, self.settings, self.text(index)), self.detail(index))

    @cached_property
    def is_emphasized(self) -> NDArray[np.bool_]:
        """Whether each place's label is larger and bold."""
        return mark_emphasized(self.places, self.settings, self.codes)

    def type_of(self, index: int) -> tuple[str, float]:
        """Return the font of the place's label, and its size in ems."""
        return (self.settings.bold, EMPHASIS) if self.is_emphasized[index] else (self.settings.font, 1)

    @cached_property
    def annotations(self) -> tuple[Annotation, ...]:
        """The notes and the overlays' names that are in view. Labels keep clear of them."""
        if not (self.settings.note or self.settings.overlay_names):
            return ()
        marks = Marks(self.points[self.pins], self.points[self.eligible], [inset.frame.box for inset in self.insets])
        return place_notes(self.places, self.settings, self.page.frame, self.view, marks)

    @cached_property
    def _details(self) -> NDArray[np.object_] | None:
        return self.places.cells(self.settings.detail) if self.settings.detail and self.places.cells else None

    def distances(self, these: Indices, those: Indices) -> Floats:
        (x, y), (other_x, other_y) = self.points[these].T, self.points[those].T
        distances: Floats = np.sqrt((x[:, None] - other_x) ** 2 + (y[:, None] - other_y) ** 2)
        return distances

    def covering(self, these: Indices, those: Indices, gap: float = 0) -> NDArray[np.bool_]:
        """Say for each pair whether they are too near for both to be labeled, or within `gap` ems.

        A place covers itself.
        """
        if self.is_selective:
            gap = max(gap, RANKED_APART if self.is_ranked else self.shortlist.apart)
        gap = max(gap, self.settings.marker_gap)
        clearance = max(marker_size(self.settings), self.settings.font_size * gap)
        is_near: NDArray[np.bool_] = self.distances(these, those) < clearance
        if self.excused:
            excused = np.array(self.excused)
            is_near &= ~(among(these, excused)[:, None] & among(those, excused)) | (these[:, None] == those)
        return is_near

    def conflicts(self, indices: Indices, gap: float = 0) -> Indices:
        """Return the pairs of positions in `indices` whose markers would cover each other, in ascending order.

        Places less than `gap` ems apart are such a pair too.
        """
        return np.argwhere(np.triu(self.covering(indices, indices, gap), 1))

    def take_uncovered(self, order: Indices, taken: Indices, count: int, gap: float = 0) -> Indices:
        """Take the first `count` places that cover neither a taken one nor each other, and keep `gap` ems apart."""
        kept = taken
        for first in range(0, len(order), 128):
            if len(kept) - len(taken) >= count:
                break
            batch = order[first : first + 128]
            batch = batch[~self.covering(batch, kept, gap).any(axis=1)]
            is_free = np.ones(len(batch), bool)
            for earlier, later in self.conflicts(batch, gap).tolist():
                is_free[later] &= ~is_free[earlier]
            kept = np.concatenate([kept, batch[is_free]])
        return kept[len(taken) :][:count]

    def importance(self, indices: Indices) -> Floats:
        """Return the places' weights. For a method that minds the mix, a repeated name counts for little."""
        return self._importance[indices]

    def merits(self, indices: Indices) -> Floats:
        """Return what the solvers maximize: the importance, with a label already shown counted threefold, or a light
        one as if a typical one were added twice. Only a far more important place can then displace it.
        """
        return self._merits[indices]

    @cached_property
    def unsteadied(self) -> "Setup":
        """The same with nothing shown before. The ranking is kept, and with it the order of ties."""
        plain = replace(self, shown=())
        vars(plain).update({name: getattr(self, name) for name in ("repeats", "by_importance", "_heaviest_unranked")})
        vars(plain).update(pool=self.pool, in_view=self.in_view, _importance=self._importance)
        return plain

    @cached_property
    def by_importance(self) -> Indices:
        """The pool, the most important first. Of a very large category, only those that a map could come to."""
        order = self._by_weight
        return order[np.lexsort((among(order, self.repeats), -self.importance(order)))]

    @cached_property
    def ranked(self) -> Indices:
        """The same places, the greatest merit first."""
        return self.by_importance[np.argsort(-self.merits(self.by_importance), kind="stable")]

    @cached_property
    def repeats(self) -> Indices:
        """The ranked places whose name is also that of a pinned or a more important one."""
        if self.settings.method_traits.counts == "blind":
            return self.pool[:0]
        order = np.concatenate([self.pins, self._by_weight[~among(self._by_weight, self.pins)]])
        names = list(map(self.text, order.tolist())) if self.settings.texts else self.places.names[order].tolist()
        firsts = dict(zip(reversed(names), range(len(names) - 1, -1, -1), strict=True))
        return np.delete(order, [*firsts.values(), *range(len(self.pins))])

    def outrank_the_rest(self, indices: Indices) -> bool:
        """Say whether none of these is lighter than a place of its category that was not ranked."""
        return bool((self.merits(indices) >= self._heaviest_unranked[self.codes[indices]]).all())

    @cached_property
    def _heaviest_unranked(self) -> Floats:
        heaviest = np.full(len(self.categories), -np.inf)
        if len(self._by_weight) < len(self.nameable):
            rest = np.zeros(len(self.places), bool)
            rest[self.nameable], rest[self._by_weight] = True, False
            np.maximum.at(heaviest, self.codes[rest], self._weights[rest])
        return heaviest

    @cached_property
    def is_ranked(self) -> bool:
        """Whether the weights rank the places in view, and do not merely mark a few."""
        return is_ranking(self.places.weights[self.pool])

    @cached_property
    def _weights(self) -> Floats:
        return add_merit_to_weights(self.places) if self.settings.shows_distribution else self.places.weights

    @cached_property
    def _by_weight(self) -> Indices:
        pool, places = self.nameable, self.places
        weights, ties = self._weights[pool], ranking.make_tie_breaks(places.lon[pool], places.lat[pool])
        is_kept = among(pool, np.concatenate([self._shown, self.pins]))
        if np.bincount(self.codes[pool]).max(initial=0) > ranking.DEPTH:
            rows = ranking.shortlist_large_categories(self.points[pool], self.codes[pool], weights, ties)
            rows = np.union1d(rows, np.flatnonzero(is_kept))
            pool, weights, ties, is_kept = pool[rows], weights[rows], ties[rows], is_kept[rows]
        keys = (
            -ties,
            np.fromiter(map(len, places.names[pool]), np.intp, len(pool)) > _TUNING.long_name,
            ~is_kept,
            -weights,
        )
        order: Indices = np.lexsort(keys)
        if not np.diff(ties[order]).all():  # Places at one position are told apart by their ids.
            order = np.lexsort((places.ids[pool].astype(str), *keys))
        return pool[order]

    @cached_property
    def _shown(self) -> Indices:
        return self.indices(self.shown)

    @cached_property
    def _importance(self) -> Floats:
        weights = self._weights.copy()
        weights[self.repeats] -= (1 - _TUNING.repeat_share) * np.abs(weights[self.repeats])
        return weights

    @cached_property
    def _merits(self) -> Floats:
        if not len(self._shown):
            return self._importance
        merits, typical = self._importance.copy(), float(np.median(np.abs(self._weights[self._shown]))) or 1.0
        merits[self._shown] += 2 * np.maximum(np.abs(merits[self._shown]), typical)
        return merits
