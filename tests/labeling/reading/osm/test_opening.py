"""Windows is simulated: its libosmium reads a name's UTF-8 bytes in code page 1252."""

import ctypes
from types import SimpleNamespace

import osmium
import pytest

from labeling.basemaps.local.osm import OsmFile, _read
from labeling.reading.osm import opening
from labeling.reading.osm.pbf import read_pbf


@pytest.mark.parametrize("has_short_names", [True, False])
@pytest.mark.parametrize("name", ["München.osm.pbf", "北京/TOWN.PBF", "Köln.osm"])
def test_windows_opens_an_extract_of_any_name(tmp_path, monkeypatch, name, has_short_names):
    path, short, opened, by_name = tmp_path / name, tmp_path / "SHORT~1", [], osmium.io.File
    with osmium.SimpleWriter(by_name(str(short), path.suffix[1:].lower())) as writer:
        for number in (1, 2):
            writer.add(osmium.osm.mutable.Node(id=number, location=(10 + number, 48 + number)))
        writer.add(osmium.osm.mutable.Way(id=3, nodes=[1, 2], tags={"highway": "primary"}))
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(short.read_bytes())

    def open_narrowly(name, *kind):
        opened.append(name)
        return by_name(name.encode().decode("cp1252", "replace"), *kind)

    def get_short_name(long, buffer, _):
        buffer.value = str(short) if has_short_names else long
        return len(buffer.value)

    kernel32 = SimpleNamespace(GetShortPathNameW=get_short_name)
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel32), raising=False)
    monkeypatch.setattr(opening, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(osmium.io, "File", open_narrowly)
    OsmFile(path).check()
    _read(path, 0, None, frozenset())
    assert [element.tags for element in read_pbf(path)[0]] == [{"highway": "primary"}]
    assert opened == [str(short)] * 3 * has_short_names
