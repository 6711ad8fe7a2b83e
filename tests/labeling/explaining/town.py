"""A town in which importance and balance pull apart, and the ways to label it."""

import pytest

from tests.builders import make_places, scattered

TOWN = make_places(scattered({"shop": 60, "cafe": 30, "zoo": 3}, weights={"shop": 4, "cafe": 2}))
_WAYS = {
    "fan": {},
    "circle": {"frame": "circle"},
    "elbow": {"leaders": "elbow"},
    "straight": {"leaders": "straight"},
    "map": {"placement": "map"},
    "key": {"placement": "key"},
}
every_way = pytest.mark.parametrize("way", _WAYS.values(), ids=_WAYS)
