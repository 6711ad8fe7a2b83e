"""The bundled samples, as data/build_samples.py packs them."""

import json
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from types import MappingProxyType

import numpy as np
import shapely

from labeling.errors import InputError
from labeling.model.basemap import Basemap, Name
from labeling.model.places import Defaults, Places, Reading, build_places
from labeling.reading import atlas
from labeling.reading.columns.named import PlaceCells
from labeling.reading.table import as_text

SAMPLES: Mapping[str, str] = MappingProxyType(
    {
        "helsinki": "Central Helsinki",
        "world": "Cities of the world",
        "greece": "Towns of Greece, in Greek",
        "small": "Ten places in Helsinki",
    }
)
"""The title of each sample, by name."""

_FEATURED = {"helsinki": ("Monument", "Museum", "Place of worship", "Theatre", "Park", "Restaurant", "Café", "Shop")}
_SHOWCASE = Defaults(compose=False, screen="Compare", grey_dots=False, takes_tracks=False)
# The opening screen has half a window for each map, and yet shows as many labels as the command line's page.
_DEFAULTS = {"helsinki": _SHOWCASE._replace(labels=40)}


def load_sample(name: str) -> Places:
    """Return the places of a bundled sample, with its street map if it has one.

    >>> load_sample("small").categories
    ('Café', 'Hotel', 'Museum')
    """
    if name not in SAMPLES:
        raise InputError(f"There is no sample called {name!r}; choose from {', '.join(SAMPLES)}.")
    sample = json.loads((atlas.data_folder("samples") / f"{name}.json").read_text(encoding="utf-8"))
    places = build_places(sample["places"])
    ids, names, category_of, *_, weights = zip(*sample["places"], strict=True)
    columns = {"id": ids, "name": names, "category": category_of, "weight": list(map(as_text, weights))}
    return replace(
        places,
        reading=Reading(
            source=f"sample:{name}",
            columns={role: role for role in columns} | {"x": "lon", "y": "lat"},
            available_columns=tuple(columns),
        ),
        basemap=_load_basemap(sample["basemap"]) if sample["basemap"] else None,
        attribution=sample["attribution"],
        home=tuple(sample["home"]) if sample["home"] else None,
        featured=_FEATURED.get(name, ()),
        defaults=_DEFAULTS.get(name, _SHOWCASE),
        cells=PlaceCells(columns, np.arange(len(ids))),
    )


@cache
def _load_basemap(name: str) -> Basemap:
    layers = {}
    with np.load(atlas.data_folder("samples") / f"{name}.basemap.npz") as arrays:
        for layer in arrays["layers"].tolist():
            # Coordinates are stored as whole steps from the one before, which compresses well.
            coordinates = arrays[f"{layer}.steps"].cumsum(axis=1).T / arrays["steps_per_degree"]
            offsets = [arrays[key] for key in (f"{layer}.lines", f"{layer}.polygons") if key in arrays]
            kind = shapely.GeometryType.POLYGON if len(offsets) == 2 else shapely.GeometryType.LINESTRING
            layers[layer] = shapely.from_ragged_array(kind, np.ascontiguousarray(coordinates), offsets)
            layers[layer].flags.writeable = False
        texts, kinds, ranks, shapes = json.loads(arrays["names"].tobytes())
        names = tuple(map(Name, texts, kinds, ranks, shapely.from_wkt(shapes)))
        return Basemap(layers, str(arrays["attribution"]), names, extent=shapely.box(*arrays["extent"]))
