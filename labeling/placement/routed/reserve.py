"""Ports for the places in reserve, such that no two leaders cross, whichever are chosen.

Each port gets a price, which is high where the selected labels crowd: the dual of their assignment. A place takes the
port with the least length plus price. If two such leaders crossed, swapping their ports would be cheaper for one.
"""

import numpy as np

from labeling.model.view import Floats
from labeling.placement.leaders import tabulate_meetings
from labeling.placement.routed.margin import Margin, MarginLabel
from labeling.placement.routed.ports import Ports, space_ports
from labeling.placement.routed.spreading import bound_starts
from labeling.placement.routed.tracks import Track
from labeling.placement.setup import Indices
from solvers.assignment import assign_columns

_STEP = 5  # pixels between two ports


def place_reserve(margin: Margin, selected: list[MarginLabel], reserve: Indices) -> list[MarginLabel]:
    """Give a centered label to each place in reserve that has room.

    Its leader meets no selected one's, unless their labels overlap.
    """
    tracks = margin.tracks
    if not (len(reserve) and tracks):
        return []
    tried = space_ports(tracks, _STEP)
    points = margin.setup.points[reserve]
    best = (margin.shape.lengths(points[:, None], tried.point) + _price_ports(margin, selected, tried)).argmin(axis=1)
    labels = []
    for number, track in enumerate(tracks):
        rows = np.flatnonzero(tried.track[best] == number)
        ports, lengths = tried.along[best[rows]], margin.sizes(reserve[rows], axes={track.axis})[:, track.axis]
        first, last = find_slide_range(track, ports, lengths)
        for row, low, high, length, port in zip(rows, first, last, lengths, ports, strict=True):
            if low <= high:
                start = min(max(round(port - length / 2), low), high)
                labels.append(MarginLabel(int(reserve[row]), track, float(start), float(length), float(port)))
    return _drop_meeting_labels(margin, selected, labels)


def find_slide_range(track: Track, ports: Floats, lengths: Floats) -> tuple[Floats, Floats]:
    """Return the earliest and the latest whole start of each label that keeps it on the track and at its port."""
    (earliest, latest), (first, last) = bound_starts(track, lengths), track.starts(ports, lengths)
    return np.maximum(np.round(first), earliest), np.minimum(np.round(last), latest)


def _price_ports(margin: Margin, selected: list[MarginLabel], tried: Ports) -> Floats:
    if not selected:
        return np.zeros(len(tried.along))
    points, ports = margin.paths(selected, apart=False)[:, [0, -1]].transpose(1, 0, 2)
    lengths = margin.shape.lengths(points[:, None], ports)
    taken = assign_columns(lengths)
    own, prices = lengths[np.arange(len(taken)), taken], np.zeros(len(taken))
    # Raise prices until no label would rather have another's port. The assignment is optimal, so this ends.
    for _ in taken:
        raised = np.maximum(((own + prices[taken])[:, None] - lengths).max(axis=0), 0)
        if np.abs(raised - prices).max() < 1e-6:
            break
        prices = raised
    tempting = ((own + prices[taken])[:, None] - margin.shape.lengths(points[:, None], tried.point)).max(axis=0)
    between = np.zeros(len(tried.along))
    for number, track in enumerate(margin.tracks):
        if ours := sorted(
            (each.port, price) for each, price in zip(selected, prices, strict=True) if each.track == track
        ):
            known, rows = np.array(ours), tried.track == number
            between[rows] = np.interp(tried.along[rows], known[:, 0], known[:, 1])
    priced: Floats = np.maximum(tempting, between)
    return priced


def _drop_meeting_labels(margin: Margin, selected: list[MarginLabel], labels: list[MarginLabel]) -> list[MarginLabel]:
    """Drop the labels whose leaders meet a selected one's, which the local search has moved off its priced port."""
    if not labels:
        return labels
    paths = margin.paths(labels, apart=False)
    meets = (
        tabulate_meetings(paths, margin.paths(selected, apart=False)) if selected else np.zeros((len(labels), 0), bool)
    )
    barred = margin.obstacles.mark_crossed(paths, margin.setup.inset_of[[label.place for label in labels]])
    return [
        label
        for label, row, is_barred in zip(labels, meets, barred, strict=True)
        if not is_barred and all(_overlap(selected[column], label) for column in np.flatnonzero(row))
    ]


def _overlap(one: MarginLabel, other: MarginLabel) -> bool:
    """Say whether the two labels overlap however they slide: both boxes hold their ports, with some to spare."""
    return one.track == other.track and abs(one.port - other.port) < _STEP / 2 + 1
