"""Reads places from files, data frames, the bundled samples and OpenStreetMap.

Each format becomes a table of text (formats/), and one set of rules then gives its columns their meaning.
"""

from collections.abc import Callable, Mapping, Sequence
from os import PathLike, fspath

from labeling.errors import InputError
from labeling.model.places import PLAIN, RULES, Places, ReadOptions
from labeling.reading.limits import MAX_FILE_BYTES
from labeling.reading.samples import load_sample

__all__ = ["MAX_FILE_BYTES", "read_places", "read_upload"]


def read_places(
    source: object,
    *,
    name: str | Sequence[str] | None = None,
    category: str | None = None,
    weight: str | None = None,
    x: str | None = None,
    y: str | None = None,
    crs: object = None,
    layer: str | None = None,
    encoding: str | None = None,
    level: int | str | None = None,
    repeats: str | None = None,
    rules: int = RULES,
    nominatim_url: str | None = None,
    overpass_url: str | None = None,
    progress: Callable[[str], object] | None = None,
) -> Places:
    """Read a file, "sample:NAME", "osm:TOWN", a DataFrame or a GeoDataFrame.

    Whatever is not given is worked out from the data, and the result's `reading` says how. An empty `category`
    or `weight` means that there is none. Several columns for `name` are joined. `crs` is whatever pyproj takes, or
    "plain" for positions that are not on the Earth. `progress` is called with a sentence at each stage. `rules` is
    for projects, which keep the edition of the reading rules that they were made with.

    >>> len(read_places("sample:small").categories)
    3
    """
    if isinstance(source, str) and source.startswith("sample:"):
        return load_sample(source.removeprefix("sample:"))
    if isinstance(source, str) and source.startswith("osm:"):
        # The readers are imported late to save start-up time.
        from labeling.reading.osm.download import fetch_town

        options = ReadOptions(rules=rules, nominatim_url=nominatim_url, overpass_url=overpass_url)
        return fetch_town(source.removeprefix("osm:"), progress, options)

    from labeling.reading import sources

    name = "+".join(map(str, name)) if isinstance(name, list | tuple) else name
    # A data frame's columns can be called by numbers.
    given = (name, category, weight, x, y, _crs_as_text(crs), layer, encoding, level, repeats)
    texts = (None if value is None else str(value) for value in given)
    options = ReadOptions(rules=rules).changed(dict(zip(ReadOptions.__annotations__, texts, strict=False)))
    if isinstance(source, str | PathLike):
        return sources.read_path(fspath(source), options, progress or _silently)
    return sources.read_frame(source, options, progress or _silently)


def read_upload(
    files: Mapping[str, bytes], options: ReadOptions, progress: Callable[[str], object] | None = None
) -> Places:
    """Read files given by name and content. Nothing else is opened, whatever they refer to."""
    from labeling.reading import sources  # Late, to save start-up time.

    return sources.read_files(files, options, progress or _silently)


def _crs_as_text(crs: object) -> str | None:
    if crs is None or isinstance(crs, str | int):
        return None if crs is None else str(crs)
    from pyproj import CRS  # Late, to save start-up time.
    from pyproj.exceptions import CRSError

    try:
        return CRS.from_user_input(crs).to_string()
    except (CRSError, TypeError):
        cause = f"A {type(crs).__name__} is no coordinate system"
        raise InputError(f'{cause}. Give a pyproj.CRS, a code such as "EPSG:27700", or "{PLAIN}".') from None


def _silently(_: str) -> None:
    pass
