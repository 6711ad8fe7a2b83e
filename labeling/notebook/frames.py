"""A layout as a GeoDataFrame, in the coordinates and under the index of the user's own data."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from pyproj import Transformer

from labeling.choosing.result import Result
from labeling.model.edits import undo_edits
from labeling.model.label import Label
from labeling.model.places import WGS84, Places
from labeling.model.view import Floats

FromPage = Callable[[Floats], Floats]
"""From page points to the user's coordinates, one pair a row."""


def to_own_coordinates(places: Places, degrees: Floats) -> Floats:
    """Convert degrees to the system that the places were read from."""
    if places.is_plain or places.reading.crs_definition == WGS84:
        return degrees
    return np.column_stack(_find_transformer(places.reading.crs_definition).transform(*degrees.T))


@lru_cache(maxsize=8)
def _find_transformer(crs: str) -> Transformer:
    """Every label's box and leader is converted by itself, and PROJ's search for a datum shift is slow."""
    return Transformer.from_crs(WGS84, crs, always_xy=True)


def as_frame(layout: Result, from_page: FromPage | None = None) -> gpd.GeoDataFrame:
    """Return the labels as a GeoDataFrame. `from_page` is for a page that is not the layout's own view."""
    problem, places = layout.problem, layout.problem.places
    chosen = sorted(layout.indices, key=None if places.rows is None else places.rows.item)
    by_id = {label.id: label for label in layout.labels}
    labels = [by_id.get(places.ids[index]) for index in chosen]
    crs = None if places.is_plain else places.reading.crs_definition

    def in_view(label: Label) -> FromPage:
        shown, frame = problem.view, problem.page.frame
        if label.inset is not None and problem.traits.names_on_map:
            shown, frame = problem.insets[label.inset].view, problem.insets[label.inset].frame
        return from_page or (lambda points: to_own_coordinates(places, shown.to_degrees(points, frame.middle)))

    points = to_own_coordinates(places, np.column_stack([places.lon[chosen], places.lat[chosen]]))
    boxes = [label and _put_on_ground(shapely.box(*label.box), in_view(label)) for label in labels]
    leaders = [
        label and _trace_leader(label, point, in_view(label)) for label, point in zip(labels, points, strict=True)
    ]
    columns: dict[str, Any] = {
        "id": places.ids[chosen],
        "name": places.names[chosen],
        "category": np.array(problem.categories, dtype=object)[problem.codes[chosen]],
        "weight": places.weights[chosen],
        "text": [label and label.text for label in labels],
        "lines": [label and "\n".join(label.lines) for label in labels],
        "side": [label and label.side for label in labels],
        "pinned": np.isin(chosen, problem.pins),
        **({"number": [label and label.number for label in labels]} if problem.traits.has_key else {}),
        **({"detail": [label and label.detail for label in labels]} if problem.settings.detail else {}),
        **({"inset": pd.array([label and label.inset for label in labels], "Int64")} if problem.insets else {}),
    }
    for name, shapes in (("geometry", shapely.points(points)), ("box", boxes), ("leader", leaders)):
        columns[name] = gpd.array.from_shapely(np.array(shapes, dtype=object), crs=crs)
    return gpd.GeoDataFrame(columns, index=_pick_index(places, chosen), geometry="geometry")


def _put_on_ground(shape: shapely.Geometry, from_page: FromPage) -> shapely.Geometry | None:
    """Convert a shape from the page to degrees, or return None if it stands beside the globe."""
    points = from_page(shapely.get_coordinates(shape))
    return shapely.set_coordinates(shape, points) if np.isfinite(points).all() else None


def _trace_leader(label: Label, place: Floats, from_page: FromPage) -> shapely.Geometry | None:
    """Return a label's leader on the ground.

    It starts at the place itself: the page's point is rounded, and may lie in an inset.
    """
    if not label.path:
        return None
    return _put_on_ground(shapely.LineString(label.path), lambda points: np.vstack([place, from_page(points[1:])]))


def _pick_index(places: Places, chosen: list[int]) -> pd.Index:
    """Return the chosen places' part of the user's own index.

    Places that came from no frame, such as those added by an edit, go by their ids.
    """
    ids = places.ids[chosen]
    if places.frame_index is None or places.rows is None:
        return pd.Index(ids)
    own, read = places.frame_index, len(undo_edits(places))
    kept = own[places.rows[[index for index in chosen if index < read]]]
    if not (added := ids[len(kept) :].tolist()):
        return kept
    keys = [(key, *[""] * (own.nlevels - 1)) for key in added] if own.nlevels > 1 else added
    return kept.append(pd.Index(keys)).set_names(own.names)
