"""The objects that a Python user has at hand, as places and options."""

# ruff: noqa: ANN401

import warnings
from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any

import numpy as np
import shapely

from labeling.arguments.messages import list_doubts, word_for_python
from labeling.errors import InputError, Remedy
from labeling.export.temporary_files import ground_file
from labeling.model.extras import Overlay
from labeling.model.label import Label
from labeling.model.option_list import READING
from labeling.model.places import Place, Places, build_places
from labeling.reading import read_places
from labeling.reading.overlays import embed_shapes


def read_arguments(source: object, options: Mapping[str, Any]) -> tuple[Places, dict[str, Any]]:
    """Read the source with the reading options. Return its places, and the options that are left for labeling."""
    rest = dict(options)
    reading = {option.name: rest.pop(option.name) for option in READING if option.name in rest}
    places = _read_source(source, reading)
    if hasattr(rest.get("basemap"), "geom_type"):
        rest["basemap"] = _write_ground(rest["basemap"], places)
    if rest.get("overlay") is not None:
        overlays = rest["overlay"] if type(rest["overlay"]) in (list, tuple) else [rest["overlay"]]
        rest["overlay"] = [_embed_overlay(each, places) for each in overlays]
    return places, rest


def _read_source(source: object, reading: Mapping[str, Any]) -> Places:
    if isinstance(source, list | tuple) and source and all(isinstance(each, Place | Label) for each in source):
        source = _gather_places(source)
    for option, value in reading.items():
        if hasattr(value, "shape") and np.ndim(value):
            raise InputError(f"The option {option} takes the name of a column, not its values.")
    if not isinstance(source, Places):
        places = read_places(source, **reading)
        for doubt in list_doubts(places.reading):
            warnings.warn(word_for_python(doubt), stacklevel=4)
        return places
    if reading:
        raise InputError(f"These places have been read already. Give {next(iter(reading))}= to read_places instead.")
    return source


def _gather_places(items: Sequence[Any]) -> Places:
    places = build_places({item.id: [getattr(item, key) for key in Place._fields] for item in items}.values())
    if np.abs(places.lon).max() > 180 or np.abs(places.lat).max() > 90:
        raise InputError("A list of places must be in degrees. Of plain ones, take a slice or a mask: places[:10].")
    return places


def _write_ground(value: Any, places: Places) -> str:
    """Write shapes to a temporary file, and return its path. Without a CRS of their own, they are in the places'."""
    if places.is_plain:
        raise InputError("Under plain positions, the basemap is a picture.", Remedy("Draw shapes", "overlay"))
    crs = getattr(value, "crs", None)
    shapes = np.ravel(np.array(getattr(value, "geometry", value), dtype=object))
    if not (shapely.get_dimensions(shapes) > 0).any():
        raise InputError("The basemap holds no lines or polygons. Give one that has some, or label it as the places.")
    return ground_file(shapes, crs.to_wkt() if crs else places.reading.crs_definition)


def _embed_overlay(value: Any, places: Places) -> Any:
    if isinstance(value, str | PathLike | Mapping | Overlay):
        return value
    return embed_shapes(value, places.reading.crs_definition)
