"""Labeling a Matplotlib axes: its places are put on a plain page of its size, and chosen as on any other."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from os import fspath
from typing import Any, NamedTuple, cast

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text
from matplotlib.transforms import Transform

from labeling.arguments.objects import read_arguments
from labeling.arguments.options import apply_options
from labeling.choosing.arrange import arrange
from labeling.choosing.result import Result
from labeling.errors import InputError, NoLayoutError
from labeling.explaining.notes import name_most_important
from labeling.model.edits import apply_edits
from labeling.model.extras import Inset
from labeling.model.label import Box
from labeling.model.places import PLAIN, Places
from labeling.model.settings import Settings
from labeling.model.view import Floats
from labeling.notebook import axes_artists, axes_content, axes_page
from labeling.notebook.axes_artists import POINTS, Measure
from labeling.notebook.frames import FromPage, to_own_coordinates
from labeling.page.frame import Rectangle
from labeling.page.insets import InsetMap
from labeling.page.margins import GAP, TEXT_INSET, sides_in_use
from labeling.page.plain import page_view
from labeling.placement.problem import Problem, pose
from labeling.placement.ways import way_of
from labeling.text.font import LINE_HEIGHT, width
from labeling.text.typefaces import font_bytes, register_measure
from solvers import LimitError

_OPTIONS = (
    *("placement", "leaders", "sides", "categories", "rename", "method", "f", "mix", "labels", "pin", "exclude"),
    *(
        "texts",
        "edits",
        "detail",
        "time_limit",
        "font",
        "font_size",
        "spacing",
        "colors",
        "text_color",
        "palette_order",
    ),
)
_FAR_OFF = -1e6  # page pixels, for a place that is not on the axes
_WIDEST = 11  # ems of margin that are taken from the axes at most
_FEW, _SAMPLE = 100, 200  # places
_NEARLY_ALL = 12  # places without a label; with more, pinning takes seconds and does not help


class Annotated(NamedTuple):
    result: Result
    texts: list[Text]
    from_page: FromPage


def annotate(ax: object, source: object, options: Mapping[str, Any]) -> Annotated:
    """Choose labels for the places on an axes, and draw them on it."""
    if not isinstance(ax, Axes) or ax.name == "3d":
        raise InputError(f"annotate() takes a flat Matplotlib axes, and then the places, not a {type(ax).__name__}.")
    read, rest = read_arguments(*_assume_data_units(ax, source, options))
    style = _take_text_style(rest)
    if unfit := sorted(rest.keys() - {*_OPTIONS}):
        raise InputError(
            f"annotate() leaves {unfit[0]} to Matplotlib, or does not know it. It takes {', '.join(_OPTIONS)}."
        )
    font = Text(**style).get_fontproperties()
    if rest.get("placement") == "auto":  # The figure is the page, so there is nothing to compose.
        del rest["placement"]
    usual: dict[str, Any] = {"placement": "map", "text_color": "category" if "colors" in rest else "black"}
    if len(read) <= _FEW:  # Whoever hands over so few wants them all named.
        usual |= {} if rest.keys() & {"f", "mix"} else {"labels": "all"}
        usual |= {} if rest.keys() & {"mix", "rename", "edits"} else {"categories": read.categories}
    settings = apply_options(read, usual | {"font_size": font.get_size_in_points() / POINTS} | rest)
    if way_of(settings).traits.has_key:
        raise InputError("An axes has no room for a key. Choose the placement map or margin, or use label().")
    font.set_size(settings.font_size * POINTS)
    figure, places = axes_page.figure_of(ax), apply_edits(read, settings.edits)
    settings = replace(settings, font=register_measure(Measure(font, figure.dpi)))
    data = _to_data_coordinates(ax, places)
    figure.draw_without_rendering()  # This settles the limits, the aspect and the layout.
    if not axes_page.lie_in_axes(ax, ax.transData.transform(data)).any() and len(places):
        raise InputError(
            "None of the places lies on the axes. Plot them first, and give them in the coordinates of the plot "
            "(for a GeoDataFrame, with to_crs)."
        )
    sides: tuple[str, ...] = ()
    if way_of(settings).traits.in_margin:
        settings = settings if "sides" in rest else replace(settings, sides=tuple(axes_page.list_bare_sides(ax)))
        _make_room(ax, places, settings, sides := sides_in_use(settings))
    axes_page.hold_legend(ax)
    page = axes_page.measure_page(ax, sides)
    problem = _pose_on_axes(ax, page, places, data, settings)
    wants_all = len(read) <= _FEW and not rest.keys() & {"f", "mix", "labels"}
    result = _arrange_all(problem) if wants_all else arrange(problem)
    result = replace(result, remarks=(*result.remarks, *_remark_on_missing(result, wants_all=wants_all)))
    result = _restore_own_positions(result, places)
    from_page = cast(Transform, (ax.transData + page.from_display).frozen()).inverted()
    texts = axes_artists.draw(ax, result, data[result.indices][: len(result.labels)], style)
    return Annotated(result, texts, lambda points: _from_data_coordinates(ax, places, from_page.transform(points)))


def _assume_data_units(ax: Axes, source: Any, options: Mapping[str, Any]) -> tuple[object, dict[str, Any]]:  # noqa: ANN401
    """Take a table's x and y for those of the plot, unless that is a Cartopy map or the table states its CRS."""
    if not isinstance(source, pd.DataFrame) or getattr(source, "crs", None) is not None or _get_projection(ax):
        return source, dict(options)
    for option, axis in (("x", ax.xaxis), ("y", ax.yaxis)):
        column = options.get(option)
        if isinstance(column, str) and column in source and axis.have_units():  # dates, or names of groups
            known = source[column].notna().to_numpy()
            numbers = np.full(len(source), np.nan)
            numbers[known] = axis.convert_units(source[column].to_numpy()[known])  # type: ignore[no-untyped-call]
            source = source.assign(**{f"{option} on the axes": numbers})
            options = {**options, option: f"{option} on the axes"}
    return source, {"crs": PLAIN, **options}


def _take_text_style(options: dict[str, Any]) -> dict[str, Any]:
    """Take the options that Matplotlib's text understands out of the others."""
    style = dict(options.pop("text_kw", None) or {})
    if "fontsize" in options:  # In points, as Matplotlib has it.
        style["fontsize"] = options.pop("fontsize")
    if file := options.get("font"):
        font_bytes(fspath(file))  # It says what is wrong with a file.
        style = {"fontproperties": FontProperties(fname=file), **style}
    try:
        turned = Text(**style).get_rotation()
    except (AttributeError, TypeError, ValueError) as error:
        raise InputError(f"text_kw holds the properties of Matplotlib's text: {error}") from None
    if turned:
        raise InputError("Labels are placed level. Leave the rotation out of text_kw.")
    return style


def _get_projection(ax: Axes) -> Any:  # noqa: ANN401
    """Return the projection of a Cartopy map, which is a pyproj CRS."""
    return getattr(ax, "projection", None) if hasattr(ax, "coastlines") else None


def _to_data_coordinates(ax: Axes, places: Places) -> Floats:
    """Return the places in the plot's coordinates.

    Cartopy knows its projection. Any other axes shows the places as their source gives them, as GeoPandas does.
    """
    positions = np.column_stack([places.lon, places.lat])
    if places.is_plain or (projection := _get_projection(ax)) is None:
        return to_own_coordinates(places, positions)
    data: Floats = projection.transform_points(projection.as_geodetic(), places.lon, places.lat)[:, :2]
    return data


def _from_data_coordinates(ax: Axes, places: Places, data: Floats) -> Floats:
    """Convert the plot's coordinates back to those of the places."""
    if places.is_plain or (projection := _get_projection(ax)) is None:
        return data
    return to_own_coordinates(places, projection.as_geodetic().transform_points(projection, *data.T)[:, :2])


def _make_room(ax: Axes, places: Places, settings: Settings, sides: tuple[str, ...]) -> None:
    names = places.names[np.argsort(-places.weights, kind="stable")[:_SAMPLE]]
    widest = max((width(name[:60], settings.font) for name in names), default=0)
    beside = min(widest + 0.25, _WIDEST) * settings.font_size + GAP + TEXT_INSET
    lines = 1 + (widest > 7) + bool(settings.detail)
    axes_page.make_room(ax, sides, beside=beside, above=lines * LINE_HEIGHT * settings.font_size + GAP + 1)


def _pose_on_axes(ax: Axes, page: axes_page.AxesPage, places: Places, data: Floats, settings: Settings) -> Problem:
    display = ax.transData.transform(data)
    on_axes = axes_page.lie_in_axes(ax, display)
    x, y = np.where(on_axes[:, None], page.from_display.transform(display), _FAR_OFF).T
    on_page = replace(
        places, lon=x, lat=y, reading=replace(places.reading, crs=PLAIN), routes=(), basemap=None, areas={}
    )
    view = page_view(page.frame)
    problem = pose(on_page, replace(settings, edits={}, size=page.size, frame_box=page.frame, view=view))
    problem = replace(problem, artwork=axes_content.read_artwork(ax, page, np.column_stack([x, y])))
    if not problem.traits.names_on_map:
        return problem
    # To placement, whatever labels must keep off is an inset that holds no place.
    boxes: list[Box] = [page.box(extent) for extent in axes_content.list_obstacles(ax)]
    insets = tuple(InsetMap(Rectangle(box), view, box, np.empty((0, 2)), Inset(box)) for box in boxes)
    return replace(problem, insets=insets)


def _arrange_all(problem: Problem) -> Result:
    """Label every place that fits. If a few are left out, pin them all: pins may touch, and get the longest leaders."""
    result, settings = arrange(problem), problem.settings
    if not 0 < len(problem.pool) - len(result.labels) <= _NEARLY_ALL:
        return result
    pins = dict.fromkeys([*settings.pin, *problem.places.ids[problem.ranked]])
    with suppress(NoLayoutError, LimitError):
        pinned = arrange(replace(problem, settings=replace(settings, pin=tuple(pins))))
        if len(pinned.labels) > len(result.labels):
            labels = tuple(replace(label, pinned=label.id in settings.pin) for label in pinned.labels)
            unpinned = replace(pinned.problem, settings=replace(pinned.problem.settings, pin=settings.pin))
            status = pinned.status if len(labels) == len(problem.pool) else "feasible"
            return replace(pinned, problem=unpinned, labels=labels, status=status, bound=None, findings=())
    return result


def _remark_on_missing(result: Result, *, wants_all: bool) -> Iterator[str]:
    """Name the places that lie off the axes, and those that found no room although all were wanted."""
    problem = result.problem
    if not problem.inside.all():
        yield f"Not on the axes, so not labeled: {name_most_important(problem, ~problem.inside)}."
    is_missing = np.isin(np.arange(len(problem.places)), np.setdiff1d(problem.pool, result.indices))
    if wants_all and is_missing.any():
        names = name_most_important(problem, is_missing)
        yield (
            f"No room for {is_missing.sum()} of {len(problem.pool)} labels: {names}. "
            "Choose a larger figure, wider limits or a smaller font."
        )


def _restore_own_positions(result: Result, places: Places) -> Result:
    labels = tuple(
        replace(label, lon=places[index].lon, lat=places[index].lat)
        for label, index in zip(result.labels, result.indices, strict=False)
    )
    return replace(result, problem=replace(result.problem, places=places, insets=()), labels=labels)
