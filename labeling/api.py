"""The library's entry points, and the layout that they return."""

from collections.abc import Mapping
from dataclasses import fields
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from labeling.basemaps.checks import check_ground
from labeling.choosing.arrange import arrange
from labeling.choosing.result import Result
from labeling.composing import composed
from labeling.drawing.compose import compose
from labeling.drawing.figure import to_figure
from labeling.errors import InputError
from labeling.explaining.notes import notes_on
from labeling.model.edits import edited
from labeling.model.options import Options, settings_fields
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.placement.problem import pose
from labeling.projects import project, saving

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class Layout(Result):
    """A labeled map. docs/python-api.md lists the attributes that programs may rely on."""

    @property
    def notes(self) -> tuple[str, ...]:
        return notes_on(self)

    def save(self, path: str | PathLike[str], *, dpi: float = 192) -> None:
        """Write the map in the format that the file's extension names. `dpi` is a PNG's resolution."""
        saving.save(self, path, dpi=dpi)

    def figure(self) -> "Figure":
        """The map as a Plotly figure."""
        from plotly.graph_objects import Figure  # Imported late to save start-up time.

        return Figure(to_figure(compose(self)))


def label(places: Places, **options: Unpack[Options]) -> Layout:
    """Choose and place labels. The options are named as the command line's flags are.

    >>> import labeling
    >>> places = labeling.read_places("sample:helsinki")
    >>> labeling.label(places, categories=["Café", "Hotel"], method="balanced", f=3).counts
    {'Café': 3, 'Hotel': 3}
    """
    if not isinstance(places, Places):
        raise InputError(f"label() takes places, not a {type(places).__name__}. Call read_places() on it first.")
    given = settings_fields(options)
    check_ground(given, places)
    return _public(arrange(pose(places, settled(places, Settings(**given), given))))


def settled(places: Places, settings: Settings, given: Mapping[str, Any]) -> Settings:
    """The settings, composed if the user asks for that. What else is `given` is kept."""
    if not given.get("compose"):
        return settings
    stated = [name for name, value in given.items() if value is not None]
    return composed(edited(places, settings.edits), settings, stated=stated)


def open_project(path: str | PathLike[str], *, places: Places | None = None) -> Layout:
    """The map saved in a project file. `places` replaces the data that the file names."""
    saved = project.load(Path(path))
    return _public(project.reopen(saved, project.read_data(saved) if places is None else places))


def _public(result: Result) -> Layout:
    return Layout(**{field.name: getattr(result, field.name) for field in fields(result)})
