"""Reads places from files, data frames, the bundled samples and OpenStreetMap.

The readers are imported when first needed, so that opening a sample does not wait for pandas or GDAL.
"""

import os
from collections.abc import Callable, Mapping
from pathlib import Path

from labeling.errors import InputError
from labeling.places import Places, ReadOptions
from labeling.reading.limits import MAX_FILE_BYTES
from labeling.samples import load_sample

__all__ = ["MAX_FILE_BYTES", "SUFFIXES", "read_places", "read_upload"]

SUFFIXES = (
    ".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".geojson", ".json", ".jsonl", ".ndjson",
    ".geojsonl", ".kml", ".kmz", ".gpx", ".shp", ".dbf", ".shx", ".prj", ".cpg", ".gpkg", ".parquet", ".geoparquet",
    ".fgb", ".osm", ".pbf", ".zip", ".gz", ".bz2",
)  # fmt: skip
"""The file endings that can be uploaded. The format itself is told from the content."""


def read_places(
    source: object,
    *,
    name: str | None = None,
    category: str | None = None,
    weight: str | None = None,
    x: str | None = None,
    y: str | None = None,
    crs: str | None = None,
    layer: str | None = None,
    encoding: str | None = None,
    progress: Callable[[str], object] | None = None,
) -> Places:
    """Read a path, "sample:NAME", "osm:TOWN", a DataFrame or a GeoDataFrame.

    What is left as None is worked out from the data; "" for `category` or `weight` means none.
    Raises InputError for what cannot be read, and AmbiguousInputError where an option must decide.
    """
    options = ReadOptions(name, category, weight, x, y, crs, layer, encoding)
    if isinstance(source, str) and source.startswith(("sample:", "osm:")):
        if options != ReadOptions():
            raise InputError(f"Reading options such as --name and --crs apply to files; leave them out for {source}.")
        if source.startswith("sample:"):
            return load_sample(source.removeprefix("sample:"))
        from labeling.reading.osm.download import fetch_town

        return fetch_town(source.removeprefix("osm:"), progress)

    from labeling.reading import sources

    if isinstance(source, str) and "://" in source:
        raise InputError("Addresses are not fetched; download the file and give its path.")
    if isinstance(source, str | os.PathLike):
        return sources.read_path(Path(source), options, progress or _say_nothing)
    return sources.read_frame(source, options, progress or _say_nothing)


def read_upload(
    files: Mapping[str, bytes], options: ReadOptions, progress: Callable[[str], object] | None = None
) -> Places:
    """Read uploaded files, given as name and content. No other file and no address is ever opened."""
    from labeling.reading import sources

    return sources.read_uploaded(files, options, progress or _say_nothing)


def _say_nothing(_: str) -> None:
    pass
