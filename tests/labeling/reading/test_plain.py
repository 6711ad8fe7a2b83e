"""Positions that are not on the Earth."""

import pytest

from labeling.errors import AmbiguousInputError
from tests.labeling.reading.test_text_files import read

POINTS = [(0, 0), (5000.25, 120.75), (310.25, 7000.25)]
FORMS = {
    "name,x,y": "Room {n},{x},{y}",
    "name,left,top": "Room {n},{x:.2f},{y:.2f}",
    "": "R{n}\tRoom {n}\t{x:.2f}\t{y:.2f}",
    "name,position": 'Room {n},"[{x}, {y}]"',
    "name,shape": "Room {n},POINT ({x} {y})",
}


def written(header, points=POINTS):
    return "\n".join([header, *(FORMS[header].format(n=n, x=x, y=y) for n, (x, y) in enumerate(points))])


@pytest.mark.parametrize("header", FORMS)
def test_plain_positions_stay_as_they_are(header):
    places = read(written(header), crs="Plain")
    assert places.is_plain
    assert [(each.name, each.lon, each.lat) for each in places] == [(f"Room {n}", *xy) for n, xy in enumerate(POINTS)]


@pytest.mark.parametrize("header", FORMS)
def test_a_refusal_names_plain_first(header):
    with pytest.raises(AmbiguousInputError) as caught:
        read(written(header, POINTS[1:]))
    assert caught.value.message.remedies[0][1:] == ("crs", "plain")
    assert caught.value.choices[0] == "plain"


def test_a_small_picture_is_not_degrees_with_some_records_out_of_range():
    content = written("name,x,y", [(20 * n + 5, 14 * n + 5) for n in range(10)])
    with pytest.raises(AmbiguousInputError, match="--crs plain"):
        read(content)
    assert len(read(content, rules=2)) == 7


@pytest.mark.parametrize(
    ("points", "urgent"), [([(5, 80), (95, 3)], True), ([(170, 12), (-20, 3)], True), ([(139.7, 35.7)], False)]
)
def test_bare_axes_are_degrees_only_with_a_hint(points, urgent):
    reading = read(written("name,x,y", points)).reading
    assert "--crs plain" in reading.notes[-1]
    assert bool(reading.caveats) == urgent
    assert not read(written("name,x,y", points).replace("x,y", "lon,lat")).reading.notes


def test_any_two_columns_get_the_hint():
    assert "--crs plain" in read("gene,change,p\nabc,1.5,3\n", x="change", y="p").reading.caveats[0]


@pytest.mark.parametrize("cell", ["1,038", "1.038", "1 038", "1038,0"])
def test_pixels_may_have_their_thousands_grouped(cell):
    assert read(f"name;x;y\nA;455;1.125\nB;{cell};2\n", crs="plain")[1][3:5] == (1038, 2)


def test_only_the_very_same_plain_spot_is_a_repeat():
    places = read("name,x,y\nA,1e-9,0\nA,2e-9,0\nA,2e-9,0\nA,1e12,0\n", crs="plain")
    assert places.lon.tolist() == [1e-9, 2e-9, 1e12]
