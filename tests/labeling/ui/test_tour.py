"""The tour's examples show what its words say, and any edit gets an answer."""

import json
from itertools import combinations

import numpy as np
import pytest
from shapely import box

from labeling.ui.tour.board import CELLS, LETTERS, MAX_BARS, MAX_F
from labeling.ui.tour.chapters import CHAPTERS, describe_tour
from solvers import METHODS

BOARDS = ("table", "greedy", "cover", "playground")


def chapter(key, edit=None):
    shown = json.loads(json.dumps(describe_tour({} if edit is None else {key: edit})))
    return next(chapter for chapter in shown["chapters"] if chapter["key"] == key)


def board(*bars, f=1):
    return {"bars": [{"color": c, "start": start, "end": end, "weight": 1} for c, start, end in bars], "f": f}


def meet(one, other):
    return one["start"] <= other["end"] and other["start"] <= one["end"]


def colors(shown, indices):
    return sorted(shown["bars"][index]["color"] for index in indices)


def test_the_opening_map_is_lopsided_until_it_is_balanced():
    lens = describe_tour({})["lens"]
    blind, balanced = (
        [
            sum(lens["candidates"][index]["color"] == color for index in lens["labeled"][name])
            for color in lens["key"].values()
        ]
        for name in ("blind", "balanced")
    )
    assert max(blind) >= 2 * min(blind)
    assert min(balanced) == max(balanced) > min(blind)
    assert f"{blind[0]} cafés" in chapter("problem")["steps"][1]["text"]
    assert 15 <= len(lens["candidates"]) <= 35


def test_labels_that_overlap_on_the_map_have_intervals_that_meet():
    pairs = combinations(describe_tour({})["lens"]["candidates"], 2)
    overlapping = [pair for pair in pairs if box(*pair[0]["box"]).intersects(box(*pair[1]["box"]))]
    assert len(overlapping) > 5
    assert all(meet(*pair) for pair in overlapping)


def test_the_table_reaches_its_goal_until_the_suggested_edit():
    shown = chapter("table")
    assert [column["sets"][-1] is not None for column in shown["columns"]] == [False] * 6 + [True]
    assert sorted(shown["columns"][-1]["sets"][-1]) == shown["steps"][-1]["chosen"]
    assert colors(shown, shown["steps"][-1]["chosen"]) == list("AABB")
    named = {bar["name"]: bar for bar in shown["bars"]}
    named["B6"] |= {"start": named["A5"]["start"], "end": named["A5"]["end"]}
    assert "lacks (2,\N{NO-BREAK SPACE}2)" in chapter("table", shown)["steps"][-1]["text"]


def test_the_table_counts_in_the_order_of_the_letters():
    shown = chapter("table", board(("B", 0, 1), ("A", 0, 5)))
    reached = [vector for vector, members in zip(shown["vectors"], shown["columns"][1]["sets"], strict=True) if members]
    assert (shown["letters"], reached) == (["A", "B"], ["(0,\N{NO-BREAK SPACE}1)"])


def test_greedy_gets_exactly_half_and_each_missed_color_is_charged_to_a_right_end():
    shown = chapter("greedy")
    assert (len(shown["taken"]), colors(shown, shown["best"])) == (2, list("ABCD"))
    assert "only half" in shown["steps"][-2]["text"]
    why, bars = shown["steps"][-1], shown["bars"]
    assert colors(shown, why["ringed"]) == ["B", "D"]
    for missed, taken in zip(why["ringed"], why["lines"], strict=True):
        assert bars[missed]["start"] <= bars[taken]["end"] <= bars[missed]["end"]


def test_the_cover_touches_every_edge_and_its_first_guesses_fail():
    shown = chapter("cover")
    assert all(set(edge) & set(shown["cover"]) for edge in shown["edges"])
    assert [min(trial["counts"]) >= shown["f"] for trial in shown["trials"]] == [False, False, True]
    assert colors(shown, shown["steps"][-1]["chosen"]) == list("AABB")


def test_drawings_that_would_be_too_large_give_way_to_the_answer():
    apart = board(*((LETTERS[n % 6], 2 * n, 2 * n) for n in range(12)), f=2)
    (step,) = chapter("table", apart)["steps"]
    assert ("729 rows" in step["text"], len(step["chosen"])) == (True, 12)
    heap = chapter("cover", board(*[("A", 0, 3)] * 8))["steps"][-1]
    assert ("128 subsets" in heap["text"], len(heap["chosen"])) == (True, 1)


@pytest.mark.parametrize(("key", "unsatisfiable"), [("hardness", "1\n-1"), ("dominating", "1 2\n1 -2\n-1 2\n-1 -2")])
def test_the_reductions_follow_the_formula(key, unsatisfiable):
    shown = chapter(key)
    true = set(shown["steps"][-1]["show"])
    assert [bool(true & set(clause["literals"])) for clause in shown["clauses"]] == [True] * 4
    assert not any(-literal in true for literal in true)
    for formula, words in ((unsatisfiable, "unsatisfiable"), ("one", "is not a clause"), ("1\n1\n1\n1", "x1 ")):
        assert words in chapter(key, {"formula": formula})["steps"][-1]["text"]


def test_the_dominating_set_is_explained_on_the_first_variable_before_it_is_solved():
    shown = chapter("dominating")
    pieces = {piece["index"]: piece for gadget in shown["gadgets"] for piece in gadget}
    _, hubs, twins, _, spent, *_ = shown["steps"]

    def names(indices):
        return sorted(pieces[index]["name"] for index in indices)

    assert (names(hubs["ringed"]), len({pieces[index]["color"] for index in hubs["ringed"]})) == (["x1", "¬x1"], 1)
    assert names(twins["ringed"]) == ["C1: x1", "C2: x1", "x1 in C1", "x1 in C2"]
    assert names(spent["chosen"]) == ["C1: x1", "C2: x1", "x1", "¬x1 in C3", "¬x1 in C4"]
    assert len({pieces[index]["color"] for index in spent["chosen"]}) == 5
    assert {"C3: ¬x1", "C4: ¬x1"} <= set(names(spent["faded"]))


def test_the_methods_differ_on_the_last_example():
    answers = {row["method"]: row for row in chapter("playground")["methods"]}
    assert tuple(answers) == METHODS
    assert answers["max-weight"]["weight"] > answers["priority"]["weight"] > answers["fair"]["weight"]
    assert min(answers["fair"]["counts"]) > min(answers["max-weight"]["counts"])


@pytest.mark.parametrize("seed", range(20))
def test_on_any_board_every_chosen_set_is_independent_and_the_exact_methods_agree(seed):
    rng = np.random.default_rng(seed)
    starts, letters = rng.integers(0, CELLS - 4, rng.integers(1, MAX_BARS + 1)), LETTERS[: rng.integers(1, 7)]
    bars = [(str(rng.choice(list(letters))), int(start), int(start + rng.integers(4))) for start in starts]
    edit = board(*bars, f=int(rng.choice([1, 1, 2, MAX_F])))
    table, greedy, cover, playground = (chapter(key, edit) for key in BOARDS)
    dominating = playground["steps"].pop(METHODS.index("dominating"))
    for step in (step for shown in (table, greedy, cover, playground) for step in shown["steps"]):
        assert not any(meet(edit["bars"][a], edit["bars"][b]) for a, b in combinations(step["chosen"], 2))
    assert len(dominating["chosen"]) in (0, edit["f"] * len(table["letters"]))
    balanced = playground["steps"][METHODS.index("balanced")]["chosen"]
    assert len(table["steps"][-1]["chosen"]) == len(cover["steps"][-1]["chosen"]) == len(balanced)
    assert 2 * len(greedy["taken"]) >= len(greedy["best"])


@pytest.mark.parametrize("key", BOARDS)
def test_an_empty_board_asks_for_an_interval(key):
    assert [step["text"] for step in chapter(key, board())["steps"]] == ["There are no intervals. Add one."]


@pytest.mark.parametrize("edit", [{}, {"bars": 3, "f": 1}, board(("Z", 0, 1)), board(("A", 5, 2)), board(f=99)])
def test_an_edit_that_cannot_be_read_gives_way_to_the_example(edit):
    assert [shown["edited"] for shown in describe_tour(dict.fromkeys(CHAPTERS, edit))["chapters"]] == [False] * len(
        CHAPTERS
    )
