import pytest

from labeling.basemaps.tiles import tile_cache


@pytest.fixture(autouse=True)
def _own_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(tile_cache, "folder", lambda: tmp_path / "tiles")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
