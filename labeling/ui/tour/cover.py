"""The vertex cover: trying each of its subsets until one leads to a balanced set."""

from labeling.ui.tour.board import Board
from labeling.ui.tour.figure import Figure, Slide, count_noun, join_words
from solvers import solve
from solvers.cover import cover_intervals
from solvers.steps import Trial, conflicts, cover_trials

EXAMPLE = Board.of(
    ("A", 0, 2), ("B", 1, 7), ("A", 4, 6), ("A", 7, 10), ("B", 12, 14), ("A", 16, 19), ("B", 18, 23), f=2
)

_MAX_COVER = 5


def make_figure(board: Board) -> Figure:
    cover, edges = cover_intervals(board.intervals).tolist(), conflicts(board.intervals)
    about = f"A smallest set that touches every edge is {board.names(cover)}, so τ = {len(cover)}."
    steps = [
        Slide(f"Make each interval a vertex, and join two that overlap: {count_noun(len(edges), 'edge')}."),
        Slide(f"{about} The others never overlap, so only the cover needs guessing.", ringed=cover, show=0),
    ]
    trials = []
    if len(cover) <= _MAX_COVER:
        for trial in cover_trials(board.intervals, board.f):
            trials.append(trial)
            steps.append(_make_slide(board, trial)._replace(show=len(trials)))
            if trial.balanced is not None:
                break
    solution = solve(board.intervals, "vertex-cover", f=board.f)
    if not trials:
        effort = f"Its {2 ** len(cover):,} subsets are too many to list"
    else:
        effort = f"That took {len(trials)} of 2^τ = {count_noun(2 ** len(cover), 'subset')}"
    if solution.status == "optimal":
        chosen = (trials[-1].balanced if trials else None) or solution.chosen
        text = f"{effort}. The answer is {board.names(chosen)}: {board.f} of each color."
        steps.append(Slide(text, chosen=chosen, faded=board.others(chosen), show=len(trials)))
    else:
        steps.append(Slide(f"{effort}. None works, so no set has {board.f} of each color.", show=len(trials)))
    rows = [
        {
            "part": board.names(trial.part),
            "set": trial.independent or trial.part,
            "counts": None if trial.independent is None else board.counts(trial.independent),
        }
        for trial in trials
    ]
    return Figure(steps, {"cover": cover, "edges": edges, "trials": rows})


def _make_slide(board: Board, trial: Trial) -> Slide:
    guess = f"Take {board.names(trial.part)} from the cover"
    if trial.independent is None:
        return Slide(f"{guess}? They overlap.", ringed=trial.part, faded=board.others(trial.part))
    counts = zip(board.letters, board.counts(trial.independent), strict=True)
    short = [letter for letter, count in counts if count < board.f]
    outcome = f"too few of {join_words(short)}" if short else "enough of each"
    return Slide(
        f"{guess}, and all outside it that still fit: {outcome}.",
        chosen=trial.independent,
        ringed=trial.part,
        faded=board.others(trial.independent),
    )
