"""The conflict graph of a map's candidates, with the best independent set that is known."""

from dataclasses import dataclass, replace

import numpy as np

from labeling.model.ranking import among
from labeling.model.view import Floats
from labeling.placement.contact import Mask
from labeling.placement.on_map.candidates import Candidates
from labeling.placement.on_map.conflicts import ConflictRules, Edges
from labeling.placement.on_map.tuning import GROWTH
from labeling.placement.setup import Indices
from solvers.graphs.methods import improve_by_chains
from solvers.instances import SimpleGraph


@dataclass(frozen=True)
class ConflictGraph:
    """A place's candidates are listed together, which is how a solver knows them for alternatives."""

    rules: ConflictRules
    candidates: Candidates
    edges: Edges
    is_chosen: Mask

    @property
    def chosen(self) -> Candidates:
        """The candidates of the best known set."""
        return self.candidates[self.is_chosen]

    def list_unlabeled(self, places: Indices) -> Indices:
        """Return those of the places that have no chosen candidate."""
        return np.compress(~among(places, self.candidates.owner[self.is_chosen]), places)

    def add(self, new: Candidates, *, chosen: bool = False) -> "ConflictGraph":
        """Return the graph with more candidates. If they are to be `chosen`, those are that meet no earlier choice."""
        if not len(new):
            return self
        both, is_chosen = new + self.candidates, np.concatenate([np.full(len(new), chosen), self.is_chosen])
        edges, arrival = self.rules.find_edges(both, len(new)), np.roll(np.arange(len(both)), len(new))
        if chosen:
            one, other = edges[is_chosen[edges[:, 0]] & is_chosen[edges[:, 1]]].T
            is_chosen[np.where(arrival[one] > arrival[other], one, other)] = False
        order = np.lexsort((arrival, both.owner))
        number = np.argsort(order).astype(np.int32)
        edges = np.concatenate([number[len(new) :].take(self.edges), number.take(edges)])
        return ConflictGraph(self.rules, both[order], edges, is_chosen[order])

    def keep(self, kept: Mask) -> "ConflictGraph":
        """Return the graph of the marked candidates alone."""
        candidates = self.candidates[kept]
        return ConflictGraph(self.rules, candidates, self.rules.find_edges(candidates), self.is_chosen[kept])

    def choose(self, rows: Indices) -> "ConflictGraph":
        """Return the graph with these candidates chosen, and no others."""
        return replace(self, is_chosen=among(np.arange(len(self.candidates)), rows))

    def improve(self, weights: Floats) -> "ConflictGraph":
        """Return the graph with the heavier set that the solver's ejection chains make of the chosen one."""
        graph = SimpleGraph(self.candidates.owner, self.edges, weights)
        return self.choose(improve_by_chains(graph, np.flatnonzero(self.is_chosen), GROWTH.chains))

    def count_blockers(self) -> Indices:
        """Count, for each candidate, the chosen ones that it conflicts with. A chosen one counts itself."""
        return np.bincount(self.rules.find_conflicts(self.candidates, self.chosen)[0], minlength=len(self.candidates))

    def list_blockers(self, places: Indices) -> Indices:
        """Return the places whose labels stand where those of these places could. A place may come more than once."""
        chosen, ours = self.chosen, self.candidates[among(self.candidates.owner, places)]
        return np.asarray(chosen.owner[self.rules.find_conflicts(ours, chosen)[1]])

    def drop_known(self, new: Candidates) -> Candidates:
        """Return those of the new candidates that the graph lacks."""
        return new[~self._is_known(new)]

    def keep_promising(self, new: Candidates, most: int, *, only_free: bool = False) -> Candidates:
        """Return, of each place's new candidates, the `most` with the least in their way. So the graph stays small."""
        in_the_way = self.rules.count_in_the_way(new, self.chosen)
        is_hopeful = in_the_way <= (0 if only_free else GROWTH.most_in_the_way)
        rows = np.flatnonzero(is_hopeful)[~self._is_known(new[is_hopeful])]
        return new[rows].keep_best(new.cost[rows] + GROWTH.cost_of_a_move * in_the_way[rows], most)

    def _is_known(self, new: Candidates) -> Mask:
        """Tell which candidates the graph has, by a digest of place and position."""
        ours, theirs = (one.middle.real + np.pi * one.middle.imag + np.e * one.owner for one in (self.candidates, new))
        ours = np.append(np.sort(ours), np.inf)
        return np.asarray(ours[np.searchsorted(ours, theirs)] == theirs)
