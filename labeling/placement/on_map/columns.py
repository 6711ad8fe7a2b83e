"""Labels in two columns beside a cluster: the sure way to label pins that are too close for any other."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from labeling.model.ranking import among
from labeling.placement.contact import as_complex
from labeling.placement.contact.regions import regions_of
from labeling.placement.on_map.candidates import Candidates, list_wrappings, measure_leader_gap, price_leaders
from labeling.placement.on_map.graph import ConflictGraph
from labeling.placement.setup import Indices, Setup
from labeling.text.font import LINE_HEIGHT


class _Tries(NamedTuple):
    """The arrangements that are tried, the tidiest first."""

    links: tuple[float, ...] = (3, 8, 20)
    """The ems between the pins of one cluster."""
    shares: tuple[float, ...] = (0.8, 0.6, 0.45, 0.3, 0.2)
    """The share of its pins, the oldest, that is set if not all fit."""
    pulls: tuple[float, ...] = (0.0, 0.5, 1.0)
    """The part of the way from the cluster's height to that of the frame's middle."""
    distances: tuple[float, ...] = (3.5, 1.8, 7.0)
    """The ems from the cluster to a column."""
    left_shares: tuple[float, ...] = (0.5, 0.3, 0.7, 0.0, 1.0)


_TRIES = _Tries()


def set_in_columns(setup: Setup, graph: ConflictGraph, pin: int) -> ConflictGraph:
    """Set the cluster of pins around this one in columns, if that labels more of them and ejects no other."""
    pins, chosen = setup.pins[setup.inset_of[setup.pins] == setup.inset_of[pin]], graph.chosen
    pins = pins[~among(pins, setup.indices(setup.settings.positions))]
    clusters = list(
        {len(found): found for link in _TRIES.links for found in [_find_cluster(setup, pins, pin, link)]}.values()
    )
    tightest, labeled = clusters[0], among(clusters[0], chosen.owner).sum()
    clusters += [tightest[:count] for share in _TRIES.shares if (count := int(share * len(tightest))) > labeled]
    for cluster in clusters:
        others = graph.is_chosen & ~among(graph.candidates.owner, np.append(cluster, tightest))
        for new in _list_arrangements(setup, cluster):
            if not graph.rules.tabulate_conflicts(new, graph.candidates[others]).any() and not len(
                graph.rules.find_edges(new)
            ):
                return graph.choose(np.flatnonzero(others)).add(new, chosen=True)
    return graph


def _find_cluster(setup: Setup, places: Indices, start: int, link: float) -> Indices:
    """Return those of the places that steps of at most `link` ems lead to from the place `start`."""
    near, reached = setup.distances(places, places) <= link * setup.settings.font_size, places == start
    while (wider := np.asarray(near[reached].any(axis=0))).sum() > reached.sum():
        reached = wider
    return np.compress(reached, places)


def _list_arrangements(setup: Setup, cluster: Indices) -> Iterator[Candidates]:
    """Yield the ways of setting a cluster in one or two columns that fit its region, the tidiest first."""
    cluster = cluster[np.lexsort(setup.points[cluster].T[::-1])]
    for wrapping, pull, distance, share in product((0, -1), _TRIES.pulls, _TRIES.distances, _TRIES.left_shares):
        sides = zip(np.split(cluster, [round(share * len(cluster))]), (-1, 1), strict=True)
        first, *second = (
            _make_column(setup, ours, side, distance, pull, wrapping) for ours, side in sides if len(ours)
        )
        if (new := sum(second, first)).lie_in_region(setup, 1).all():
            yield new


def _make_column(setup: Setup, places: Indices, side: int, distance: float, pull: float, wrapping: int) -> Candidates:
    """Stack the labels on the left (`side` -1) or the right (1), in an order in which their leaders do not cross."""
    em, points = setup.settings.font_size, as_complex(setup.points[places])
    frame, options = (
        regions_of(setup)[setup.inset_of[places[0]]].frame,
        [list_wrappings(setup, each) for each in places],
    )
    half = np.array([each[wrapping].half * em for each in options])
    pitch = 2 * half.imag + setup.settings.spacing + 0.1
    x = side * ((side * points.real).max() + distance * em)
    top = (1 - pull) * points.imag.mean() + pull * frame.middle[1] - pitch.sum() / 2
    top = max(min(top, frame.box[3] - pitch.sum() - 2), frame.box[1] + 2)
    middle, end, waiting = np.empty_like(points), np.empty_like(points), list(range(len(places)))
    while waiting:
        # Seen from the next port, all other places lie below the one that gets it, and so do their leaders.
        port = complex(x, top + LINE_HEIGHT * em / 2)
        row = waiting.pop(int(((points[waiting].imag - port.imag) / np.abs(points[waiting].real - x)).argmin()))
        middle[row], end[row] = (
            complex(x + side * (measure_leader_gap(em) + half[row].real), top + half[row].imag),
            port,
        )
        top += pitch[row]
    cost = price_leaders((end - points) / em)
    return Candidates(places, points, middle, half, end, np.array([wrapping % len(o) for o in options]), cost, cost)
