"""Parquet and GeoParquet."""

import io
import json
import re
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import shapely

from labeling.errors import InputError
from labeling.model.places import WGS84
from labeling.reading.coordinates.geometry import BROKEN, Shapes, build_shapes
from labeling.reading.editions import Edition
from labeling.reading.formats.data_frames import read_data_frame
from labeling.reading.formats.gis import DAMAGED
from labeling.reading.limits import check_records
from labeling.reading.table import Table

_KINDS = {
    kind.lower(): kind for kind in ("Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon")
}


def read_parquet(content: bytes, edition: Edition) -> Table:
    """Return the table in a Parquet file, with its shapes if it has any."""
    try:
        file = pq.ParquetFile(io.BytesIO(content))
        check_records(file.metadata.num_rows, file.metadata.num_columns)
        data, geo = file.read(), json.loads((file.metadata.metadata or {}).get(b"geo", "null"))
        geo = geo or (edition.reads_native_geometry and _describe_native_geometry(file))
        # Overture keeps names and categories in structures, which become columns such as names.primary.
        table = read_data_frame(data.drop_columns(list(geo["columns"]) if geo else []).flatten().flatten().to_pandas())
        if not geo:
            return table
        about = geo["columns"][geo["primary_column"]]
        crs = about.get("crs")
        shapes = _read_shapes(data[geo["primary_column"]], about["encoding"].lower())
        return replace(table, geometry=shapes, crs=json.dumps(crs) if isinstance(crs, dict) else crs and str(crs))
    except InputError:
        raise
    except (pa.ArrowException, OSError, RuntimeError, *BROKEN):
        raise InputError(DAMAGED) from None


def _describe_native_geometry(file: pq.ParquetFile) -> dict[str, Any] | None:
    """Return the columns of Parquet's own types for shapes, described as GeoParquet would."""
    columns = {}
    for column in map(file.schema.column, range(len(file.schema))):
        kind = json.loads(column.logical_type.to_json())
        if kind["Type"] in ("Geometry", "Geography") and column.path == column.name:
            crs = kind.get("crs") or WGS84
            if crs.startswith("projjson:"):  # The key under which the file holds the definition.
                crs = (file.metadata.metadata or {}).get(crs.removeprefix("projjson:").encode(), b"").decode()
            crs = re.sub(r"^(srid:)?(?=\d+$)", "EPSG:", crs, flags=re.IGNORECASE)
            # Other forms of a coordinate system can name files or addresses.
            known = re.fullmatch(r"\w+:\w+|\{.*", crs, re.DOTALL) and crs != "EPSG:0"
            columns[column.name] = {"encoding": "WKB", "crs": crs if known else None}
    return {"primary_column": next(iter(columns)), "columns": columns} if columns else None


def _read_shapes(column: pa.ChunkedArray, encoding: str) -> Shapes:
    if encoding == "wkb":
        shapes: Shapes = shapely.from_wkb(np.array(column.to_pylist(), dtype=object), on_invalid="ignore")
        return shapes
    return build_shapes(partial(_build_arrow_shape, _KINDS[encoding]), column.to_pylist())


def _build_arrow_shape(kind: str, value: Any) -> shapely.Geometry:  # noqa: ANN401
    """Return GeoArrow's lists as GeoJSON has them. They nest alike, but GeoArrow names each corner's x and y."""

    def plain(part: Any) -> list[Any]:  # noqa: ANN401
        return [part["x"], part["y"]] if isinstance(part, dict) else list(map(plain, part))

    return shapely.geometry.shape({"type": kind, "coordinates": plain(value)})
