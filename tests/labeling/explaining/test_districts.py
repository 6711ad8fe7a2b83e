"""The mix across the map."""

import json
from collections import Counter

import pytest
import shapely

from labeling import label
from labeling.drawing.charts import draw_districts
from labeling.explaining.districts import divide_by_grid, divide_by_polygons
from labeling.reading.overlays import embed_shapes
from tests.builders import make_places
from tests.labeling.explaining.town import TOWN

ROWS = [
    (f"{kind} {n}", kind, lon + n / 1000, 50 + n / 500, n)
    for kind, lon in (("bar", 10), ("zoo", 10.02))
    for n in range(1, 6)
]
AREAS = [
    ("Old town", shapely.box(9.9, 49.9, 10.01, 50.1)),
    ("Isles", shapely.MultiPolygon([shapely.box(10.02, 50, 10.03, 50.003), shapely.box(10.02, 50.009, 10.03, 50.02)])),
    ("Empty", shapely.box(11, 51, 12, 52)),
]


@pytest.mark.parametrize("is_upload", [False, True])
def test_districts_have_their_names_and_counts(tmp_path, is_upload):
    features = [
        {"type": "Feature", "properties": {"name": name}, "geometry": shape.__geo_interface__} for name, shape in AREAS
    ]
    (path := tmp_path / "areas.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    overlay = embed_shapes({path.name: path.read_bytes()}) if is_upload else path
    layout = label(make_places(ROWS), f=3, overlay=[overlay], bbox=(9.99, 49.99, 10.04, 50.02))
    districts = divide_by_polygons(layout)
    assert [(each.name, each.places, each.labels) for each in districts] == [
        ("Old town", [5, 0], [3, 0]),
        ("Isles", [0, 2], [0, 1]),
        ("Elsewhere", [0, 3], [0, 2]),
    ]
    assert draw_districts(layout, districts).texts[0].text == "Lopsided: Old town (3 of 3 labels are Bar)."


@pytest.mark.parametrize("frame", ["rectangle", "circle"])
def test_each_label_counts_in_the_square_that_it_lies_in(frame):
    layout = label(TOWN, labels=20, frame=frame)
    squares = divide_by_grid(layout)
    assert sum(sum(each.places) for each in squares) == sum(layout.problem.in_view.values())
    for square in squares:
        inside = Counter(each.category for each in layout.labels if square.outline.contains(shapely.Point(each.point)))
        assert square.labels == [inside[name] for name in layout.counts]
    assert divide_by_polygons(layout) == []
