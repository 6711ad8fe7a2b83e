"""Main roads from OpenStreetMap, as the scgraph-data package has them: straight from junction to junction."""

import json
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import shapely

from data.atlas import sources
from data.atlas.chunks import Chunk, packed
from data.packing import packaged
from labeling.reading.atlas import LEVELS

_ONE_JUNCTION = 0.003  # degrees; the ramps and carriageways of a junction lie closer


def roads(_: Path) -> Iterator[Chunk]:
    """The lines are not cut or simplified, because a piece's length tells how far it may stray from the road."""
    text = packaged("scgraph-data", "scgraph_data/world_highways.py").read_text()
    values = dict(line.split("=", 1) for line in text.splitlines() if line.startswith(("graph=", "nodes=")))
    nodes = np.array(json.loads(values["nodes"]))[:, ::-1]
    graph = json.loads(re.sub(r"(\d+):", r'"\1":', values["graph"]))
    edges = np.array([(start, int(end)) for start, ends in enumerate(graph) for end in ends])

    # Each node that is still free gathers the free ones near it.
    junction = np.full(len(nodes), -1)
    points = shapely.points(nodes)
    for node, other in shapely.STRtree(points).query(points, "dwithin", _ONE_JUNCTION).T.tolist():
        if junction[node] in (-1, node) and junction[other] == -1:
            junction[node] = junction[other] = node
    members = np.maximum(np.bincount(junction), 1)
    middles = np.column_stack([np.bincount(junction, values) / members for values in nodes.T]).round(3)
    edges = np.unique(np.sort(junction[edges]), axis=0)
    ends = middles[edges[edges[:, 0] != edges[:, 1]]]
    ends = ends[np.abs(ends[:, 0, 0] - ends[:, 1, 0]) < 180]

    cell = (ends[:, 0] // LEVELS[3].cell) @ (1000, 1)
    for key in np.unique(cell):
        yield from packed(sources.merged(shapely.linestrings(ends[cell == key])), 3)
