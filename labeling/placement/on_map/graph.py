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
from solvers.graphs.methods import improve_by_chains
from solvers.graphs.tuning import ChainTuning

_IN_THE_WAY = 2.0  # the cost of a label that would have to move
CHAINS = ChainTuning(links_to_fill=3000, links_to_improve=1500, longest=100, passes=6, idle_passes=2)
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

    def plus(self, new: Candidates, chosen: bool = False) -> "ConflictGraph":
        """With more candidates. If they are to be `chosen`, that holds for those that meet no earlier choice."""
        if not len(new):
            return self
        both, is_chosen = new + self.candidates, np.concatenate([np.full(len(new), chosen), self.is_chosen])
        edges, ages = self.rules.edges(both, len(new)), np.roll(np.arange(len(both)), len(new))
        if chosen:
            clashing = edges[is_chosen[edges[:, 0]] & is_chosen[edges[:, 1]]]
            is_chosen[np.where(ages[clashing[:, 0]] > ages[clashing[:, 1]], *clashing.T)] = False
        order = np.lexsort((ages, both.owner))
        number = np.argsort(order).astype(np.int32)
        edges = np.concatenate([number[len(new) :].take(self.edges), number.take(edges)])
        return ConflictGraph(self.rules, both[order], edges, is_chosen[order])

    def only(self, kept: Mask) -> "ConflictGraph":
        edges = np.compress(kept.take(self.edges[:, 0]) & kept.take(self.edges[:, 1]), self.edges, axis=0)
        renumbered = (np.cumsum(kept, dtype=np.int32) - 1).take(edges)
        return ConflictGraph(self.rules, self.candidates[kept], renumbered, self.is_chosen[kept])

    def choosing(self, rows: Indices) -> "ConflictGraph":
        return replace(self, is_chosen=among(np.arange(len(self.candidates)), rows))

    def heaviest(self, weights: Floats) -> "ConflictGraph":
        """With what the solvers make of the known set."""
        graph = Graph(self.candidates.owner, self.edges, weights)
        return self.choosing(improve_by_chains(graph, np.flatnonzero(self.is_chosen), CHAINS))

    def count_blockers(self) -> Indices:
        """Count, for each candidate, the chosen ones that it conflicts with. A chosen one counts itself."""
        return np.bincount(self.rules.find_meetings(self.candidates, self.standing)[0], minlength=len(self.candidates))

    def blockers(self, places: Indices) -> Indices:
        """The places whose labels stand where those of these places could."""
        standing, ours = self.standing, self.candidates[among(self.candidates.owner, places)]
        return np.asarray(standing.owner[self.rules.find_meetings(ours, standing)[1]])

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
