"""Arrow tables, which Parquet files and GDAL both give."""

import json
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import shapely

from labeling.errors import InputError
from labeling.reading.geometry import anchors, are_points
from labeling.reading.limits import check_records, check_unpacked_size
from labeling.reading.records import Column, Records, mixed_column, numbered, text_column, unique_headers


def read_parquet(data: bytes) -> Records:
    """A GeoParquet or plain Parquet file."""
    from pyarrow import parquet

    try:
        file = parquet.ParquetFile(pa.BufferReader(data))
        check_records(file.metadata.num_rows)
        check_unpacked_size(sum(file.metadata.row_group(i).total_byte_size for i in range(file.num_row_groups)))
        table = file.read()
        geo = json.loads((file.metadata.metadata or {}).get(b"geo", b"{}"))
    except (pa.ArrowException, OSError, json.JSONDecodeError) as error:
        raise InputError("The Parquet file is cut short or damaged; export it again.") from error
    name = geo.get("primary_column", "geometry")
    crs = geo.get("columns", {}).get(name, {}).get("crs")
    return table_records(table, name, json.dumps(crs) if isinstance(crs, dict) else crs)


def table_records(table: Any, geometry: str, crs: str | None) -> Records:
    """A table whose `geometry` column, if it has one, holds WKB."""
    points, only_points = None, True
    if geometry in table.column_names:
        column = table[geometry].combine_chunks()
        column = column.storage if isinstance(column, pa.ExtensionArray) else column
        if pa.types.is_binary(column.type) or pa.types.is_large_binary(column.type):
            with np.errstate(all="ignore"):
                shapes = _shapes(column.to_numpy(zero_copy_only=False))
            points, only_points, table = anchors(shapes), are_points(shapes), table.drop_columns(geometry)
    while any(pa.types.is_struct(kind) for kind in table.schema.types):
        table = table.flatten()
    columns = dict(zip(unique_headers(table.column_names), map(arrow_column, table.columns), strict=True))
    return Records(columns, numbered(table.num_rows), points, only_points, crs)


def arrow_column(array: Any) -> Column:
    """Any Arrow array as numbers or text."""
    array = array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array
    if pa.types.is_integer(array.type):
        return array
    if pa.types.is_floating(array.type):
        array = array.cast(pa.float64())
        return pc.if_else(pc.is_nan(array), None, array)
    try:
        return text_column(array)
    except pa.ArrowException:
        return mixed_column(["; ".join(map(str, v)) if isinstance(v, list) else v for v in array.to_pylist()])


def _shapes(cells: Any) -> Any:
    try:
        return shapely.from_wkb(cells, on_invalid="fix")
    except NotImplementedError:
        # One curved geometry makes Shapely refuse them all.
        return (
            np.concatenate([_shapes(cells[i : i + 1]) for i in range(len(cells))])
            if len(cells) > 1
            else np.array([None])
        )
