"""Searching for the best page: first its subject and shape, then one inset after another while that helps."""

import math
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

from labeling.composing.choices import Size
from labeling.composing.contents import MOST_INSETS, list_enlargements, list_first_contents
from labeling.composing.drafts import Content, Draft, Drafter
from labeling.composing.rating import price_enlargement


class _Tuning(NamedTuple):
    least_kept: float = 0.925
    """The share that stays on the page, of the places that it shows without composing."""
    least_relief: float = 0.3
    """An enlargement must mend so much of the trouble."""
    most_relief: float = 0.9
    """No enlargement mends a larger share of it."""
    side_gain: float = 0.4
    """What it may gain besides, in scale and by filling an empty corner."""
    starts: tuple[int, int] = (1, 2)
    """The subjects that are carried on besides the best: for a large file, and for one that is named whole."""
    usual_drafts: int = 70
    clusters_moved: int = 2
    hopeless: float = 0.4
    """A draft that costs so much more than the best is not tried in other sizes and on other pages."""
    growths: tuple[float, ...] = (0.64, 0.8, 1, 1.25, 1.55, 1.9, 2.3)
    airs: tuple[float, ...] = (1, 1.7, 2.6)
    strip_steps: int = 2
    """A page that gains a strip is first tried so many shapes wider or taller."""


_TUNING = _Tuning()
Value = TypeVar("Value")


def best_draft(drafter: Drafter, stated: Collection[str], smaller: Draft | None = None) -> Draft:
    """Return the cheapest draft that the search finds. What is `stated` stays as the settings have it.

    The best draft of a `smaller` page saves most of the search, since a larger one keeps its subject.
    """
    add_insets = "inset" not in stated
    if smaller and drafter.inventory.places is drafter.places:
        search = _Search(drafter, _measure_left_out(drafter, smaller))
        if (grown := search.adapt(smaller)) and len(grown.drawn.pointers) <= len(smaller.drawn.pointers):
            return search.enlarge(grown) if add_insets and len(grown.content.groups) < 2 else grown
    contents = list_first_contents(drafter, keep_projection="projection" in stated, add_insets=add_insets)
    drafts = [draft for content in contents if (draft := _try_shapes(drafter, content))]
    # A stated view or scale can leave out any number, and then the least that a shape leaves out will do.
    least = min(_measure_left_out(drafter, draft) for draft in drafts if not draft.content.groups)
    most = max(1 - _TUNING.least_kept * drafter.measure_share_shown(), least)
    drafts = [draft for draft in drafts if _measure_left_out(drafter, draft) <= most]
    search = _Search(drafter, most)
    plain = search.refine(_pick_cheapest(draft for draft in drafts if not draft.content.groups))
    # The draft that is best now need not be the one that enlargements do the most for, so several are carried on.
    others = [each for each in drafts if each.content.subject is not plain.content.subject or each.content.groups]
    others.sort(key=search.expect)
    best = search.enlarge(plain) if add_insets else plain
    # A map of all places looks hopeless until their one town is enlarged, so it is always among them.
    whole = next((each for each in others if each.drawn.inside.all() and not _sends_off(each)), None)
    starts = [each for each in others if each is not whole][: _TUNING.starts[drafter.inventory.is_whole]]
    for start in filter(None, (whole, *starts)) if add_insets else ():
        is_due = start is whole and _sends_off(best) and search.hope_for(start) > 0 and drafter.traits.covers_map
        # Past the usual effort, only a start that promises much is worth more drafts.
        margin = _TUNING.hopeless * (0.5 if drafter.count < _TUNING.usual_drafts else -1)
        if is_due or search.expect(start) < best.rating.cost + margin:
            best = _pick_cheapest([best, search.enlarge(search.refine(start))])
    if drafter.inventory.places is drafter.places:
        return best
    return next(filter(None, (drafter.draft(each.content, each.size, exact=True) for each in (best, plain))))


class _Search(NamedTuple):
    drafter: Drafter
    most_left_out: float

    def adapt(self, smaller: Draft) -> Draft | None:
        """Fit the content of a smaller page to this one, with or without its last enlargement, or return None."""
        content, aspect = smaller.content, smaller.size[0] / smaller.size[1]
        shape = min(self.drafter.shapes, key=lambda each: abs(each[0] / each[1] - aspect))
        fewer = [content._replace(groups=content.groups[:-1]) for last in content.groups[-1:] if not last.is_far]
        drafts = [draft for each in (content, *fewer) if (draft := self._draft(each, shape))]
        return _pick_cheapest(map(self.refine, drafts)) if drafts else None

    def enlarge(self, start: Draft) -> Draft:
        """Return the better of one inset for the whole crowd, and several that are added one by one."""
        best = start
        while _may_add_inset(best) and (better := self._add_inset(best)) is not best:
            best = better
        if len(best.content.groups) < len(start.content.groups) + 2:
            return best
        return _pick_cheapest([best, self._add_inset(start, is_single=True)])

    def hope_for(self, draft: Draft) -> float:
        """Return the most by which one more enlargement could be expected to lower the cost."""
        price = price_enlargement(sum(not group.is_far for group in draft.content.groups), self.drafter.traits)
        relief = _TUNING.most_relief * draft.rating.trouble
        gain = relief + _TUNING.side_gain * self.drafter.traits.covers_map
        return gain - price if relief > _TUNING.least_relief else 0

    def expect(self, draft: Draft) -> float:
        """Return the cost that enlargements are likely to leave. They mend less of a very crowded page."""
        hope = max(self.hope_for(draft), 0)
        return draft.rating.cost - min(hope, (hope + 0.6) / 2)

    def refine(self, draft: Draft, first: int = 0) -> Draft:
        """Vary the insets' sizes from the `first` on, the page's shape and the air at the edges, in turn."""
        drafter = self.drafter
        for number, group in list(enumerate(draft.content.groups))[first:]:
            draft = self._climb(draft, _TUNING.growths, group.growth, partial(_with_growth, number), patience=2)
        draft = self._climb(draft, drafter.shapes, draft.size, lambda each, shape: (each.content, shape), patience=2)
        if drafter.traits.covers_map and draft.content.subject is not None:
            draft = self._climb(draft, _TUNING.airs, draft.content.air, _with_air)
        return draft

    def _add_inset(self, draft: Draft, *, is_single: bool = False) -> Draft:
        """Return the draft with one more enlargement, or as it is if none is worth its cost."""
        if self.hope_for(draft) <= 0:
            return draft

        def draft_all(contents: Iterable[Content]) -> list[Draft]:
            return list(filter(None, (self._draft(each, self._guess_shape(draft, each)) for each in contents)))

        # Each cluster is tried in one position, and the best of them in the others.
        options = list(list_enlargements(self.drafter, draft, is_single=is_single))
        clusters = [(draft_all(each[:1]), each[1:]) for each in options]
        clusters.sort(key=lambda each: each[0][0].rating.cost if each[0] else math.inf)
        drafts = [each for first, _ in clusters for each in first]
        drafts += draft_all(content for _, others in clusters[: _TUNING.clusters_moved] for content in others)
        hopeful = [each for each in drafts if each.rating.cost < draft.rating.cost + _TUNING.hopeless]
        if not hopeful:
            return draft
        better = self.refine(_pick_cheapest(hopeful), len(draft.content.groups))
        *older, newest = better.content.groups  # Another cluster may suit the box and the page that were found.
        for group in (each[0].groups[-1] for each in options if self.drafter.traits.covers_map):
            content = better.content._replace(groups=(*older, newest._replace(rows=group.rows, bbox=group.bbox)))
            if group.bbox != newest.bbox and (other := self._draft(content, better.size)):
                better = _pick_cheapest([better, other])
        is_relief = better.rating.trouble < draft.rating.trouble - _TUNING.least_relief
        return _pick_cheapest([draft, better]) if is_relief else draft

    def _draft(self, content: Content, size: Size) -> Draft | None:
        """Return None if the content does not fit, or leaves out too many places."""
        draft = self.drafter.draft(content, size)
        return draft if draft and _measure_left_out(self.drafter, draft) <= self.most_left_out else None

    def _guess_shape(self, draft: Draft, content: Content) -> Size:
        """Return the shape that leaves the main map about as it was if the newest inset begins a strip."""
        side, shapes = content.groups[-1].side, self.drafter.shapes
        if side is None or any(group.side == side for group in draft.content.groups):
            return draft.size
        at = shapes.index(draft.size) + _TUNING.strip_steps * (-1 if side % 2 else 1)
        return shapes[min(max(at, 0), len(shapes) - 1)]

    def _climb(
        self,
        best: Draft,
        values: Sequence[Value],
        start: Value,
        vary: Callable[[Draft, Value], tuple[Content, Size]],
        *,
        patience: int = 1,
    ) -> Draft:
        """Try the values on either side of `start`, until `patience` in a row are no better."""
        first, at = best, values.index(start)
        for onward in (values[at + 1 :], values[:at][::-1]):
            misses = 0
            for value in onward if best is first else ():
                if (draft := self._draft(*vary(best, value))) and draft.rating.cost < best.rating.cost:
                    best, misses = draft, 0
                elif (misses := misses + 1) == patience:
                    break
        return best


def _try_shapes(drafter: Drafter, content: Content) -> Draft | None:
    """Return the content's best draft on a few shapes from tall to wide, or None if it fits on none."""
    step = 3 if len(drafter.shapes) > 6 else 1
    drafts: list[Draft] = []
    for draft in filter(None, (drafter.draft(content, shape) for shape in drafter.shapes[step // 2 :: step])):
        drafts.append(draft)
        # Past the best shape, wider ones only get worse. A key, however, can move to the side and free the map.
        if not drafter.traits.has_key and draft.rating.cost > _pick_cheapest(drafts).rating.cost + _TUNING.hopeless:
            break
    return _pick_cheapest(drafts) if drafts else None


def _with_air(draft: Draft, air: float) -> tuple[Content, Size]:
    return draft.content._replace(air=air), draft.size


def _with_growth(number: int, draft: Draft, growth: float) -> tuple[Content, Size]:
    groups = list(draft.content.groups)
    groups[number] = groups[number]._replace(growth=growth)
    return draft.content._replace(groups=tuple(groups)), draft.size


def _may_add_inset(draft: Draft) -> bool:
    """Say whether the page has fewer than the most insets. One far-off inset does not count."""
    return len(draft.content.groups) < MOST_INSETS + any(group.is_far for group in draft.content.groups)


def _sends_off(draft: Draft) -> bool:
    """Say whether some places are beyond the main map, with a pointer or in a far-off inset."""
    return bool(draft.drawn.pointers) or any(group.is_far for group in draft.content.groups)


def _measure_left_out(drafter: Drafter, draft: Draft) -> float:
    return float(drafter.inventory.counted[~draft.drawn.inside].sum())


def _pick_cheapest(drafts: Iterable[Draft]) -> Draft:
    return min(drafts, key=lambda draft: draft.rating.cost)
