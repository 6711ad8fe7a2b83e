"""Files that last only while Python runs: ground given as shapes in memory, and what was taken out of a zip.

A project that is saved copies them to its side. They are named by their content, so a copy never replaces other work.
"""

from functools import cache
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

import shapely

from labeling.errors import InputError
from labeling.export.files import write_whole
from labeling.model.basemap import Geometries

_PREFIX = "balanced-labeling-files-"


def ground_file(shapes: Geometries, crs: str) -> str:
    """Write the shapes to a temporary GeoPackage, and return its path."""
    import geopandas as gpd  # Imported late to save start-up time.

    digest = sha256(b"".join([crs.encode(), *filter(None, shapely.to_wkb(shapes))])).hexdigest()
    path = Path(_folder().name) / f"ground-{digest[:12]}.gpkg"
    if not path.exists():
        gpd.GeoDataFrame(geometry=shapes, crs=crs).to_file(path, layer="ground")
    return str(path)


def keep(name: str, content: bytes) -> Path:
    """Write a temporary file with this plain name, and return its path."""
    path = Path(_folder().name) / f"files-{sha256(content).hexdigest()[:12]}" / name
    _write(path, content)
    return path


def copy_if_temporary(file: str, folder: Path) -> str:
    """Return the path of the file, or of its copy in the folder if it would not last."""
    root = next((parent for parent in Path(file).parents if parent.name.startswith(_PREFIX)), None)
    if root is None or not Path(file).is_file():
        return file
    copy = folder / Path(file).relative_to(root)
    _write(copy, Path(file).read_bytes())
    return str(copy)


def _write(path: Path, content: bytes) -> None:
    try:
        path.parent.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(f"The folder {path.parent} could not be made: {error.strerror}. Check its rights.") from None
    write_whole(path, content)


@cache
def _folder() -> TemporaryDirectory[str]:
    """It is removed when Python ends."""
    return TemporaryDirectory(prefix=_PREFIX)
