"""Ground that was given as shapes in memory. It is drawn from a temporary file, which a project copies to its side."""

from dataclasses import replace
from functools import cache
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

import shapely

from labeling.choosing.result import Result
from labeling.export.files import write_whole
from labeling.model.basemap import Geometries

_PREFIX = "balanced-labeling-ground-"


def ground_file(shapes: Geometries, crs: str) -> str:
    """It is named by its content, so a copy never replaces other work."""
    import geopandas as gpd  # Imported late to save start-up time.

    digest = sha256(b"".join([crs.encode(), *filter(None, shapely.to_wkb(shapes))])).hexdigest()
    path = Path(_folder().name) / f"ground-{digest[:12]}.gpkg"
    if not path.exists():
        gpd.GeoDataFrame(geometry=shapes, crs=crs).to_file(path, layer="ground")
    return str(path)


def with_ground_in(folder: Path, layout: Result) -> Result:
    settings = layout.problem.settings
    if not (file := Path(settings.basemap)).parent.name.startswith(_PREFIX):
        return layout
    write_whole(folder / file.name, file.read_bytes())
    return replace(layout, problem=replace(layout.problem, settings=replace(settings, basemap=str(folder / file.name))))


@cache
def _folder() -> TemporaryDirectory[str]:
    """It is removed when Python ends."""
    return TemporaryDirectory(prefix=_PREFIX)
