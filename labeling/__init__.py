"""Choose a balanced mix of map labels.

Only the names listed here are public. They are imported on first use, which keeps `--help` quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from labeling.errors import ExportWarning, InputError, NoLayoutError

if TYPE_CHECKING:
    from labeling.api import Layout, Series, annotate, label, open_project, series, zoom_levels
    from labeling.model.label import Label
    from labeling.model.places import Places
    from labeling.reading import read_places
    from labeling.views.zooms.levels import ZoomLevels

__all__ = [
    "ExportWarning",
    "InputError",
    "Label",
    "Layout",
    "NoLayoutError",
    "Places",
    "Series",
    "ZoomLevels",
    "annotate",
    "label",
    "open_project",
    "read_places",
    "series",
    "zoom_levels",
]

_MODULES = {
    "Label": "model.label",
    "Layout": "api",
    "Places": "model.places",
    "Series": "api",
    "ZoomLevels": "views.zooms.levels",
    "annotate": "api",
    "label": "api",
    "open_project": "api",
    "read_places": "reading",
    "series": "api",
    "zoom_levels": "api",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module 'labeling' has no attribute {name!r}")
    return getattr(import_module(f"labeling.{_MODULES[name]}"), name)
