"""The files that the app offers. Each is built when it is asked for, from the work as it is at that moment."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from labeling.export import FORMATS, render
from labeling.projects import project
from labeling.projects.corrected import places_csv
from labeling.projects.packing import pack
from labeling.ui.state.tab import TabState
from labeling.ui.state.work import Work


class Download(NamedTuple):
    name: str
    mime: str
    content: bytes
    warnings: tuple[str, ...] = ()


def map_file(tab: TabState, work: Work) -> Download:
    """The map in the format that is chosen under Export. The last one is kept, since that screen shows its warnings."""
    suffix, dpi = tab.export_suffix, tab.export_dpi if tab.export_suffix == ".png" else TabState.export_dpi

    def draw() -> Download:
        warnings: list[str] = []
        content = render(work.layout, suffix, dpi=dpi, warn=warnings.append)
        return Download(_stem(work) + suffix, FORMATS[suffix].mime, content, tuple(warnings))

    return tab.remembered("export", (work.layout, suffix, dpi), draw)


def _project_zip(tab: TabState, work: Work) -> Download:
    content = pack(work.layout_to_keep, work.uploads, tab.warn)
    return Download(f"{_stem(work)}-project.zip", "application/zip", content)


def _project_file(_: TabState, work: Work) -> Download:
    text = project.project_text(work.layout_to_keep)
    return Download(_stem(work) + project.SUFFIX, "application/json", text.encode())


def _places_file(_: TabState, work: Work) -> Download:
    return Download(f"{_stem(work)}-corrected.csv", "text/csv", places_csv(work.corrected_places))


def _stem(work: Work) -> str:
    return re.sub(r"[^\w-]+", "-", Path(work.places.reading.source.rpartition(":")[2]).stem) or "map"


BUILDERS: Mapping[str, Callable[[TabState, Work], Download]] = {
    "map": map_file,
    "project": _project_zip,
    "bare project": _project_file,
    "places": _places_file,
}
