"""GeoJSON as RFC 7946 has it: degrees of WGS 84, cut at longitude 180, outer rings counterclockwise."""

import math

import numpy as np
import shapely
from shapely.affinity import translate

from labeling.errors import InputError
from labeling.export.encoding import json_listing
from labeling.export.features import Layer, layers, list_notes, list_squares
from labeling.export.job import Job
from labeling.model.credits import split_credit
from labeling.model.projections import METERS_PER_DEGREE
from labeling.model.view import Floats
from labeling.placement.problem import Problem

_STEP = 2  # pixels between the points that follow a straight line of the page around the globe
_LONGITUDE_STEP = 2  # degrees
_TOLERANCE = 0.01  # pixels
_DECIMALS = 10  # a hundredth of a pixel at the closest zoom


def write(job: Job) -> bytes:
    problem = job.layout.problem
    view, page, attribution = problem.view, problem.page, problem.places.attribution
    if problem.places.is_plain:
        raise InputError(
            "GeoJSON holds only longitude and latitude, and plain positions have no CRS. "
            "Export a GeoPackage, a CSV table or the layout JSON."
        )
    # Labels that stand beside the whole world have no longitude of their own: wrapped, they would land on the map.
    wrap = view.projection != "mercator" or page.width <= view.scale
    features: list[dict[str, object]] = []
    content = layers(job.layout, attribution)
    areas = _areas(content[0], problem)
    for layer in (areas, *content, list_notes(problem), list_squares(problem)):
        if layer is areas:
            geometries = [_encode(_cut(area)) for area in layer.geometries]
        elif layer.geometry_type == "Point":
            geometries = _points(layer, problem, wrap)
        else:
            geometries = [_geometry(geometry, problem, wrap) for geometry in layer.geometries]
        for row, geometry in zip(layer.rows, geometries, strict=True):
            properties = {"layer": layer.name, **dict(zip(layer.fields, row, strict=True))}
            # GDAL would otherwise take the property "id", which a place shares with its label, for a unique key.
            features.append({"type": "Feature", "id": len(features), "properties": properties, "geometry": geometry})
    head: dict[str, object] = {"type": "FeatureCollection", **split_credit(attribution)}
    return json_listing(head, {"features": features})


def _areas(places: Layer, problem: Problem) -> Layer:
    """Return the whole areas of the places on the page. Unlike the other layers, they are in degrees already."""
    rows = [row for row in places.rows if row[0] in problem.places.areas]
    shapes = np.array([problem.places.areas[str(row[0])] for row in rows], dtype=object)
    return Layer("areas", "MultiPolygon", places.fields, rows, shapes)


def _points(places: Layer, problem: Problem, wrap: bool) -> list[object]:
    if problem.view.projection == "mercator":
        degrees = problem.view.to_degrees(shapely.get_coordinates(places.geometries), problem.page.frame.middle)
    else:
        at = list(places.fields).index("lon")
        degrees = np.array([row[at : at + 2] for row in places.rows], dtype=float).reshape(-1, 2)
    if wrap:
        degrees[:, 0] -= 360 * np.round(degrees[:, 0].round(_DECIMALS) / 360)
    return [{"type": "Point", "coordinates": pair} for pair in degrees.round(_DECIMALS).tolist()]


def _geometry(on_page: shapely.Geometry, problem: Problem, wrap: bool) -> object:
    whole = _in_degrees(on_page, problem)
    return _encode(_cut(whole) if wrap else whole)


def _encode(geometry: shapely.Geometry) -> object:
    rounded = shapely.transform(shapely.orient_polygons(geometry), lambda degrees: degrees.round(_DECIMALS))
    return None if rounded.is_empty else rounded.__geo_interface__


def _in_degrees(on_page: shapely.Geometry, problem: Problem) -> shapely.Geometry:
    """The line or polygon, its longitudes running on past 180 where they must.

    Beside the globe there are no degrees: a line loses what lies there, and a box that reaches there is left empty.
    """
    view, points = problem.view, shapely.get_coordinates(on_page.segmentize(_STEP))
    beside = np.isnan(view.to_degrees(points, problem.page.frame.middle)[:, 0])
    tolerance = _TOLERANCE * view.meters_per_pixel / METERS_PER_DEGREE
    if on_page.geom_type == "LineString":
        stretches = np.split(np.arange(len(points)), np.flatnonzero(np.diff(beside)) + 1)
        traced = [_traced(points[rows], problem) for rows in stretches if len(rows) > 1 and not beside[rows[0]]]
        return (shapely.LineString(traced[0]) if len(traced) == 1 else shapely.MultiLineString(traced)).simplify(
            tolerance
        )
    if beside.any():
        return shapely.Polygon()
    degrees = _traced(points, problem)
    first, last = degrees[[0, -1], 0]
    if abs(last - first) > 180:  # The ring goes round the pole, so in degrees it closes along the top of the world.
        pole = math.copysign(90, degrees[:, 1].mean())
        degrees = np.vstack([degrees, (last, pole), (first, pole)])
    return shapely.make_valid(shapely.Polygon(degrees), method="structure", keep_collapsed=False).simplify(tolerance)


def _traced(points: Floats, problem: Problem) -> Floats:
    """Degrees along a line of the page. Near a pole longitude changes fast, so the steps are halved there."""
    while True:
        degrees = problem.view.to_degrees(points, problem.page.frame.middle)
        if np.isnan(degrees).any():  # A halved step has fallen into a gap of the projection.
            return degrees[~np.isnan(degrees).any(axis=1)]
        degrees[:, 0] = np.unwrap(degrees[:, 0], period=360)
        is_long = np.hypot(*np.diff(points, axis=0).T) > _TOLERANCE
        coarse = np.flatnonzero(is_long & (np.abs(np.diff(degrees[:, 0])) > _LONGITUDE_STEP))
        if not len(coarse):
            return degrees
        points = np.insert(points, coarse + 1, (points[coarse] + points[coarse + 1]) / 2, axis=0)


def _cut(geometry: shapely.Geometry) -> shapely.Geometry:
    if geometry.is_empty:
        return geometry
    west, _, east, _ = geometry.bounds
    turns = range(math.floor((west + 180) / 360), math.floor((east + 180) / 360) + 1)
    if len(turns) == 1:
        return translate(geometry, -360 * turns[0])
    pieces = [translate(geometry, -360 * turn).intersection(shapely.box(-180, -91, 180, 91)) for turn in turns]
    parts = shapely.get_parts(pieces)
    parts = parts[shapely.get_dimensions(parts) == shapely.get_dimensions(geometry)]
    # The two ends of a ring round the pole meet only to within rounding, which the grid closes.
    return shapely.union_all(parts, grid_size=10**-_DECIMALS) if geometry.area else shapely.multilinestrings(parts)
