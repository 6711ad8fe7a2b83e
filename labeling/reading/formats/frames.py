"""DataFrames and GeoDataFrames."""

import pandas as pd
import pyarrow as pa

from labeling.errors import InputError
from labeling.reading.formats.tables import arrow_column
from labeling.reading.geometry import anchors
from labeling.reading.records import Records, mixed_column, numbered, unique_headers


def frame_records(frame: object) -> Records:
    """A frame's columns, and its index where that has a name."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"A {type(frame).__name__} cannot be read; give a path, a DataFrame or a GeoDataFrame.")
    points, crs = None, None
    if geometry := getattr(frame, "active_geometry_name", None):
        points, crs = anchors(frame[geometry].to_numpy()), frame.crs.to_string() if frame.crs else None
    series = [(name, cells) for name, cells in frame.items() if name != geometry]
    series += [(name, frame.index.get_level_values(i)) for i, name in enumerate(frame.index.names) if name is not None]
    columns = {}
    for name, (_, cells) in zip(unique_headers(name for name, _ in series), series, strict=True):
        try:
            columns[name] = arrow_column(pa.array(cells, from_pandas=True))
        except (pa.ArrowException, OverflowError, UnicodeError):
            columns[name] = mixed_column([None if gap else v for v, gap in zip(cells, cells.isna(), strict=True)])
    return Records(columns, numbered(len(frame)), points, crs=crs)
