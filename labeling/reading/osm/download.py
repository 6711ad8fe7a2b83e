"""Places by name: a town or district from OpenStreetMap, with its basemap."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import shapely

from labeling.errors import InputError
from labeling.model.credits import OSM_CREDIT
from labeling.model.places import BBox, Place, Places, Reading, ReadOptions, build_places
from labeling.model.projections import METERS_PER_DEGREE
from labeling.reading.columns.named import PlaceCells
from labeling.reading.coordinates.geometry import BROKEN, find_point_on
from labeling.reading.editions import LATEST, Edition
from labeling.reading.formats import archives
from labeling.reading.osm import cache
from labeling.reading.osm.basemap import build_basemap
from labeling.reading.osm.categories import choose_category
from labeling.reading.osm.doubles import find_doubles
from labeling.reading.osm.elements import Element, build_polygons, find_position, name_of
from labeling.reading.osm.importance import estimate_importance, feature_sights
from labeling.reading.osm.overpass import to_elements, write_town_query
from labeling.reading.osm.servers import Match, UnavailableError, ask_overpass, find_matches, find_server
from labeling.reading.table import Progress, TagColumns

MAX_AREA = 400
"""In km². The public Overpass servers are a shared service, meant for no more than a town at a time."""
MAX_DETAILED_AREA = 40
"""In km². Buildings and paths are most of a download, and too small to see on a map of more than this."""
FRESH_FOR = timedelta(days=30)

_SHORTEST_SIDE = 1.5  # km
_KM_PER_DEGREE = METERS_PER_DEGREE / 1000


def fetch_town(query: str, progress: Progress | None = None, options: ReadOptions | None = None) -> Places:
    """Return the places in the box around the best match for `query`, such as "Trastevere, Rome"."""
    query = " ".join(query.split())
    if not query:
        raise InputError('Name a town or district, such as "osm:Trastevere, Rome".')
    report, options = progress or (lambda _: None), options or ReadOptions()

    kept = cache.load(query)
    if kept is not None and date.today() - kept.day <= FRESH_FOR:
        return _assemble(query, kept, [], report, options)
    try:
        download = _download(query, report, options)
    except UnavailableError as error:
        if kept is None:
            raise
        return _assemble(query, kept, [f"This copy could not be renewed. {error}"], report, options)
    notes = [] if cache.store(query, download) else [f"The download could not be kept in {cache.folder()}."]
    return _assemble(query, download, notes, report, options)


def read_download(name: str, content: bytes, progress: Progress, options: ReadOptions) -> Places:
    """Read a town's download from a project's zip. No server is asked."""
    try:
        [text] = (archives.unpack(name, content) or {}).values()
        return _assemble(name, cache.parse(text), [], progress, options)
    except InputError:
        raise
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        raise InputError("it is damaged; save the project again") from None


def _download(query: str, report: Progress, options: ReadOptions) -> cache.Download:
    nominatim, overpass = find_server("nominatim", options.nominatim_url), find_server("overpass", options.overpass_url)
    report(f"Looking up {query}")
    name, outline = _choose_match(find_matches(query, nominatim))
    box = _make_box_around(outline)
    if (area := _measure_area(box)) > MAX_AREA:
        raise InputError(
            f"{name} spans {area:,.0f} km², and at most {MAX_AREA} km² can be fetched."
            " Name one of its districts, or open an .osm.pbf extract."
        )
    report(f"Downloading {name} ({area:,.0f} km²)")
    records = ask_overpass(write_town_query(box, detailed=area <= MAX_DETAILED_AREA), overpass, report)
    # Checked before anything is kept, so that an empty answer is not repeated for a month.
    try:
        places = _list_places(to_elements(records), box, LATEST)
    except BROKEN as error:
        raise UnavailableError("OpenStreetMap's answer could not be read. Try again later.") from error
    if not places:
        raise InputError(f"OpenStreetMap has no named places in {name}. Try a larger area around it.")
    return cache.Download(name, box, date.today(), records)


def _assemble(query: str, download: cache.Download, notes: list[str], report: Progress, options: ReadOptions) -> Places:
    report("Building the map")
    elements = to_elements(download.elements)
    if not (places := _list_places(elements, download.box, Edition(options.rules))):
        raise InputError(f"OpenStreetMap has no named places in {download.name}. Try a larger area around it.")
    notes = [f"Found {download.name}; downloaded on {download.day}.", *notes]
    if _measure_area(download.box) > MAX_DETAILED_AREA:
        notes.append(f"Buildings and paths are left out of areas over {MAX_DETAILED_AREA} km².")
    tags_of = {element.id: element.tags for element in elements}
    tags = TagColumns([tags_of[place.id] for place in places])
    town = replace(
        build_places(places),
        reading=Reading(source=f"osm:{query}", options=options, available_columns=tuple(tags), notes=tuple(notes)),
        basemap=build_basemap(elements, download.box),
        attribution=OSM_CREDIT,
        home=download.box,
        cells=PlaceCells(tags, np.arange(len(places))),
    )
    return feature_sights(town)


def _list_places(elements: list[Element], box: BBox, edition: Edition) -> list[Place]:
    outlines = {element.id: element for element in elements if element.closed and edition.reads_whole_shapes}
    return list_visitor_places(
        (each for each in elements if each.point), within=box, edition=edition, outlines=outlines
    )


def _choose_match(matches: list[Match]) -> Match:
    """Return the first match or, if that is a point, the first outline around it. Others are namesakes."""
    first = matches[0].outline
    if isinstance(first, shapely.Point):
        for match in matches:
            around = match.outline.area > 0 and match.outline.envelope.intersects(first)
            if around and _measure_area(_make_box_around(match.outline)) <= MAX_AREA:
                return match
    return matches[0]


def _make_box_around(outline: shapely.Geometry) -> BBox:
    """Return the outline's bounds, grown where the match is only a point or a single building."""
    west, south, east, north = outline.bounds
    lon, lat = (west + east) / 2, (south + north) / 2
    reach_north = _SHORTEST_SIDE / 2 / _KM_PER_DEGREE
    reach_east = reach_north / math.cos(math.radians(lat))
    return (
        max(min(west, lon - reach_east), -180),
        max(min(south, lat - reach_north), -90),
        min(max(east, lon + reach_east), 180),
        min(max(north, lat + reach_north), 90),
    )


def _measure_area(box: BBox) -> float:
    west, south, east, north = box
    return (east - west) * (north - south) * _KM_PER_DEGREE**2 * math.cos(math.radians((south + north) / 2))


def list_visitor_places(
    elements: Iterable[Element],
    *,
    within: BBox,
    edition: Edition = LATEST,
    outlines: Mapping[str, Element] | None = None,
) -> list[Place]:
    """Return the named places inside a box.

    Overpass gives an area as the middle of its bounds, which can lie beside the area and outside the box. One whose
    outline is known stands on its part in the box instead; any other is left out if its point is outside.
    """
    west, south, east, north = within
    places = []
    for element in elements:
        name = " ".join(name_of(element.tags, edition).split())
        if name and (category := choose_category(element.tags, edition)):
            lon, lat = _move_onto_outline(element, (outlines or {}).get(element.id), within)
            if west <= lon <= east and south <= lat <= north:
                places.append(Place(element.id, name, category, lon, lat, estimate_importance(element.tags, edition)))
    doubles = find_doubles(places) if edition.tidies_sights else {}
    return [place for at, place in enumerate(places) if at not in doubles]


def _move_onto_outline(element: Element, outline: Element | None, box: BBox) -> tuple[float, float]:
    given = find_position(element)
    parts = shapely.get_parts(shapely.intersection(build_polygons(outline), shapely.box(*box))) if outline else []
    if not (areas := [part for part in parts if part.area > 0]) or shapely.intersects_xy(areas, *given).any():
        return given
    point = find_point_on(max(areas, key=shapely.area))
    return point.x, point.y
