"""Checked against PROJ and geodesics, which the product's own plane does not pass through."""

import re

import numpy as np
import pyproj
import pytest

import labeling
from labeling.drawing.scene import Shape, Text
from labeling.model.view import View
from tests.builders import make_places
from tests.labeling.basemaps.looking import Look, layer

TOWNS = {"London": (-0.13, 51.51), "Truro": (-5.05, 50.26), "Wick": (-3.09, 58.44), "Cromer": (1.3, 52.93)}
PLACES = make_places([(name, "town", *at) for name, at in TOWNS.items()])
PROJECTIONS = ["mercator", "equal-earth", "local", "EPSG:27700", "EPSG:3035", "EPSG:4326", "ESRI:54030"]


@pytest.mark.parametrize(
    ("projection", "crs"), [("mercator", "EPSG:3857"), ("equal-earth", "EPSG:8857"), ("EPSG:27700", "EPSG:27700")]
)
def test_the_page_is_the_system_scaled_and_shifted(projection, crs):
    points = {label.name: label.point for label in labeling.label(PLACES, projection=projection).labels}
    transformer = pyproj.Transformer.from_crs(4326, crs, always_xy=True)
    page = np.array([complex(x, -y) for x, y in (points[name] for name in TOWNS)])
    plane = np.array([complex(*transformer.transform(*at)) for at in TOWNS.values()])
    ratios = (page[1:] - page[0]) / (plane[1:] - plane[0])
    assert ratios == pytest.approx([abs(ratios[0])] * 3, rel=0.003)


@pytest.mark.parametrize("projection", PROJECTIONS)
def test_the_scale_bar_is_true_at_the_middle(projection):
    layout = labeling.label(PLACES, projection=projection)
    items = layer(layout, "scale bar").items
    pixels = np.ptp(next(item for item in items if isinstance(item, Shape)).points[:, 0])
    km = float(re.match(r"\d+", next(item.text for item in items if isinstance(item, Text)))[0])
    x, y = middle = layout.problem.page.frame.middle
    ends = layout.problem.view.to_degrees([(x - pixels / 2, y), (x + pixels / 2, y)], middle)
    assert pyproj.Geod(ellps="WGS84").inv(*ends.ravel())[2] == pytest.approx(1000 * km, rel=0.005)


@pytest.mark.parametrize("projection", PROJECTIONS)
def test_a_pan_brings_what_was_under_the_pointer_to_the_middle(projection):
    view = labeling.label(PLACES, projection=projection).problem.view
    moved = View.from_plane(*np.add(view.center, np.array([90, -40]) / view.scale), view.scale, view.projection)
    assert (moved.lon, moved.lat) == pytest.approx(tuple(view.to_degrees([(90, -40)], (0, 0))[0]))
    assert np.subtract(moved.center, view.center) * view.scale == pytest.approx([90, -40])


@pytest.mark.parametrize("name", ["flat", "EPSG:0", "EPSG:4978", "+proj=longlat +nadgrids=own.gsb", 27.5])
def test_a_wrong_projection_is_refused(name):
    with pytest.raises(labeling.InputError):
        labeling.label(PLACES, projection=name)


def test_a_system_for_the_other_side_of_the_world_is_warned_of():
    fiji = make_places([("Suva", "town", 178.4, -18.1), ("Labasa", "town", 179.4, -16.4)])
    (warning,) = Look(labeling.label(fiji, projection="EPSG:27700")).warnings
    assert "has no ground in this part of the world" in warning
