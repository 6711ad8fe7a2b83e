"""A map in a few sentences: how many places are labeled, how important they are, and what is proved."""

from labeling.choosing.result import Result
from labeling.explaining.descriptions import DESCRIPTIONS
from labeling.explaining.measure import BLIND, measure_share, places_weigh_alike


def count_places_in_view(layout: Result) -> int:
    """Count the places in view in all categories, shown or not."""
    return int(layout.problem.inside.sum())


def summarize(layout: Result, blind: Result | None = None) -> str:
    """Return the status line of a map. `blind` is as for `measure_share`."""
    share = measure_share(layout, blind)
    kept = share and f", with {share.kept} of the importance possible for {len(layout.labels):,}"
    return " ".join(filter(None, [f"{_state_count(layout)}{kept or ''}.", _state_symbols(layout), state_proof(layout)]))


def summarize_at_length(layout: Result) -> list[str]:
    """Return the summary for the command line, which has room to say what its figures mean, a sentence a line."""
    lines = [f"{_state_count(layout)}.", _state_symbols(layout)]
    if share := measure_share(layout):
        best = f"the best map with {count_labels(len(layout.labels))} that ignores the categories"
        lines.append(f"This map keeps {share.kept} of the importance of {best}.")
    if not layout.problem.settings.method_traits.weighs:
        lines.append(f"The method {layout.method} ignores importance.")
    elif state_proof(layout):
        proof = "proved that no map meets" if layout.status == "optimal" else "did not prove that no map meets"
        lines.append(f"The method {layout.method} {proof} this request better.")
    if len(layout.counts) > 1:
        lines.append(f"By category: {', '.join(f'{name} {count}' for name, count in layout.counts.items())}.")
    return list(filter(None, lines))


def state_proof(layout: Result) -> str:
    """Say in a sentence what is proved. Return "" if there was nothing to choose."""
    if not 0 < len(layout.indices) < len(layout.problem.pool):
        return ""
    traits = layout.problem.settings.method_traits
    if not traits.weighs:
        return "The method ignores importance."
    if layout.status == "optimal":
        is_balanced = traits.counts != "blind" and len(layout.counts) > 1
        return "Proved best for this request." if is_balanced else "Proved optimal."
    return "Held steady, not proved." if layout.steadied else "Not proved optimal."


def name_map(layout: Result) -> str:
    """Return the title of a map: that of its method, unless the map does not live up to it."""
    settings, counts = layout.problem.settings, {layout.counts[name] for name in layout.problem.present}
    if settings.method_traits.keeps_leading and len(counts) > 1 and (settings.mix or layout.method == "balanced"):
        return "Chosen mix"
    if layout.method == BLIND and layout.status != "optimal" and not places_weigh_alike(layout.problem):
        return "Category-blind, best found"
    return DESCRIPTIONS[layout.method].title


def measure_gap(layout: Result) -> float | None:
    """Return the part of its bound that the map's weight lacks, or None if there is no bound."""
    if layout.status == "optimal":
        return 0.0
    if layout.bound is None or layout.weight < 0 or layout.bound <= 0:
        return None
    return max(round(1 - layout.weight / layout.bound, 9), 0.0)


def describe_status(status: str) -> str:
    """Return a solver's status in the words of a table.

    >>> describe_status("optimal"), describe_status("feasible"), describe_status("no layout")
    ('proved optimal', 'not proved', 'no layout')
    """
    return {"optimal": "proved optimal", "feasible": "not proved"}.get(status, status)


def count_labels(count: int) -> str:
    return f"{count:,} label{'s' * (count != 1)}"


def _state_count(layout: Result) -> str:
    chosen, count = len(layout.indices), count_places_in_view(layout)
    verb = "labeled" if layout.problem.settings.method_traits.draws_labels else "chosen to represent the rest"
    if not count:
        return "No place is in view"
    if chosen == count and layout.labels:
        return "The one place in view is labeled" if count == 1 else f"All {count:,} places are labeled"
    return f"{chosen:,} of {count:,} place{'s' * (count != 1)} {'is' if 1 in (chosen, count) else 'are'} {verb}"


def _state_symbols(layout: Result) -> str:
    count, twins = len(layout.problem.symbolized), len(layout.problem.doubles)
    doubles = "One is a second entry for a place." if twins == 1 else f"{twins:,} are second entries for a place."
    return " ".join([f"Symbols name {count:,} more."] * bool(count) + [doubles] * bool(twins))
