import shutil
import socket
import ssl
import subprocess
import sys
from datetime import date, timedelta
from types import SimpleNamespace

import pytest
import shapely

import labeling
from labeling.errors import InputError
from labeling.projects.project import parse
from labeling.reading.osm import cache, servers
from labeling.reading.osm.download import fetch_town
from tests.labeling.reading.osm.stand_in import BOX, ELEMENTS, PARK, StandIn, match, node, ring


@pytest.fixture(autouse=True)
def server(monkeypatch, tmp_path):
    """Automatic, so that no test here can reach the real servers or the real cache."""
    server = StandIn()
    monkeypatch.setenv("BALANCED_LABELING_NOMINATIM_URL", server.url)
    monkeypatch.setenv("BALANCED_LABELING_OVERPASS_URL", f"{server.url}/interpreter")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(cache, "folder", lambda: tmp_path / "cache")
    monkeypatch.setattr(servers, "PAUSE", 0)
    monkeypatch.setattr(servers, "WAITS", (0, 0))
    yield server
    server.stop()


def age(query, days):
    cache.store(query, cache.load(query)._replace(day=date.today() - timedelta(days=days)))


def test_a_town_comes_with_places_basemap_and_credit(server):
    steps = []
    places = fetch_town(" Testheim ", steps.append)
    assert [place[:5] for place in places] == [
        ("n1", "Café Süß", "Café", 10.02, 50.01),
        ("n2", "Stadtmuseum", "Museum", 10.021, 50.012),
        ("w3", "Stadtpark", "Park", 10.015, 50.007),
    ]
    assert places[1].weight > places[0].weight
    assert (places.home, places.reading.source) == (BOX, "osm:Testheim")
    assert places.attribution == "© OpenStreetMap contributors"
    assert "Testheim, Bavaria" in places.reading.notes[0]
    assert set(places.basemap.layers) == {"park", "water", "main_street"}
    assert [len(lake.interiors) for lake in places.basemap.layers["water"]] == [1]
    assert [step.split()[0] for step in steps] == ["Looking", "Downloading", "Building"]
    assert labeling.label(places).counts == {"Café": 1, "Museum": 1, "Park": 1}

    (_, search), (_, overpass) = server.asked
    assert search["q"] == "Testheim"
    assert 'nwr["name"]["amenity"](50.000000,10.000000,50.020000,10.040000);' in overpass["data"]
    assert 'way["building"]' in overpass["data"]


def test_a_match_without_an_outline_gets_its_surroundings(server):
    server.answers["/search"] = (200, [match(shapely.Point(10.02, 50.01))])
    west, south, east, north = fetch_town("Testheim").home
    assert ((east - west) * 71.5, (north - south) * 111.2) == pytest.approx((1.5, 1.5), rel=0.01)


def test_a_large_town_comes_without_buildings(server):
    server.answers["/search"] = (200, [match(shapely.box(10, 50, 10.2, 50.1))])
    assert "Buildings and paths are left out" in fetch_town("Testheim").reading.notes[-1]
    assert "building" not in server.asked[-1][1]["data"].partition("out center")[2]


def test_a_town_keeps_its_tags(server):
    town = fetch_town("Testheim")
    assert dict(zip(town.ids, town.cells("wikipedia"), strict=True)) == {"n1": "", "n2": "de:Stadtmuseum", "w3": ""}


def test_a_country_is_refused_before_any_download(server):
    server.answers["/search"] = (200, [match(shapely.box(10, 50, 11, 51))])
    with pytest.raises(InputError, match=r"spans 7,8\d\d km².*districts"):
        fetch_town("Testheim")
    assert [path for path, _ in server.asked] == ["/search"]


@pytest.mark.parametrize("path", ["/search", "/interpreter"])
@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ((429, b"slow down"), "limiting requests"),
        ((504, b""), "busy or down"),
        ((406, b"blocked"), "has blocked .* will not help.* another server with --"),
        ((400, b"bad"), "refused"),
        ((200, b"<html>Log in</html>"), "needs a login"),
        ((200, b"<title>OSM3S Response</title>runtime error: Dispatcher_Client::read::timeout."), "too busy"),
        ((200, b"<title>OSM3S Response</title>runtime error: Dispatcher_Client::read::rate_limited."), "limiting"),
        ((200, b"<title>OSM3S Response</title><p>runtime error: No &quot;room&quot;. </p>"), 'error: No "room". Try'),
        ((200, b'{"elements": [{"ty'), "could not be read"),
        ((200, {"unexpected": 1}), "could not be read"),
        (None, "did not answer in time"),
    ],
)
def test_a_failure_is_explained_and_not_kept(server, monkeypatch, path, answer, message):
    if answer is None:
        monkeypatch.setattr(servers, "TIMEOUT", 0.5)
        # The look-up must not be what times out when the download is under test.
        if path == "/interpreter":
            found = [servers.Match("Testheim", shapely.box(*BOX))]
            monkeypatch.setattr("labeling.reading.osm.download.find_matches", lambda *_: found)
    server.answers[path] = answer
    with pytest.raises(InputError, match=message):
        fetch_town("Testheim")
    is_busy = "busy" in message or "limiting" in message
    assert [asked for asked, _ in server.asked].count(path) <= (3 if is_busy and path == "/interpreter" else 1)
    assert cache.load("Testheim") is None


def test_a_busy_server_is_asked_again_and_for_famous_buildings_too(server):
    palace = node(9, 10.03, 50.01, name="Palais", building="yes", wikipedia="de:Palais")
    server.answers["/interpreter"] = [(504, b""), (429, b""), (200, {"elements": [palace]})]
    steps = []
    assert fetch_town("Testheim", steps.append)[0][1:3] == ("Palais", "Landmark")
    assert sum("Trying again" in step for step in steps) == 2
    assert 'nwr["name"]["building"]["wikipedia"](' in server.asked[-1][1]["data"]


@pytest.mark.skipif(sys.platform != "linux" or not shutil.which("openssl"), reason="needs OpenSSL's store of trust")
def test_a_certificate_is_named_as_the_cause_until_the_system_trusts_it(server, monkeypatch, tmp_path):
    key, certificate = tmp_path / "key.pem", tmp_path / "proxy.pem"
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=proxy"
    names = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate]
    subprocess.run([*command.split(), *names], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    server.socket = context.wrap_socket(server.socket, server_side=True)
    for service in ("NOMINATIM", "OVERPASS"):
        monkeypatch.setenv(f"BALANCED_LABELING_{service}_URL", server.url.replace("http", "https"))
    with pytest.raises(InputError, match="certificate is not trusted"):
        fetch_town("Testheim")
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))  # The system's store, which Requests by itself ignores.
    assert len(fetch_town("Testheim")) == 3


@pytest.mark.parametrize(
    ("path", "body", "message"),
    [
        ("/search", [], "no place called 'Testheim'"),
        ("/interpreter", {"elements": []}, "no named places"),
        ("/interpreter", {"elements": [node(1, 10.02, 50.01, amenity="cafe")]}, "no named places"),
        ("/interpreter", {"elements": ELEMENTS[:1], "remark": "runtime error: Query timed out"}, "gave up"),
    ],
)
def test_an_empty_or_partial_answer_is_an_error(server, path, body, message):
    server.answers[path] = (200, body)
    with pytest.raises(InputError, match=message):
        fetch_town("Testheim")
    assert cache.load("Testheim") is None


def test_offline(server):
    server.stop()
    with pytest.raises(InputError, match="cannot be reached"):
        fetch_town("Testheim")


def test_the_addresses_in_osmnxs_settings_count_too(server, monkeypatch):
    settings = SimpleNamespace(nominatim_url=f"{server.url}/", overpass_url=server.url)
    monkeypatch.setitem(sys.modules, "osmnx.settings", settings)
    for service in ("nominatim", "overpass"):
        monkeypatch.delenv(f"BALANCED_LABELING_{service.upper()}_URL")
        assert servers.find_server(service, None) == server.url
    assert len(fetch_town("Testheim")) == 3


def test_servers_that_are_given_come_first_and_stay_out_of_a_project(server, tmp_path):
    own = StandIn()
    try:
        places = labeling.read_places("osm:Testheim", nominatim_url=own.url, overpass_url=own.url)
    finally:
        own.stop()
    assert (len(own.asked), server.asked) == (2, [])
    labeling.label(places).save(tmp_path / "work.blproj")
    text = (tmp_path / "work.blproj").read_text(encoding="utf-8")
    assert own.url not in text
    edited = text.replace('"rules":', f'"overpass_url": "{own.url}", "rules":')
    assert parse(edited.encode(), "work.blproj").options.overpass_url is None


def test_an_address_without_a_scheme_is_explained(server, monkeypatch):
    monkeypatch.setenv("BALANCED_LABELING_NOMINATIM_URL", server.url.removeprefix("http://"))
    with pytest.raises(InputError, match="Correct BALANCED_LABELING_NOMINATIM_URL"):
        fetch_town("Testheim")
    with pytest.raises(InputError, match="Correct it with --overpass-url"):
        labeling.read_places("osm:Testheim", nominatim_url=server.url, overpass_url="overpass")
    assert not server.asked


def test_a_point_gives_way_to_the_first_outline_around_it_that_can_be_fetched(server):
    namesake, county = shapely.box(20, 40, 20.1, 40.1), shapely.box(9, 49, 11, 51)
    shapes = [shapely.Point(10.02, 50.01), namesake, county, shapely.box(*BOX)]
    server.answers["/search"] = (200, list(map(match, shapes)))
    assert fetch_town("Testheim").home == BOX


def test_an_area_whose_middle_is_outside_the_box_stands_on_its_part_inside(server):
    park = [PARK | {"center": {"lon": 10.065, "lat": 50.007}}, PARK | {"geometry": ring(10.03, 50.005, 10.1, 50.009)}]
    server.answers["/interpreter"] = (200, {"elements": [ELEMENTS[0], *park]})
    assert fetch_town("Testheim")[1][3:5] == pytest.approx((10.035, 50.007))
    assert len(labeling.read_places("osm:Testheim", rules=1)) == 1


def test_a_blank_name(server):
    with pytest.raises(InputError, match="Name a town"):
        fetch_town("  ")
    assert not server.asked


def test_name_resolution_is_left_alone():
    before = socket.getaddrinfo
    fetch_town("Testheim")
    assert socket.getaddrinfo is before


def test_a_second_fetch_asks_nothing(server):
    first, second = fetch_town("Testheim"), fetch_town("testheim")
    assert (list(first), first.home) == (list(second), second.home)
    assert len(server.asked) == 2


def test_an_old_copy_is_renewed(server):
    fetch_town("Testheim")
    age("Testheim", 31)
    server.answers["/interpreter"] = (200, {"elements": ELEMENTS[:1]})
    assert len(fetch_town("Testheim")) == 1


def test_an_old_copy_serves_when_offline(server):
    fetch_town("Testheim")
    age("Testheim", 31)
    server.stop()
    places = fetch_town("Testheim")
    assert len(places) == 3
    assert "could not be renewed" in places.reading.notes[1]


def test_a_damaged_copy_is_fetched_again(server):
    fetch_town("Testheim")
    (file,) = cache.folder().iterdir()
    file.write_bytes(file.read_bytes()[:40])
    assert len(fetch_town("Testheim")) == 3
    assert len(server.asked) == 4


def test_a_cache_that_cannot_be_written_costs_only_a_note():
    cache.folder().write_text("a file in the folder's way")
    assert "could not be kept" in fetch_town("Testheim").reading.notes[1]


def test_a_town_travels_in_a_zip_with_its_streets(server, tmp_path):
    layout = labeling.label("osm:Testheim")
    layout.save(tmp_path / "work.zip")
    server.asked.clear()
    shutil.rmtree(cache.folder())
    reopened = labeling.open_project(tmp_path / "work.zip")
    assert (reopened.labels, server.asked) == (layout.labels, [])
    assert set(reopened.problem.places.basemap.layers) == {"park", "water", "main_street"}
