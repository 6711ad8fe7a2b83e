"""The library's entry points, and the layout that they return."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from labeling import saving
from labeling.arguments.messages import list_doubts, word_errors_for_python, word_for_python
from labeling.arguments.objects import read_arguments
from labeling.arguments.options import apply_options, list_stated
from labeling.choosing.arrange import arrange
from labeling.choosing.result import Result
from labeling.composing import compose
from labeling.drawing.figure import to_figure
from labeling.drawing.index import append_long_index
from labeling.drawing.palette import looks
from labeling.drawing.whole_page import scene_of
from labeling.errors import ExportWarning, InputError
from labeling.explaining.notes import list_notes
from labeling.model.option_help import list_options
from labeling.model.places import Places
from labeling.notebook.display import Preview, make_preview, write_html
from labeling.placement.problem import pose
from labeling.projects import project
from labeling.saving import Target
from labeling.views.series import files as series_files
from labeling.views.series.book import Book, make_book
from labeling.views.series.request import plan_requested
from labeling.views.zooms.choosing import check_web_options, check_zoom, choose_zoom_levels, drop_page_limits
from labeling.views.zooms.levels import ZoomLevels

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from matplotlib.axes import Axes
    from matplotlib.text import Text
    from plotly.graph_objects import Figure

    from labeling.notebook.frames import FromPage

_ON_AXES = "These labels are on a Matplotlib figure. Save that with its savefig()."


class Layout(Result):
    """A labeled map, as `label` and `open_project` return it. It never changes; to change the map, make another.

    Attributes
    ----------
    labels : tuple of Label
        Each label, with its place and its position on the page.
    ids : tuple of str
        The ids of the chosen places. With the method dominating, they are representatives, and have no labels.
    counts : dict
        The number of chosen places in each category shown.
    weight : float
        Their total importance.
    method : str
        The method that chose them.
    status : {"optimal", "feasible"}
        Whether it is proved that no map of the places in view is better.
    notes : tuple of str
        What cannot be seen on the map, such as an important place that found no room.
    colors : dict
        The color of each category shown.

    Examples
    --------
    >>> layout = label("sample:small", f=1)
    >>> layout
    <Layout: 3 of 10 places (fair, optimal)>
    >>> sorted(layout.counts.items())
    [('Café', 1), ('Hotel', 1), ('Museum', 1)]
    """

    @property
    def notes(self) -> tuple[str, ...]:
        """What cannot be seen on the map, such as an important place that found no room, a sentence or two each."""
        return (*list_doubts(self.problem.places.reading), *list_notes(self))

    @property
    def colors(self) -> dict[str, str]:
        """The color of each category shown, as the option `colors` takes them."""
        return {name: look.color for name, look in looks(self.problem).items()}

    def save(self, path: Target, *, dpi: float = 192, format: str | None = None) -> None:  # noqa: A002
        """Write the map as a picture, as data, or as a project.

        Parameters
        ----------
        path : path or open file
            Where to write. A file at that path is replaced, whole or not at all.
        dpi : float
            The resolution of a PNG, from 10 to 2400.
        format : str, optional
            One of svg, pdf, png, html, geojson, gpkg, csv, json, blproj, zip and toml, which is the house style.
            By default the extension decides.

        Raises
        ------
        InputError
            If the format is unknown, the file cannot be written, or it is one of the map's own inputs.

        Warns
        -----
        ExportWarning
            If the file lacks some ground or characters.

        Examples
        --------
        >>> from io import StringIO
        >>> label("sample:small").save(file := StringIO(), format="svg")
        >>> "<svg" in file.getvalue()
        True
        """
        with word_errors_for_python():
            saving.save(self, path, dpi=dpi, suffix=format)

    def save_places(self, path: Target) -> None:
        """Write all places, labeled or not, as CSV, with the `edits` and up to 100 of the source's further columns.

        Parameters
        ----------
        path : path or open file
            Where to write. A path must end in .csv.

        Examples
        --------
        >>> from io import StringIO
        >>> label("sample:small").save_places(file := StringIO())
        >>> len(file.getvalue().splitlines())  # The header, and ten places.
        11
        """
        saving.save_places(self.problem.places, path)

    def figure(self) -> "Figure":
        """Draw the map with Plotly.

        Returns
        -------
        plotly.graph_objects.Figure
            A new figure of the page's size.

        Examples
        --------
        >>> label("sample:small", size=(800, 600)).figure().layout.width
        800
        """
        from plotly.graph_objects import Figure  # Imported late to save start-up time.

        return Figure(to_figure(append_long_index(scene_of(self), self)))

    def to_geopandas(self) -> "GeoDataFrame":
        """Return the chosen places as a table with geometries.

        Returns
        -------
        geopandas.GeoDataFrame
            A row for each chosen place, under the index and in the CRS of the source, with its label's `box` and
            `leader`.

        Examples
        --------
        >>> frame = label("sample:small", labels=3).to_geopandas()
        >>> len(frame), frame.crs.to_epsg()
        (3, 4326)
        """
        from labeling.notebook.frames import as_frame  # Imported late to save start-up time.

        return as_frame(self)

    @cached_property
    def _preview(self) -> Preview | None:
        return make_preview(self)

    def _repr_html_(self) -> str:
        return write_html(self, list(map(word_for_python, self.notes)), self._preview)

    def _repr_png_(self) -> tuple[bytes, dict[str, int]] | None:
        """Return the map as a PNG, for viewers that show no HTML, and for notebooks that become PDF."""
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


class Series(Book):
    """A labeled series of sheets, as `series` returns it. It never changes.

    Attributes
    ----------
    sheets : tuple of Layout
        The map of each sheet. Only the series' own PDF draws the marks for its neighbors.
    index : tuple of named tuples
        Each named place once, in alphabetical order, with its `id`, `name`, `category`, `sheet` (from 1), `square` and,
        in a key, `number`.
    scale : float or None
        The denominator of the sheets' scale. Plain positions have none.
    notes : tuple of str
        What cannot be seen in the book, such as places that lie on no sheet.

    Examples
    --------
    >>> book = series("sample:small")
    >>> entry = book.index[0]
    >>> entry.id in book.sheets[entry.sheet - 1].ids
    True
    """

    sheets: Sequence[Layout]

    def save(self, path: Target, *, format: str | None = None) -> None:  # noqa: A002
        """Write the book as one PDF, or its layouts and its index as JSON.

        Parameters
        ----------
        path : path or open file
            Where to write. A file at that path is replaced, whole or not at all.
        format : str, optional
            pdf or json. By default the extension decides.

        Raises
        ------
        InputError
            If the format is unknown, the file cannot be written, or it is one of the series' own inputs.

        Warns
        -----
        ExportWarning
            If the file lacks some ground or characters.

        Examples
        --------
        >>> from io import StringIO
        >>> series("sample:small").save(file := StringIO(), format="json")
        >>> '"index"' in file.getvalue()
        True
        """
        missing: list[str] = []
        with word_errors_for_python():
            inputs = saving.list_inputs(self.sheets[0].problem)
            suffix = saving.check_format(path, format, series_files.SUFFIXES, inputs)
            saving.write_to(path, series_files.render(self, suffix, warn=missing.append, progress=lambda *_: None))
        for message in missing:
            warnings.warn(message, ExportWarning, stacklevel=2)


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
    with word_errors_for_python():
        found, options = read_arguments(places, options)
        settings = apply_options(found, options)
        if settings.compose:
            settings = compose(found, settings, stated=list_stated(options, settings))
        problem = pose(found, settings)
        return Layout(**_unpack(arrange(problem)))


def annotate(ax: "Axes", places: object, **options: Any) -> AxesLayout:  # noqa: ANN401
    """Label the places on a finished Matplotlib axes, with one text artist each.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        The axes on which the places are already plotted. Set its limits and its legend first.
    places : Places, path, DataFrame or text
        As for `label`, in the coordinates of the plot.
    **options
        The reading options of `label`, and its placement ("map", the default here, or "margin"), leaders, sides,
        categories, rename, method, f, mix, labels, pin, exclude, texts, edits, detail, time_limit, font, font_size,
        spacing, colors, text_color and palette_order. There are two more: `fontsize`, in points, and `text_kw`, a
        dict of the properties of a Matplotlib text.

    Returns
    -------
    Layout
        The chosen labels. Its `artists` are their texts. Save the picture with the figure's own `savefig`.

    Raises
    ------
    InputError
        If the axes, the source or an option cannot be used, or no place lies on the axes.
    NoLayoutError
        If the counts and pins cannot be met.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> from labeling import read_places
    >>> places, ax = read_places("sample:small"), Figure().subplots()
    >>> dots = ax.scatter(places.lon, places.lat)
    >>> len(annotate(ax, places, labels=3).artists)
    3
    """
    try:
        from labeling.notebook import annotating  # Matplotlib is an extra.
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(
            f"{error}. Run: pip install 'balanced-labeling[matplotlib]'", name=error.name
        ) from None
    with word_errors_for_python():
        result, texts, from_page = annotating.annotate(ax, places, options)
    return AxesLayout(**_unpack(result), artists=tuple(texts), from_page=from_page)


def zoom_levels(places: object, *, zoom: tuple[int, int] | None = None, **options: Any) -> ZoomLevels:  # noqa: ANN401
    """Give each place the zoom from which a web map labels it, with a balanced mix in every window.

    On zooming in, a label never vanishes, moves, or meets another.

    Parameters
    ----------
    places : Places, path, DataFrame, text or Layout
        As for `label`. A layout, or the path of a project, brings its pins, corrections, mix and style.
    zoom : (int, int), optional
        The first and the last zoom, from 0 to 22, as MapLibre counts them. By default they run from the one at
        which a phone shows all the places to that at which nearly all lie apart.
    **options
        Those of `label`, but of the page's only `bbox`. The method is fair, balanced, max-weight, or priority, which
        is what web maps do. Counts hold for the whole map, and by default there are as many labels as fit.

    Returns
    -------
    ZoomLevels
        The points with their labels, which `ZoomLevels.save` writes to a file.

    Raises
    ------
    InputError
        If the source, the zooms or an option cannot be used, or the positions are not on the Earth.
    NoLayoutError
        If the counts and pins cannot be met.

    Examples
    --------
    >>> levels = zoom_levels("sample:helsinki", zoom=(13, 15), categories=["Museum", "Café"], pin=["Kiasma"])
    >>> [point.minzoom for point in levels.points if point.name == "Kiasma"]
    [13]
    """
    with word_errors_for_python():
        check_zoom(zoom)
        check_web_options(options)
        if isinstance(places, str | PathLike) and project.is_project(str(places)):
            places = open_project(places)
        work = drop_page_limits(places.problem.settings) if isinstance(places, Result) else None
        found, options = read_arguments(places.problem.places if isinstance(places, Result) else places, options)
        settings = apply_options(found, options, work)
        return choose_zoom_levels(found, settings, zoom, area=settings.bbox, stated=options)


def series(places: object, *, sheets: object = None, **options: Any) -> Series:  # noqa: ANN401
    """Label a series of sheets at one scale, each with a balanced mix of places.

    Parameters
    ----------
    places : Places, path, DataFrame or text
        As for `label`.
    sheets : path, GeoDataFrame or Shapely polygons, optional
        A polygon for each sheet. By default the sheets cover the places, and empty ones are left out.
    **options
        Those of `label`. Counts hold for each sheet. Here `size` is A5 by default, `placement` is "map", `index` is
        on, and `scale` is the largest round one that takes at most 12 sheets, or that fits every polygon.

    Returns
    -------
    Series
        The sheets and their index, which `Series.save` writes to a file.

    Raises
    ------
    InputError
        If the source or an option cannot be used, or there would be more than 200 sheets.
    NoLayoutError
        If the pins on one sheet cannot be met.

    Examples
    --------
    >>> series("sample:small", size="A6", scale="1:5000")
    <Series: 10 places named on 3 sheets>
    """
    with word_errors_for_python():
        found, options = read_arguments(places, options)
        book = make_book(plan_requested(found, options, sheets=sheets), lambda *_: None)
    layouts = tuple(Layout(**_unpack(sheet)) for sheet in book.sheets)
    return Series(book.plan, layouts, book.index, (*list_doubts(found.reading), *book.notes))


def open_project(path: str | PathLike[str], *, places: object = None) -> Layout:
    """Open a saved project, with every label where it stood.

    Parameters
    ----------
    path : path
        A .blproj file, or a .zip that holds one.
    places : Places, path, DataFrame or text, optional
        The data, in place of the file that the project names. It is needed if the data has moved or came from Python.

    Returns
    -------
    Layout
        The saved map. If the data has changed since, its `notes` say how the map has.

    Raises
    ------
    InputError
        If the project or its data cannot be read.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     label("sample:small", labels=3).save(f"{folder}/work.blproj")
    ...     len(open_project(f"{folder}/work.blproj").labels)
    3
    """
    with word_errors_for_python():
        if not isinstance(path, str | PathLike):
            raise InputError(f"open_project() takes a path, which leads it to the data, not a {type(path).__name__}.")
        saved = project.load(Path(path).expanduser())
        if not isinstance(places, Places):
            places = project.read_data(saved, source=places)
        return Layout(**_unpack(project.reopen(saved, places)))


def _unpack(result: Result) -> dict[str, Any]:
    return {field.name: getattr(result, field.name) for field in fields(result)}
