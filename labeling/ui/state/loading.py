"""Opening other data, or a project, in a tab. A failure raises InputError and leaves the work as it was."""

import io
from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace

from labeling.errors import InputError
from labeling.model.places import PLAIN, Places, ReadOptions
from labeling.model.settings import Settings
from labeling.projects import project, zips
from labeling.projects.changed_data import carry_over
from labeling.projects.recognizing import resembles
from labeling.reading import read_places, read_upload
from labeling.reading.picture import is_picture
from labeling.reading.table import Progress
from labeling.ui.live import ground_offers
from labeling.ui.state import attachments
from labeling.ui.state.attachments import Files, drop_files
from labeling.ui.state.carrying import carry_work, is_same_file, read_like
from labeling.ui.state.opening import open_work
from labeling.ui.state.work import Work, opening_settings

_KEPT_STYLE = (
    *("leaders", "frame", "sides", "margin", "font", "font_size", "spacing", "text_color"),
    *("bold_font", "italic_font", "bleed", "logo", "paper_color", "palette", "accent", "ground"),
    *("dots", "legend", "scale_bar", "outlines", "time_limit", "north_arrow", "units"),
)


@dataclass(frozen=True)
class OpenRequest:
    """What to open: uploaded `files`, or else a `source` that the user named."""

    source: str = ""
    files: Files = field(default_factory=dict)
    options: ReadOptions = field(default_factory=ReadOptions)
    saved: project.Project | None = None
    again: bool = False
    """Whether this is the open data, to be read another way."""


class MissingDataError(InputError):
    """A project that came without its data."""


def request_uploads(files: Files, waiting: OpenRequest | None) -> OpenRequest:
    """Take a project out of the uploads, and out of its zip. One that is `waiting` for its data takes the new files."""
    projects, others = [], dict[str, bytes]()
    for name, content in files.items():
        if name.lower().endswith(project.SUFFIX):
            projects.append(project.parse(content, name))
        elif name.lower().endswith(zips.ZIP) and zips.holds_project(io.BytesIO(content)):
            saved, members = zips.unpack(name, content)
            projects.append(saved)
            others |= members
        else:
            others[name] = content
    if len(projects) > 1:
        raise InputError("Only one project can be open. Upload one at a time.")
    if projects:
        return OpenRequest(files=others, options=projects[0].options, saved=projects[0])
    if waiting is not None:
        return replace(waiting, files={**waiting.files, **others})
    return OpenRequest(files=others, options=ReadOptions(crs=PLAIN if any(map(is_picture, others)) else None))


def request_again(work: Work, options: ReadOptions) -> OpenRequest:
    """Ask for the open data to be read another way."""
    return OpenRequest(work.places.reading.source, work.uploads, options, again=True)


def open_data(request: OpenRequest, work: Work, progress: Progress, *, local: bool = False) -> tuple[Work, list[str]]:
    """Return the new work, and what the user should be told about it."""
    if request.saved is not None:
        saved = replace(request.saved, options=request.options)
        opened, messages = _open_project(saved, request, work, progress, local)
    elif request.files and not request.again:
        opened, messages = _open_uploads(request, work, progress, local)
        if opened.source is work.source:  # It has only gained a route or a picture.
            return opened, messages
    else:
        places = _make_reader(request, progress)(request.options)
        opened, messages = _switch(work, places, request, local)
    return replace(opened, screen=work.screen, steady=work.steady, earlier=work.make_compact()), messages


def _make_reader(request: OpenRequest, progress: Progress) -> Callable[[ReadOptions], Places]:
    if request.files:
        return lambda options: read_upload(request.files, options, progress)
    return lambda options: read_places(request.source, progress=progress, **asdict(options))


def _open_uploads(request: OpenRequest, work: Work, progress: Progress, local: bool) -> tuple[Work, list[str]]:
    """Open the file of places, if there is one, and then add the routes and the picture that came with it."""
    pictures = {name: content for name, content in request.files.items() if is_picture(name)}
    data, messages = drop_files(request.files, pictures), list[str]()
    routes = attachments.find_routes_beside_places(data)
    if not routes and not pictures and _are_routes_for(work, data):
        routes = attachments.group_parts(data)
    if table := drop_files(data, *routes):
        places, request, routes = _read_places_among(replace(request, files=data), table, routes, work, progress)
        work, messages = _switch(work, places, request, local)
    elif pictures and not work.source.is_plain:
        raise InputError("A picture holds no places. Upload it together with a file of positions in its pixels.")
    try:
        for route in routes:
            work = work.changed(overlay=attachments.add_route(work.settings, work.source, route).overlay)
            messages.append(f"{next(iter(route))} is drawn on the map, and listed under Style, “Routes and areas”.")
        for name, content in pictures.items():
            work = attachments.lay_picture(work, str(attachments.store_file(name, content)))
    except InputError as error:
        messages.append(error.message)
    return work, messages


def _has_open_file(work: Work, files: Files) -> bool:
    return zips.make_plain_name(work.source.reading.source) in map(zips.make_plain_name, files)


def _are_routes_for(work: Work, files: Files) -> bool:
    groups = attachments.group_parts(files)
    return not _has_open_file(work, files) and all(attachments.is_route_over(work.source, each) for each in groups)


def _read_places_among(
    request: OpenRequest, table: Files, routes: list[Files], work: Work, progress: Progress
) -> tuple[Places, OpenRequest, list[Files]]:
    """Read the `table`, beside which the routes are drawn. If it holds no places after all, the routes may."""
    if _has_open_file(work, table):  # As in a project, it keeps its edition of the rules, and so its places.
        request = replace(request, options=replace(request.options, rules=work.source.reading.options.rules))
    alone = replace(request, files=table)
    try:
        return read_like(work.source, request.options, _make_reader(alone, progress)), alone, routes
    except InputError as error:
        if not routes or error.message.remedies:
            raise
    return read_like(work.source, request.options, _make_reader(request, progress)), request, []


def _open_project(
    saved: project.Project, request: OpenRequest, work: Work, progress: Progress, local: bool
) -> tuple[Work, list[str]]:
    uploads = attachments.find_named_files(saved.settings, request.files)
    request = _find_data(saved, request.files, drop_files(request.files, *uploads.values()), work)
    places = project.read_as_saved(saved, _make_reader(request, progress))
    settings, messages = attachments.attach(saved.settings, uploads, places, work, local=local)
    saved = saved.replace_settings(replace(settings, time_limit=opening_settings(places).time_limit))
    losses = carry_over(saved.settings, places, saved.known, saved.checksums)[1]
    opened = Work.from_layout(project.reopen(saved, places))
    return replace(opened, uploads=request.files, dragged_elsewhere=saved.dragged_in(places)), [*losses, *messages]


def _find_data(saved: project.Project, files: Files, unclaimed: Files, work: Work) -> OpenRequest:
    """Return the request for a project's data.

    An upload must not make the app read a path or ask a server, so only uploads, samples and open data will do.
    """
    source = saved.source
    others = {name: content for name, content in unclaimed.items() if not is_picture(name)}
    if source.startswith("sample:"):
        return OpenRequest(source)
    if data := zips.find_parts(source, files) or others:
        data |= others if saved.guesses.get("layer") else {}  # Several files that were read together are layers.
        return OpenRequest(files={zips.make_plain_name(name): content for name, content in data.items()})
    open_source = work.places.reading.source
    if source and zips.make_plain_name(source) == zips.make_plain_name(open_source):
        return OpenRequest(open_source, work.uploads)
    if source.startswith("osm:"):
        raise InputError(f"This project shows “{source[4:]}”. Fetch that town below, then open the project again.")
    raise MissingDataError(f"This project needs its data. Upload {zips.make_plain_name(source or 'the file')} as well.")


def _switch(work: Work, places: Places, request: OpenRequest, local: bool) -> tuple[Work, list[str]]:
    """Move the work to these places.

    The same file, updated or read another way, keeps the work. Other data keeps only the style.
    """
    old, settings = work.source, work.settings
    if is_same_file(old.reading, places.reading):
        return carry_work(work, Work(places, Settings(), request.files), same_bytes=request.again)
    style = {name: getattr(settings, name) for name in _KEPT_STYLE}
    if has_size := "size" in work.stated and not work.fit_window:
        style["size"] = settings.size
    fresh = ground_offers.choose_opening_ground(places, replace(opening_settings(places), **style), local=local)
    opened = open_work(places, fresh, stated=["size"] * has_size)
    offers = opened.offers | {"carry over"} if resembles(old, places) else opened.offers
    return replace(opened, uploads=request.files, offers=offers), []
