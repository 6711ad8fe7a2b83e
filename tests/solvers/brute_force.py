"""The definitions of the methods, applied to every subset. Shares no code with the solvers."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations

from solvers import Graph, Intervals, solve


@dataclass
class Case:
    """An instance with the options of one call."""

    instance: Intervals | Graph
    f: int | dict | None = None
    total: int | None = None
    required: list = field(default_factory=list)

    def solve(self, method, **options):
        return solve(self.instance, method, f=self.f, total=self.total, required=self.required, **options)

    @cached_property
    def colors(self):
        return set(self.instance.color)

    @cached_property
    def neighbors(self):
        everything = range(len(self.instance))
        return [{other for other in everything if self.adjacent(one, other)} for one in everything]

    def counts(self, subset):
        found = [self.instance.color[index] for index in subset]
        return {color: found.count(color) for color in self.colors}

    def weight(self, subset):
        return sum(self.instance.weight[index] for index in subset)

    def f_of(self, color):
        return self.f.get(color) if isinstance(self.f, dict) else self.f

    def adjacent(self, one, other):
        instance = self.instance
        if isinstance(instance, Graph):
            return sorted((one, other)) in instance.edges.tolist()
        return instance.start[one] <= instance.end[other] and instance.start[other] <= instance.end[one]

    def is_independent(self, subset):
        return not any(other in self.neighbors[one] for one, other in combinations(subset, 2))

    def is_dominating(self, subset):
        return not any(around.isdisjoint(subset) for around in self.neighbors)

    def obeys_options(self, subset):
        fits = self.total is None or len(subset) <= self.total
        return fits and all(set(group) & set(subset) for group in self.required)

    def is_balanced(self, subset):
        counts = self.counts(subset)
        if self.f is None:
            return len(set(counts.values())) <= 1
        return all(count == self.f_of(color) for color, count in counts.items())

    def is_within_caps(self, subset):
        counts = {} if self.f is None else self.counts(subset)
        return all(self.f_of(color) is None or count <= self.f_of(color) for color, count in counts.items())


def score(case, method, subset):
    """What the method maximizes, as (counts, weight); None if the subset is not allowed."""
    if not case.obeys_options(subset):
        return None
    if method == "dominating":
        return (-len(subset), case.weight(subset)) if case.is_dominating(subset) and case.is_balanced(subset) else None
    if not case.is_independent(subset):
        return None
    weight = case.weight(subset)
    match method:
        case "fair":
            return (sorted(case.counts(subset).values()), weight) if case.is_within_caps(subset) else None
        case "balanced" | "dp" | "vertex-cover":
            return (len(subset), weight) if case.is_balanced(subset) else None
        case "colorful" | "greedy":
            return (len(subset), weight) if max(case.counts(subset).values(), default=0) <= 1 else None
        case "max-weight" | "priority":
            return (0, weight)


def subsets(case, *, independent):
    found = [()]
    for index in range(len(case.instance)):
        found += [(*subset, index) for subset in found if not independent or case.neighbors[index].isdisjoint(subset)]
    return found


def best_score(case, method):
    scores = (score(case, method, subset) for subset in subsets(case, independent=method != "dominating"))
    return max((found for found in scores if found is not None), default=None)
