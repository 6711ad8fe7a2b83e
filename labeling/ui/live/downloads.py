"""The files that the app offers. Each is built when it is asked for, from the work as it is at that moment."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

from labeling.arguments import house_style
from labeling.errors import InputError, NoLayoutError
from labeling.explaining.districts import divide_by_grid, divide_by_polygons
from labeling.explaining.mixes import list_asked_counts
from labeling.export import FORMATS, figures, render
from labeling.export.figures import Figure
from labeling.projects import project
from labeling.projects.corrected import write_places_csv
from labeling.projects.packing import pack
from labeling.ui.state.curves import find_curve
from labeling.ui.state.rivals import solve_rival
from labeling.ui.state.series import find_series
from labeling.ui.state.tab import TabState
from labeling.ui.state.web_map import find_web_job
from labeling.ui.state.work import Work
from labeling.ui.wording import word_for_app
from solvers import LimitError


class Download(NamedTuple):
    name: str
    mime: str
    content: bytes
    warnings: tuple[str, ...] = ()


def build_map_file(tab: TabState, work: Work) -> Download:
    """Return the map in the format that is chosen under Export.

    The last one is kept, since that screen shows its warnings.
    """
    suffix, dpi = tab.export_suffix, tab.export_dpi if tab.export_suffix == ".png" else TabState.export_dpi

    def draw() -> Download:
        warnings: list[str] = []
        content = render(work.layout, suffix, dpi=dpi, warn=warnings.append)
        return Download(_make_stem(work) + suffix, FORMATS[suffix].mime, content, tuple(warnings))

    return tab.remember("export", (work.layout, suffix, dpi), draw)


def _build_project_zip(tab: TabState, work: Work) -> Download:
    content = pack(work.layout_to_keep, work.uploads, tab.warn, work.dragged_elsewhere)
    return Download(f"{_make_stem(work)}-project.zip", "application/zip", content)


def _build_project_file(_: TabState, work: Work) -> Download:
    text = project.project_text(work.layout_to_keep, dragged_elsewhere=work.dragged_elsewhere)
    return Download(_make_stem(work) + project.SUFFIX, "application/json", text.encode())


def _build_style_file(_: TabState, work: Work) -> Download:
    text = house_style.write_style(work.settings, lambda font: Path(font).name)
    return Download(f"house{house_style.SUFFIX}", "application/toml", text.encode())


def _build_places_file(_: TabState, work: Work) -> Download:
    return Download(f"{_make_stem(work)}-corrected.csv", "text/csv", write_places_csv(work.corrected_places))


def _build_series_file(suffix: str, tab: TabState, work: Work) -> Download:
    return Download(
        f"{_make_stem(work)}-series{suffix}", FORMATS[suffix].mime, find_series(tab, work).job.wait_for(suffix)
    )


def _build_web_map_file(suffix: str, tab: TabState, work: Work) -> Download:
    return Download(f"{_make_stem(work)}-zooms{suffix}", FORMATS[suffix].mime, find_web_job(tab, work).wait_for(suffix))


def _make_mix(_: TabState, work: Work) -> Figure:
    return figures.make_mix_figure(work.layout, list_asked_counts(work.layout, work.settings))


def _make_comparison(_: TabState, work: Work) -> Figure:
    rival = solve_rival(work).rival
    assert rival is not None
    return figures.make_comparison_figure(*rival.sides, rival.sentence)


def _build_figure_file(name: str, suffix: str, tab: TabState, work: Work) -> Download:
    try:
        figure = FIGURES[name](tab, work)
    except (NoLayoutError, LimitError) as error:
        raise InputError(word_for_app(error)) from None
    content = figures.write_csv(figure) if suffix == ".csv" else figures.write_svg(figure)
    return Download(f"{_make_stem(work)}-{name}{suffix}", FORMATS[suffix].mime, content)


def _make_stem(work: Work) -> str:
    return re.sub(r"[^\w-]+", "-", Path(work.places.reading.source.rpartition(":")[2]).stem) or "map"


FIGURES: Mapping[str, Callable[[TabState, Work], Figure]] = {
    "mix": _make_mix,
    "curve": lambda tab, work: figures.make_curve_figure(find_curve(tab, work.layout)),
    "comparison": _make_comparison,
    "grid": lambda _, work: figures.make_districts_figure(work.layout, divide_by_grid(work.layout)),
    "districts": lambda _, work: figures.make_districts_figure(work.layout, divide_by_polygons(work.layout)),
}
BUILDERS: Mapping[str, Callable[[TabState, Work], Download]] = {
    "map": build_map_file,
    "project": _build_project_zip,
    "bare project": _build_project_file,
    "places": _build_places_file,
    "style": _build_style_file,
    **{f"series{suffix}": partial(_build_series_file, suffix) for suffix in (".pdf", ".json")},
    **{f"zooms{suffix}": partial(_build_web_map_file, suffix) for suffix in (".html", ".geojson", ".json")},
    **{name + suffix: partial(_build_figure_file, name, suffix) for name in FIGURES for suffix in (".csv", ".svg")},
}
