"""The greedy sweep beside the optimum, and why it never gets less than half."""

from labeling.ui.tour.board import Board
from labeling.ui.tour.figure import Figure, Slide, count_noun
from solvers import solve
from solvers.greedy import sweep

EXAMPLE = Board.of(("A", 0, 3), ("B", 2, 6), ("A", 8, 10), ("C", 12, 15), ("D", 14, 18), ("C", 20, 23))

_OUTCOMES = {
    "chosen": "{name} is free and {color} is a new color: take it.",
    "overlaps": "{name} overlaps {last}: skip it.",
    "color taken": "{name} is free, but {color} is already there: skip it.",
}


def make_figure(board: Board) -> Figure:
    taken: list[int] = []
    skipped: list[int] = []
    steps = [Slide("Visit the intervals in the order in which they end.")]
    for index, outcome in sweep(board.intervals):
        text = _OUTCOMES[outcome].format(
            name=board.name(index), color=board.bars[index].color, last=board.names(taken[-1:])
        )
        (taken if outcome == "chosen" else skipped).append(index)
        steps.append(Slide(text, chosen=[*taken], faded=[*skipped], ringed=[index], lines=[index], show=False))
    best = solve(board.intervals, "colorful").chosen
    score = f"Greedy has {count_noun(len(taken), 'color')}"
    if len(best) == len(taken):
        steps.append(Slide(f"{score}, and no set has more.", chosen=taken, faded=skipped, show=True))
        return Figure(steps, {"taken": taken, "best": best})
    half = ": only half" if len(best) == 2 * len(taken) else ""
    colors = {board.bars[index].color for index in taken}
    missed = [index for index in best if board.bars[index].color not in colors]
    blamed = [
        index
        for index in taken
        if any(board.bars[at].start <= board.bars[index].end <= board.bars[at].end for at in missed)
    ]
    why = (
        f"It is never below half. The best set's intervals of a missed color ({board.names(missed)}) each contain the "
        "right end of one that greedy took, and no two contain the same. So it misses no more colors than it has."
    )
    steps += [
        Slide(f"{score} of a possible {len(best)}{half}.", chosen=best, faded=board.others(best), show=True),
        Slide(why, chosen=taken, ringed=missed, faded=board.others([*taken, *missed]), lines=blamed, show=True),
    ]
    return Figure(steps, {"taken": taken, "best": best})
