"""What the features of vector tiles mean, in the schemas OpenMapTiles, Shortbread and Protomaps (old and new).

The three name their layers and fields differently, but all take their values from OpenStreetMap's tags. So a feature
is told by its layer's theme, and by the words in any of the fields that give a kind.
"""

from collections.abc import Mapping
from typing import Any

from labeling.model.basemap import Layer, NameKind
from labeling.model.credits import OSM_CREDIT

_LAYERS = {
    "land": "earth",
    "water": "water ocean water_polygons waterway water_lines physical_line",
    "water names": "water_name water_polygons_labels water_lines_labels physical_point",
    "green": "landcover landuse land natural",
    "building": "building buildings",
    "road": "transportation streets roads transit",
    "road names": "transportation_name street_labels",
    "border": "boundary boundaries",
    "place": "place place_labels places",
}
THEMES = {layer: theme for theme, layers in _LAYERS.items() for layer in layers.split()}
UNUSED = frozenset(
    """aerodrome_label aeroway housenumber mountain_peak park poi addresses aerialways boundary_labels bridges
    dam_lines dam_polygons ferries pier_lines pier_polygons public_transport sites street_labels_points
    street_polygons streets_polygons_labels pois mask""".split()  # noqa: SIM905
)
"""The schemas' other layers."""

_OWN_LAYERS = {
    # The licence of the OpenMapTiles schema asks for a credit too.
    f"© OpenMapTiles · {OSM_CREDIT}": "transportation transportation_name water_name housenumber",
    OSM_CREDIT: "earth physical_line street_labels street_polygons water_polygons water_lines place_labels",
}
CREDITS = {layer: credit for credit, layers in _OWN_LAYERS.items() for layer in layers.split()}
"""For the layers whose names only these schemas use: whose data a tile with one holds, whether it says so or not."""

_KIND_FIELDS = (
    *("class", "subclass", "kind", "kind_detail", "pmap:kind", "pmap:kind_detail"),
    *("highway", "railway", "waterway", "place", "natural", "landuse", "leisure"),
)
NAME_FIELDS = ("name", "name:nonlatin", "name:latin", "name_int", "name:en", "name_en")
LATIN_FIELDS = ("name:en", "name_en", "name:latin")
FIELDS = (
    *(*_KIND_FIELDS, *NAME_FIELDS, "population", "rank", "way_area", "disputed", "claimed_by"),
    *("brunnel", "tunnel", "is_tunnel", "service", "indoor", "maritime", "admin_level", "pmap:min_admin_level"),
)

_GREEN = frozenset(
    "park garden grass wood forest cemetery grave_yard meadow golf_course recreation_ground village_green scrub".split()  # noqa: SIM905
)
# The first that matches counts.
_WAYS: tuple[tuple[Layer | None, str], ...] = (
    (None, "sidewalk crossing platform corridor ferry aeroway aerialway runway taxiway tram service driveway"),
    ("rail", "rail railway light_rail narrow_gauge subway funicular"),
    ("street", "tertiary tertiary_link primary_link secondary_link residential unclassified living_street pedestrian"),
    ("main_street", "motorway trunk primary secondary motorway_link trunk_link highway major_road"),
    ("path", "path footway steps track cycleway bridleway"),
    ("street", "minor minor_road medium_road busway road"),
)
_WAY_WORDS = [(layer, frozenset(words.split())) for layer, words in _WAYS]
_POPULATIONS = {"capital": 1e6, "state_capital": 3e5, "city": 2e5, "town": 2e4, "village": 1e3}
_DISTRICTS = {"borough": 4, "suburb": 3, "macrohood": 3, "quarter": 2, "neighbourhood": 1}
_NOT_PLACES = frozenset(("hamlet", "isolated_dwelling", "square", "corner", "farm"))
_WATERS = frozenset(("water", "lake", "bay", "strait", "sea", "ocean", "river", "canal", "reservoir", "fjord"))

Fields = Mapping[str, Any]
"""A feature's fields, without those that it leaves empty."""


def classify_shape(theme: str, dimension: int, fields: Fields) -> Layer | None:
    """Return the layer that a line (of dimension 1) or an area (2) is drawn in, if any."""
    words = _list_kinds(fields)
    if _is_hidden(fields):
        return None
    if dimension == 2:
        if theme == "green":
            return "park" if words & _GREEN else None
        areas: dict[str, Layer] = {"land": "land", "water": "water", "building": "building"}
        return None if words & {"swimming_pool", "glacier", "dam", "weir"} else areas.get(theme)
    if theme == "water":
        return "river" if "river" in words else "stream" if words & {"stream", "canal"} else None
    if theme == "road":
        layer = _classify_way(words)
        return None if layer == "rail" and "service" in fields else layer
    if theme == "border" and not _is_set(fields.get("maritime")):
        level = _read_number(fields.get("admin_level", fields.get("pmap:min_admin_level")))
        is_country = level == 2 or words & {"country", "unrecognized_country"}
        if is_country or level == 4 or "region" in words:
            is_disputed = _is_set(fields.get("disputed")) or "claimed_by" in fields or "unrecognized_country" in words
            return "disputed" if is_disputed else "border" if is_country else "province"
    return None


def classify_name(theme: str, dimension: int, fields: Fields) -> tuple[NameKind, float] | None:
    """Return the kind and the rank of a named point or line, if its name helps readers find their way."""
    words = _list_kinds(fields)
    if theme == "place" and dimension == 0 and not words & _NOT_PLACES:
        if ranks := [_DISTRICTS[word] for word in words & _DISTRICTS.keys()]:
            return "district", max(ranks)
        if sizes := [_POPULATIONS[word] for word in words & _POPULATIONS.keys()]:
            return "town", _read_number(fields.get("population")) or max(sizes) / (
                1 + _read_number(fields.get("rank")) / 20
            )
    if theme in ("water", "water names") and dimension < 2 and words & _WATERS and not _is_hidden(fields):
        # Without an area, a pond cannot be told from a lake.
        width = _read_number(fields.get("way_area")) ** 0.5
        return ("water", 1 + ("river" in words)) if dimension else ("water", width) if width else None
    if theme in ("road", "road names") and dimension == 1 and not _is_hidden(fields):
        rank = {"main_street": 2, "street": 1}.get(_classify_way(words) or "")
        return ("street", rank) if rank else None
    return None


def _list_kinds(fields: Fields) -> set[str]:
    return {word for name in _KIND_FIELDS if isinstance(word := fields.get(name), str)}


def _classify_way(words: set[str]) -> Layer | None:
    return next((layer for layer, known in _WAY_WORDS if words & known), None)


def _is_hidden(fields: Fields) -> bool:
    return fields.get("brunnel") == "tunnel" or any(_is_set(fields.get(n)) for n in ("tunnel", "is_tunnel", "indoor"))


def _is_set(value: object) -> bool:
    return bool(value) and value not in ("no", "false", "0")


def _read_number(value: Any) -> float:  # noqa: ANN401
    try:
        return max(float(value), 0.0)
    except (TypeError, ValueError):
        return 0.0
