"""Every method's answer for one board."""

from labeling.explaining.summary import describe_status
from labeling.ui.tour.board import Board
from labeling.ui.tour.figure import Figure, Slide
from solvers import METHODS, solve

EXAMPLE = Board.of(
    ("A", 0, 3, 5),
    ("B", 2, 6, 2),
    ("A", 5, 9, 6),
    ("C", 8, 12, 1),
    ("A", 11, 14, 5),
    ("B", 13, 17, 1),
    ("A", 14, 20, 8),
    ("A", 16, 18, 4),
    ("C", 20, 23, 2),
)

_AIMS = {
    "fair": "as even a mix as fits, and then the most weight",
    "balanced": "the heaviest set with exactly {f} of each color",
    "colorful": "as many colors as possible, one interval each",
    "dp": "any set with exactly {f} of each color",
    "vertex-cover": "the heaviest set with exactly {f} of each color",
    "greedy": "at least half of the possible colors, in one sweep",
    "dominating": "exactly {f} of each color, such that every other interval meets one of them",
    "max-weight": "the most weight, whatever the colors",
    "priority": "the heaviest intervals first, while they fit",
}
_FAILURES = {"infeasible": "proved impossible", "unknown": "out of time"}


def make_figure(board: Board) -> Figure:
    steps, rows = [], []
    for method in METHODS:
        aim = _AIMS[method]
        solution = solve(board.intervals, method, f=board.f if "{f}" in aim else None, time_limit=2)
        found, chosen = solution.status not in _FAILURES, solution.chosen
        status = _FAILURES.get(solution.status) or describe_status(solution.status)
        if found and method == "dp":  # Any balanced set is optimal for it, which would mislead beside the weights.
            status = "found; ignores weights"
        answer = f"It takes {board.names(chosen)}." if found else f"It finds none: {status}."
        text = f"{method} looks for {aim.format(f=board.f)}. {answer}"
        steps.append(Slide(text, chosen=chosen, faded=board.others(chosen) if found else ()))
        figures = {"counts": board.counts(chosen), "weight": solution.weight} if found else {}
        rows.append({"method": method, "set": chosen, "status": status, **figures})
    return Figure(steps, {"methods": rows})
