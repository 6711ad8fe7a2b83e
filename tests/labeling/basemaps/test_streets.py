import socket

import pytest

import labeling
from labeling.basemaps.tiles import fetching
from labeling.cli import main
from tests.builders import in_a_ring, write_csv
from tests.labeling.basemaps.looking import Look, around, assert_shows_the_town, credit, drawn, map_of
from tests.labeling.basemaps.street_server import serving_streets
from tests.labeling.export.samples import export, export_with_warnings


@pytest.fixture(scope="module")
def running():
    with serving_streets() as streets:
        yield streets


@pytest.fixture
def server(running):
    running.asked()
    return running


def streets(server, path="openmaptiles", **options):
    return map_of(basemap="streets", streets_url=f"{server.url}/{path}", **options)


@pytest.mark.parametrize("schema", ["openmaptiles", "shortbread", "protomaps", "old-protomaps"])
def test_each_schema_gives_the_same_town(server, schema):
    layout = streets(server, schema)
    assert_shows_the_town(layout)
    schema_credit = " · © OpenMapTiles" * (schema == "openmaptiles")
    assert credit(layout) == f"© The town{schema_credit} · © OpenStreetMap contributors"


def test_tiles_are_found_by_a_template_too(server):
    template = "shortbread/{z}/{x}/{y}.pbf"
    assert_shows_the_town(streets(server, template))
    assert_shows_the_town(layout := map_of(basemap=f"{server.url}/{template}"))
    assert credit(layout) == "© OpenStreetMap contributors"


def test_streets_follow_the_projection(server):
    assert_shows_the_town(streets(server, projection="EPSG:25832"))


def test_streets_stay_vector(server):
    layout = streets(server)
    assert b"<image" not in (svg := export(layout, ".svg"))
    assert b"High Street" in svg
    assert b"/Subtype /Image" not in export(layout, ".pdf").replace(b"/Subtype/", b"/Subtype /")


def test_only_the_view_is_asked_for_once_and_by_name(server):
    layout = streets(server)
    assert server.asked() == []
    first, asked = export(layout, ".svg"), server.asked()
    assert 2 <= len(asked) <= 7
    assert all(request["agent"].startswith("balanced-labeling/") for request in asked)
    assert (export(layout, ".svg"), server.asked()) == (first, [])


def test_expired_tiles_are_revalidated(server):
    layout = streets(server, "openmaptiles?stale")
    first, asked = export(layout, ".svg"), server.asked()
    assert export(layout, ".svg") == first
    assert [request["status"] for request in server.asked()] == [304] * (len(asked) - 1)


def test_a_wide_view_asks_for_nothing(server):
    assert {"land", "border"} <= drawn(streets(server, bbox=around(10, 50, 3000)))
    assert server.asked() == []


@pytest.mark.parametrize(("fault", "cause"), [("refusal", "503"), ("page", "not a vector tile"), ("slow", "in time")])
def test_a_failure_leaves_the_offline_ground_and_one_message(server, monkeypatch, fault, cause):
    monkeypatch.setattr(fetching, "TIMEOUT", 1 if fault == "slow" else 20)
    layout = streets(server, f"openmaptiles?key=secret&fault={fault}", bbox=around(10, 50, 60))
    svg, (warning,) = export_with_warnings(layout, ".svg")
    assert cause in warning
    assert "secret" not in warning
    assert "Würzburg".encode() in svg or b"Schweinfurt" in svg


def test_the_tiles_that_came_before_a_failure_are_drawn(server):
    look = Look(streets(server, "openmaptiles?fault=half"))
    assert "The map lacks" in look.warnings[0]
    assert (len(look.warnings), look.kinds("lake", "park")) == (1, ["water", "land"])


def test_a_server_that_is_not_there():
    with socket.socket() as taken:
        taken.bind(("127.0.0.1", 0))
        layout = map_of(basemap="streets", streets_url=f"http://127.0.0.1:{taken.getsockname()[1]}/planet")
        assert export_with_warnings(layout, ".svg")[1] == [
            "The streets from 127.0.0.1 could not be loaded, because the connection failed."
        ]


@pytest.mark.parametrize("address", ["file:///tiles.json", "tiles.example", "https://example.org/{z}/{x}.pbf"])
def test_a_wrong_address_is_refused_at_once(address):
    with pytest.raises(labeling.InputError, match="address"):
        map_of(basemap="streets", streets_url=address)


def test_the_command_line_goes_online_only_when_told(server, tmp_path, capsys):
    places = write_csv(tmp_path / "inns.csv", in_a_ring(["One", "Two", "Three"], "aaa"))
    command = ["label", str(places), "-o", str(tmp_path / "map.svg"), "--streets-url", f"{server.url}/protomaps"]
    assert main(command) == 0
    assert ("".join(capsys.readouterr()).count("--basemap streets"), server.asked()) == (1, [])
    assert main([*command, "--basemap", "streets"]) == 0
    assert "--basemap" not in "".join(capsys.readouterr())
    assert "High Street" in (tmp_path / "map.svg").read_text("utf-8")
