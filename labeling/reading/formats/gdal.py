"""GeoPackage and FlatGeobuf through GDAL.

GDAL opens whatever a file tells it to, so it is only given a copy, under a name of ours, of content
that was first checked to be the format that it claims.
"""

import re
import sqlite3
import warnings
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from labeling.errors import InputError
from labeling.reading.formats.tables import table_records
from labeling.reading.limits import check_records
from labeling.reading.records import Layers, Records

DAMAGED = "The file is cut short or damaged; export it again."


@contextmanager
def _copied(files: Mapping[str, bytes]) -> Iterator[Path]:
    with TemporaryDirectory() as folder:
        for suffix, data in files.items():
            Path(folder, f"layer{suffix}").write_bytes(data)
        yield Path(folder, f"layer{next(iter(files))}")


def read_table(
    files: Mapping[str, bytes], layer: str | None = None, encoding: str | None = None
) -> tuple[Any, str, str | None]:
    """A layer of the first of `files`, given by their endings: its Arrow table, geometry column and CRS."""
    import pyogrio

    with _copied(files) as path, warnings.catch_warnings(action="ignore"):
        try:
            count = pyogrio.read_info(path, layer=layer, encoding=encoding)["features"]
            check_records(count)
            meta, table = pyogrio.read_arrow(path, layer=layer, encoding=encoding)
        except (RuntimeError, OSError, UnicodeError) as error:
            raise InputError(DAMAGED) from error
    if table.num_rows < count:
        raise InputError(DAMAGED)
    crs = meta["crs"] if "undefined" not in str(meta["crs"]).lower() else None
    return table, meta["geometry_name"] or "wkb_geometry", crs


def _read_layer(files: Mapping[str, bytes], layer: str | None = None) -> Records:
    return table_records(*read_table(files, layer))


def read_flatgeobuf(data: bytes) -> Records:
    """A FlatGeobuf file."""
    # A real header's length has a zero byte, past which GDAL does not look for other formats' text.
    if data[4:7] != b"fgb" or data[11:12] != b"\0":
        raise InputError(DAMAGED)
    return _read_layer({".fgb": data})


def open_geopackage(data: bytes) -> Layers:
    """The feature and attribute tables of a GeoPackage."""
    with _copied({".gpkg": data}) as path, closing(sqlite3.connect(path)) as database:
        try:
            virtual = database.execute("SELECT sql FROM sqlite_master WHERE type = 'table' AND NOT rootpage").fetchall()
            names = database.execute(
                "SELECT table_name FROM gpkg_contents WHERE data_type IN ('features', 'attributes')"
            ).fetchall()
        except sqlite3.Error as error:
            raise InputError("The file is cut short or is not a GeoPackage; export it again.") from error
    index = r'(?i)CREATE VIRTUAL TABLE ("[^"]+"|\w+) USING (rtree|fts\d)\s*\([^()]*\)'
    if not all(re.fullmatch(index, sql or "") for (sql,) in virtual):
        raise InputError("The GeoPackage has virtual tables, which can point at other files; export it without them.")
    return {name: partial(_read_layer, {".gpkg": data}, name) for (name,) in names}
