"""What is asked of a map, resolved once: the count of each category, the total, and the places that are required."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from labeling.model.ranking import Indices, among, in_turns
from labeling.placement.setup import Setup

LEADING = 3
"""The most places of one category that lead it."""


@dataclass(frozen=True, eq=False)
class LabelRequest:
    """The settings' counts and pins, applied to the places in view."""

    caps: Mapping[str, int]
    """The most that a category in view may get, where that is limited. An exact method gives just so many."""
    total: int | None
    """The most labels in all, or None for as many as fit."""
    is_open: bool
    """Whether the total is the way's own, since the user named none."""
    most: Indices
    """The most that each category can get in this view."""
    stated: int
    """The labels that the user has asked for in numbers, as far as the places allow."""
    pins: Indices
    leading: Indices
    """The places that the method must keep besides the pins, each category's first before any second."""

    @property
    def required(self) -> Indices:
        return np.concatenate([self.pins, self.leading])

    @property
    def count(self) -> int:
        """The most labels that the request and the places allow."""
        return _sum_within(self.most, self.total)

    def require_only(self, places: Indices) -> "LabelRequest":
        """Return the request without those of its leading places that are not among these."""
        return replace(self, leading=self.leading[among(self.leading, places)])


def list_stated_caps(setup: Setup) -> dict[str, int]:
    """Return the counts that the user has given, for the categories in view."""
    settings = setup.settings
    caps = {name: settings.mix.get(name, settings.f) for name in setup.present}
    return {name: cap for name, cap in caps.items() if cap is not None}


def resolve_counts(setup: Setup, usual_count: int | None) -> tuple[dict[str, int], int | None, bool]:
    """Return the caps and the total as the method takes them, and whether the user has left the total open."""
    settings, kind = setup.settings, setup.settings.method_traits.counts
    caps, total = list_stated_caps(setup), settings.count
    uncapped = len(setup.present) - len(caps)
    is_open = settings.labels is None and (uncapped > 0 or not caps)
    if is_open and usual_count is not None:
        # Each category without a count of its own gets a label at least, and with equal counts as many as any has pins.
        each = {"blind": 0, "exact": int(np.bincount(setup.codes[setup.pins]).max(initial=1))}.get(kind, 1)
        total = max(usual_count, sum(caps.values()) + uncapped * each + len(setup.pins) * (kind != "exact"))
    if kind == "blind":  # It knows no categories, so counts for all of them stand for their sum.
        if caps and not uncapped:
            total = sum(caps.values()) if total is None else min(total, sum(caps.values()))
        caps = {}
    elif kind == "one each":
        caps = dict.fromkeys(setup.present, 1)
    if not settings.method_traits.draws_labels:
        total = None
    return caps, total, is_open


def resolve_request(setup: Setup, usual_count: int | None) -> LabelRequest:
    """Work out the counts and the required places. `usual_count` is the total where the user leaves it open."""
    settings = setup.settings
    caps, total, is_open = resolve_counts(setup, usual_count)
    most, stated = bound_each_category(setup, caps, total), [name in caps for name in setup.categories]
    count = _sum_within(most[stated], None) if is_open or settings.labels == "all" else _sum_within(most, total)
    leading = _choose_leading(setup, most, total) if settings.method_traits.keeps_leading else setup.pins[:0]
    return LabelRequest(caps, total, is_open, most, count, setup.pins, leading)


def bound_each_category(setup: Setup, caps: Mapping[str, int], total: int | None) -> Indices:
    """Return the most that each category can get. With equal counts, the scarcest decides."""
    sizes = zip(
        setup.categories, np.bincount(setup.codes[setup.nameable], minlength=len(setup.categories)), strict=True
    )
    most = np.array([min(size, caps.get(name, size)) for name, size in sizes], np.intp)
    if setup.settings.method_traits.counts == "exact" and not caps and setup.present:
        level = min(most[most > 0].min(), np.inf if total is None else total // len(setup.present))
        most = np.minimum(most, int(level))
    return most


def _sum_within(most: Indices, total: int | None) -> int:
    return int(most.sum()) if total is None else min(int(most.sum()), total)


def _choose_leading(setup: Setup, most: Indices, total: int | None) -> Indices:
    """Choose the leading places that are required.

    A place leads if at most two others of its category match it. It is required if its category's share has room for
    it, unless its marker is too near that of a pin or of a more important leading place.
    """
    ranked, merits = setup.by_importance, setup.importance(setup.by_importance)
    codes, turns = setup.codes[ranked], in_turns(setup.codes[ranked])
    runner_up = np.full(len(setup.categories), -np.inf)
    runner_up[codes[turns == LEADING]] = merits[turns == LEADING]
    leads = (turns < LEADING) & (merits > runner_up[codes]) & ~among(ranked, setup.pins)
    leads &= ~among(ranked, setup.repeats)
    if len(ranked) and not np.ptp(setup.places.weights[ranked]):
        leads[:] = False
    pinned = np.bincount(setup.codes[setup.pins], minlength=len(setup.categories))
    room = _deal_shares(most, pinned, total) - pinned
    kept: list[int] = []
    firsts = setup.ranked[among(setup.ranked, ranked[leads])]
    hidden, covering = np.asarray(setup.covering(firsts, setup.pins).any(axis=1)), setup.covering(firsts, firsts)
    for row, code in enumerate(setup.codes[firsts].tolist()):
        if room[code] > 0 and not hidden[row]:
            kept.append(row)
            hidden |= covering[row]
            room[code] -= 1
    return firsts[kept][np.argsort(in_turns(setup.codes[firsts[kept]]), kind="stable")]


def _deal_shares(most: Indices, pinned: Indices, total: int | None) -> Indices:
    """Return what each category is sure of when the total is dealt out in whole rounds."""
    if total is None:
        return most
    levels = np.arange(LEADING + pinned.max(initial=0) + 1)[:, None]
    dealt: Indices = np.maximum(np.minimum(levels, most), pinned)
    shares: Indices = dealt[max(int((dealt.sum(axis=1) <= total).sum()) - 1, 0)]
    return shares
