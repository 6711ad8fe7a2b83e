"""DataFrames and GeoDataFrames."""

import numpy as np
import pandas as pd
import shapely

from labeling.errors import InputError
from labeling.reading.limits import check_records
from labeling.reading.table import Table, as_text


def read_data_frame(frame: object) -> Table:
    """Return a data frame as a table of text, with its active geometry and any named index."""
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
