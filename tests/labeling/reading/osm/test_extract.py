import numpy as np
import osmium
import pytest
import shapely

from labeling.errors import InputError
from labeling.reading import read_places
from labeling.reading.osm.basemap import build_basemap, build_sea
from labeling.reading.osm.download import list_visitor_places
from labeling.reading.osm.elements import Element, build_lines, find_position
from labeling.reading.osm.pbf import read_pbf

BOX = (0, 0, 1, 1)
SQUARE = [(0.1, 0.1), (0.3, 0.1), (0.3, 0.3), (0.1, 0.3), (0.1, 0.1)]


def way(points, **tags):
    return Element("w1", tags, None, [np.array(points, dtype=float)], points[0] == points[-1])


@pytest.fixture
def extract(tmp_path):
    """A café, a park whose ring is two ways, and a street with a node outside the file."""
    path = tmp_path / "town.osm.pbf"
    header = osmium.io.Header()
    header.add_box(osmium.osm.Box(*BOX))
    new = osmium.osm.mutable
    with osmium.SimpleWriter(str(path), header=header) as writer:
        for number, point in enumerate(SQUARE[:4], 1):
            writer.add_node(new.Node(id=number, location=point))
        writer.add_node(new.Node(id=5, location=(0.5, 0.6), tags={"amenity": "cafe", "name": "Кофе"}))
        writer.add_way(new.Way(id=1, nodes=[1, 2, 3]))
        writer.add_way(new.Way(id=2, nodes=[1, 4, 3]))
        writer.add_way(new.Way(id=3, nodes=[1, 2, 99], tags={"highway": "residential", "name": "Main"}))
        park = {"type": "multipolygon", "leisure": "park", "name": "Green"}
        writer.add_relation(new.Relation(id=1, members=[("w", 1, "outer"), ("w", 2, "outer")], tags=park))
    return path


def test_an_extract_gives_places_and_a_basemap(extract):
    elements, bounds = read_pbf(extract)
    assert bounds == BOX
    cafe, park = list_visitor_places(elements, within=bounds)
    assert (cafe[:3], park[:3]) == (("n5", "Кофе", "Café"), ("r1", "Green", "Park"))
    assert [*cafe[3:5], *park[3:5]] == pytest.approx([0.5, 0.6, 0.2, 0.2])
    layers = build_basemap(elements, bounds).layers
    assert set(layers) == {"park", "street"}
    assert (layers["park"][0].area, layers["street"][0].length) == pytest.approx((0.04, 0.2))


def test_a_cut_file_is_explained(extract):
    extract.write_bytes(extract.read_bytes()[:-20])
    with pytest.raises(InputError, match="cut short"):
        read_pbf(extract)


def test_a_place_lies_inside_its_horseshoe_outline():
    outline = [(0, 0), (3, 0), (3, 3), (2, 3), (2, 1), (1, 1), (1, 3), (0, 3), (0, 0)]
    assert shapely.contains_xy(shapely.Polygon(outline), *find_position(way(outline)))


def test_a_street_is_not_drawn_across_missing_nodes():
    street = way([(0, 0), (1, 0), (np.nan, np.nan), (5, 0), (7, 0)])
    assert [line.length for line in build_lines(street)] == [1, 2]


@pytest.mark.parametrize(
    ("tags", "layers"),
    [
        ({"building": "yes"}, ["building"]),
        ({"building": "yes", "location": "underground"}, []),
        ({"highway": "primary"}, ["main_street"]),
        ({"highway": "primary", "tunnel": "yes"}, []),
        ({"highway": "footway"}, ["path"]),
        ({"highway": "footway", "footway": "sidewalk"}, []),
        ({"natural": "water", "layer": "-1"}, ["water"]),
    ],
)
def test_the_basemap_shows_what_is_seen_from_the_street(tags, layers):
    assert list(build_basemap([way(SQUARE, **tags)], BOX).layers) == layers


@pytest.mark.parametrize(
    ("coast", "area"),
    [
        pytest.param([(-1, 0.3), (2, 0.3)], 0.3, id="eastwards, so water to the south"),
        pytest.param([(2, 0.3), (-1, 0.3)], 0.7, id="westwards"),
        pytest.param([(0.02, 0.3), (0.98, 0.3)], 0.3, id="cut just short of the edges"),
        pytest.param([(-1, 0.3), (0.5, 0.3)], 0, id="ends inland"),
        pytest.param(SQUARE, 0.96, id="island"),
    ],
)
def test_the_sea_is_right_of_the_coast(coast, area):
    assert sum(part.area for part in build_sea([shapely.LineString(coast)], BOX)) == pytest.approx(area)


def test_a_sight_is_one_place_and_a_name_needs_a_letter(tmp_path):
    sight, cafe = '<tag k="tourism" v="attraction"/>', '<tag k="amenity" v="cafe"/>'
    nodes = [
        ("Old Stone Bridge", 0, sight + '<tag k="wikidata" v="Q1"/>'),
        ("Old Bridge", 0.0005, sight),
        ("Old Stone Bridge (lower deck)", 0.0003, sight),
        ("Old Bridge", 0.01, sight),
        ("Bean", 0.0001, cafe),
        ("Bean", 0.0002, cafe),
        ("..", 0.0004, cafe),
    ]
    text = "".join(
        f'<node id="{key}" lon="5" lat="{50 + north}"><tag k="name" v="{name}"/>{tags}</node>'
        for key, (name, north, tags) in enumerate(nodes, 1)
    )
    (path := tmp_path / "town.osm").write_text(f'<osm version="0.6">{text}</osm>')
    fetched = list_visitor_places(read_pbf(path)[0], within=(4, 49, 6, 51))
    assert [place.id for place in fetched] == list(read_places(path).ids) == ["n1", "n4", "n5", "n6"]
    assert len(read_places(path, rules=4)) == 7
    assert len(read_places(path, repeats="keep")) == 6
