"""The files that a project refers to, named so that they are found when its folder has moved."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from labeling.basemaps.checks import is_file
from labeling.model.settings import FONTS, Settings
from labeling.reading.overlays import is_embedded
from labeling.text.typefaces import is_built_in


def make_portable(file: str, folder: Path | None) -> str:
    """Return the way from the project's `folder` to a file. Without one, the file is named as if it lay beside it."""
    path = Path(file).expanduser()
    if folder is None:
        return path.name
    try:
        # Only the folders are resolved: a link's own name is what tells its format.
        return Path(os.path.relpath(path.parent.resolve() / path.name, folder.resolve())).as_posix()
    except ValueError:  # On Windows, another drive.
        return path.absolute().as_posix()


def make_absolute(file: str, folder: Path) -> str:
    return os.path.normpath(folder / file)


def rename_files(settings: Settings, rename: Callable[[str], str]) -> Settings:
    """Return the settings with the paths of their basemap, font and overlays rewritten."""
    fonts: dict[str, Any] = {name: rename(file) for name in FONTS if not is_built_in(file := getattr(settings, name))}
    return replace(
        settings,
        basemap=rename(settings.basemap) if is_file(settings.basemap) else settings.basemap,
        **fonts,
        overlay=tuple(
            each._replace(file=rename(each.file)) if each.file and not is_embedded(each.file) else each
            for each in settings.overlay
        ),
    )
