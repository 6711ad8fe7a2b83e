from functools import partial

from labeling.ui.live.ground_layer import describe_ground
from labeling.ui.state.tab import GroundState, TabState
from labeling.ui.state.work import Work
from tests.labeling.basemaps import town
from tests.labeling.basemaps.looking import around, map_of


def test_the_offline_ground_stands_in_and_the_chosen_one_is_sent_once(tmp_path):
    path = town.write_tiles(tmp_path / "town.pmtiles", partial(town.vector_tile, "shortbread"))
    tab = TabState(Work.from_layout(map_of(around(10, 50, 20), basemap=path)))
    first = describe_ground(tab, None)
    assert (first["more"], "OpenStreetMap" in tab.ground.credit, "The town" in tab.ground.credit) == (
        True,
        True,
        False,
    )
    second = describe_ground(tab, first["base"])
    assert (second["more"], "The town" in tab.ground.credit) == (False, True)
    third = describe_ground(tab, second["base"])
    assert ("base" in third, third["names"]) == (False, second["names"])


def test_a_source_that_failed_is_tried_again(tmp_path):
    path = town.write_tiles(tmp_path / "town.pmtiles", partial(town.vector_tile, "shortbread"))
    tab = TabState(Work.from_layout(map_of(basemap=path)))
    away = path.rename(tmp_path / "away")
    failed = describe_ground(tab, describe_ground(tab, None)["base"])
    assert (failed["more"], "cannot be used" in tab.ground.warning) == (False, True)
    away.rename(path)
    assert not describe_ground(tab, failed["base"])["more"]
    assert tab.ground == GroundState("© The town · © OpenStreetMap contributors")
