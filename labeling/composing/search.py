"""Searching for the best page: first its subject and shape, then one inset after another while that helps."""

from collections.abc import Collection, Iterable

from labeling.composing.choices import Size
from labeling.composing.contents import MOST_INSETS, enlargements, first_contents
from labeling.composing.drafts import Content, Draft, Drafter

_LEAST_KEPT = 0.925  # of the places that the page shows without composing
_LEAST_RELIEF = 0.33  # of the trouble; an enlargement must mend something
_HOPELESS = 0.4  # An inset that adds so much to the cost is not tried in other sizes and on other pages.
_GROWTHS = (0.8, 1.25)


def best_draft(drafter: Drafter, stated: Collection[str]) -> Draft:
    add_insets = "inset" not in stated
    contents = first_contents(drafter, keep_projection="projection" in stated, add_insets=add_insets)
    drafts = [draft for content in contents if (draft := _shaped(drafter, content))]
    # A stated view or scale can leave out any number, and then the least that a shape leaves out will do.
    least = min(_left_out(drafter, draft) for draft in drafts if not draft.content.insets)
    most = max(1 - _LEAST_KEPT * drafter.share_shown_without(), least)
    drafts = [draft for draft in drafts if _left_out(drafter, draft) <= most]
    plain = _cheapest(draft for draft in drafts if not draft.content.insets)
    # Insets of far-off places leave less room for enlargements, so the best page without any is carried on too.
    starts = [plain, first] if (first := _cheapest(drafts)) is not plain else [plain]
    best = _cheapest(_enlarged(drafter, draft, most) for draft in starts) if add_insets else plain
    if drafter.inventory.places is drafter.places:
        return best
    exact = (drafter.draft(each.content, each.size, exact=True) for each in (best, plain))
    return next(filter(None, exact))


def _enlarged(drafter: Drafter, start: Draft, most: float) -> Draft:
    """The better of one inset for the whole crowd, and several that are added one by one."""

    def with_one_more(draft: Draft, *, is_single: bool = False) -> Draft:
        contents = enlargements(drafter, draft, is_single=is_single)
        drafts = filter(None, (drafter.draft(content, draft.size) for content in contents))
        helpful = [each for each in drafts if each.rating.trouble < draft.rating.trouble - _LEAST_RELIEF]
        if not helpful or (tried := _cheapest(helpful)).rating.cost > draft.rating.cost + _HOPELESS:
            return draft
        # A page of another shape may have the room that this one lacks.
        better = _resized(drafter, _climbed(drafter, tried))
        return _cheapest([draft, better]) if _left_out(drafter, better) <= most else draft

    best = start
    while len(best.content.insets) < MOST_INSETS and (better := with_one_more(best)) is not best:
        best = better
    return best if best is start else _cheapest([best, with_one_more(start, is_single=True)])


def _shaped(drafter: Drafter, content: Content) -> Draft | None:
    sizes = list(drafter.pages)
    step = 4 if len(sizes) > 6 else 1
    drafts = [draft for size in sizes[step // 2 :: step] if (draft := drafter.draft(content, size))]
    if not drafts:
        return None
    return _climbed(drafter, _cheapest(drafts)) if step > 1 else _cheapest(drafts)


def _climbed(drafter: Drafter, best: Draft) -> Draft:
    """The same content on ever wider or taller pages, until two in a row are no better."""
    sizes: list[Size] = list(drafter.pages)
    start = sizes.index(best.size)
    for onward in (sizes[start + 1 :], sizes[:start][::-1]):
        misses = 0
        for size in onward:
            draft = drafter.draft(best.content, size)
            best, misses = (draft, 0) if draft and draft.rating.cost < best.rating.cost else (best, misses + 1)
            if misses == 2:
                break
    return best


def _resized(drafter: Drafter, draft: Draft) -> Draft:
    """With the newest inset larger or smaller, if that is better."""
    growth = (*draft.content.growth, *[1.0] * (len(draft.content.insets) - 1 - len(draft.content.growth)))
    others = (drafter.draft(draft.content._replace(growth=(*growth, by)), draft.size) for by in _GROWTHS)
    return _cheapest([draft, *filter(None, others)])


def _left_out(drafter: Drafter, draft: Draft) -> float:
    return float(drafter.inventory.counted[~draft.drawn.inside].sum())


def _cheapest(drafts: Iterable[Draft]) -> Draft:
    return min(drafts, key=lambda draft: draft.rating.cost)
