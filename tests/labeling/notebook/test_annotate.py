"""Judged by the extents that Matplotlib renders."""

import io
from itertools import combinations

import cartopy.crs as ccrs
import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from labeling import InputError, annotate

RANDOM = np.random.default_rng(0)
NAMES = [f"{word} {number}" for number in range(6) for word in ("WWW", "Ångström", "a $5 $6", "Very long mill lane")]
TABLE = pd.DataFrame({"name": NAMES, "x": RANDOM.uniform(1, 9, 24), "y": RANDOM.uniform(41, 49, 24)}, index=NAMES)
FRAME = gpd.GeoDataFrame(TABLE[["name"]], geometry=gpd.points_from_xy(TABLE.x, TABLE.y), crs=4326)


def axes(**options):
    figure = Figure((7, 5), layout=options.pop("layout", None))
    FigureCanvasAgg(figure)
    return figure.subplots(subplot_kw=options)


def scatter(**options):
    ax = axes(**options)
    ax.scatter(TABLE.x, TABLE.y, label="A legend\nof some size")
    return ax


def assert_clear(ax, layout, dpi=None):
    figure = ax.figure
    figure.set_dpi(dpi or figure.dpi)
    figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in layout.artists]
    others = (
        ax.get_legend(),
        ax.yaxis.label,
        *ax.get_yticklabels(),
        *ax.get_xticklabels(),
        *(each for each in figure.axes if each is not ax),
    )
    taken = [each.get_tightbbox() for each in (*others, *(set(ax.texts) - set(layout.artists))) if each]
    assert len(boxes) == len(layout.labels) > 5
    assert not [pair for pair in combinations(boxes, 2) if pair[0].overlaps(pair[1])]
    assert not [box for box in boxes for other in taken if other and np.isfinite(other).all() and box.overlaps(other)]
    assert all(figure.bbox.count_contains(box.corners()) == 4 for box in boxes)
    return boxes


@pytest.mark.parametrize(
    ("plot", "options"),
    [
        ({}, {}),
        ({"xscale": "log", "yscale": "log", "layout": "constrained"}, {"text_kw": {"family": "serif", "size": 13}}),
        ({"layout": "constrained"}, {"placement": "margin"}),
        ({"ylabel": "Height"}, {"placement": "margin", "sides": ["left", "top"], "fontsize": 7}),
    ],
    ids=str,
)
def test_nothing_overlaps_at_any_resolution(plot, options):
    ax = scatter(**plot)
    ax.legend(loc="best" if options else "center")
    limits = ax.get_xlim(), ax.get_ylim()
    layout = annotate(ax, TABLE, **options)
    for dpi in (72, 300):
        boxes = assert_clear(ax, layout, dpi)
    assert list(ax.texts) == list(layout.artists)
    assert {box.overlaps(ax.bbox) for box in boxes} == {"placement" not in options}
    assert (ax.get_xlim(), ax.get_ylim()) == limits


def test_boxes_and_places_come_back_in_data_coordinates():
    ax = scatter(xscale="log")
    ax.invert_yaxis()
    ax.text(3, 45, "Written before", size=20)
    layout = annotate(ax, TABLE)
    chosen = layout.to_geopandas()
    assert np.allclose(chosen.get_coordinates(), TABLE.loc[chosen.index, ["x", "y"]])
    for label, drawn in zip(layout.labels, assert_clear(ax, layout), strict=True):
        room = Bbox.from_extents(*chosen.box[label.name].bounds).transformed(ax.transData)
        assert Bbox([room.min, room.max]).padded(1.5).count_contains(drawn.corners()) == 4
        assert (label.lon, label.lat) == tuple(TABLE.loc[label.name, ["x", "y"]])


def test_margin_labels_keep_off_a_colorbar():
    ax = scatter()
    ax.figure.colorbar(ax.collections[0])
    assert_clear(ax, annotate(ax, TABLE, placement="margin"))


def test_a_geopandas_map_in_a_national_grid():
    frame = FRAME.to_crs(2154)
    ax = frame.plot(ax=axes())
    layout = annotate(ax, frame, font_size=9)
    assert_clear(ax, layout)
    assert np.allclose(
        [text.xy for text in layout.artists], frame.get_coordinates().loc[[each.name for each in layout.labels]]
    )
    with pytest.raises(InputError, match=r"None of the places lies on the axes.*to_crs"):
        annotate(ax, FRAME)


def test_a_cartopy_globe_leaves_out_its_far_side():
    ax = axes(projection=ccrs.Orthographic(5, 45))
    ax.set_extent((-2, 12, 40, 50), ccrs.PlateCarree())
    far = gpd.GeoDataFrame({"name": ["Far"]}, geometry=gpd.points_from_xy([-175], [-45]), crs=4326, index=["Far"])
    layout = annotate(ax, pd.concat([FRAME, far]))
    assert_clear(ax, layout)
    chosen = layout.to_geopandas()
    assert "Far" not in chosen.index
    assert chosen.box.crs == 4326
    for label, text in zip(layout.labels, layout.artists, strict=True):
        middle = ax.transData.inverted().transform(text.get_window_extent().get_points().mean(axis=0))
        assert chosen.box[label.name].contains(
            shapely.Point(ccrs.PlateCarree().transform_point(*middle, ax.projection))
        )
    x, y = TABLE.loc[layout.labels[0].name, ["x", "y"]]
    assert layout.artists[0].xy == pytest.approx(ax.projection.transform_point(x, y, ccrs.PlateCarree()))


def outline(ax, layout):
    ax.figure.draw_without_rendering()
    return shapely.box(*np.array([text.get_window_extent().extents for text in layout.artists]).T)


@pytest.mark.parametrize("draw", ["scatter", "plot"])
def test_labels_clear_large_markers(draw):
    ax, table = axes(), TABLE[:10]
    sizes = np.linspace(4, 40, 10) if draw == "scatter" else np.full(10, 30)
    ax.scatter(table.x, table.y, s=sizes**2) if draw == "scatter" else ax.plot(table.x, table.y, "o", ms=30)
    boxes = outline(ax, annotate(ax, table, fontsize=8))
    middles = shapely.points(ax.transData.transform(table[["x", "y"]]))
    assert len(boxes) == 10
    assert (shapely.distance(boxes[:, None], middles) >= sizes / 2 * ax.figure.dpi / 72).all()


@pytest.mark.parametrize("on_twin", [False, True])
def test_labels_keep_off_lines(on_twin):
    ax, table = axes(xmargin=0.15, ymargin=0.15), pd.DataFrame({"name": list("ABCDEFGH"), "x": range(8)})
    table = table.assign(name=table.name + "lder", y=[2, 3, 4.2, 5, 3, 3.2, 4.5, 4.7])
    ax.scatter(table.x, table.y)
    other = ax.twinx() if on_twin else ax
    other.set_ylim(ax.get_ylim())
    other.plot([*table.x, np.nan, 0], [*table.y, np.nan, 0])
    boxes = outline(ax, annotate(ax, table))
    assert len(boxes) == 8
    assert not shapely.intersects(boxes, shapely.LineString(ax.transData.transform(table[["x", "y"]]))).any()


def test_labels_avoid_those_of_a_twin_axes_even_if_their_place_lies_under_one():
    left, table = axes(xlim=(0, 10), ylim=(40, 50)), TABLE[:4]
    first = outline(left, annotate(left, table))
    right = left.twinx()
    right.set_ylim(0, 1)
    x, y = right.transData.inverted().transform(shapely.get_coordinates(shapely.centroid(first))).T
    second = outline(right, annotate(right, table.assign(x=x, y=y)))
    assert len(second) == 4
    assert not shapely.intersects(first[:, None], second).any()


@pytest.mark.parametrize("draw_labels", [False, True])
def test_gridlines_of_cartopy_leave_room(draw_labels):
    ax = axes(projection=ccrs.PlateCarree())
    ax.set_extent((-2, 12, 40, 50))
    ax.gridlines(draw_labels=draw_labels)
    assert len(annotate(ax, FRAME[:3]).artists) == 3


def test_a_close_column_is_labeled_whole():
    table = pd.DataFrame({"name": [f"Well {n}" for n in range(8)], "x": 5, "y": 6 + np.arange(8) * 0.3})
    ax = axes(xlim=(0, 10), ylim=(0, 10))
    ax.set_position((0.1, 0.1, 0.33, 0.33))
    layout = annotate(ax, table, fontsize=8, time_limit=0.05)
    assert len(assert_clear(ax, layout)) == 8
    assert not any(label.pinned for label in layout.labels)
    assert not layout.notes


def test_a_note_names_the_places_without_a_label():
    ax = axes(xlim=(0, 10), ylim=(0, 10))
    ax.text(5, 5, "█" * 20, size=400, ha="center", va="center")
    layout = annotate(ax, pd.DataFrame({"name": ["Hidden", "Beyond"], "x": [5, 11], "y": 5}))
    assert not layout.labels
    assert "Not on the axes, so not labeled: “Beyond”." in layout.notes
    assert any(note.startswith("No room for 1 of 1 labels: “Hidden”.") for note in layout.notes)


def test_dates():
    table = TABLE.assign(day=pd.date_range("2020-01-01", periods=24, freq="W"))
    ax = axes()
    ax.scatter(table.day, table.y)
    layout = annotate(ax, table, x="day", y="y", labels=8)
    assert layout.artists[0].xy[0] == ax.convert_xunits(table.day[layout.labels[0].name])


def test_what_cannot_work_says_why():
    ax = scatter()
    for arguments, options, message in [
        ((TABLE, ax), {}, "takes a flat Matplotlib axes"),
        ((ax, TABLE), {"placement": "key"}, "no room for a key"),
        ((ax, TABLE), {"x": TABLE.x}, "name of a column, not its values"),
        ((ax, TABLE), {"font": "gone.ttf"}, "no font file"),
        ((ax, TABLE), {"title": "T"}, "leaves title to Matplotlib"),
        ((ax, TABLE), {"text_kw": {"rotation": 30}}, "placed level"),
    ]:
        with pytest.raises(InputError, match=message):
            annotate(*arguments, **options)
    assert not ax.texts
    layout = annotate(ax, TABLE, labels=2)
    with pytest.raises(InputError, match="savefig"):
        layout.save(io.BytesIO(), format="pdf")
    layout.save(table := io.StringIO(), format="csv")
    assert len(table.getvalue().splitlines()) == 3
    assert "<img" not in layout._repr_html_()
