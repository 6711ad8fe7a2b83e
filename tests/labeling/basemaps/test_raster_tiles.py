import io
import itertools
import math
import os
import threading

import pytest
from PIL import Image

from labeling.basemaps.tiles import fetching, tile_cache
from tests.labeling.basemaps.tile_server import serving_tiles, tile, tile_color
from tests.labeling.export.likeness import DPI, pdf_picture
from tests.labeling.export.samples import export, export_with_warnings, picture, ring


@pytest.fixture
def server():
    with serving_tiles() as running:
        yield running


@pytest.fixture
def layout(server):
    return ring(["One", "Two", "Three"], basemap=server.template)


@pytest.mark.parametrize(("kind", "side"), [("png", 256), ("jpeg", 512)])
def test_each_tile_lies_where_its_number_says(server, layout, kind, side):
    server.answer = lambda x, y: (200, {}, tile(x, y, kind, side))
    images = [picture(layout, DPI), pdf_picture(export(layout, ".pdf"))]
    count, frame = 2 ** int(server.requests[0][0].split("/")[1]), layout.problem.page.frame
    x0, y0, x1, y1 = map(round, frame.box)
    points = [(x, y) for x in range(x0 + 4, x1, 23) for y in (y0 + 4, y1 - 4)]
    points += [(x, y) for y in range(y0 + 4, y1, 23) for x in (x0 + 4, x1 - 4)]
    seen = set()
    for (x, y), (lon, lat) in zip(points, layout.problem.view.to_degrees(points, frame.middle), strict=True):
        column, row = (lon / 360 + 0.5) * count, (0.5 - math.asinh(math.tan(math.radians(lat))) / math.tau) * count
        on_leader = any(abs(y - label.point[1]) < 8 for label in layout.labels)
        if 0.03 < column % 1 < 0.97 and 0.03 < row % 1 < 0.97 and not on_leader:
            seen.add(color := tile_color(int(column), int(row)))
            assert [image.getpixel((2 * x, 2 * y)) for image in images] == [pytest.approx(color, abs=5)] * 2
    assert len(seen) >= 4
    assert [image.getpixel((2 * x0 - 6, 2 * y0 + 6)) for image in images] == [(255, 255, 255)] * 2


@pytest.mark.parametrize("suffix", [".svg", ".html"])
def test_tiles_are_inlined_and_the_key_stays_private(layout, suffix):
    content = export(layout, suffix)
    assert b"data:image/png;base64,iVBOR" in content
    assert b"key=secret" not in content
    assert b"Tiles: 127.0.0.1" in content


def test_requests_are_identified_and_made_once(server, layout):
    assert export(layout, ".svg") == export(layout, ".svg")
    assert len(server.requests) == len(set(server.requests)) > 4
    assert all(agent.startswith("balanced-labeling/") for _, agent in server.requests)


@pytest.mark.parametrize(("rule", "kept"), [("max-age=0", True), ("no-store", False)])
def test_an_expired_tile_is_asked_for_again_and_serves_if_that_fails(server, layout, rule, kept):
    server.answer = lambda x, y: (200, {"Cache-Control": rule}, tile(x, y))
    first, asked = export(layout, ".svg"), len(server.requests)
    server.answer = lambda x, y: (503, {}, b"")
    second, warnings = export_with_warnings(layout, ".svg")
    assert len(server.requests) > asked
    assert (second == first, not warnings) == (kept, kept)


def test_a_damaged_or_unwritable_cache_does_no_harm(layout, tmp_path, monkeypatch):
    first = export(layout, ".svg")
    for path in tile_cache.folder().iterdir():
        expiry = path.stat().st_mtime
        path.write_bytes(b"damaged")
        os.utime(path, (expiry, expiry))
    assert export(layout, ".svg") == first
    monkeypatch.setattr(tile_cache, "folder", lambda: path / "under a file")
    assert export(layout, ".svg") == first


def test_tiles_long_expired_are_deleted(layout):
    tile_cache.store("old", tile_cache.Entry(b"tile"), seconds=-40 * tile_cache.DAY)
    assert tile_cache.load("old") == (b"tile", "", "", False)
    export(layout, ".svg")
    assert tile_cache.load("old") is None


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ((429, {}, b""), "answered 429"),
        ((200, {"x-blocked": "Access denied"}, tile(0, 0)), "blocked"),
        ((200, {}, b"<html>Sign in</html>"), "not a PNG"),
        ((200, {}, tile(0, 0)[:200]), "not a PNG"),
        ((200, {}, tile(0, 0, side=1100)), "1024 pixels"),
        ((200, {}, bytes(fetching.MAX_BYTES + 1)), "too large"),
        ((302, {"Location": "file:///absent/tile.png"}, b""), "connection failed"),
    ],
    ids=["refusal", "blocked", "web page", "cut short", "too wide", "too long", "not http"],
)
def test_a_failing_server_costs_one_warning_and_is_left_alone(server, layout, answer, cause):
    server.answer = lambda x, y: answer
    content, (warning,) = export_with_warnings(layout, ".svg")
    assert cause in warning
    assert "secret" not in warning
    assert len(server.requests) <= fetching.CONNECTIONS
    assert b">Three<" in content
    assert b"<image" not in content


def test_a_silent_server_is_given_up_on(server, layout, monkeypatch):
    monkeypatch.setattr(fetching, "TIMEOUT", 0.1)
    over = threading.Event()
    server.answer = lambda x, y: (over.wait(20), (503, {}, b""))[1]
    _, (warning,) = export_with_warnings(layout, ".svg")
    over.set()
    assert "in time" in warning
    assert len(server.requests) <= fetching.CONNECTIONS


def test_one_tile_that_never_comes_costs_only_itself(server, layout, monkeypatch):
    monkeypatch.setattr(fetching, "TIMEOUT", 1)
    over, turns = threading.Event(), itertools.count()

    def answer(x, y):
        if next(turns) == 0:
            over.wait(20)
        return 200, {}, tile(x, y)

    server.answer = answer
    content, (warning,) = export_with_warnings(layout, ".svg")
    over.set()
    assert f"lacks 1 of {len(server.requests)} " in warning
    assert b"<image" in content


def test_the_cache_keeps_what_lasts_longest_within_its_bound(monkeypatch):
    monkeypatch.setattr(tile_cache, "MAX_BYTES", 3500)
    for days in (2, 5, 1, 4, 3):
        tile_cache.store(f"{days}", tile_cache.Entry(bytes(1000)), seconds=days * tile_cache.DAY)
    tile_cache.prune()
    assert [days for days in "12345" if tile_cache.load(days)] == ["3", "4", "5"]


def test_tiles_that_do_not_exist_leave_the_others_in_place(server, layout):
    server.answer = lambda x, y: (404, {}, b"") if x % 2 else (200, {}, tile(x, y))
    content, (warning,) = export_with_warnings(layout, ".png", dpi=48)
    columns = [int(path.split("/")[2]) for path, _ in server.requests]
    colors = {color for _, color in Image.open(io.BytesIO(content)).convert("RGB").getcolors(10**6)}
    assert f"lacks {sum(x % 2 for x in columns)} of {len(columns)} " in warning
    assert any(tile_color(x, 0) in colors or tile_color(x, 2) in colors for x in columns)
