"""The Overpass query for a town's places and basemap, and the elements in its answer."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from labeling.model.places import BBox
from labeling.reading.osm.basemap import AREA_TAGS, LINE_TAGS
from labeling.reading.osm.categories import PLACE_KEYS
from labeling.reading.osm.elements import Element, Track, is_area_relation


def write_town_query(box: BBox, *, detailed: bool) -> str:
    """Return the query for named places as points, and the basemap as shapes. `detailed` adds buildings and paths."""
    west, south, east, north = box
    within = f"({south:.6f},{west:.6f},{north:.6f},{east:.6f})"
    places = [f'nwr["name"]["{key}"]' for key in PLACE_KEYS]
    # A palace may have no other tag that makes it a place; see `categories.choose_category`.
    places += ['nwr["name"]["building"]["wikipedia"]', 'nwr["name"]["building"]["heritage"]["wikidata"]']
    areas = [test for wanted in AREA_TAGS.values() for test in _write_tag_tests(wanted)] + ['["building"]'] * detailed
    lines = [
        test for layer, wanted in LINE_TAGS.items() if detailed or layer != "path" for test in _write_tag_tests(wanted)
    ]
    shapes = [f"way{test}" for test in [*areas, *lines, '["natural"="coastline"]']]
    shapes += [f'relation["type"="multipolygon"]{test}' for test in areas]
    return "".join(
        f"({''.join(f'{selector}{within};' for selector in selectors)});out {form};"
        for selectors, form in ((places, "center"), (shapes, "geom"))
    )


def to_elements(records: Iterable[Mapping[str, Any]]) -> list[Element]:
    """Return an element for each record. A park comes twice: once with a `point`, and once with its tracks."""
    return [_read_element(record) for record in records]


def _write_tag_tests(wanted: Mapping[str, list[str]]) -> list[str]:
    return [f'["{key}"~"^({"|".join(values)})$"]' for key, values in wanted.items()]


def _read_element(record: Mapping[str, Any]) -> Element:
    element_id, tags = f"{record['type'][0]}{record['id']}", record.get("tags", {})
    if "lon" in (spot := record.get("center", record)):
        return Element(element_id, tags, (spot["lon"], spot["lat"]))
    if nodes := record.get("geometry"):
        return Element(element_id, tags, None, [_read_track(nodes)], len(nodes) > 3 and nodes[0] == nodes[-1])
    tracks = [_read_track(member["geometry"]) for member in record.get("members", ()) if member.get("geometry")]
    return Element(element_id, tags, None, tracks, is_area_relation(tags))


def _read_track(nodes: Iterable[Mapping[str, float] | None]) -> Track:
    return np.array([(node["lon"], node["lat"]) if node else (np.nan, np.nan) for node in nodes])
