"""The wish list: what would be labeled if labels took no room.

Pins come first. Then the categories take turns, each giving its most important place left; for a category-blind
method there is only one queue. A place whose marker would cover an earlier one's, or whose name repeats, waits until
no other is left. Of equally important places, one that stands clear of the others is taken. A suburb whose turn comes
first does not hide its city, though: the city's spot is reserved.
"""

import heapq
import math
from collections import Counter, deque
from collections.abc import Collection, Iterator
from itertools import islice, product, repeat

import numpy as np

from labeling.model.methods import BLIND_METHODS, EXACT_COUNT_METHODS, ONE_EACH_METHODS
from labeling.placement.ranking import ranked
from labeling.placement.stage import Indices, Stage

_MARKER = 7 / 12  # ems between the middles of two markers that can be told apart
_ELBOW_ROOM = 2.5  # ems; of equally important places, one with so much room is as good as any
_TIES_TRIED = 10
_LEADING, _FAR_MORE = 3, 3  # The first places of a category give way to none that they outweigh so many times.


def asked_total(stage: Stage, calm: int) -> int | None:
    """The most labels that the request allows: None for as many as fit, and `calm` where it leaves that open."""
    settings = stage.settings
    if settings.labels is not None:
        return settings.count
    caps = [settings.mix.get(name, settings.f) for name, present in stage.in_view.items() if present]
    given = [cap for cap in caps if cap is not None]
    if caps and given == caps:
        return None
    if settings.method in EXACT_COUNT_METHODS:
        calm = max(calm, len(caps) * max(Counter(stage.codes[stage.pins].tolist()).values(), default=1))
    # Each category without a count of its own gets a label at least.
    return max(calm, sum(given) + len(stage.pins) + (len(caps) - len(given)) * (settings.method not in BLIND_METHODS))


def wish_list(stage: Stage, count: int | None, *, spare: int = 0) -> tuple[Indices, Indices]:
    """At most `count` wishes in order, within the counts asked, and at most `spare` places that could stand in.

    No spare place covers the marker, or repeats the name, of a wish or of another spare one. A `count` of None stands
    for the whole pool, and is slow if that is large.
    """
    caps, count = _limits(stage, len(stage.pool) if count is None else count)
    turns, pins = _Turns(stage), stage.pins.tolist()
    wishes = [*pins, *islice(turns.taken(caps), max(count - len(pins), 0))]
    if wronged := turns.wronged():
        turns = _Turns(stage, reserved=wronged)
        wishes = [*pins, *islice(turns.taken(caps), max(count - len(pins), 0))]
    wishes += islice(turns.waited(caps), max(count - len(wishes), 0))
    spares = list(islice(turns.taken({queue: 0 for queue, cap in caps.items() if not cap}), spare))
    return np.array(wishes, dtype=np.intp), np.array(spares, dtype=np.intp)


def spoiled_by(stage: Stage, index: int, chosen: Indices) -> str:
    """Why the place waits for these, or ""."""
    distances = np.hypot(*(stage.points[chosen] - stage.points[index]).T)
    if len(chosen) and distances.min() < _MARKER * stage.settings.font_size:
        return f"Blocked by “{stage.text(chosen[distances.argmin()])}”"
    return "Another place of this name is labeled" if stage.text(index) in map(stage.text, chosen) else ""


def _limits(stage: Stage, count: int) -> tuple[dict[int, int], int]:
    """The most that each queue may give, and the most in all."""
    settings = stage.settings
    sizes = {code: size for code, size in enumerate(stage.in_view.values()) if size}
    asked = {code: settings.mix.get(stage.categories[code], settings.f) for code in sizes}
    caps = {code: cap for code, cap in asked.items() if cap is not None}
    if settings.method in BLIND_METHODS:
        return {}, min(count, sum(caps.values())) if caps == asked else count
    if settings.method in ONE_EACH_METHODS:
        return dict.fromkeys(sizes, 1), count
    if settings.method in EXACT_COUNT_METHODS and sizes and not caps:
        return dict.fromkeys(sizes, min(count // len(sizes), *sizes.values())), count
    return caps, count


class _Turns:
    """The queues of places, and what has been taken from them."""

    def __init__(self, stage: Stage, reserved: Collection[int] = ()) -> None:
        self._stage, self._em, self._reserved = stage, stage.settings.font_size, reserved
        self._taken: list[int] = []
        self._cell = _ELBOW_ROOM * self._em
        self._markers: dict[tuple[int, int], list[tuple[float, float]]] = {}
        self._names: set[str] = set()
        self._counts: Counter[int] = Counter()
        self._waiting: list[tuple[float, int]] = []
        order = ranked(stage)
        order = order[~np.isin(order, stage.pins)]
        merits, keys = stage.merits(order), stage.codes[order] * (stage.settings.method not in BLIND_METHODS)
        self._queues: dict[int, deque[tuple[float, int]]] = {
            key: deque(zip(merits[keys == key].tolist(), order[keys == key].tolist(), strict=True))
            for key in np.unique(keys).tolist()
        }
        self._leading = {index for queue in self._queues.values() for _, index in islice(queue, _LEADING)}
        for index in stage.pins.tolist():
            self._take(index)
        for index in reserved:
            self._mark(index)

    def taken(self, caps: dict[int, int]) -> Iterator[int]:
        """The queue that has given the fewest goes next, and of those the one with the most important place."""
        heap = [(self._counts[key], -queue[0][0], key) for key, queue in self._queues.items() if queue]
        heapq.heapify(heap)
        while heap:
            given, hoped, key = heapq.heappop(heap)
            queue = self._queues[key]
            if given >= caps.get(key, math.inf) or not self._bring_forward(queue):
                continue
            if queue[0][0] == -hoped:
                index = queue.popleft()[1]
                self._take(index)
                yield index
            if queue:
                heapq.heappush(heap, (self._counts[key], -queue[0][0], key))

    def waited(self, caps: dict[int, int]) -> Iterator[int]:
        """The places that had to wait, the most important first."""
        for _, index in sorted(self._waiting, key=lambda entry: -entry[0]):
            if self._counts[self._queue_of(index)] < caps.get(self._queue_of(index), math.inf):
                self._take(index)
                yield index

    def wronged(self) -> list[int]:
        """The leading places that wait only for far less important ones."""
        stage, taken = self._stage, np.array(self._taken, dtype=np.intp)
        found: list[int] = []
        for merit, index in sorted((entry for entry in self._waiting if entry[1] in self._leading), reverse=True):
            hiding = taken[np.hypot(*(stage.points[taken] - stage.points[index]).T) < _MARKER * self._em]
            outweighs = len(hiding) and merit > _FAR_MORE * np.abs(stage.merits(hiding)).max()
            held = np.array([*stage.pins, *found], dtype=np.intp)
            if outweighs and stage.text(index) not in self._names and not spoiled_by(stage, index, held):
                found.append(index)
        return found

    def _bring_forward(self, queue: deque[tuple[float, int]]) -> bool:
        """Put the place that should go next at the head of its queue, if there is one."""
        ties: list[tuple[float, tuple[float, int]]] = []
        while queue and len(ties) < _TIES_TRIED and (not ties or queue[0][0] == ties[0][1][0]):
            entry = queue.popleft()
            room = self._cell if entry[1] in self._reserved else self._room(entry[1])
            if room < _MARKER * self._em or self._stage.text(entry[1]) in self._names:
                self._waiting.append(entry)
                continue
            ties.append((room, entry))
            if room == self._cell:
                break
        if ties:
            best = max(ties, key=lambda tie: tie[0])
            queue.extendleft([tie[1] for tie in reversed(ties) if tie is not best] + [best[1]])
        return bool(ties)

    def _room(self, index: int) -> float:
        """The distance to the nearest marker, up to one cell."""
        x, y = point = self._stage.points[index].tolist()
        near = self._markers.get((int(x // self._cell), int(y // self._cell)))
        return min(self._cell, *map(math.dist, near, repeat(point))) if near else self._cell

    def _mark(self, index: int) -> None:
        x, y = self._stage.points[index].tolist()
        column, row = int(x // self._cell), int(y // self._cell)
        for cell in product((column - 1, column, column + 1), (row - 1, row, row + 1)):
            self._markers.setdefault(cell, []).append((x, y))

    def _take(self, index: int) -> None:
        self._mark(index)
        self._taken.append(index)
        self._names.add(self._stage.text(index))
        self._counts[self._queue_of(index)] += 1

    def _queue_of(self, index: int) -> int:
        return 0 if self._stage.settings.method in BLIND_METHODS else int(self._stage.codes[index])
