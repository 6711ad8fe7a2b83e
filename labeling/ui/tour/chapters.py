"""The chapters in their order, each with its figure for the example or for the user's edit of it."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

from labeling.drawing.palette import COLORS
from labeling.errors import InputError
from labeling.ui.tour import board, cover, greedy, hardness, lens, playground, table
from labeling.ui.tour.board import Board
from labeling.ui.tour.figure import Figure, Slide


class Chapter(NamedTuple):
    tab: str
    title: str
    idea: str
    claim: str
    """What the paper defines or proves."""
    invitation: str
    figure: Callable[[Any], Figure]
    example: Board | hardness.Question | None = None


CHAPTERS = {
    "problem": Chapter(
        "Problem",
        "Not every label fits",
        "A map has room for only some of its labels. Choosing by importance alone can fill it with one kind of place, "
        "when a visitor wants to see a little of everything.",
        "The tour follows Bhore, Haunert, Klute, Li and Nöllenburg, Balanced Independent and Dominating Sets on "
        "Colored Interval Graphs (arXiv 2003.05289).",
        "Next, or the → key, goes on.",
        lens.make_problem_figure,
    ),
    "unrolling": Chapter(
        "Unrolling",
        "The frame is a line",
        "Labels stand on the frame, so their conflicts have only one dimension. Each label is an interval, and its "
        "category is a color.",
        "f-BIS: given n intervals in k colors, choose exactly f of each color so that no two meet.",
        "Point at an interval to see its label, or at a label to see its interval.",
        lens.make_unrolling_figure,
    ),
    "table": Chapter(
        "Dynamic program",
        "Remember only the counts",
        "Go through the intervals by right end. Of a set chosen so far, all that matters is how many it has of each "
        "color, and there are only (f+1)^k such counts.",
        "Theorem: f-BIS can be solved in $O(n log n + k (f+1)^k n)$ time.",
        "Point at a mark to see its set. Then drag B6 onto A5, and the goal is never reached.",
        table.make_figure,
        table.EXAMPLE,
    ),
    "greedy": Chapter(
        "Greedy",
        "Greedy gets half",
        "If not every color can appear, ask for as many as possible (1-MCIS). One sweep takes each interval that is "
        "free and has a new color.",
        "Theorem (Spieksma, for job interval scheduling): in $O(n log n)$ time, the sweep finds at least half as many "
        "colors as the best set has. Spieksma also proved the problem APX-hard: unless P = NP, no fast method comes "
        "arbitrarily close.",
        "Try to make it do worse than half.",
        greedy.make_figure,
        greedy.EXAMPLE,
    ),
    "cover": Chapter(
        "Vertex cover",
        "Guess only where it clashes",
        "If a few intervals cause all the overlaps, try every subset of those. All other intervals that still fit "
        "come for free. This works on any graph.",
        "Theorem: f-BIS can be solved in $O(2^τ n)$ time, where τ is the size of a smallest vertex cover.",
        "Add overlaps: each further vertex in the cover doubles the subsets.",
        cover.make_figure,
        cover.EXAMPLE,
    ),
    "hardness": Chapter(
        "Hardness",
        "Balance is NP-complete",
        "Both exact algorithms are exponential in something, and for good reason: colored intervals can spell out a "
        "formula of 3SAT.",
        "Theorem: f-BIS is NP-complete, even for $f = 1$ and intervals of one length. Spieksma and Crama showed this "
        "for job interval scheduling, and the paper proves it independently.",
        "Edit the formula. The two clauses 1 and -1 make an unsatisfiable one.",
        hardness.make_independent_figure,
        hardness.INDEPENDENT_EXAMPLE,
    ),
    "dominating": Chapter(
        "Dominating set",
        "Standing for the rest is hard too",
        "The paper's second problem, f-BDS, asks for representatives: exactly f intervals of each color, such that "
        "every other interval meets one of them. They may meet each other.",
        "Theorem: f-BDS is NP-complete, even for $f = 1$ and intervals of one length.",
        "Edit the formula. All four clauses on two variables make an unsatisfiable one.",
        hardness.make_dominating_figure,
        hardness.DOMINATING_EXAMPLE,
    ),
    "playground": Chapter(
        "Your turn",
        "Every method, on your intervals",
        "Here the intervals have weights, as places have an importance. Each row is one method's answer.",
        "dp and vertex-cover are the paper's algorithms, and greedy is Spieksma's. Weights and the method fair, which "
        "the maps use, are this project's additions.",
        "Point at a row to see its answer. Can you make balanced impossible?",
        playground.make_figure,
        playground.EXAMPLE,
    ),
}

_RULES = {
    "cells": board.CELLS,
    "letters": board.LETTERS,
    "maxBars": board.MAX_BARS,
    "maxF": board.MAX_F,
    "maxWeight": board.MAX_WEIGHT,
    "colors": COLORS,
}


def describe_tour(edits: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    """Return all that static/tour.js shows. `edits` has what the user made of each example, by its chapter's key."""
    chapters = []
    for key, chapter in CHAPTERS.items():
        instance = chapter.example
        if instance is not None and key in edits:
            with suppress(InputError):  # What an older version left in the browser gives way to the example.
                instance = instance.from_edit(edits[key])
        chapters.append(_describe_chapter(key, instance))
    return {"chapters": chapters, "lens": lens.drawing(), "rules": _RULES}


@lru_cache(maxsize=64)
def _describe_chapter(key: str, instance: Board | hardness.Question | None) -> dict[str, Any]:
    *texts, figure, example = CHAPTERS[key]
    if isinstance(instance, Board) and not instance.bars:
        steps, drawing = Figure([Slide("There are no intervals. Add one.")], {})
    else:
        steps, drawing = figure(instance)
    return {
        "key": key,
        **dict(zip(Chapter._fields, texts, strict=False)),
        "edited": instance != example,
        "steps": [step._asdict() for step in steps],
        **(instance.drawing() if isinstance(instance, Board) else {}),
        **drawing,
    }
