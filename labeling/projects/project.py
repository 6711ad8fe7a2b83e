"""Opening a project: its file, and its data read as it was then."""

import os
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path

from labeling.errors import InputError, Remedy
from labeling.export import temporary_files
from labeling.model.places import Places, ReadOptions
from labeling.projects import paths, zips
from labeling.projects.reopening import reopen
from labeling.projects.stored import MAX_BYTES, SUFFIX, Project, list_guesses, parse, project_text
from labeling.reading import MAX_FILE_BYTES, read_places

__all__ = ["SUFFIX", "Project", "is_project", "load", "parse", "project_text", "read_as_saved", "read_data", "reopen"]

Keep = Callable[[str, bytes], Path]
"""Writes a file by its plain name and content to a folder of its own choice, and returns the path."""

_NOT_FILES = ("sample:", "osm:")
# Each can change what those after it are.
_GUESSES = (("layer",), ("encoding",), ("x", "y"), ("name",), ("category",), ("level",), ("weight",))


def is_project(source: str) -> bool:
    """Say whether a source is a project's file, or a zip that holds one."""
    name = source.lower()
    return name.endswith(SUFFIX) or (name.endswith(zips.ZIP) and zips.holds_project(Path(source).expanduser()))


def load(path: Path, keep: Keep = temporary_files.keep) -> Project:
    """Read a project, with the paths in it made absolute. The files that it needs from a zip are handed to `keep`."""
    is_zip = zips.holds_project(path)
    try:
        with path.open("rb") as file:
            content = file.read((MAX_FILE_BYTES if is_zip else MAX_BYTES) + 1)
    except OSError as error:
        raise InputError(f"{path} could not be read: {error.strerror}. Check the path.") from None
    project, members = zips.unpack(path.name, content) if is_zip else (parse(content, path.name), {})

    def locate(file: str) -> str:
        if not is_zip:
            return paths.make_absolute(file, path.resolve().parent)
        # Whatever path it states, a zip leads to no file outside itself.
        parts = zips.find_parts(file, members)
        return str(keep(*zips.join_files(parts)) if parts else path.resolve() / zips.make_plain_name(file))

    source = project.source
    project = replace(project, source=locate(source) if source and not source.startswith(_NOT_FILES) else source)
    settings = paths.rename_files(project.settings, locate)
    return project.replace_settings(settings) if is_zip else replace(project, settings=settings)


def read_data(project: Project, progress: Callable[[str], None] | None = None, *, source: object = None) -> Places:
    """Read the project's data as it was read then, or from another `source` if one is given."""
    if source is None:
        source = project.source
        if not source.startswith(_NOT_FILES) and not os.path.exists(source):  # noqa: PTH110
            missing = f"The project's data, {source}, is not there." if source else "The project names no data."
            raise InputError(missing, Remedy("Say where it is", "data"))
    return read_as_saved(project, lambda options: read_places(source, progress=progress, **asdict(options)))


def read_as_saved(project: Project, read: Callable[[ReadOptions], Places]) -> Places:
    """Read the data as it was read then."""
    return repeat_guesses(_read_first_time(project, read), project.guesses, read)


def repeat_guesses(places: Places, guesses: Mapping[str, str], read: Callable[[ReadOptions], Places]) -> Places:
    """Read the data again wherever more rows, or a later release, have led the reader to another guess."""
    stated = places.reading.options
    for options in _GUESSES:
        reading = places.reading
        then, now = ({key: each.get(key, "") for key in options} for each in (guesses, list_guesses(reading)))
        given = any(getattr(stated, option) is not None for option in options)
        # A level belongs to its column.
        given |= "level" in options and guesses.get("category") != reading.columns.get("category")
        # That a file is in Unicode is no guess: it has been saved again.
        if then != now and not given and not now.get("encoding", "").startswith("utf") and guesses:
            with suppress(InputError):  # What was chosen then is no longer there.
                places = read(reading.options.changed(then))
    return places


def _read_first_time(project: Project, read: Callable[[ReadOptions], Places]) -> Places:
    """Read the data with the project's options.

    If the reader can no longer decide, the project answers its question.
    """
    try:
        return read(project.options)
    except InputError:
        for keys in (("name",), ("x", "y"), ("name", "x", "y"), ("crs",)):
            answers = {key: getattr(project.options, key) or project.guesses.get(key) for key in keys}
            if (options := project.options.changed(answers)) != project.options and options.x != "geometry":
                with suppress(InputError):
                    return read(options)
        raise
