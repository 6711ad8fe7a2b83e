"""Raster tile providers, by their names in xyzservices."""

from typing import Any

from labeling.basemaps.tiles.addresses import MissingKeyError, plain_credit, with_key
from labeling.basemaps.tiles.grid import WORLD, Pyramid
from labeling.basemaps.tiles.raster import RasterTiles
from labeling.errors import InputError
from labeling.model.credits import merged

# xyzservices leaves out this key, which a browser on localhost can do without but an export cannot.
_UNMARKED_KEYS = {"Stadia": "?api_key={key}"}


def provider_tiles(name: str, key: str = "", attribution: str = "") -> RasterTiles:
    provider = _provider(name)
    if provider.get("status") == "broken":
        raise InputError(f"The basemap {name} is marked as broken by xyzservices. Choose another, such as streets.")
    if (crs := provider.get("crs", "EPSG:3857")) != "EPSG:3857":
        raise InputError(f"The tiles of {name} are in {crs}, and only Web Mercator's can be drawn. Choose another.")
    template = _template(provider)
    if "{key}" in template and not key.strip():
        raise MissingKeyError(f"The basemap {name}")
    bounds = WORLD
    if "bounds" in provider:
        (south, west), (north, east) = provider["bounds"]
        bounds = (max(west, -180), min(south, north), min(east, 180), max(south, north))
    credit = plain_credit(provider.get("html_attribution")) or plain_credit(provider.attribution)
    return RasterTiles(
        with_key(template, key),
        merged(credit, attribution),
        Pyramid(provider.get("min_zoom", 0), provider.get("max_zoom", 19), bounds),
        provider.get("zoomOffset", 0),
    )


def _provider(name: str) -> Any:  # noqa: ANN401
    import xyzservices  # Imported late to save start-up time.

    try:
        return xyzservices.providers.query_name(name)
    except ValueError:
        raise InputError(
            f"Unknown basemap {name!r}. Choose auto, streets, countries, none, a file such as city.pmtiles, an "
            "xyzservices name such as OpenStreetMap.Mapnik, or an http(s) address with {z}, {x} and {y}."
        ) from None


def _template(provider: Any) -> str:  # noqa: ANN401
    blanks = {name: "{key}" for name, value in provider.items() if isinstance(value, str) and "<insert your" in value}
    template: str = provider.build_url(y="{-y}" if provider.get("tms") else "{y}", **blanks)
    return template if "?" in template else template + _UNMARKED_KEYS.get(provider.name.partition(".")[0], "")
