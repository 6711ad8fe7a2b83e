"""Countries and provinces as areas, from Natural Earth, for labeling.reading.regions."""

import json
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import geopandas
import numpy as np
import shapely

from data.atlas import sources
from data.atlas.chunks import save_archive
from labeling.model.basemap import Geometries
from labeling.reading.regions import FILE, STEPS_PER_DEGREE

_OFFSHORE = 0.35  # degrees that a territory reaches out to sea
_TOLERANCE = 0.002  # degrees
# Natural Earth divides these countries more finely than their readers do. The column names the larger units.
_MISNAMED = {"RU-ALT": "Altai Krai"}  # Natural Earth gives it the name of its neighbor.
_GROUPED = {"ITA": "region", "ESP": "region", "FRA": "region", "JPN": "region", "GBR": "geonunit", "BEL": "geonunit"}
_ENGLISH = {
    "Cataluña": "Catalonia", "Andalucía": "Andalusia", "País Vasco": "Basque Country", "Canary Is.": "Canary Islands",
    "Islas Baleares": "Balearic Islands", "Foral de Navarra": "Navarre", "Valenciana": "Valencian Community",
    "Piemonte": "Piedmont", "Lombardia": "Lombardy", "Toscana": "Tuscany", "Sardegna": "Sardinia",
    "Bretagne": "Brittany", "Normandie": "Normandy", "Corse": "Corsica", "Flemish Region": "Flanders",
    "Walloon Region": "Wallonia", "Provence-Alpes-Côte-d'Azur": "Provence-Alpes-Côte d'Azur",
}  # fmt: skip
_ALSO = {"Sicily": ["Sicilia"], "Apulia": ["Puglia"], "Catalonia": ["Catalunya"], "United Kingdom": ["UK", "Britain"]}


class _Entry(NamedTuple):
    name: str
    country: str
    other_names: list[str]
    member: str
    land: shapely.Geometry
    territory: shapely.Geometry


def save(folder: Path) -> None:
    countries = sources.natural_earth_countries()
    provinces = sources.cartopy_layer(folder, "admin_1_states_provinces_lakes")
    names = {row.ADM0_A3: name_country(row) for row in countries.itertuples()}
    entries = [*_list_countries(countries), *_list_provinces(provinces, names)]
    entries.sort(key=lambda entry: (bool(entry.country), -entry.land.area))
    members: dict[str, list[Any]] = defaultdict(list)
    for name, country, others, member, land, territory in entries:
        rough = land.simplify(min(land.area**0.5 / 150, 0.03))
        near = rough.simplify(0.05).buffer(_OFFSHORE, quad_segs=2).intersection(shapely.box(-180, -90, 180, 90))
        kept = territory.intersection(near).simplify(_TOLERANCE)
        shapes = [_pack(rough, land.area / 3000), _pack(kept, 0)]
        if all(shapes):
            aliases = sorted({*filter(None, others), *_ALSO.get(name, ())} - {name, "-99"})
            bounds = [round(edge, 2) for edge in kept.bounds]
            members["index"].append([name, country, aliases, bounds, member, len(members[member])])
            members[member].append(shapes)
    written = {name: json.dumps(rows, ensure_ascii=False, separators=(",", ":")) for name, rows in members.items()}
    save_archive(FILE, {name: text.encode() for name, text in written.items()})


def name_country(row: Any) -> str:  # noqa: ANN401
    """Return the short English name of a row of Natural Earth's countries."""
    return str(min(row.NAME_EN, row.NAME_LONG, key=len))


def _list_countries(table: geopandas.GeoDataFrame) -> Iterator[_Entry]:
    lands = shapely.make_valid(table.geometry.to_numpy(), method="structure")
    columns = [f"NAME_{code.upper()}" for code in sources.LANGUAGES] + ["NAME", "NAME_LONG", "ISO_A2", "ISO_A3_EH"]
    for row, land, territory in zip(table.itertuples(), lands, _share_out_sea(lands), strict=True):
        others = [getattr(row, column) for column in columns]
        others += [row.ISO_A2_EH] * (row.TYPE in ("Country", "Sovereign country"))
        yield _Entry(name_country(row), "", others, row.ADM0_A3, land, territory)


def _list_provinces(table: geopandas.GeoDataFrame, countries: dict[str, str]) -> Iterator[_Entry]:
    lands = shapely.make_valid(table.geometry.to_numpy(), method="structure")
    groups = defaultdict(list)
    for row, land, territory in zip(table.fillna("").itertuples(), lands, _share_out_sea(lands), strict=True):
        if row.name and row.adm0_a3 in countries:
            others = [row.name, row.iso_3166_2, row.name_de, row.name_es, row.name_fr, *row.name_local.split("|")]
            member = f"{row.adm0_a3} provinces"
            name = _MISNAMED.get(row.iso_3166_2, row.name_en or row.name)
            entry = _Entry(name, countries[row.adm0_a3], others, member, land, territory)
            groups[row.adm0_a3, getattr(row, _GROUPED.get(row.adm0_a3, ""), "")].append(entry)
            yield entry
    for (_, name), parts in groups.items():
        if name and len(parts) > 1:
            land, territory = (shapely.union_all([part[column] for part in parts]) for column in (4, 5))
            yield parts[0]._replace(name=_ENGLISH.get(name, name), other_names=[name], land=land, territory=territory)


def _share_out_sea(lands: Geometries) -> Iterator[shapely.Geometry]:
    """Yield each land together with the waters that are nearer to its shore than to another's."""
    points, owners = shapely.get_coordinates(lands, return_index=True)
    _, first, counts = np.unique(points.round(5).view(complex), return_index=True, return_counts=True)
    shore = first[counts == 1]  # Two neighbors share each point of their border.
    shore = shore[np.unique((points[shore] * 25).round().view(complex), return_index=True)[1]]
    cells = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(points[shore]), ordered=True))
    tree = shapely.STRtree(lands)
    for number, land in enumerate(lands):
        near = shapely.union_all(shapely.make_valid(cells[owners[shore] == number]))
        near = near.intersection(land.envelope.buffer(2 * _OFFSHORE))
        others = [row for row in tree.query(near, "intersects") if row != number]
        parts = shapely.get_parts(
            land.union(near.difference(shapely.union_all(shapely.intersection(lands[others], near))))
        )
        # What lies beyond a neighbor's land is not its sea, and a pinhole between two shapes is no enclave.
        parts = [part for part in parts if part.area and part.intersects(land)]
        holes = [[ring for ring in part.interiors if shapely.Polygon(ring).area > 1e-4] for part in parts]
        yield shapely.union_all(
            [shapely.Polygon(part.exterior, rings) for part, rings in zip(parts, holes, strict=True)]
        )


def _pack(shape: shapely.Geometry, least_area: float) -> list[list[list[int]]]:
    parts = shapely.get_parts(
        shapely.set_precision(shapely.make_valid(shape, method="structure"), 1 / STEPS_PER_DEGREE)
    )
    rings = [shapely.get_rings(part) for part in parts if part.area > least_area]
    grids = [[np.rint(np.array(ring.coords).T * STEPS_PER_DEGREE).astype(int) for ring in each] for each in rings]
    return [[np.diff(grid, axis=1, prepend=0).ravel().tolist() for grid in each] for each in grids]
