"""Saving a result as a project or as an export, whichever its file's extension names."""

import io
import warnings
from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import IO, Any

from labeling.arguments import house_style
from labeling.choosing.result import Result
from labeling.errors import ExportWarning, InputError
from labeling.export import FORMATS, render
from labeling.export.files import check_target, write_whole
from labeling.model.places import Places
from labeling.placement.setup import Setup
from labeling.projects import paths, project
from labeling.projects.corrected import write_places_csv
from labeling.projects.packing import pack
from labeling.projects.zips import ZIP

SUFFIXES = (*FORMATS, project.SUFFIX, ZIP, house_style.SUFFIX)

Target = str | PathLike[str] | IO[Any]
"""A path, or an open file."""

_BINARY = (".pdf", ".png", ".gpkg", ZIP)


def save(
    layout: Result, target: Target, *, dpi: float, suffix: str | None = None, warn: Callable[[str], None] | None = None
) -> None:
    settings, path = layout.problem.settings, _path_of(target)
    suffix = check_format(target, suffix, SUFFIXES, list_inputs(layout.problem))
    missing: list[str] = []
    if suffix == project.SUFFIX:
        content = project.project_text(layout, folder=path and path.parent).encode()
    elif suffix == house_style.SUFFIX:
        content = house_style.write_style(
            settings, lambda file: paths.make_portable(file, path and path.parent)
        ).encode()
    elif suffix == ZIP:
        content = pack(layout, {}, warn or missing.append)
    else:
        content = render(layout, suffix, dpi=dpi, warn=warn or missing.append)
    write_to(target, content)
    for message in missing:
        warnings.warn(message, ExportWarning, stacklevel=3)


def save_places(places: Places, target: Target) -> None:
    check_format(target, ".csv" if hasattr(target, "write") else None, (".csv",), [places.reading.source])
    write_to(target, write_places_csv(places))


def list_inputs(setup: Setup) -> list[str]:
    """Return the files that a map is made from, which no output may replace."""
    return [setup.places.reading.source, setup.settings.basemap, *(each.file for each in setup.settings.overlay)]


def _path_of(target: Target) -> Path | None:
    name = target if isinstance(target, str | PathLike) else getattr(target, "name", None)
    return Path(name).expanduser() if isinstance(name, str | PathLike) else None


def check_format(target: Target, stated: str | None, suffixes: tuple[str, ...], inputs: list[str]) -> str:
    """Return the suffix of the format to write. Raises InputError if the target cannot or must not be written."""
    path = _path_of(target)
    suffix = (f".{str(stated).lstrip('.')}" if stated else path.suffix if path else "").lower()
    if isinstance(target, str | PathLike):
        assert path is not None
        check_target(path, suffixes=[path.suffix.lower()] if stated else suffixes, inputs=inputs)
    elif not hasattr(target, "write"):
        raise InputError(f"A map is saved to a path or an open file, not to {target!r}.")
    if suffix not in suffixes:
        cause = f"There is no format {stated!r}" if stated else "The open file has no extension that names a format"
        raise InputError(f"{cause}. Give format= as one of {', '.join(each[1:] for each in suffixes)}.")
    if isinstance(target, io.TextIOBase) and suffix in _BINARY:
        raise InputError(f"A {suffix} file is not text. Open the file with 'wb', or use io.BytesIO.")
    return suffix


def write_to(target: Target, content: bytes) -> None:
    if isinstance(target, str | PathLike):
        write_whole(Path(target).expanduser(), content)
    elif isinstance(target, io.TextIOWrapper):  # Each format states or implies UTF-8, whatever the file's encoding.
        target.flush()
        target.buffer.write(content)
    else:
        target.write(content.decode("utf-8-sig") if isinstance(target, io.TextIOBase) else content)
