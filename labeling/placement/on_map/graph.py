"""The conflict graph of a map's candidates, with the best independent set that is known."""

from dataclasses import dataclass, replace

import numpy as np

from labeling.model.ranking import among
from labeling.model.view import Floats
from labeling.placement.contact import Mask
from labeling.placement.on_map.candidates import Candidates
from labeling.placement.on_map.conflicts import Edges, Rules
from labeling.placement.setup import Indices
from solvers import Graph
from solvers.graphs.small import heavier

_IN_THE_WAY = 2.0  # the cost of a label that would have to move
_HOPELESS = 3  # labels in the way


@dataclass(frozen=True)
class ConflictGraph:
    """A place's candidates are listed together, which is how a solver knows them for alternatives."""

    rules: Rules
    candidates: Candidates
    edges: Edges
    is_chosen: Mask

    @property
    def standing(self) -> Candidates:
        return self.candidates[self.is_chosen]

    def lacking(self, places: Indices) -> Indices:
        return np.compress(~among(places, self.candidates.owner[self.is_chosen]), places)

    def plus(self, new: Candidates, chosen: bool = False, *, compiled: bool = False) -> "ConflictGraph":
        """With more candidates. If they are to be `chosen`, that holds for those that meet no earlier choice."""
        old, both = len(self.candidates), self.candidates + new
        if not len(new):
            return self
        is_chosen = np.concatenate([self.is_chosen, np.full(len(new), chosen)])
        order = np.argsort(both.owner, kind="stable")
        if compiled:
            return ConflictGraph(self.rules, both[order], self.rules.all_edges(both[order]), is_chosen[order])
        edges = self.rules.edges(both, since=old)
        if chosen:
            is_chosen[edges[is_chosen[edges[:, 0]] & is_chosen[edges[:, 1]], 1]] = False
        edges = np.argsort(order).astype(np.int32).take(np.concatenate([self.edges, edges]))
        return ConflictGraph(self.rules, both[order], edges, is_chosen[order])

    def only(self, kept: Mask) -> "ConflictGraph":
        edges = np.compress(kept.take(self.edges[:, 0]) & kept.take(self.edges[:, 1]), self.edges, axis=0)
        renumbered = (np.cumsum(kept, dtype=np.int32) - 1).take(edges)
        return ConflictGraph(self.rules, self.candidates[kept], renumbered, self.is_chosen[kept])

    def choosing(self, rows: Indices) -> "ConflictGraph":
        return replace(self, is_chosen=among(np.arange(len(self.candidates)), rows))

    def heaviest(self, weights: Floats) -> "ConflictGraph":
        """With what the solvers make of the known set, without compiled code."""
        return self.choosing(heavier(Graph(self.candidates.owner, self.edges, weights), np.flatnonzero(self.is_chosen)))

    def blocked(self) -> tuple[Edges, Edges]:
        """Each candidate that conflicts with a chosen one, and that one."""
        ends = self.edges.ravel()
        chosen = np.flatnonzero(self.is_chosen.take(ends))
        return ends[chosen ^ 1], ends[chosen]

    def blockers(self, places: Indices) -> Indices:
        """The places whose labels stand where those of these places could."""
        blocked, blockers = (self.candidates.owner[rows] for rows in self.blocked())
        return np.compress(among(blocked, places), blockers)

    def unknown(self, new: Candidates) -> Candidates:
        """Those that the graph lacks, by a digest of place and position."""
        ours, theirs = (one.middle.real + np.pi * one.middle.imag + np.e * one.owner for one in (self.candidates, new))
        ours = np.append(np.sort(ours), np.inf)
        return new[ours[np.searchsorted(ours, theirs)] != theirs]

    def promising(self, new: Candidates, most: int, *, only_free: bool = False) -> Candidates:
        """Of each place's new candidates, those with the least in their way. That keeps the graph small."""
        in_the_way = self.rules.in_the_way(new := self.unknown(new), self.standing)
        hopeful = in_the_way <= (0 if only_free else _HOPELESS)
        return new[hopeful].best((new.cost + _IN_THE_WAY * in_the_way)[hopeful], most)
