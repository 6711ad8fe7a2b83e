"""OpenStreetMap extracts, as XML or PBF: their places, and their own basemap."""

import html
import re

import numpy as np
import shapely

from labeling.errors import InputError
from labeling.model.credits import OSM_CREDIT
from labeling.model.places import BBox
from labeling.reading.caveats import warn_of_overpass_remark
from labeling.reading.editions import Edition
from labeling.reading.osm.basemap import build_basemap
from labeling.reading.osm.categories import choose_category, name_kind, rate_appeal
from labeling.reading.osm.elements import find_position, name_of
from labeling.reading.osm.importance import estimate_importance
from labeling.reading.osm.pbf import is_pbf, read_pbf, tidy_xml
from labeling.reading.table import Table, TagColumns

_NO_PLACES = "it holds no places such as shops, cafés or sights; export an area that has some"
_FEW = 30  # With fewer places than this, all of them make the view.


def read_extract(content: bytes, edition: Edition) -> Table:
    """Return a record for each element that is some kind of place. Streets and buildings go to the basemap."""
    elements, bounds = read_pbf(tidy_xml(content) if edition.knows_dialects and not is_pbf(content) else content)
    found = [(element, category) for element in elements if (category := choose_category(element.tags, edition))]
    points = np.array([find_position(element) for element, _ in found], dtype=float).reshape(-1, 2)
    known = points[np.isfinite(points).all(axis=1)]
    remark = re.search(rb"<remark>([^<]*)", content[-2000:])
    notes = warn_of_overpass_remark(html.unescape(remark[1].decode(errors="replace")) if remark else "")
    if not len(known):
        raise InputError(next(iter(notes), _NO_PLACES))
    columns = {
        "id": [element.id for element, _ in found],
        "name": [name_of(element.tags, edition) for element, _ in found],
        "name:en": [element.tags.get("name:en") or name_of(element.tags, edition) for element, _ in found],
        "category": [category for _, category in found],
        "kind": [name_kind(element.tags, edition=edition) or "" for element, _ in found],
        "importance": [str(estimate_importance(element.tags, edition)) for element, _ in found],
    }
    covered = _find_covered_box(known, bounds)
    return Table(
        columns,
        range(1, len(found) + 1),
        shapely.points(points),
        roles={"id": "id", "name": "name", "category": "category", "weight": "importance"},
        notes=notes,
        basemap=build_basemap(elements, covered),
        home=covered if len(known) >= _FEW else None,
        attribution=OSM_CREDIT,
        appeal={category: rate_appeal(category) for _, category in found},
        tags=TagColumns([element.tags for element, _ in found]),
    )


def _find_covered_box(points: np.ndarray, declared: BBox | None) -> BBox:
    """Return the part that the extract covers fully: ways that run out of it bring a few places from far away."""
    low, high = np.quantile(points, [0.05, 0.95] if len(points) >= _FEW else [0, 1], axis=0)
    margin = (high - low) * 0.15 + 0.0005
    low, high = low - margin, high + margin
    if declared is not None and (np.array(declared[:2]) < high).all() and (np.array(declared[2:]) > low).all():
        bounds = np.reshape(declared, (2, 2))
        if ((points >= bounds[0]) & (points <= bounds[1])).all(axis=1).mean() < 0.9:
            # Some tools cut with a margin around the bounds that they declare.
            most = np.quantile(points, [0.02, 0.98], axis=0)
            bounds = np.array([np.minimum(bounds[0], most[0]), np.maximum(bounds[1], most[1])])
        low, high = np.maximum(low, bounds[0]), np.minimum(high, bounds[1])
    return float(low[0]), float(low[1]), float(high[0]), float(high[1])
