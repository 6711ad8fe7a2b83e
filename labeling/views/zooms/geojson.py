"""Zoom levels as GeoJSON points, which any web map can filter by `minzoom`."""

from collections.abc import Callable

from labeling.export.encoding import json_listing
from labeling.model.credits import split_credit
from labeling.views.zooms.levels import ZoomLevels, ZoomPoint


def write(levels: ZoomLevels, _: Callable[[str], None]) -> bytes:
    head: dict[str, object] = {
        "type": "FeatureCollection",
        **split_credit(levels.problem.places.attribution),
        "zoom": levels.zoom,
    }
    # With this member, tippecanoe leaves a point out of the tiles before its zoom, and never thins it out after.
    features = [
        make_feature(row, point)
        | {"tippecanoe": {"minzoom": levels.zoom[1] if point.minzoom is None else point.minzoom}}
        for row, point in enumerate(levels.points)
    ]
    return json_listing(head, {"features": features})


def make_feature(number: int, point: ZoomPoint) -> dict[str, object]:
    """Return a point as a feature. Its own id is a number, since vector tiles can hold no other."""
    properties = point._asdict()
    geometry = {"type": "Point", "coordinates": [properties.pop("lon"), properties.pop("lat")]}
    return {"type": "Feature", "id": number, "properties": properties, "geometry": geometry}
