"""A file's own tracks on an automatic page."""

from dataclasses import replace

import pytest
import shapely

from labeling.choosing.arrange import arrange
from labeling.drawing.scene import pieces
from labeling.drawing.whole_page import scene_of
from labeling.model.settings import Settings
from labeling.placement.problem import pose
from tests.builders import make_places

PLACES = make_places([("Inn", "a", 10, 50), ("Mill", "a", 10.1, 50.1)])
SPECK = shapely.LineString([(10.13, 50.05), (10.1301, 50.05)])


def draw(count, *, auto):
    routes = (SPECK, *(shapely.LineString([(10, 50 + n / 200), (10.1, 50 + n / 200)]) for n in range(count)))
    settings = Settings(placement="map", basemap="none", auto=auto)
    scene = scene_of(arrange(pose(replace(PLACES, routes=routes), settings)))
    return next(layer for layer in scene.map_layers if layer.name == "overlay").items[-1], scene.texts


def test_a_ruled_grid_is_left_out():
    ruled = [[(10, 50 + n / 50), (10.1, 50 + n / 50)] for n in range(5)]
    ruled += [[(10 + n / 50, 50), (10 + n / 50, 50.1)] for n in range(5)]
    places = replace(PLACES, routes=tuple(map(shapely.LineString, [*ruled, [(10, 50), (10.1, 50.1)]])))
    scene = scene_of(arrange(pose(places, Settings(placement="map", basemap="none", auto=True))))
    assert len(pieces(next(layer for layer in scene.map_layers if layer.name == "overlay").items[-1].points)) == 1


@pytest.mark.parametrize(("count", "entry"), [(2, "Route"), (20, "Path")])
def test_tracks_are_finer_and_listed_and_lose_their_specks(count, entry):
    (line, texts), (usual, usual_texts) = draw(count, auto=True), draw(count, auto=False)
    assert (len(pieces(line.points)), len(pieces(usual.points))) == (count, count + 1)
    assert line.stroke_width < usual.stroke_width
    assert {text.text for text in texts} - {text.text for text in usual_texts} == {entry}
