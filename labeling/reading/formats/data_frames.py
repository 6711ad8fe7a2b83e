"""Data frames, and Parquet files by way of them."""

import io
import json

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import shapely

from labeling.errors import InputError
from labeling.reading.limits import check_records
from labeling.reading.table import Table, as_text


def frame_table(frame: object) -> Table:
    if not isinstance(frame, pd.DataFrame):
        raise InputError("it is not a source of places; give a path, a DataFrame or a GeoDataFrame")
    check_records(*frame.shape)
    # A named index holds data, such as OSMnx's ids; a plain one only numbers the rows.
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    flat = frame.reset_index(levels) if levels else frame
    columns, geometry, crs = {}, None, None
    active = getattr(frame, "active_geometry_name", None)
    for name, series in flat.items():
        values = series.astype(object).where(series.notna(), None).tolist()
        if any(isinstance(value, shapely.Geometry) for value in values[:100]):
            if geometry is None or name == active:
                geometry = np.array([value if isinstance(value, shapely.Geometry) else None for value in values])
                crs = getattr(series.values, "crs", None)
        else:
            columns[str(name)] = list(map(as_text, values))
    return Table(columns, range(1, len(flat) + 1), geometry, None if crs is None else crs.to_wkt())


def parquet_table(content: bytes) -> Table:
    try:
        file = pq.ParquetFile(io.BytesIO(content))
        check_records(file.metadata.num_rows, file.metadata.num_columns)
        if json.loads((file.metadata.metadata or {}).get(b"geo", "null")):
            import geopandas

            frame = geopandas.read_parquet(io.BytesIO(content))
        else:
            frame = file.read().flatten().to_pandas()
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, KeyError, RuntimeError, shapely.errors.ShapelyError):
        raise InputError("it is cut short or damaged; export or download it again") from None
    for name in list(frame.columns):
        if isinstance(next(iter(frame[name].dropna()), None), dict):  # Overture keeps names and categories so.
            parts = pd.json_normalize([value or {} for value in frame.pop(name)], max_level=0)
            frame[[f"{name}.{part}" for part in parts]] = parts.to_numpy()
    return frame_table(frame)
