import pytest

from labeling.model.settings import Settings
from labeling.ui.live import ground_offers
from tests.builders import in_a_ring, make_places
from tests.labeling.basemaps.looking import map_of

OWN = "https://tiles.example.org/planet"
PLACES = make_places(in_a_ring(["One", "Two"], "aa"))


@pytest.fixture(autouse=True)
def _own_state(tmp_path, monkeypatch):
    monkeypatch.setenv("BALANCED_LABELING_STATE", str(tmp_path))


def offered(layout, *, local=True):
    return [offer.name for offer in ground_offers.list_offers(layout, local=local)]


def test_a_yes_counts_for_its_server_and_for_the_owner_alone(helsinki):
    assert ground_offers.answer("streets", accepted=True, local=False, address=OWN) == {"basemap": "streets"}
    assert ground_offers.choose_opening_ground(PLACES, Settings(), local=True) == Settings()
    ground_offers.answer("streets", accepted=True, local=True, address=OWN)
    assert ground_offers.choose_opening_ground(PLACES, Settings(), local=True) == Settings(
        basemap="streets", streets_url=OWN
    )
    assert ground_offers.choose_opening_ground(PLACES, Settings(), local=False) == Settings()
    assert ground_offers.choose_opening_ground(helsinki, Settings(), local=True) == Settings()
    projects = [Settings(basemap="streets", streets_url=address) for address in (OWN, "", "https://example.org/other")]
    assert [ground_offers.admit_ground(each, local=True)[0].basemap for each in projects] == ["streets", "auto", "auto"]


def test_a_no_is_not_asked_again():
    assert offered(layout := map_of()) == ["streets"]
    assert ground_offers.answer("streets", accepted=False, local=True, address="") == {}
    assert (offered(layout), offered(layout, local=False)) == ([], ["streets"])


def test_equal_earth_is_suggested_for_the_world():
    assert offered(map_of((-170, -55, 170, 70))) == ["equal-earth"]


@pytest.mark.parametrize("local", [True, False])
@pytest.mark.parametrize("basemap", ["maps/own.pmtiles", "https://example.org/{z}/{x}/{y}.png?key=secret", "streets"])
def test_an_uploaded_project_reads_no_path_and_asks_no_server(basemap, local):
    settings, (message,) = ground_offers.admit_ground(Settings(basemap=basemap, streets_url=OWN), local=local)
    assert settings == Settings()
    assert "secret" not in message
