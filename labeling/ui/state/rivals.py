"""The right-hand map of Compare: another method, or a kept scenario, on the page of the user's map."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from labeling.choosing.arrange import arrange_as_posed
from labeling.choosing.continuity import list_labels_to_keep
from labeling.choosing.result import Result
from labeling.explaining.comparison import Side, pose_rival, state_comparison
from labeling.explaining.measure import solve_blind
from labeling.explaining.summary import name_map
from labeling.model.scenarios import find_scenario
from labeling.placement.problem import Problem, pose
from labeling.ui.state.scenarios import fit_scenario
from labeling.ui.state.work import Rival, Solved, Work, solve_nearest


def solve_rival(work: Work) -> Work:
    """Return the solved work with its `rival` up to date."""
    layout, last = work.layout, work.rival
    scenario = work.rival_scenario if work.rival_scenario in work.settings.scenarios else ""
    choice = work.rival_method, scenario
    if last is not None and last.made_for is layout and last.choice == choice:
        return work
    problem = _pose_scenario(work, scenario) if scenario else pose_rival(layout, work.rival_method)
    if last is not None and last.choice == choice and layout.steadied:
        previous = last.solved.layout
        shown, before = list_labels_to_keep(previous, replace(layout.problem.settings, method=previous.method))
        # The category-blind optimum is the measure of the other map, so it favors no place for having been shown.
        problem = replace(problem, shown=() if problem.matched else shown, before=before)
    solve: Callable[[Problem], Result] = partial(solve_blind, known=layout) if problem.matched else arrange_as_posed
    solved = Solved(problem.settings, *solve_nearest(problem, solve))
    sides = Side(name_own_map(work), layout), Side(scenario or name_map(solved.layout), solved.layout)
    return replace(work, rival=Rival(layout, choice, solved, sides, state_comparison(*sides)))


def name_own_map(work: Work) -> str:
    """Return the title of the user's map: the name of its scenario, if it has been kept as one."""
    return find_scenario(work.settings) or name_map(work.layout)


def _pose_scenario(work: Work, name: str) -> Problem:
    """Pose a scenario.

    Other categories could divide the page otherwise, so the scenario is given the frame and view of the map.
    """
    problem = work.layout.problem
    settings = replace(problem.settings, view=problem.view, **fit_scenario(work, name))
    return pose(problem.places, settings, frame=problem.page.frame.box)
