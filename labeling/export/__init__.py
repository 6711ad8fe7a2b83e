"""A layout as a file's bytes, in any of the formats that docs/file-formats.md lists."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from numbers import Real
from types import MappingProxyType

from labeling.choosing.result import Result
from labeling.errors import InputError
from labeling.export.job import Job

__all__ = ["FORMATS", "Format", "render"]

MIN_DPI, MAX_DPI = 10, 2400


@dataclass(frozen=True)
class Format:
    title: str
    mime: str
    module: str
    """The module of this package whose `write(job)` makes the file. It is imported on first use."""


FORMATS: Mapping[str, Format] = MappingProxyType(
    {
        ".svg": Format("SVG", "image/svg+xml", "svg"),
        ".pdf": Format("PDF", "application/pdf", "pdf"),
        ".png": Format("PNG", "image/png", "png"),
        ".html": Format("Web page", "text/html", "web_page"),
        ".geojson": Format("GeoJSON", "application/geo+json", "geojson"),
        ".gpkg": Format("GeoPackage", "application/geopackage+sqlite3", "geopackage"),
        ".csv": Format("CSV table", "text/csv", "table"),
        ".json": Format("Layout JSON", "application/json", "layout_json"),
    }
)


def render(layout: Result, suffix: str, *, dpi: float = 192, warn: Callable[[str], None]) -> bytes:
    """The file that `suffix` names. `warn` gets a sentence for each thing that is missing from it."""
    if suffix not in FORMATS:
        raise InputError(f"Unknown format {suffix!r}. Choose from {', '.join(FORMATS)}.")
    if not (isinstance(dpi, Real) and math.isfinite(dpi) and MIN_DPI <= float(dpi) <= MAX_DPI):
        raise InputError(f"The resolution must be a number from {MIN_DPI} to {MAX_DPI} dpi, not {dpi!r}.")
    write: Callable[[Job], bytes] = import_module(f"{__name__}.{FORMATS[suffix].module}").write
    return write(Job(layout, float(dpi), warn))
