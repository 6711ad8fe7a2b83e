"""What the Intervals screen draws, for every kind of leader."""

import json
from itertools import combinations

import pytest

import labeling
from labeling.ui.screens.intervals import describe_chart

HELSINKI = labeling.read_places("sample:helsinki")


@pytest.mark.parametrize(
    "way", [{"leaders": "fan"}, {"leaders": "elbow"}, {"leaders": "straight"}, {"leaders": "fan", "frame": "circle"}]
)
def test_the_chosen_intervals_are_the_labels_and_no_line_hides_another(way):
    layout = labeling.label(HELSINKI, categories=["Hotel", "Museum", "Theatre"], labels=12, **way)
    drawn = json.loads(json.dumps(describe_chart(layout)))
    places, intervals = drawn["places"], drawn["intervals"]

    def meet(one, other):
        return one[1] < other[2] and other[1] < one[2]

    chosen = [intervals[index] for index in drawn["chosen"]]
    named = {places[place][0]: drawn["lanes"][places[place][2]]["name"] for place, *_ in chosen}
    assert named == {label.id: label.category for label in layout.labels}
    assert not any(meet(*pair) for pair in combinations(chosen, 2))
    for one, other in combinations(intervals, 2):
        assert not (meet(one, other) and (places[one[0]][2], one[3]) == (places[other[0]][2], other[3]))
    taken = [places[intervals[index][0]][2] for index, outcome in drawn["sweep"] if outcome == "chosen"]
    assert (sorted(taken), drawn["sweep"][-1][1]) == ([0, 1, 2], "chosen")
