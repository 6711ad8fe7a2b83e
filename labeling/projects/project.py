"""Project files: saved work that gives the same map again. docs/file-formats.md describes the format."""

import json
import os
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from labeling.basemaps.checks import check_ground
from labeling.choosing.arrange import arrange, restore
from labeling.choosing.result import Result
from labeling.errors import InputError, NoLayoutError
from labeling.model.options import settings_fields
from labeling.model.places import Places, Reading, ReadOptions
from labeling.model.settings import Settings
from labeling.model.view import View
from labeling.placement.problem import pose
from labeling.projects.changed_data import Known, carry_over, name_of, remember, todays_ids
from labeling.reading import read_places
from solvers import LimitError

SUFFIX = ".blproj"
VERSION = 1
MAX_BYTES = 20_000_000

_VERSION_KEY = "balanced_labeling_project"
_NOT_FILES = ("sample:", "osm:")


@dataclass(frozen=True)
class Project:
    source: str
    """"sample:NAME", "osm:QUERY", a path from the project's folder, or "" if the places came from Python."""
    options: ReadOptions
    settings: Settings
    shown: tuple[str, ...]
    known: Mapping[str, Known]
    guesses: Mapping[str, str]
    """How the data was read when the project was saved."""

    def shown_in(self, places: Places) -> tuple[str, ...]:
        return tuple(todays_ids(self.shown, places, self.known).values())


def project_text(layout: Result, *, folder: Path | None = None) -> str:
    """Without the project's `folder`, a data file is named as if it lay beside the project."""
    problem = layout.problem
    settings, places = replace(problem.settings, view=problem.view, bbox=None), problem.places
    content = {
        _VERSION_KEY: VERSION,
        "source": _portable(places.reading.source, folder),
        "reading": asdict(places.reading.options),
        "read_as": _guesses(places.reading),
        "settings": {name: value for name, value in asdict(settings).items() if name != "bbox"},
        "shown": layout.ids,
        "places": {key: place._asdict() for key, place in remember(places, settings, layout.ids).items()},
    }
    text = json.dumps(content, indent=2, ensure_ascii=False, default=lambda number: number.item()) + "\n"
    return text.encode(errors="backslashreplace").decode()  # File names and arguments need not be Unicode.


def load(path: Path) -> Project:
    """Read a project file, with the path of its data made absolute."""
    try:
        with path.open("rb") as file:
            project = parse(file.read(MAX_BYTES + 1), path.name)
    except OSError as error:
        raise InputError(f"{path} could not be read: {error.strerror}. Check the path.") from None
    if not project.source or project.source.startswith(_NOT_FILES):
        return project
    return replace(project, source=os.path.normpath(path.resolve().parent / project.source))


def parse(content: bytes, name: str) -> Project:
    damaged = f"{name} is not a project file, or is damaged"
    try:
        stored = json.loads(content) if len(content) <= MAX_BYTES else None
    except (ValueError, RecursionError):
        stored = None
    if not isinstance(stored, dict) or not isinstance(stored.get(_VERSION_KEY), int):
        raise InputError(f"{damaged}. Save the project again.")
    if stored[_VERSION_KEY] > VERSION:
        raise InputError(
            f"{name} has project format {stored[_VERSION_KEY]}, and this release reads up to format {VERSION}. "
            "Upgrade balanced-labeling to open it."
        )
    try:
        options = dict(stored["settings"])
        view, order = View(**options.pop("view")), tuple(options.pop("palette_order"))
        options.setdefault("leaders", "straight")
        check_ground(options)
        settings = Settings(view=view, palette_order=order, **settings_fields(options))
        reading = {key: None if value is None else str(value) for key, value in stored["reading"].items()}
        shown = tuple(map(str, stored["shown"]))
        known = {
            key: Known(str(place["name"]), float(place["lon"]), float(place["lat"]))
            for key, place in stored["places"].items()
        }
        guesses = {key: str(value) for key, value in stored["read_as"].items() if key in reading}
        return Project(str(stored["source"]), ReadOptions(**reading), settings, shown, known, guesses)
    except InputError as error:
        raise InputError(f"{damaged}. {error}") from None
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise InputError(f"{damaged} ({error}). Undo any edits to it, or save the project again.") from None


def read_data(project: Project, progress: Callable[[str], None] | None = None) -> Places:
    if not project.source.startswith(_NOT_FILES) and not os.path.exists(project.source):  # noqa: PTH110
        missing = (
            f"The project's data, {project.source}, is not there" if project.source else "The project names no data"
        )
        raise InputError(f"{missing}. Say where it is with --data FILE (from Python, with places=).")
    return read_as_saved(project, lambda options: read_places(project.source, progress=progress, **asdict(options)))


def read_as_saved(project: Project, read: Callable[[ReadOptions], Places]) -> Places:
    """The data, read as it was then. More rows, or a later release, can lead the reader to another guess."""
    places = read(project.options)
    for options in (("layer",), ("encoding",), ("x", "y"), ("name",), ("category",), ("weight",)):
        reading = places.reading
        then, now = ({option: each.get(option) for option in options} for each in (project.guesses, _guesses(reading)))
        given = any(getattr(project.options, option) is not None for option in options)
        # That a file is in Unicode is no guess: it has been saved again.
        if then != now and not given and not (now.get("encoding") or "").startswith("utf"):
            with suppress(InputError):  # What was chosen then is no longer there.
                places = read(replace(reading.options, **then))
    return places


def reopen(project: Project, places: Places) -> Result:
    """Show the saved labels, even if the data has since gained places that would now be preferred."""
    settings, losses = carry_over(project.settings, places, project.known)
    shown = todays_ids(project.shown, places, project.known)
    problem = pose(places, settings, shown=shown.values())
    layout = restore(problem, shown.values())
    if lost := [key for key in project.shown if shown.get(key) not in layout.ids and key not in project.settings.pin]:
        names = ", ".join(f"“{name_of(key, project.known)}”" for key in lost)
        losses.append(f"Saved labels whose places have gone or moved: {names}.")
    try:
        fresh = arrange(replace(problem, shown=()))
    except (NoLayoutError, LimitError):
        pass
    else:
        # The saved labels inherit a proof only if nothing better exists in today's data.
        if sorted(fresh.counts.values()) == sorted(layout.counts.values()) and layout.weight >= fresh.weight:
            layout = replace(layout, status=fresh.status, seconds=fresh.seconds)
    return replace(layout, remarks=(*losses, *layout.remarks))


def _guesses(reading: Reading) -> dict[str, str]:
    """The reader's choices, as the options that would repeat them. An empty one means no such column."""
    columns = {role: reading.columns.get(role) or "" for role in ("name", "category", "weight", "x", "y")}
    return columns | {"layer": reading.layer or "", "encoding": reading.encoding or ""}


def _portable(source: str, folder: Path | None) -> str:
    path = Path(source)
    if not path.is_absolute():
        return source
    if folder is None:
        return path.name
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # On Windows, another drive.
        return path.as_posix()
