"""Saving a result as a project or as an export, whichever its file's extension names."""

import warnings
from collections.abc import Callable
from os import PathLike
from pathlib import Path

from labeling.choosing.result import Result
from labeling.errors import ExportWarning
from labeling.export import FORMATS, render
from labeling.export.files import check_target, write_whole
from labeling.projects import project

SUFFIXES = (*FORMATS, project.SUFFIX)


def save(layout: Result, path: str | PathLike[str], *, dpi: float, warn: Callable[[str], None] | None = None) -> None:
    target = Path(path).expanduser()
    check_target(target, suffixes=SUFFIXES, inputs=[layout.problem.places.reading.source])
    missing: list[str] = []
    if target.suffix.lower() == project.SUFFIX:
        content = project.project_text(layout, folder=target.parent).encode()
    else:
        content = render(layout, target.suffix.lower(), dpi=dpi, warn=warn or missing.append)
    write_whole(target, content)
    for message in missing:
        warnings.warn(message, ExportWarning, stacklevel=3)
