"""The dynamic program, filling its table a column at a time."""

from collections.abc import Iterable, Sequence
from itertools import product

from labeling.ui.tour.board import Board
from labeling.ui.tour.figure import Figure, Slide, count_noun, join_words
from solvers import solve
from solvers.steps import Column, list_dp_columns

EXAMPLE = Board.of(("A", 0, 3), ("B", 2, 6), ("A", 5, 9), ("B", 8, 13), ("A", 15, 18), ("B", 20, 23), f=2)

_MAX_ROWS = 81
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def make_figure(board: Board) -> Figure:
    rows = (board.f + 1) ** len(board.letters)
    if rows > _MAX_ROWS:
        growth = f"With {len(board.letters)} colors the table has {rows:,} rows, too many to draw: this is the (f+1)^k."
        verdict = _make_last_slide(board, None)
        return Figure([verdict._replace(text=f"{growth} {verdict.text}")], {})
    columns = list_dp_columns(board.intervals, board.f)
    vectors = sorted(product(range(board.f + 1), repeat=len(board.letters)), key=sum)
    sets = [{tuple(board.counts(members)): members for members in column.sets.values()} for column in columns]
    opening = (
        f"A row counts the intervals of {join_words(board.letters)}. Column Uᵢ marks the counts that the first i "
        f"intervals can reach without overlap. {_name_column(0)} has only the empty set."
    )
    steps = [Slide(opening, show=0), *(_make_slide(board, columns, number) for number in range(1, len(columns)))]
    table = {
        "vectors": list(map(_format_vector, vectors)),
        "columns": [
            {
                "title": _name_column(number),
                "interval": column.interval,
                "previous": column.previous,
                "sets": [sets[number].get(vector) for vector in vectors],
            }
            for number, column in enumerate(columns)
        ],
    }
    return Figure([*steps, _make_last_slide(board, len(columns))], table)


def _make_slide(board: Board, columns: Sequence[Column], number: int) -> Slide:
    index, previous, sets = columns[number]
    assert index is not None, "Only the first column has no interval."
    name, color = board.name(index), board.bars[index].color
    fits = f"{name} fits after {board.name(board.order[previous - 1])}" if previous else f"Nothing ends before {name}"
    new = [_format_vector(board.counts(sets[vector])) for vector in sets if vector not in columns[number - 1].sets]
    gain = join_words(new) if len(new) < 5 else count_noun(len(new), "row")
    full = any(vector[board.intervals.codes[index]] == board.f for vector in columns[previous].sets)
    room = f" that has fewer than {board.f}" if full else ""
    kept, extended = _name_column(number - 1), _name_column(previous)
    return Slide(
        f"{fits}. So keep {kept}, and add one {color} to each mark of {extended}{room}. New: {gain}.",
        ringed=[index],
        faded=board.order[number:],
        lines=[board.order[previous - 1]] if previous else [],
        show=number,
    )


def _make_last_slide(board: Board, show: int | None) -> Slide:
    solution, goal = solve(board.intervals, "dp", f=board.f), _format_vector([board.f] * len(board.letters))
    if solution.status != "optimal":
        return Slide(f"The last column lacks {goal}, which proves that no set has {board.f} of each color.", show=show)
    text = f"The last column has {goal}. Tracing it back gives {board.names(solution.chosen)}: {board.f} of each color."
    return Slide(text, chosen=solution.chosen, faded=board.others(solution.chosen), show=show)


def _name_column(number: int) -> str:
    return f"U{str(number).translate(_SUBSCRIPTS)}"


def _format_vector(counts: Iterable[int]) -> str:
    return f"({', '.join(map(str, counts))})".replace(" ", "\N{NO-BREAK SPACE}")
