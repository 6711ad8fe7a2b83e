"""Nothing here is fetched: without `embed`, a source only lists the addresses of its tiles."""

import re

import pytest
import xyzservices

import labeling
from labeling.basemaps.checks import find_source, needs_key
from labeling.basemaps.source import GroundError
from labeling.basemaps.window import Window
from labeling.model.settings import Settings
from labeling.model.view import View

FRAME = (0, 0, 600, 400)
PROVIDERS = xyzservices.providers.flatten()


def read(basemap, view, **settings):
    return find_source(Settings(basemap=basemap, **settings)).read(Window(view, FRAME, FRAME))


def first_with(test):
    usable = (name for name, each in PROVIDERS.items() if not each.requires_token() and "Stadia" not in name)
    return next(name for name in usable if test(PROVIDERS[name]))


def test_every_provider_works_or_says_why_not(monkeypatch):
    monkeypatch.setattr(type(xyzservices.providers), "query_name", lambda _, name: PROVIDERS[name])  # It is slow.
    refused = set()
    for name, provider in PROVIDERS.items():
        try:
            source = find_source(Settings(basemap=name, tile_key="k"))
        except labeling.InputError:
            refused.add(name)
            continue
        assert set(re.findall(r"\{-?(.*?)\}", source.template)) == {"z", "x", "y"}, name
        assert "insert your" not in source.template
        assert source.attribution or not provider.attribution
        assert needs_key(Settings(basemap=name)) or not provider.requires_token()
    unfit = {n for n, p in PROVIDERS.items() if p.get("status") == "broken" or p.get("crs", "EPSG:3857") != "EPSG:3857"}
    assert refused == unfit != set()


def test_a_key_is_asked_for_and_filled_in():
    with pytest.raises(labeling.InputError, match="needs a key"):
        find_source(Settings(basemap="Thunderforest.Outdoors"))
    assert read("Thunderforest.Outdoors", View(10, 50, 9), tile_key="a&b").pictures[0].url.endswith("=a%26b")


def test_rows_counted_from_the_south(monkeypatch):
    provider = xyzservices.TileProvider(name="Own", url="https://example.org/{z}/{x}/{y}", attribution="Me", tms=True)
    monkeypatch.setattr(type(xyzservices.providers), "query_name", lambda *_: provider)
    pictures = read("Own", View(-90, 66.5, 1.4)).pictures
    assert next(each.url for each in pictures if each.box[:2] == (-0.5, -0.5)) == "https://example.org/1/0/1"


def test_no_tile_below_the_least_zoom_is_asked_for():
    name = first_with(lambda each: each.get("min_zoom", 0) >= 6 and not {"status", "crs"} & each.keys())
    (south, west), (north, east) = PROVIDERS[name].get("bounds", ((0, 0), (0, 0)))
    source = find_source(Settings(basemap=name))
    view = View((west + east) / 2, (south + north) / 2, 4)
    cells = source.pyramid.cover(Window(view, FRAME, FRAME), 4, 10**6)
    assert {cell.z for cell in cells} == {PROVIDERS[name]["min_zoom"]}


def test_the_credit_is_whole():
    credit = read("OpenTopoMap", View(10, 50, 9)).attribution
    assert all(part in credit for part in ("OpenStreetMap", "SRTM", "OpenTopoMap", "CC-BY-SA"))


def test_pictures_cannot_follow_a_projection():
    with pytest.raises(GroundError, match="cannot be drawn in the projection equal-earth"):
        read("OpenTopoMap", View(10, 50, 2, "equal-earth"))
