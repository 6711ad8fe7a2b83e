"""The files that are dropped beside the places: routes, a picture, and whatever a project names.

An upload must not make the app read a path or ask a server, so a project gets only the files that came with it.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from labeling.basemaps.checks import check_ground, is_file
from labeling.errors import InputError
from labeling.model.extras import Overlay
from labeling.model.places import Places, ReadOptions
from labeling.model.settings import FONTS, Settings
from labeling.page.plain import with_same_axes
from labeling.projects.restyling import redraw
from labeling.projects.zips import find_parts, join_files, make_plain_name
from labeling.reading.formats import list_layers, list_main_files
from labeling.reading.overlays import embed_shapes, is_embedded, name_of
from labeling.reading.picture import is_picture
from labeling.text.typefaces import is_built_in
from labeling.ui.live import ground_offers
from labeling.ui.state import state_folder
from labeling.ui.state.work import Work

Files = Mapping[str, bytes]

_SHAPE_ENDINGS = (".gpx", ".kml", ".kmz", ".geojson", ".json", ".gpkg", ".fgb", ".shp", ".zip")
_LARGEST_ROUTE = 10_000_000  # bytes; a larger file is not read twice to learn whether it is one


def store_file(name: str, content: bytes) -> Path:
    """Keep a file in the state folder, where it lasts as long as any work names it."""
    try:
        return state_folder.store(name, content)
    except OSError as error:
        raise InputError(f"{name} could not be kept in {state_folder.root()}: {error.strerror}.") from None


def group_parts(files: Files) -> list[Files]:
    """Return each file on its own, except that the parts of a Shapefile stay together."""
    return [find_parts(name, files) for name in list_main_files(files) or files]


def drop_files(files: Files, *groups: Files) -> dict[str, bytes]:
    return {name: content for name, content in files.items() if not any(name in group for group in groups)}


def find_routes_beside_places(files: Files) -> list[Files]:
    """Return those of several files that draw lines or areas, if another one is left to give the places."""
    if len(groups := group_parts(files)) < 2:
        return []
    kinds = [_list_dimensions(group) for group in groups]
    # Points alone are the likeliest places, then waypoints along a track, and then areas.
    ranks = [0 if kind <= {0} else 1 if 0 in kind else 2 if 1 not in kind else 3 for kind in kinds]
    return [group for group, rank in zip(groups, ranks, strict=True) if rank > min(ranks)]


def is_route_over(places: Places, files: Files) -> bool:
    """Say whether a file is a route for these places: it draws lines where they lie, and brings no others.

    Waypoints come with many tracks, so those count as other places only beside a sample or another track.
    """
    kinds = _list_dimensions(files)
    takes_tracks = places.defaults.takes_tracks and not places.routes
    is_track = takes_tracks and all(name.lower().endswith(".gpx") for name in files)
    if 1 not in kinds or (0 in kinds and not is_track):
        return False
    try:
        route = shapely.from_geojson(embed_shapes(files, places.reading.crs_definition))
    except InputError:
        return False
    area = shapely.box(places.lon.min(), places.lat.min(), places.lon.max(), places.lat.max())
    return bool(area.distance(route) <= area.length / 4)


def add_route(settings: Settings, places: Places, files: Files) -> Settings:
    """Return the settings with the file's shapes in them, in the place of an earlier file of that name."""
    file = embed_shapes(files, places.reading.crs_definition)
    overlays = tuple(
        each._replace(file=file) if name_of(each.file) == name_of(file) else each for each in settings.overlay
    )
    is_listed = any(each.file == file for each in overlays)
    return replace(settings, overlay=overlays if is_listed else (*overlays, Overlay(file)))


def lay_picture(work: Work, path: str) -> Work:
    """Put a picture under plain positions. The view starts afresh, unless the user chose it and it still fits."""
    if path == work.settings.basemap:
        return work
    check_ground({"basemap": path}, work.places)
    laid = work.changed(basemap=path)
    if "view" in work.stated and work.solved is not None and redraw(work.layout, {"basemap": path}) is not None:
        return laid
    return replace(laid.leave_to_composing(), solved=None)


def find_named_files(settings: Settings, files: Files) -> dict[str, Files]:
    """Return the uploads for each file that the settings name. A picture or a font may have been renamed."""
    routes = (each.file for each in settings.overlay if each.file and not is_embedded(each.file))
    found: dict[str, Files] = {file: find_parts(file, files) for file in routes}
    if is_file(settings.basemap):
        pictures = [name for name in files if is_picture(name) and is_picture(settings.basemap)]
        found[settings.basemap] = find_parts(settings.basemap, files) or {name: files[name] for name in pictures[:1]}
    fonts = (getattr(settings, name) for name in FONTS)
    return found | {font: find_parts(font, files) for font in fonts if not is_built_in(font)}


def attach(
    settings: Settings, uploads: Mapping[str, Files], places: Places, work: Work, *, local: bool
) -> tuple[Settings, list[str]]:
    """Return a project's settings with its `uploads` in place of its paths, and a sentence for each that is missing.

    A basemap or a font of the same name that the open `work` has serves too.
    """

    def path_for(file: str, open_file: str) -> str:
        if uploads.get(file):
            return str(store_file(*join_files(uploads[file])))
        return open_file if file in uploads and make_plain_name(file) == make_plain_name(open_file) else ""

    ground = path_for(settings.basemap, work.settings.basemap)
    fonts: dict[str, Any] = {name: path_for(getattr(settings, name), getattr(work.settings, name)) for name in FONTS}
    admitted, messages = ground_offers.admit_ground(
        replace(settings, basemap="auto") if ground else settings, local=local
    )
    admitted = with_same_axes(settings, replace(admitted, basemap=ground or admitted.basemap, **fonts))
    if lacking := [make_plain_name(file) for name in FONTS if (file := getattr(settings, name)) and not fonts[name]]:
        messages.append(f"Upload the project's typeface under Style: {', '.join(lacking)}")
    if missing := [make_plain_name(each.file) for each in settings.overlay if uploads.get(each.file) == {}]:
        messages.append(f"Upload the project's routes and areas under Style: {', '.join(missing)}")
    return replace(admitted, overlay=tuple(_embed_routes(settings, uploads, places, messages))), messages


def _embed_routes(
    settings: Settings, uploads: Mapping[str, Files], places: Places, messages: list[str]
) -> Iterator[Overlay]:
    for overlay in settings.overlay:
        if overlay.file not in uploads:
            yield overlay
        elif files := uploads[overlay.file]:
            try:
                yield overlay._replace(file=embed_shapes(files, places.reading.crs_definition))
            except InputError as error:
                messages.append(str(error))


def _list_dimensions(files: Files) -> set[int]:
    """Return 0 if the file has points, 1 if it has lines and 2 if it has areas. A table or a large file has none."""
    name, found = next(iter(files), ""), set()
    if not name.lower().endswith(_SHAPE_ENDINGS) or sum(map(len, files.values())) > _LARGEST_ROUTE:
        return set()
    try:
        for read in list_layers(files, ReadOptions()).values():
            if (shapes := read().geometry) is None:
                return set()
            found |= set(np.unique(shapely.get_dimensions(shapes)).tolist()) - {-1}
    except InputError:  # Reading it as the places says why.
        return set()
    return found
