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
    locate: str | Sequence[str] | None = None,
    gazetteer: str | PathLike[str] | None = None,
    nominatim_url: str | None = None,
    overpass_url: str | None = None,
    progress: Callable[[str], object] | None = None,
    rules: int = RULES,
    found: str | None = None,
) -> Places:
    """Read named places from a file, a data frame, a bundled sample or OpenStreetMap.

    Whatever is not given is worked out from the data. A column is given by its header or by its number from 1.

    Parameters
    ----------
    source : path, DataFrame, GeoDataFrame or str
        The places. As text it can also be "sample:NAME", or "osm:TOWN", which goes online.
    name : str or list of str, optional
        The column of names. A list or "a+b" joins columns, and "a|b" falls back on b where a is blank.
    category : str, optional
        The column of categories, or "" for none.
    weight : str, optional
        The column of importance, or "" to let all places count alike.
    x, y : str, optional
        The columns of longitude and latitude, or of easting and northing.
    crs : str, int or pyproj.CRS, optional
        The coordinate system, or "plain" for positions that are not on the Earth.
    layer : str, optional
        The layer or sheet. The default is the first that holds places.
    encoding : str, optional
        The text encoding, such as "cp1252".
    level : int or str, optional
        Of categories that are paths or lists, the part to use: a number from 1, "last", "commonest", "noun" or "whole".
    repeats : str, optional
        "merge", the default, makes one place of records with one name on one spot, and "keep" keeps them.
    locate : str or list of str, optional
        The column of towns or addresses from which positions are found. A list or "a+b" joins columns. In a table
        without coordinates it is guessed, unless it is "".
    gazetteer : path or str, optional
        Where addresses are looked up: an OpenStreetMap extract, or "nominatim", which sends them to that server.
        Without one, an address stands at its town.
    nominatim_url, overpass_url : str, optional
        Other servers than the public ones. Overpass is asked for "osm:TOWN".
    progress : callable, optional
        It is called with a sentence at each stage.
    rules : int, optional
        For projects: the edition of the reading rules that they were made with.
    found : str, optional
        For projects: what an earlier reading looked up, so that nothing is asked again.

    Returns
    -------
    Places
        Their `reading` holds the columns that were used, a note on each guess, the skipped records with their reasons,
        and the `matches` of located ones.

    Raises
    ------
    InputError
        If the source cannot be read. The message names the cause and the option that would settle it.

    Examples
    --------
    >>> import pandas
    >>> table = pandas.DataFrame({"name": ["Kiasma", "Ateneum"], "lon": [24.937, 24.944], "lat": [60.172, 60.17]})
    >>> places = read_places(table)
    >>> places[0].name, places.reading.columns["x"]
    ('Kiasma', 'lon')
    """
    if isinstance(source, str) and source.startswith("sample:"):
        return load_sample(source.removeprefix("sample:"))
    options = ReadOptions(rules=rules, nominatim_url=nominatim_url, overpass_url=overpass_url)
    if isinstance(source, str) and source.startswith("osm:"):
        # The readers are imported late to save start-up time.
        from labeling.reading.osm.download import fetch_town

        return fetch_town(source.removeprefix("osm:"), progress, options)

    from labeling.reading import sources

    given = {
        "name": name, "category": category, "weight": weight, "x": x, "y": y, "crs": _crs_as_text(crs), "layer": layer,
        "encoding": encoding, "level": level, "repeats": repeats, "locate": locate, "gazetteer": gazetteer,
        "found": found,
    }  # fmt: skip
    options = options.changed({option: _as_text(value) for option, value in given.items()})
    if isinstance(source, str | PathLike):
        return sources.read_path(fspath(source), options, progress or _ignore)
    return sources.read_frame(source, options, progress or _ignore)


def read_upload(
    files: Mapping[str, bytes], options: ReadOptions, progress: Callable[[str], object] | None = None
) -> Places:
    """Read files given by name and content. Nothing else is opened, whatever they refer to."""
    from labeling.reading import sources  # Late, to save start-up time.

    return sources.read_files(files, options, progress or _ignore)


def _as_text(value: object) -> str | None:
    """Return an option as the command line gives it. A data frame's columns can be called by numbers."""
    if isinstance(value, list | tuple):
        return "+".join(map(str, value))
    return None if value is None else str(value)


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


def _ignore(_: str) -> None:
    pass
