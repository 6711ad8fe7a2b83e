"""Opening other data, or a project, in a tab. A failure raises InputError and leaves the work as it was."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import PurePath

from labeling.errors import InputError
from labeling.model.places import Places, ReadOptions
from labeling.model.settings import Settings
from labeling.projects import project
from labeling.projects.changed_data import carry_over, remember
from labeling.projects.recognizing import checksums, resembles
from labeling.reading import read_places, read_upload
from labeling.reading.overlays import is_embedded
from labeling.ui.live import ground_offers
from labeling.ui.state.opening import opening_work
from labeling.ui.state.work import Solved, Work, opening_settings

_KEPT_STYLE = (
    *("leaders", "frame", "sides", "margin", "font", "font_size", "spacing", "text_color"),
    *("dots", "legend", "scale_bar", "outlines", "time_limit", "north_arrow", "units"),
)


@dataclass(frozen=True)
class OpenRequest:
    """What to open: uploaded `files`, or else a `source` that the user named."""

    source: str = ""
    files: Mapping[str, bytes] = field(default_factory=dict)
    options: ReadOptions = field(default_factory=ReadOptions)
    saved: project.Project | None = None


class MissingDataError(InputError):
    """A project that came without its data."""


def request_uploads(files: Mapping[str, bytes], waiting: OpenRequest | None) -> OpenRequest:
    """Sort uploads into data and a project. A project that is `waiting` for its data takes the new files."""
    data = {name: content for name, content in files.items() if not name.lower().endswith(project.SUFFIX)}
    projects = [project.parse(content, name) for name, content in files.items() if name not in data]
    if len(projects) > 1:
        raise InputError("Only one project can be open. Upload one at a time.")
    saved = projects[0] if projects else waiting.saved if waiting else None
    return OpenRequest(files=data, options=saved.options if saved else ReadOptions(), saved=saved)


def request_again(work: Work, options: ReadOptions) -> OpenRequest:
    """The open data, to be read another way."""
    return OpenRequest(work.places.reading.source, work.uploads, options)


def open_data(
    request: OpenRequest, work: Work, progress: Callable[[str], object], *, local: bool = False
) -> tuple[Work, list[str]]:
    """The new work, and what the user should be told about it."""
    if request.saved is not None and not request.files:
        request = _with_data(request, request.saved.source, work)

    def read(options: ReadOptions) -> Places:
        if request.files:
            return read_upload(request.files, options, progress)
        return read_places(request.source, progress=progress, **asdict(options))

    if request.saved is None:
        opened, messages = _switched(work, read(request.options), local)
    else:
        places = project.read_as_saved(replace(request.saved, options=request.options), read)
        opened, messages = _reopened(request.saved, places, local)
    earlier = work.compacted()
    return replace(opened, uploads=request.files, screen=work.screen, steady=work.steady, earlier=earlier), messages


def _with_data(request: OpenRequest, source: str, work: Work) -> OpenRequest:
    """An upload must not make the app read a path or ask a server, so only samples and open data will do."""
    if source.startswith("sample:"):
        return replace(request, source=source)
    open_source = work.places.reading.source
    if source and PurePath(source).name == PurePath(open_source).name:
        return replace(request, source=open_source, files=work.uploads)
    if source.startswith("osm:"):
        raise InputError(f"This project shows “{source[4:]}”. Fetch that town below, then open the project again.")
    raise MissingDataError(f"This project needs its data. Upload {PurePath(source).name or 'the file'} as well.")


def _reopened(saved: project.Project, places: Places, local: bool) -> tuple[Work, list[str]]:
    settings, messages = ground_offers.admitted(saved.settings, local=local)
    saved = replace(saved, settings=settings)
    if saved.settings.font:  # It is a path, which an upload must not make the app read.
        messages.append(f"Upload the project's typeface under Style: {PurePath(saved.settings.font).name}")
        saved = replace(saved, settings=replace(saved.settings, font=""))
    if paths := [overlay for overlay in saved.settings.overlay if overlay.file and not is_embedded(overlay.file)]:
        names = ", ".join(PurePath(overlay.file).name for overlay in paths)
        messages.append(f"Upload the project's routes and areas under Style: {names}")
        held = tuple(overlay for overlay in saved.settings.overlay if overlay not in paths)
        saved = replace(saved, settings=replace(saved.settings, overlay=held))
    limit = opening_settings(places).time_limit
    layout = project.reopen(replace(saved, settings=replace(saved.settings, time_limit=limit)), places)
    return Work.showing(layout), [*carry_over(saved.settings, places, saved.known, saved.checksums)[1], *messages]


def _switched(work: Work, places: Places, local: bool) -> tuple[Work, list[str]]:
    """The same file, updated or read another way, keeps the work. Other data keeps only the style."""
    old, settings = work.source, work.settings
    # Degrees and plain positions have no view, inset or correction in common.
    comparable = places.is_plain == old.is_plain
    if places.reading.source == old.reading.source and comparable:
        return carried_over(work, Work(places, Settings()))
    style = {name: getattr(settings, name) for name in _KEPT_STYLE}
    if has_size := "size" in work.stated and not work.fit_window:
        style["size"] = settings.size
    fresh = ground_offers.opening(places, replace(opening_settings(places), **style), local=local)
    opened = opening_work(places, fresh, stated=["size"] * has_size)
    if comparable and resembles(old, places):
        opened = replace(opened, offers=opened.offers | {"carry over"})
    return opened, []


def carried_over(earlier: Work, onto: Work) -> tuple[Work, list[str]]:
    """The earlier work on the places of `onto`, and a sentence for each thing that has gone."""
    earlier, old, new = earlier.restored(), earlier.source.reading, onto.source.reading
    is_reread = new.source == old.source and new.options != old.options
    is_recategorized = (old.columns.get("category"), old.level) != (new.columns.get("category"), new.level)
    work = replace(onto, fit_window=earlier.fit_window, stated=earlier.stated, offers=frozenset(), compact=None)
    if earlier.solved is not None and not is_reread and not is_recategorized:
        layout = project.carried_over(earlier.layout_to_keep, onto.source)
        solved = Solved(layout.problem.settings, replace(layout, remarks=()))
        return replace(work, settings=solved.settings, solved=solved), list(layout.remarks)
    settings = earlier.settings
    if is_recategorized:
        count = settings.labels or sum(settings.mix.values()) or None
        settings = replace(settings, categories=None, palette_order=(), mix={}, labels=count)
    settings, losses = carry_over(settings, onto.source, remember(earlier.source, settings), checksums(earlier.source))
    work = replace(work, settings=replace(settings, name_widths=()), solved=None)
    return work.left_to_composing() if is_reread else work, losses
