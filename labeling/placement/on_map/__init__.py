"""Labels on the map itself: point-feature labeling, as an independent set of the candidates' conflict graph."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from labeling.errors import InputError
from labeling.model.label import Box, Label
from labeling.model.places import Places
from labeling.model.ranking import among
from labeling.model.settings import Settings
from labeling.model.traits import Traits
from labeling.model.view import Floats
from labeling.page.counts import calm_count, count_on_map
from labeling.page.frame import Frame, frame_within
from labeling.page.margins import MIN_FRAME
from labeling.placement.candidate_sets import CandidateSet, list_required
from labeling.placement.on_map.building import GraphBuilder
from labeling.placement.on_map.candidates import make_adjacent
from labeling.placement.on_map.costs import discount_weights
from labeling.placement.on_map.graph import ConflictGraph
from labeling.placement.on_map.growing import tidy_labels
from labeling.placement.on_map.labels import make_placements, recall_candidates
from labeling.placement.on_map.tuning import COUNTS
from labeling.placement.request import LEADING, LabelRequest, resolve_request
from labeling.placement.selection import Selection, select
from labeling.placement.setup import Indices
from labeling.placement.way import Placement, Way
from solvers import Graph
from solvers.instances import SimpleGraph
from solvers.start import METHODS_WITH_A_START


@dataclass(frozen=True, eq=False, kw_only=True)
class Boxes(CandidateSet):
    """The boxes on the map that labels could take, as candidates."""

    graph: ConflictGraph
    favored: Indices
    """The candidates that count as the cheapest. A search that cannot begin at the start finds them by their weight."""

    def make_instance(self, colors: Sequence[object], weights: Floats) -> Graph:
        cost = self.graph.candidates.cost.copy()
        cost[self.favored] = cost.min(initial=0) - 0.1
        return SimpleGraph(colors, self.graph.edges, discount_weights(weights, cost))


class OnMap(Way[Boxes]):
    traits = Traits("on the map", names_on_map=True)
    has_leaders = True
    """Without them, only a pin gets one."""

    @staticmethod
    def frame(room: Box, places: Places, settings: Settings) -> Frame:
        if min(room[2] - room[0], room[3] - room[1]) < MIN_FRAME:
            raise InputError(
                f"A page of {settings.size[0]:g}×{settings.size[1]:g} pixels leaves no room for the map at font "
                f"size {settings.font_size:g}. Choose a larger page or a smaller font."
            )
        return frame_within(room, settings.frame)

    @property
    def usual_count(self) -> int:
        setup, most = self.setup, self.capacity - 1
        count = count_on_map(setup.settings)
        if setup.is_selective:
            return len(setup.pins) + len(setup.take_uncovered(setup.ranked, setup.pins, round(COUNTS.first * count)))
        if not setup.settings.is_calm:
            count = calm_count(count, setup.places.weights[setup.pool], most, auto=setup.settings.auto)
        return count

    @property
    def capacity(self) -> int:
        return (
            min(int(COUNTS.packed * count_on_map(self.setup.settings)), COUNTS.most_selected) + len(self.setup.pins) + 1
        )

    def select(self) -> Selection:
        """Select as every way does, but for a packed map only the places that lead: it can show no selection whole."""
        request, leading = resolve_request(self.setup, self.usual_count), LEADING * len(self.setup.present)
        found = select(self.setup, request, min(leading, self.capacity) if self._is_packed(request) else self.capacity)
        return self._fill_gaps(found) if self.setup.is_selective else found

    def _fill_gaps(self, selection: Selection) -> Selection:
        """Add to a distribution map its most important places, those with no selected one near, and the lone ones."""
        setup, (_, lone, apart), places = self.setup, self.setup.shortlist, selection.places
        for others, gap in (setup.ranked[: len(places)], 0), (setup.ranked, apart):
            places = np.concatenate([places, setup.take_uncovered(others, places, self.capacity, gap)])
        places = np.concatenate([places, lone[~among(lone, places)]])[: self.capacity - 1]
        clear = selection.clear + len(places) - len(selection.places)
        return Selection(places, clear, False, replace(selection.request, total=len(places)))

    def build_candidates(self, selection: Selection) -> Boxes:
        setup, request = self.setup, selection.request
        builder = GraphBuilder(setup, selection, is_packed=self._is_packed(request), has_leaders=self.has_leaders)
        graph, needs_search = builder.build()
        owners = graph.candidates.owner
        favored = start = np.flatnonzero(graph.is_chosen)
        required = list_required(setup, selection, owners[start])
        if setup.settings.method in METHODS_WITH_A_START:
            favored = start[among(owners[start], required) & needs_search]
        return Boxes(
            selection=selection,
            owners=owners,
            required=required,
            start=start,
            needs_search=needs_search,
            graph=graph,
            favored=favored,
        )

    def place(self, candidates: Boxes, chosen: Indices) -> list[Placement]:
        may_lead = self.has_leaders and not self._is_packed(candidates.selection.request)
        graph = candidates.graph.choose(chosen)
        return make_placements(
            self.setup, tidy_labels(self.setup, graph, is_full=candidates.needs_search, may_lead=may_lead)
        )

    def explain_blocking(self, candidates: Boxes, index: int, chosen: Indices, labels: Sequence[Label]) -> str:
        setup, ours = self.setup, make_adjacent(self.setup, np.array([index]))
        if not len(ours):
            return "Too long to fit inside the frame"
        clash = candidates.graph.rules.tabulate_conflicts(ours, recall_candidates(setup, labels))
        if not clash.any(axis=1).all():
            return ""
        blockers = []
        while len(clash):
            blockers.append(int(clash.sum(axis=0).argmax()))
            clash = clash[~clash[:, blockers[-1]]]
        names = [f"“{labels[row].text}”" for row in blockers]
        return f"Blocked by {' and '.join(names if len(names) < 3 else [', '.join(names[:2]), 'others'])}"

    def _is_packed(self, request: LabelRequest) -> bool:
        """Say whether more labels are asked for than can fit."""
        return request.count >= self.capacity
