"""The library's entry points, and the layout that they return."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from labeling.basemaps.checks import check_ground
from labeling.choosing.arrange import arrange
from labeling.choosing.result import Result
from labeling.composing import composed
from labeling.drawing.figure import to_figure
from labeling.drawing.palette import looks
from labeling.drawing.symbols import check_symbols
from labeling.drawing.whole_page import scene_of
from labeling.errors import InputError
from labeling.explaining.notes import notes_on
from labeling.model.categories import check_color_names, fold
from labeling.model.naming import with_ids
from labeling.model.option_help import list_options
from labeling.model.options import convert_options
from labeling.model.page_sizes import is_paper, may_turn
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.notebook.arguments import places_and_options
from labeling.notebook.display import Preview, html_of, preview_of
from labeling.notebook.messages import doubts, in_python, python_errors
from labeling.placement.problem import pose
from labeling.projects import project, saving
from labeling.projects.saving import Target

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from matplotlib.axes import Axes
    from matplotlib.text import Text
    from plotly.graph_objects import Figure

    from labeling.notebook.frames import FromPage

_ON_AXES = "These labels are on a Matplotlib figure. Save that with its savefig()."


class Layout(Result):
    """A labeled map. docs/python-api.md lists the attributes that programs may rely on."""

    @property
    def notes(self) -> tuple[str, ...]:
        return (*doubts(self.problem.places.reading), *notes_on(self))

    @property
    def colors(self) -> dict[str, str]:
        """Of each category shown, as the option `colors` takes them."""
        return {name: look.color for name, look in looks(self.problem).items()}

    def save(self, path: Target, *, dpi: float = 192, format: str | None = None) -> None:  # noqa: A002
        """Write the map to a path or an open file, in the `format` or by the extension. `dpi` is a PNG's resolution."""
        with python_errors():
            saving.save(self, path, dpi=dpi, suffix=format)

    def save_places(self, path: Target) -> None:
        """Write all places as CSV, with the `edits`."""
        saving.save_places(self.problem.places, path)

    def figure(self) -> "Figure":
        """The map as a Plotly figure."""
        from plotly.graph_objects import Figure  # Imported late to save start-up time.

        return Figure(to_figure(scene_of(self)))

    def to_geopandas(self) -> "GeoDataFrame":
        """The chosen places under the index and in the CRS of their source, with each label's `box` and `leader`."""
        from labeling.notebook.frames import as_frame  # Imported late to save start-up time.

        return as_frame(self)

    @cached_property
    def _preview(self) -> Preview | None:
        return preview_of(self)

    def _repr_html_(self) -> str:
        return html_of(self, list(map(in_python, self.notes)), self._preview)

    def _repr_png_(self) -> tuple[bytes, dict[str, int]] | None:
        """For viewers that show no HTML, and for notebooks that are turned into PDF."""
        return self._preview and (self._preview.png, {"width": self._preview.width})


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class AxesLayout(Layout):
    """The labels of a Matplotlib axes. Its figure is the picture, so it has none of its own."""

    artists: "tuple[Text, ...]"
    """The text of each label."""
    from_page: "FromPage"

    def save(self, path: Target, *, dpi: float = 192, format: str | None = None) -> None:  # noqa: A002
        name: object = getattr(path, "name", path)
        if str(format or name).lower().rpartition(".")[2] not in ("csv", "json"):
            raise InputError(f"{_ON_AXES} The layout itself can be saved as .csv or .json.")
        super().save(path, dpi=dpi, format=format)

    def figure(self) -> "Figure":
        raise InputError(_ON_AXES)

    def to_geopandas(self) -> "GeoDataFrame":
        from labeling.notebook.frames import as_frame  # Imported late to save start-up time.

        return as_frame(self, self.from_page)

    @cached_property
    def _preview(self) -> None:
        return None


@list_options
def label(places: object, **options: Any) -> Layout:  # noqa: ANN401
    """Choose a balanced mix of places, and place their labels on a page.

    Parameters
    ----------
    places : Places, path, DataFrame or text
        What `read_places` returns, or anything that it reads. The options for reading apply only to the latter.
    {options}

    Returns
    -------
    Layout
        The labeled map, which `Layout.save` writes to a file.

    Raises
    ------
    InputError
        If the source or an option cannot be used.
    NoLayoutError
        If the counts and pins cannot be met.

    Examples
    --------
    >>> label("sample:helsinki", categories=["Café", "Hotel"], method="balanced", f=3).counts
    {'Café': 3, 'Hotel': 3}
    """
    with python_errors():
        found, rest = places_and_options(places, options)
        return Layout(**_values(arrange(pose(found, settings_for(found, rest)))))


def annotate(ax: "Axes", places: object, **options: Any) -> AxesLayout:  # noqa: ANN401
    """Label the places on a finished Matplotlib axes, with one text artist each. docs/notebooks.md has the options."""
    try:
        from labeling.notebook import annotating  # Matplotlib is an extra.
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(
            f"{error}. Run: pip install 'balanced-labeling[matplotlib]'", name=error.name
        ) from None
    with python_errors():
        result, texts, from_page = annotating.annotate(ax, places, options, settings_for)
    return AxesLayout(**_values(result), artists=tuple(texts), from_page=from_page)


def open_project(path: str | PathLike[str], *, places: object = None) -> Layout:
    """The map saved in a project file. `places` replaces the data that the file names."""
    with python_errors():
        if not isinstance(path, str | PathLike):
            raise InputError(f"open_project() takes a path, which leads it to the data, not a {type(path).__name__}.")
        saved = project.load(Path(path).expanduser())
        if not isinstance(places, Places):
            places = project.read_data(saved, source=places)
        return Layout(**_values(project.reopen(saved, places)))


def settings_for(places: Places, options: Mapping[str, Any], base: Settings | None = None) -> Settings:
    """What the options ask for, on top of a project's settings. With `compose`, what they state is kept."""
    base = base or Settings()
    if isinstance(name := options.get("categories"), str) and fold(name) in map(fold, places.categories):
        options = {**options, "categories": [name]}  # It may hold a comma.
    given = convert_options({"overlay": base.overlay, **options})
    given |= with_ids(places, {"edits": base.edits} | given)
    check_ground(given, places)
    pin, exclude = given.get("pin", ()), given.get("exclude", ())
    for name, added in (("pin", pin), ("exclude", exclude)):
        given[name] = (*(key for key in getattr(base, name) if key not in (*pin, *exclude)), *added)
    implied: dict[str, Any] = {"mix": {}} if "f" in given else {}
    if given.get("bbox") is not None:
        implied |= {"view": None, "scale": None}
    if given.get("placement") == "auto":
        given["compose"] = True
    if given.get("compose"):
        implied |= {"view": None, "inset": ()}
    settings = replace(base, **implied | given)
    check_symbols(settings)
    check_color_names(places, settings, given.get("colors", ()))
    if not given.get("compose"):
        return settings
    stated = {name for name, value in options.items() if value is not None}
    if isinstance(size := options.get("size"), str) and may_turn(size):
        stated ^= {"size", "paper"}
    elif "size" not in stated and is_paper(settings.size):  # A project keeps its paper.
        stated.add("paper")
    return composed(places, settings, stated=stated)


def _values(result: Result) -> dict[str, Any]:
    return {field.name: getattr(result, field.name) for field in fields(result)}
