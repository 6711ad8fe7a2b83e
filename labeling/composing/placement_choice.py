"""What `--placement auto` does: it labels the page in each placement, measures these trials, and takes the best.

A trial's cost adds up what a cartographer would hold against it, above all a place without a name. A page whose size
is open may grow, if that lets it name every place.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from labeling.choosing.arrange import arrange
from labeling.choosing.recalling import recall_request
from labeling.choosing.result import Result
from labeling.composing.drafts import Draft
from labeling.composing.page_choice import compose_page, draft_page
from labeling.composing.wording import choose_wording
from labeling.errors import InputError, NoLayoutError
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.page.counts import MOST_NAMED_WHOLE, count_on_map
from labeling.page.emphasis import choose_chief_sights
from labeling.page.journey import is_journey
from labeling.page.key.own_numbers import are_numbered
from labeling.page.key.plan import key_area
from labeling.page.key.survey import listed_places
from labeling.placement.problem import pose
from solvers import LimitError


@dataclass(frozen=True)
class Costs:
    """What each fault adds to a trial's cost. The unit is the cost of not naming every place."""

    omission: tuple[tuple[int, int], tuple[float, float]] = ((MOST_NAMED_WHOLE, 180), (1.0, 0.45))
    """For a file of so many places. Nobody expects every name of a large one."""
    unnamed: float = 0.4
    """Times the logarithm of the places to be named over those that are."""
    half_named: float = 5.0
    """Times the share of the places that have no name, where a distribution map could stand in."""
    distribution: tuple[tuple[int, ...], tuple[float, ...]] = ((80, 140, 200), (4.5, 2.4, 1.6))
    """All that a distribution map of so many places costs."""
    leader: float = 0.6
    """For each em of leader per label, on the map. In the margin, where readers expect leaders, a twentieth of it."""
    wrapping: float = 0.25
    """For each further line per name on the map, since long names hide the ground."""
    covered_picture: float = 12.0
    """With all of a picture under names."""
    covered_ground: float = 6.0
    """Times the share of the map under names, beyond the `fair_cover`."""
    fair_cover: float = 0.2
    numbered_names: float = 0.45
    """On the map, for names that begin with numbers, since those were written for a key."""
    large_key: float = 2.5
    """Times the key's share of the page beyond 42%, since it then dwarfs the map."""
    heaped: float = 3.0
    """Times the share of the badges that stand off their places or share a spot."""
    long_key: tuple[tuple[int, int], tuple[float, float]] = ((110, 220), (0.0, 1.0))
    """For a key of so many entries, unless the user asked for them."""
    inset: float = 0.05
    growth: tuple[tuple[int, int], tuple[float, float]] = ((15, 60), (1.0, 0.45))
    """For so many places on a page twice as wide and high as the usual one. A few would be lost on it."""
    small_page: float = -0.1
    placements: Mapping[str, float] = field(default_factory=lambda: {"map": 0, "key": 0.7, "margin": 0.8})
    """A reader must look each number up, or follow each leader. They are tried in this order."""


COSTS = Costs()
_GROWTHS = (1.0, 1.18, 1.36)  # times the usual page's width and height; the last still fits on A3
_GROWTH_FOR_KEY = 1.58  # This page has the area of A3.
_SMALL, _FEW = 0.75, 12  # So few places are first tried on so small a page, since they would be lost on the usual one.
_FEW_LEADERS = 0.2  # for each name; a page that names all with so few does not grow
_LEAST_CROWD = 80  # places; fewer make no pattern
_MOST_IN_MARGIN = 40  # places; with more, the margin never wins, and trying it takes time
_SIZE_IS_STATED = frozenset({"size", "paper", "bounds"})


class Trial(NamedTuple):
    """A page, composed and labeled in one placement."""

    settings: Settings
    named: int
    wanted: int
    """The places that the request would have named, with no limit of room."""
    leaders: int
    cost: float
    draft: Draft | None
    has_numbered_names: bool = False


class Pick(NamedTuple):
    """The composed settings with the chosen placement, and a sentence that says why it was chosen."""

    settings: Settings
    reason: str


def choose_placement(places: Places, settings: Settings, stated: Collection[str]) -> Pick:
    """Compose the page and choose its placement. `stated` names the settings that the user gave, which are kept."""
    settings = choose_wording(places, replace(settings, auto=True), stated)
    if "emphasize" not in stated and not (settings.emphasize or settings.emphasize_categories):
        settings = replace(settings, emphasize=choose_chief_sights(places))
    settings = replace(settings, journey=is_journey(places, settings))
    if demand := _find_demand(settings, stated):
        return Pick(choose_page(places, replace(settings, placement=demand[0]), stated), demand[1])
    trials: dict[str, Trial] = {}
    errors: list[ValueError] = []
    for placement in COSTS.placements:
        best = min(trials.values(), key=lambda trial: trial.cost, default=None)
        if placement == "margin" and best and best.wanted > _MOST_IN_MARGIN:
            continue
        if best and best.settings.shows_distribution and settings.has_stated_count:
            continue  # A key would number only a share of the places.
        try:
            if trial := _find_best_trial(places, replace(settings, placement=placement), stated, best):
                trials[placement] = trial
        except (InputError, NoLayoutError, LimitError) as error:
            errors.append(error)
    if not trials:
        if isinstance(errors[0], InputError):
            raise errors[0]
        return Pick(compose_page(places, replace(settings, placement="map"), stated), "The request fits nowhere.")
    best = min(trials.values(), key=lambda trial: trial.cost)
    return Pick(best.settings, _explain(best, trials.get("map")))


def choose_page(places: Places, settings: Settings, stated: Collection[str]) -> Settings:
    """Compose the page for the settings' own placement, as large as it must be to name every place."""
    try:
        trial = _find_best_trial(places, settings, stated, None)
    except (InputError, NoLayoutError, LimitError):  # Labeling the page will raise it again, with the nearest result.
        trial = None
    return trial.settings if trial else compose_page(places, settings, stated)


def _find_demand(settings: Settings, stated: Collection[str]) -> tuple[str, str] | None:
    """Return the placement that the request cannot do without, and the reason, or None if any would serve."""
    if settings.method_traits.needs_intervals:
        return "margin", f"The method {settings.method} needs intervals."
    if "leaders" in stated:
        return "margin", "You chose a kind of leader."
    if settings.number or "key_order" in stated:
        return "key", "You chose the key's numbers."
    return None


def _find_best_trial(places: Places, settings: Settings, stated: Collection[str], rival: Trial | None) -> Trial | None:
    """Label ever larger pages, for as long as one could beat the `rival`. Return the best, or None if none could.

    A file that no page names whole is tried as a distribution map too.
    """
    trials: list[Trial] = []
    is_size_open = _SIZE_IS_STATED.isdisjoint(stated)

    def try_size(growth: float, *, is_calm: bool) -> Trial:
        size = _scale_page(growth) if is_size_open else settings.size
        smaller = trials[-1].draft if trials and not is_calm else None
        return _try_page(places, replace(settings, size=size, is_calm=is_calm), stated, growth, smaller)

    middle = _GROWTHS[1] if is_size_open else 1
    growths = _list_growths(places, settings) if is_size_open else [1] * _may_fit(places, settings, settings.size)
    may_be_calm = settings.placement == "map" and _is_crowd(places, settings)
    for growth in growths or [middle] * (not may_be_calm):
        least_cost = _price_placement(places, settings) + _price_growth(growth, places)
        if any(trial and trial.cost <= least_cost for trial in (rival, *trials)):
            break
        trials.append(last := try_size(growth, is_calm=False))
        few = _FEW_LEADERS / (4 if settings.placement == "key" else 1)  # Badges on leaders make a knot.
        if last.named >= last.wanted and last.leaders <= few * last.named + 1 and growth >= 1:
            break
    if may_be_calm and (settings.has_stated_count or all(trial.cost > _price_distribution(places) for trial in trials)):
        trials = [try_size(middle, is_calm=True)]
    return min(trials, key=lambda trial: trial.cost, default=None)


def _is_crowd(places: Places, settings: Settings) -> bool:
    """Say whether a distribution map could suit the places. A town from OpenStreetMap has no pattern worth showing."""
    is_few = settings.labels != "all" and (settings.count or 0) <= count_on_map(settings) and len(places) > _LEAST_CROWD
    has_dots = settings.dots and 4 * len(places.areas) <= len(places)
    return is_few and has_dots and settings.method_traits.draws_labels and not places.featured


def _may_fit(places: Places, settings: Settings, size: tuple[float, float]) -> bool:
    """Say whether a page of this size could name all the places, or as many as are asked for."""
    count = len(places) if settings.count is None else min(settings.count, len(places))
    room = math.prod(size) / math.prod(Settings.size) * (Settings.font_size / settings.font_size) ** 2
    return count <= MOST_NAMED_WHOLE * room


def _list_growths(places: Places, settings: Settings) -> list[float]:
    """List the page sizes that could name every place, in times the usual one."""
    count = min(len(places), settings.count or len(places))
    growths = (*_GROWTHS, _GROWTH_FOR_KEY) if settings.placement == "key" and count > _LEAST_CROWD else _GROWTHS
    fitting = [each for each in growths if _may_fit(places, settings, _scale_page(each))]
    return [_SMALL] * (count <= _FEW and settings.font_size <= Settings.font_size) + fitting


def _scale_page(growth: float) -> tuple[int, int]:
    return round(Settings.size[0] * growth), round(Settings.size[1] * growth)


def _price_placement(places: Places, settings: Settings) -> float:
    cost = COSTS.placements.get(settings.placement, 0)
    if settings.placement != "key" or settings.has_stated_count or places.featured:
        return cost
    shown = len(places) if settings.categories is None else len(listed_places(places, settings).indices)
    return cost + float(np.interp(shown, *COSTS.long_key))


def _price_distribution(places: Places) -> float:
    return float(np.interp(len(places), *COSTS.distribution))


def _price_growth(growth: float, places: Places) -> float:
    return float(np.interp(len(places), *COSTS.growth)) * (growth - 1) if growth >= 1 else COSTS.small_page


def _try_page(
    places: Places, settings: Settings, stated: Collection[str], growth: float, smaller: Draft | None
) -> Trial:
    settings, draft = draft_page(places, settings, stated, smaller)
    layout = arrange(pose(places, settings))
    named, wanted = len(layout.indices), max(_count_wanted(layout), len(layout.indices))
    cost = _rate_labels(layout) + COSTS.inset * len(layout.problem.insets) + _price_growth(growth, places)
    cost += _price_placement(places, settings)
    if settings.shows_distribution and not settings.has_stated_count:
        cost = _price_distribution(places)
    elif named < wanted:
        cost += float(np.interp(wanted, *COSTS.omission)) + COSTS.unnamed * math.log(wanted / max(named, 1))
        cost += COSTS.half_named * (1 - named / wanted) * _is_crowd(places, settings)
    return Trial(
        settings,
        named,
        wanted,
        sum(bool(label.path) for label in layout.labels),
        cost,
        draft,
        layout.problem.settings.key_order == "names",
    )


def _count_wanted(layout: Result) -> int:
    """Count the places that should have a name: the number asked for, or else all, on the page or off it."""
    problem, request = layout.problem, recall_request(layout)
    if request.stated and not request.is_open:
        return request.stated
    is_off_page = ~problem.inside & (problem.codes >= 0)
    return len(problem.pool) + int(is_off_page.sum())


def _rate_labels(layout: Result) -> float:
    """Return the cost of the leaders, and of the ground that the names or badges hide."""
    problem, labels = layout.problem, layout.labels
    if not labels:
        return 0
    lengths = [math.dist(label.path[0], label.path[-1]) if label.path else 0 for label in labels]
    leaders = COSTS.leader * float(np.mean(lengths)) / problem.settings.font_size
    if problem.traits.has_key:
        left, top, right, bottom = key_area(problem.page, problem.settings.font_size)
        share = (right - left) * (bottom - top) / (problem.page.width * problem.page.height)
        heaped = sum(bool(label.path) for label in labels) / len(labels)
        return COSTS.heaped * heaped + COSTS.large_key * max(share - 0.42, 0)
    if problem.traits.in_margin:
        return leaders / 20
    cost = leaders + COSTS.wrapping * float(np.mean([len(label.lines) - 1 for label in labels]))
    cost += COSTS.numbered_names * are_numbered([label.name for label in labels], loosely=True)
    areas = [(right - left) * (bottom - top) for left, top, right, bottom in (label.box for label in labels)]
    covered = sum(areas) / problem.page.frame.area
    if problem.places.is_plain and problem.settings.basemap not in ("auto", "none"):
        return cost + COSTS.covered_picture * covered
    return cost + COSTS.covered_ground * max(covered - COSTS.fair_cover, 0)


def _explain(best: Trial, on_map: Trial | None) -> str:
    """Say in one sentence what decided for the best trial, in comparison with names on the map.

    The app goes on showing it while the user changes the map, so it speaks of the trial.
    """
    if on_map is None:
        return "The request does not fit on the map."
    if best is on_map:
        if best.named == best.wanted:
            return f"In a trial, every name{' asked for' * (best.settings.labels is not None)} fit on the map."
        if best.settings.shows_distribution:
            return "There are too many places to name them all, so dots show the rest."
        return f"In a trial it named {best.named:,} places, with no numbers to look up."
    if best.named > on_map.named:
        named = f"{'all ' * (best.named == best.wanted)}{best.named:,}"
        return f"In a trial it named {named}, and the map only {on_map.named:,}."
    if best.has_numbered_names:
        return "The names have numbers of their own."
    if 5 * on_map.leaders > on_map.named:
        return f"On the map, {on_map.leaders:,} names would need leaders."
    return "On the map, the names would hide much of the ground."
