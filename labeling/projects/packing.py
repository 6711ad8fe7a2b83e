"""Packing a project into a zip with every file that it needs: its data, ground, routes and font."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

from labeling.basemaps.local.georeference import list_companions
from labeling.choosing.continuity import DraggedLabels
from labeling.choosing.result import Result
from labeling.errors import InputError
from labeling.model.edits import undo_edits
from labeling.model.extras import Overlay
from labeling.model.places import Places
from labeling.projects import paths
from labeling.projects.corrected import make_csv_options, write_places_csv
from labeling.projects.stored import SUFFIX, Project, write_project
from labeling.projects.zips import join_files, make_plain_name, write_zip
from labeling.reading.overlays import name_of
from labeling.reading.picture import is_picture, is_tiff

_LONGEST_EMBEDDED = 200_000  # characters of a route; a project's own file is limited in size


def pack(
    layout: Result,
    uploads: Mapping[str, bytes],
    warn: Callable[[str], object],
    dragged_elsewhere: DraggedLabels | None = None,
) -> bytes:
    """Return the zip. `uploads` are the files behind the places, if those were not read from the disk."""
    from labeling.reading.sources import read_files_at  # Late, to save start-up time.

    members: dict[str, bytes] = {}

    def add(files: Mapping[str, bytes]) -> str:
        name, content = join_files(files)
        name = f"{len(members)}/{name}" if members.get(name, content) != content else name
        members[name] = content
        return name

    def add_file(file: str) -> str:
        try:
            is_located = (is_picture(file) or is_tiff(file)) and not layout.problem.places.is_plain
            companions = list_companions(Path(file)) if is_located else []
            return add({**read_files_at(file), **{each.name: each.read_bytes() for each in companions}})
        except InputError as error:
            warn(f"{Path(file).name} is not in the zip: {error}.")
            return make_plain_name(file)

    def add_if_long(route: Overlay) -> Overlay:
        if len(route.file) <= _LONGEST_EMBEDDED:
            return route
        return route._replace(file=add({f"{Path(name_of(route.file) or 'route').stem}.geojson": route.file.encode()}))

    project, places = Project.of(layout, dragged_elsewhere), undo_edits(layout.problem.places)
    if not project.source.startswith("sample:"):
        if not (files := uploads or _read_source_files(places)):
            files = {"places.csv": write_places_csv(places, whole=True)}
            project = replace(project, options=make_csv_options(places), guesses={})
        project = replace(project, source=add(files))
    settings = paths.rename_files(project.settings, add_file)
    project = project.replace_settings(replace(settings, overlay=tuple(map(add_if_long, settings.overlay))))
    stem = make_plain_name(project.source.rpartition(":")[2]).partition(".")[0]
    return write_zip({stem + SUFFIX: write_project(project).encode(), **members})


def _read_source_files(places: Places) -> Mapping[str, bytes]:
    """Return the files that the places were read from, or none if they came from Python or those have gone."""
    from labeling.reading.osm import cache  # Late, to save start-up time.
    from labeling.reading.sources import read_files_at

    source = places.reading.source
    if source.startswith("osm:"):
        return cache.read_as_files(source.removeprefix("osm:"))
    try:
        return read_files_at(source) if Path(source).is_absolute() else {}
    except InputError:
        return {}
