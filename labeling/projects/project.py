"""Opening a project: its data read as it was then, and its labels where they stood."""

import math
import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path

from labeling.choosing.arrange import arrange
from labeling.choosing.restoring import restore
from labeling.choosing.result import Result
from labeling.errors import InputError, NoLayoutError
from labeling.model.places import Places, ReadOptions
from labeling.placement.problem import pose
from labeling.projects import paths
from labeling.projects.changed_data import carry_over, name_of, todays_ids
from labeling.projects.saved_labels import placed_with
from labeling.projects.stored import MAX_BYTES, Project, guesses_of, parse, project_text
from labeling.reading import read_places
from solvers import LimitError

__all__ = ["SUFFIX", "Project", "load", "parse", "project_text", "read_as_saved", "read_data", "reopen"]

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


def read_data(project: Project, progress: Callable[[str], None] | None = None) -> Places:
    if not project.source.startswith(_NOT_FILES) and not os.path.exists(project.source):  # noqa: PTH110
        missing = (
            f"The project's data, {project.source}, is not there" if project.source else "The project names no data"
        )
        raise InputError(f"{missing}. Say where it is with --data FILE (from Python, with places=).")
    return read_as_saved(project, lambda options: read_places(project.source, progress=progress, **asdict(options)))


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


def reopen(project: Project, places: Places) -> Result:
    """Show the saved labels, even if the data has since gained places that would now be preferred."""
    settings, losses = carry_over(project.settings, places, project.known)
    shown = todays_ids(project.shown, places, project.known)
    problem = pose(places, settings, shown=shown.values())
    boxes_hold = placed_with(settings) == project.placed_with
    layout = restore(problem, shown.values(), project.labels_in(places) if boxes_hold else ())
    labeled, reported = set(layout.ids), {*project.settings.pin, *project.settings.positions}
    if lost := [key for key in project.shown if shown.get(key) not in labeled and key not in reported]:
        names = ", ".join(f"“{name_of(key, project.known)}”" for key in lost)
        losses.append(f"Saved labels whose places have gone or moved: {names}.")
    with suppress(NoLayoutError, LimitError):
        fresh = arrange(replace(problem, shown=()))
        # The saved labels inherit a proof only if nothing better exists in today's data.
        if sorted(fresh.counts.values()) == sorted(layout.counts.values()) and _weighs_as_much(layout, fresh):
            layout = replace(layout, status=fresh.status, seconds=fresh.seconds)
    return replace(layout, remarks=(*losses, *layout.remarks))


def _weighs_as_much(layout: Result, other: Result) -> bool:
    """The same weights, added in another order, can differ in the last digit."""
    return layout.weight >= other.weight or math.isclose(layout.weight, other.weight, rel_tol=1e-12)
