"""Records that are no places of their own: repeats, a station's platforms, tracks, and paths that were never named."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np
import shapely

from labeling.errors import Message, Remedy
from labeling.model.projections import Floats
from labeling.reading.columns.values import tidy
from labeling.reading.columns.vocabulary import words
from labeling.reading.coordinates.numerals import parse_coordinates
from labeling.reading.editions import FROZEN_DEGREE
from labeling.reading.table import Table

STOPS = "number of stops"
KEEP_THEM = Remedy("Keep them", "repeats", "keep")

_STATION_PARTS = {"2": "an entrance", "3": "a passage", "4": "a boarding area"}
_ONE_STOP = 250 / FROZEN_DEGREE  # degrees of latitude within which stops of one name are one stop
_SHAPES = (
    "line|path|polygon|shape|route|track|area|linie|pfad|ligne|trajet|polygone|línea|ruta|polígono|linha|caminho|linea"
    "|percorso|poligono|lijn|pad|veelhoek|polygoon|linje|linia|wielokąt|čára|çizgi|yol|poligon|линия|путь|многоугольник"
    "|ライン|線|パス|ポリゴン|线条|線條|路径|路徑|多边形|多邊形|선|라인|경로|다각형|เส้น|خط"
)
_UNTITLED = (
    "untitled|unnamed|new|unbenannte[rs]?|ohne namen|ohne titel|sans titre|sin título|sem título|senza titolo|naamloos"
    "|без названия|無題の?|未命名的?|제목 ?없[는음]"
)
_DEFAULT_NAME = re.compile(
    rf"(?:{_SHAPES})[ _#-]*\d*|(?:{_UNTITLED})[ -]*(?:{_SHAPES})?[ \d]*|(?:{_SHAPES})[ -]*(?:{_UNTITLED})"
    r"|(?:line|path|polygon) measure|directions from .+ to .+",
    re.IGNORECASE,
)
_FRAME = re.compile("intro(duction)?|welcome|overview|conclusions?|references|sources|credits|the end", re.IGNORECASE)
_DIRECTIONS = re.compile(
    r"(?:directions from .+ to|(?:route|wegbeschreibung) von .+ nach|itinéraire de .+ (?:à|vers)"
    r"|routebeschrijving van .+ naar|(?:indicaciones|cómo llegar) (?:de|desde) .+ (?:a|hasta)"
    r"|indicazioni (?:stradali )?da .+ a|rotas? de .+ (?:a|para)) .+",
    re.IGNORECASE,
)


def find_repeats(
    names: Sequence[str], spots: np.ndarray, usable: np.ndarray, preference: Callable[[int], Any]
) -> dict[int, int]:
    """Return, for each record with another's name and spot, the one of them that `preference` puts first."""
    records = np.flatnonzero(usable)
    _, spot_of, sharing = np.unique(spots[records], return_inverse=True, return_counts=True)
    crowded = sharing[spot_of] > 1
    twins = defaultdict(list)
    for record, spot in zip(records[crowded].tolist(), spot_of[crowded].tolist(), strict=True):
        twins[spot, names[record].casefold()].append(record)
    kept_for: dict[int, int] = {}
    for group in twins.values():
        if len(group) > 1:
            kept = min(group, key=preference)
            kept_for |= {record: kept for record in group if record != kept}
    return kept_for


def explain_unnamed_paths(table: Table, names: Sequence[str]) -> dict[int, str]:
    """Return a reason for each shape that still has a drawing program's name, unless there is nothing else."""
    if table.geometry is None:
        return {}
    drawn = np.flatnonzero(shapely.get_dimensions(table.geometry) > 0).tolist()
    found = [record for record in drawn if _DEFAULT_NAME.fullmatch(names[record][:200])]
    if len(found) == sum(map(bool, names)):
        return {}
    return {record: f"a drawn shape with only a default name, “{names[record][:40]}”" for record in found}


def explain_tracks(table: Table, names: Sequence[str]) -> dict[int, str]:
    """Return a reason for each record that is drawn as a route, unless there is nothing else to label."""
    if table.geometry is None or not table.routes:
        return {}
    is_line = shapely.get_dimensions(table.geometry) == 1
    if not any(compress(names, (~is_line).tolist())):
        return {}
    return dict.fromkeys(np.flatnonzero(is_line).tolist(), "a track, which is drawn as a route")


def skip_directions(table: Table) -> Table:
    """Mark as faults the points that Google My Maps adds to a route, in a folder named "Directions from A to B"."""
    folders = table.columns.get("Folder", ())
    directions = {folder for folder in set(folders) if _DIRECTIONS.fullmatch(folder[:500].strip())}
    if table.geometry is None or not directions or directions == set(folders):
        return table
    points = np.flatnonzero(shapely.get_dimensions(table.geometry) == 0).tolist()
    faults = {record: "a stop in the directions for a route" for record in points if folders[record] in directions}
    geometry = table.geometry.copy()
    geometry[list(faults)] = None  # They must not count as namesakes of the places that they stand on.
    return replace(table, geometry=geometry, faults={**faults, **table.faults})


def skip_hidden_markers(table: Table) -> Table:
    """Mark as faults the chapters of a story map that are no places, unless most are: hidden ones, and its frame."""
    markers = table.columns.get("Marker", ())
    faults = {record: "its marker is hidden" for record, cell in enumerate(markers) if cell.strip() == "Hidden"}
    chapters = enumerate(table.columns.get("Chapter", ()))
    faults |= {record: "a story's introduction or end" for record, cell in chapters if _FRAME.fullmatch(cell.strip())}
    return replace(table, faults={**faults, **table.faults}) if 0 < len(faults) < len(table.rows) / 2 else table


def fold_stations(table: Table, *, fold: bool) -> Table:
    """Fold the stops of a GTFS feed into their stations. A station is as important as it has stops."""
    headers = {"_".join(words(name)): name for name in table.columns}
    if not headers.keys() >= {"stop_id", "stop_name", "stop_lat", "stop_lon"}:
        return table
    # Its other columns are codes and flags.
    table = replace(table, roles={"name": headers["stop_name"], "category": "", **table.roles})
    if not fold:
        return table
    # Pandas writes the whole numbers of a column with gaps as 1.0.
    ids, names, parents, kinds, lon, lat = (
        [tidy(cell).removesuffix(".0") for cell in table.columns[headers[key]]]
        if key in headers
        else [""] * len(table.rows)
        for key in ("stop_id", "stop_name", "parent_station", "location_type", "stop_lon", "stop_lat")
    )
    x, y = parse_coordinates(lon), parse_coordinates(lat)
    sound = [record for record in np.flatnonzero(np.isfinite(x + y)).tolist() if record not in table.faults]
    record_of = {ids[record]: record for record in sound if ids[record] and names[record] and not parents[record]}
    into = {record: record_of[parent] for record, parent in enumerate(parents) if parent in record_of}
    faults = {
        record: f"{_STATION_PARTS[kind]} of a station" for record, kind in enumerate(kinds) if kind in _STATION_PARTS
    }
    loose = [record for record in sound if names[record] and record not in into and record not in faults]
    beside = _match_namesakes(sorted(loose, key=lambda record: (kinds[record] != "1", ids[record])), names, x, y)
    into = {record: beside.get(station, station) for record, station in into.items()} | beside
    stops = Counter(station for record, station in into.items() if record not in faults and kinds[record] != "1")
    for record, station in into.items():
        part = _STATION_PARTS.get(kinds[record], "a platform")
        faults[record] = f"{part} of the station in row {table.rows[station]}"
    counts = [str(max(stops[record] + (kind != "1"), 1)) for record, kind in enumerate(kinds)]
    note = Message(f"{len(faults):,} platforms and entrances were folded into their stations.", KEEP_THEM)
    return replace(
        table,
        columns={**table.columns, STOPS: counts},
        faults={**faults, **table.faults},
        roles={"weight": STOPS, **table.roles} if stops else table.roles,
        notes=(*table.notes, note) if faults else table.notes,
    )


def _match_namesakes(records: list[int], names: Sequence[str], lon: Floats, lat: Floats) -> dict[int, int]:
    """Return, for each stop near an earlier one of its name, as across the street, that earlier one."""
    if not records or np.abs(lat[records]).max() > 1e3 or np.abs(lon[records]).max() > 1e3:
        return {}
    points = (lon * np.cos(np.radians(np.round(lat))) + 1j * lat) / _ONE_STOP
    kept: defaultdict[tuple[str, int], list[int]] = defaultdict(list)
    into = {}
    for record in records:
        name, band = names[record].casefold(), int(points[record].imag)
        nearby = (other for step in (-1, 0, 1) for other in kept.get((name, band + step), ()))
        if (first := next((other for other in nearby if abs(points[other] - points[record]) < 1), None)) is None:
            kept[name, band].append(record)
        else:
            into[record] = first
    return into
