"""Parquet and GeoParquet."""

import io
import json
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import shapely

from labeling.errors import InputError
from labeling.reading.coordinates.geometry import BROKEN, Shapes, each_shape
from labeling.reading.formats.data_frames import frame_table
from labeling.reading.limits import check_records
from labeling.reading.table import Table

_KINDS = {
    kind.lower(): kind for kind in ("Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon")
}


def parquet_table(content: bytes) -> Table:
    try:
        file = pq.ParquetFile(io.BytesIO(content))
        check_records(file.metadata.num_rows, file.metadata.num_columns)
        data, geo = file.read(), json.loads((file.metadata.metadata or {}).get(b"geo", "null"))
        # Overture keeps names and categories in structures, which become columns such as names.primary.
        table = frame_table(data.drop_columns(list(geo["columns"]) if geo else []).flatten().flatten().to_pandas())
        if not geo:
            return table
        about = geo["columns"][geo["primary_column"]]
        crs = about.get("crs")
        shapes = _shapes(data[geo["primary_column"]], about["encoding"].lower())
        return replace(table, geometry=shapes, crs=json.dumps(crs) if isinstance(crs, dict) else crs and str(crs))
    except InputError:
        raise
    except (pa.ArrowException, OSError, RuntimeError, *BROKEN):
        raise InputError("it is cut short or damaged; export or download it again") from None


def _shapes(column: pa.ChunkedArray, encoding: str) -> Shapes:
    if encoding == "wkb":
        shapes: Shapes = shapely.from_wkb(np.array(column.to_pylist(), dtype=object), on_invalid="ignore")
        return shapes
    return each_shape(partial(_from_arrow, _KINDS[encoding]), column.to_pylist())


def _from_arrow(kind: str, value: Any) -> shapely.Geometry:  # noqa: ANN401
    """GeoArrow nests its lists as GeoJSON does, but names each corner's x and y."""

    def plain(part: Any) -> list[Any]:  # noqa: ANN401
        return [part["x"], part["y"]] if isinstance(part, dict) else list(map(plain, part))

    return shapely.geometry.shape({"type": kind, "coordinates": plain(value)})
