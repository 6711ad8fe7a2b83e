"""Keeping a mix under a name, and coming back to it. static/scenarios.js and static/header.js send the requests."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import count
from typing import Any

from labeling.errors import InputError
from labeling.model.categories import count_by_category
from labeling.model.methods import METHODS
from labeling.model.scenarios import LONGEST_NAME, MOST_SCENARIOS, Scenario
from labeling.ui.state.work import Work


def carry_out(work: Work, request: Mapping[str, Any]) -> Work:
    """Return the work after a request such as {"verb": "keep", "scenario": "Food first"}."""
    name, kept = " ".join(str(request.get("scenario", "")).split()), work.settings.scenarios
    match request["verb"]:
        case "keep":
            return _keep_scenario(work, name or next(f"Mix {n}" for n in count(1) if f"Mix {n}" not in kept))
        case "compare" if request.get("method") in METHODS:
            return replace(work, rival_method=request["method"], rival_scenario="")
        case _ if name not in kept:
            return work
        case "show":
            return work.changed(**fit_scenario(work, name))
        case "compare":
            return replace(work, rival_scenario=name, screen="Compare")
        case "remove":
            rest = {other: scenario for other, scenario in kept.items() if other != name}
            rival = "" if work.rival_scenario == name else work.rival_scenario
            return replace(work, rival_scenario=rival).changed(scenarios=rest)
    return work


def fit_scenario(work: Work, name: str) -> dict[str, Any]:
    """Return the settings of a scenario, without the categories that the data has lost since it was kept."""
    kept, known = work.settings.scenarios[name], count_by_category(work.places, work.settings.rename)
    mix = {category: number for category, number in kept.mix.items() if category in known}
    categories = kept.categories and (tuple(category for category in kept.categories if category in known) or None)
    return kept._replace(mix=mix, categories=categories)._asdict()


def _keep_scenario(work: Work, name: str) -> Work:
    """Keep the mix under the name, in place of any that had it. The labels stay as they are."""
    others = work.settings.scenarios
    if len(name) > LONGEST_NAME:
        raise InputError(f"A scenario's name can have {LONGEST_NAME} characters. Shorten it.")
    if name not in others and len(others) >= MOST_SCENARIOS:
        raise InputError(f"There is room for {MOST_SCENARIOS} scenarios. Remove one first.")
    assert work.solved is not None
    categories = work.layout.problem.categories  # They are spelled out, so that no change of the data swaps them.
    solved = work.solved._replace(settings=replace(work.solved.settings, categories=categories))
    work = replace(work, solved=solved).changed(categories=categories)
    return work.changed(scenarios={**others, name: Scenario.of(work.settings)})
