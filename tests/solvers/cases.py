"""Seeded random cases, rich in ties, duplicates, touching ends and weights of either sign."""

from itertools import combinations

import numpy as np

from solvers import Graph, Intervals
from tests.solvers.brute_force import Case

TAKE_F = ("fair", "balanced", "dp", "vertex-cover", "dominating")


def random_weights(rng, size):
    kinds = [
        np.ones(size),
        rng.integers(-3, 6, size),
        rng.integers(1, 1000, size),
        rng.integers(0, 8, size) * 0.35,
        rng.normal(1, 2, size),
        np.floor(rng.pareto(0.8, size).clip(max=1e4) * 100),
    ]
    return kinds[rng.integers(len(kinds))]


def small_case(seed, method, largest=13):
    rng = np.random.default_rng(seed)
    size = rng.integers(largest + 1)
    scale = rng.choice([1, 0.1])
    start = rng.integers(-3, rng.choice([6, 14, 30]), size)
    end = start + rng.integers(0, rng.choice([2, 5, 9]), size)
    color = rng.choice(list("abcd")[: rng.integers(1, 5)], size)
    return with_options(rng, Intervals(start * scale, end * scale, color, random_weights(rng, size)), method)


def small_graph_case(seed, method, largest=10):
    rng = np.random.default_rng(seed)
    size, density = rng.integers(largest + 1), rng.uniform(0.05, 0.6)
    edges = [pair for pair in combinations(range(size), 2) if rng.random() < density]
    graph = Graph(rng.integers(0, rng.integers(1, 4), size), edges, random_weights(rng, size))
    return with_options(rng, graph, method)


def with_options(rng, instance, method, largest_f=2, largest_total=7):
    case = Case(instance)
    if method in TAKE_F and rng.random() < 0.5:
        case.f = int(rng.integers(largest_f + 1))
        if rng.random() < 0.5:
            named = [color for color in instance.colors if method != "fair" or rng.random() < 0.7]
            case.f = {color: int(rng.integers(largest_f + 1)) for color in named}
    if rng.random() < 0.4:
        case.total = int(rng.integers(largest_total + 1))
    if rng.random() < 0.4:
        case.required = random_groups(rng, case)
    return case


def random_groups(rng, case):
    free = rng.permutation(len(case.instance)).tolist()
    groups = []
    while free and len(groups) < rng.integers(1, 4):
        group = [free.pop()]
        for index in free:
            same_color = case.instance.color[index] == case.instance.color[group[0]]
            if same_color and len(group) < 3 and all(case.adjacent(index, member) for member in group):
                group.append(index)
        free = [index for index in free if index not in group]
        groups.append(group)
    return groups
