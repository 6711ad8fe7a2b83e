"""Opening a project: its file, and its data read as it was then."""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path

from labeling.errors import InputError, Remedy
from labeling.model.places import Places, ReadOptions
from labeling.projects import paths
from labeling.projects.reopening import carried_over, reopen
from labeling.projects.stored import MAX_BYTES, Project, guesses_of, parse, project_text
from labeling.reading import read_places

__all__ = ["SUFFIX", "Project", "carried_over", "load", "parse", "project_text", "read_as_saved", "read_data", "reopen"]

SUFFIX = ".blproj"

_NOT_FILES = ("sample:", "osm:")
# Each can change what those after it are.
_GUESSES = (("layer",), ("encoding",), ("x", "y"), ("name",), ("category",), ("level",), ("weight",))


def load(path: Path) -> Project:
    """Read a project file, with the paths in it made absolute."""
    try:
        with path.open("rb") as file:
            project = parse(file.read(MAX_BYTES + 1), path.name)
    except OSError as error:
        raise InputError(f"{path} could not be read: {error.strerror}. Check the path.") from None
    folder, source = path.resolve().parent, project.source
    return replace(
        project,
        source=paths.absolute(source, folder) if source and not source.startswith(_NOT_FILES) else source,
        settings=paths.with_files(project.settings, lambda file: paths.absolute(file, folder)),
    )


def read_data(project: Project, progress: Callable[[str], None] | None = None, *, source: object = None) -> Places:
    """From another `source`, if one is given."""
    if source is None:
        source = project.source
        if not source.startswith(_NOT_FILES) and not os.path.exists(source):  # noqa: PTH110
            missing = f"The project's data, {source}, is not there." if source else "The project names no data."
            raise InputError(missing, Remedy("Say where it is", "data"))
    return read_as_saved(project, lambda options: read_places(source, progress=progress, **asdict(options)))


def read_as_saved(project: Project, read: Callable[[ReadOptions], Places]) -> Places:
    """The data, read as it was then. More rows, or a later release, can lead the reader to another guess."""
    places = _first_reading(project, read)
    for options in _GUESSES:
        reading = places.reading
        then, now = ({key: each.get(key, "") for key in options} for each in (project.guesses, guesses_of(reading)))
        given = any(getattr(project.options, option) is not None for option in options)
        # A level belongs to its column.
        given |= "level" in options and project.guesses.get("category") != reading.columns.get("category")
        # That a file is in Unicode is no guess: it has been saved again.
        if then != now and not given and not now.get("encoding", "").startswith("utf") and project.guesses:
            with suppress(InputError):  # What was chosen then is no longer there.
                places = read(reading.options.changed(then))
    return places


def _first_reading(project: Project, read: Callable[[ReadOptions], Places]) -> Places:
    """If the reader can no longer decide, the project answers its question."""
    try:
        return read(project.options)
    except InputError:
        for keys in (("name",), ("x", "y"), ("name", "x", "y"), ("crs",)):
            answers = {key: getattr(project.options, key) or project.guesses.get(key) for key in keys}
            if (options := project.options.changed(answers)) != project.options and options.x != "geometry":
                with suppress(InputError):
                    return read(options)
        raise
