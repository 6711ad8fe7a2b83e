"""What the flags ask for: places to read, and settings to label them with."""

from argparse import Namespace
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from labeling.arguments.options import apply_options, asks_for_composing, expand_style, list_stated
from labeling.basemaps.checks import check_ground, is_file
from labeling.choosing.arrange import arrange
from labeling.choosing.result import Result
from labeling.cli.console import progress, say
from labeling.composing import compose
from labeling.errors import InputError
from labeling.export import temporary_files
from labeling.model.edits import list_placed_by_user
from labeling.model.option_list import OPTIONS
from labeling.model.options import convert_options
from labeling.model.places import Places, ReadOptions
from labeling.model.settings import Settings
from labeling.page.plain import with_same_axes
from labeling.placement.problem import Problem, pose
from labeling.projects import project
from labeling.projects.changed_data import carry_over
from labeling.projects.restyling import STYLE, list_changes, restyle
from labeling.reading import read_places
from solvers.compiled import is_cached


def read_source(
    arguments: Namespace, keep: project.Keep = temporary_files.keep
) -> tuple[Places, project.Project | None]:
    """Return the places, and the project if the source is one. `keep` takes the files out of a project's zip."""
    options = _pick_given(arguments, [field.name for field in fields(ReadOptions)])
    saved = None
    if project.is_project(arguments.source):
        saved = project.load(Path(arguments.source).expanduser(), keep)
        saved = replace(saved, source=arguments.data or saved.source)
        # A basemap file that has gone costs only the ground, and drawing says so.
        if "basemap" in convert_flags(arguments) or not is_file(saved.settings.basemap):
            check_ground(vars(saved.settings) | convert_flags(arguments))
        places = project.read_data(replace(saved, options=saved.options.changed(options)), progress)
        if options:
            with suppress(InputError):  # The flags may be what it takes to read the file at all.
                saved = saved.read_again(project.read_data(saved, progress), places)
    elif arguments.data:
        raise InputError("--data says where a project's data is, but SOURCE is not a project. Leave --data out.")
    else:
        check_ground(convert_flags(arguments))
        places = read_places(arguments.source, progress=progress, **options)
    check_ground(convert_flags(arguments), places)
    progress("")
    return places, saved


def list_options(arguments: Namespace) -> dict[str, Any]:
    """Return the labeling options that were given as flags, by name."""
    return _pick_given(arguments, OPTIONS)


def convert_flags(arguments: Namespace) -> dict[str, Any]:
    """Return the settings that the flags give."""
    return convert_options(expand_style(list_options(arguments)))


def carry_settings(places: Places, saved: project.Project) -> Settings:
    """Return a project's settings for its data as that is now, and say what has gone."""
    settings, losses = carry_over(saved.settings, places, saved.known, saved.checksums)
    for loss in losses:
        say(loss)
    return settings


def pose_job(arguments: Namespace, places: Places, saved: project.Project | None) -> Problem:
    """Return the view that the flags describe. With a project, they change its settings, and add to its pins."""
    options = list_options(arguments)
    if saved is None:
        return pose(places, _settle(places, options))
    settings = _settle(places, options, carry_settings(places, saved))
    return pose(places, settings, shown=saved.shown_in(places).values(), before=saved.labels_in(places))


def label_job(arguments: Namespace, places: Places, saved: project.Project | None) -> Result:
    if is_cached():  # Otherwise the solver says that it is compiling.
        progress("Choosing labels…")
    given = list_options(arguments)
    if saved is not None and expand_style(given).keys() <= STYLE:
        layout = project.reopen(saved, places)
        was = layout.problem.settings
        return restyle(layout, list_changes(was, with_same_axes(was, apply_options(places, given, was))))
    problem = pose_job(arguments, places, saved)
    return arrange(replace(problem, shown=(), before=()) if "method" in given else problem)


def report_reading(places: Places, saved: project.Project | None = None) -> None:
    """Say how the source was read, but for the doubts that its project has settled."""
    for note in places.reading.settle(list_placed_by_user(saved.settings.edits) if saved else ()).notes:
        say(note)
    if count := len(places.reading.skipped):
        say(f"{count:,} record{' was' if count == 1 else 's were'} skipped. `inspect` gives the rows and reasons.")


def _settle(places: Places, options: dict[str, Any], base: Settings | None = None) -> Settings:
    """Apply the options, and compose the page if they ask for that."""
    settings = apply_options(places, options, base)
    return compose(places, settings, stated=list_stated(options, settings)) if asks_for_composing(options) else settings


def _pick_given(arguments: Namespace, names: Iterable[str]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(arguments, name, None)) is not None}
