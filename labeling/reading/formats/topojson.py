"""TopoJSON, whose shapes are strung together from shared arcs. Each of its objects is a layer."""

from functools import partial
from typing import Any

import numpy as np

from labeling.errors import InputError
from labeling.model.projections import Floats
from labeling.reading.coordinates.geometry import BROKEN
from labeling.reading.limits import MAX_CELLS

Feature = dict[str, Any]

_DEPTHS = {"LineString": 0, "MultiLineString": 1, "Polygon": 1, "MultiPolygon": 2}


def list_objects(topology: dict[str, Any]) -> dict[str, partial[list[Feature]]]:
    """Return a function for each object that gives its GeoJSON features, those with points first."""
    objects = topology.get("objects")
    if not isinstance(objects, dict) or not objects:
        raise InputError("it is TopoJSON without objects; export it again")
    members = {name: _list_members(each) for name, each in objects.items()}
    order = sorted(
        members, key=lambda name: (all(m.get("type") != "Point" for m in members[name]), -len(members[name]))
    )
    return {name: partial(_build_features, members[name], topology) for name in order}


def _list_members(collection: object) -> list[Feature]:
    members = collection.get("geometries", [collection]) if isinstance(collection, dict) else []
    return [member if isinstance(member, dict) else {} for member in members] if isinstance(members, list) else []


def _build_features(members: list[Feature], topology: dict[str, Any]) -> list[Feature]:
    try:
        arcs = _Arcs(topology)
    except BROKEN:
        raise InputError("its arcs or its transform are damaged; export it again") from None
    features = []
    for member in members:
        try:
            geometry = arcs.geometry(member)
        except InputError:
            raise
        except BROKEN:
            geometry = None
        features.append({"id": member.get("id"), "properties": member.get("properties"), "geometry": geometry})
    return features


class _Arcs:
    def __init__(self, topology: dict[str, Any]) -> None:
        transform = topology.get("transform") or {"scale": (1, 1), "translate": (0, 0)}
        self._scale, self._shift = (np.array(transform[key][:2], dtype=float) for key in ("scale", "translate"))
        arcs = [
            np.array([point[:2] for point in arc], dtype=float).reshape(-1, 2) for arc in topology.get("arcs") or ()
        ]
        # With a transform, an arc holds the steps from each point to the next.
        self._arcs = [self._place_points(arc.cumsum(axis=0)) for arc in arcs] if topology.get("transform") else arcs
        self._corners = 0

    def geometry(self, member: Feature) -> dict[str, Any]:
        kind = member["type"]
        if kind == "GeometryCollection":
            return {"type": kind, "geometries": [self.geometry(inner) for inner in member["geometries"]]}
        if kind in ("Point", "MultiPoint"):
            points = np.array(member["coordinates"], dtype=float)[..., :2]
            return {"type": kind, "coordinates": self._place_points(points).tolist()}
        return {"type": kind, "coordinates": self._string_arcs(member["arcs"], _DEPTHS[kind])}

    def _place_points(self, points: Floats) -> Floats:
        placed: Floats = points * self._scale + self._shift
        return placed

    def _string_arcs(self, numbers: list[Any], depth: int) -> list[Any]:
        if depth:
            return [self._string_arcs(inner, depth - 1) for inner in numbers]
        arcs = [self._arcs[number] if number >= 0 else self._arcs[~number][::-1] for number in numbers]
        self._corners += sum(map(len, arcs))
        if self._corners > MAX_CELLS // 5:  # A small file can use one long arc over and over.
            raise InputError(f"its shapes have more than {MAX_CELLS // 5:,} corners; simplify them")
        line: list[Any] = np.concatenate([arcs[0][:1], *(arc[1:] for arc in arcs)]).tolist()
        return line
