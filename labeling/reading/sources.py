"""Opening a source, choosing its layer, and naming the file in whatever goes wrong."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np

from labeling.errors import AmbiguousInputError, InputError, Message, Remedy
from labeling.model.places import Places, ReadOptions
from labeling.reading.assembly import assemble
from labeling.reading.columns.levels import check_level
from labeling.reading.formats import SHAPEFILE_PARTS, TOWN_ENDING, list_layers, list_main_files
from labeling.reading.limits import check_size
from labeling.reading.table import Layers, Progress, join_names


def read_path(source: str, options: ReadOptions, progress: Progress) -> Places:
    """Read the places in the file at a path."""
    path = Path(source).expanduser().absolute()
    with blame(path.name):
        files = read_files_at(source)
    places = read_files(files, options, progress)
    return replace(places, reading=replace(places.reading, source=str(path)))


def read_files_at(source: str) -> dict[str, bytes]:
    """Return the file by its name, with the other parts if it is a shapefile."""
    if "://" in source:
        raise InputError("addresses are not fetched; download the file first")
    try:
        paths = [path := Path(source).expanduser().absolute()]
        if path.suffix.lower() in SHAPEFILE_PARTS:
            paths += (part for part in path.parent.iterdir() if _is_part_of(part, path))
        check_size(sum(each.stat().st_size for each in set(paths)))
        return {each.name: each.read_bytes() for each in paths}
    except (OSError, ValueError) as error:
        raise InputError(f"{getattr(error, 'strerror', error)}; check the path".lower()) from None


def read_files(files: Mapping[str, bytes], options: ReadOptions, progress: Progress) -> Places:
    """Read the places in files that are given by name and content."""
    name = next(iter(list_main_files(files) or files), "The upload")
    with blame(name):
        _check(options)
        check_size(sum(map(len, files.values())))
        progress(f"Reading {name}…")
        if name.endswith(TOWN_ENDING):
            from labeling.reading.osm.download import read_download  # Late, to save start-up time.

            places = read_download(name, files[name], progress, options)
        else:
            places = _read_best_layer(list_layers(files, options), options, progress)
    return replace(places, reading=replace(places.reading, source=name))


def read_frame(frame: object, options: ReadOptions, progress: Progress) -> Places:
    """Read the places in a DataFrame or a GeoDataFrame."""
    from labeling.reading.formats.data_frames import read_data_frame  # Late, to save start-up time.

    with blame(f"The {type(frame).__name__}"):
        _check(options)
        places = assemble(read_data_frame(frame), options, progress)
    return replace(places, frame_index=getattr(frame, "index", None))


def _check(options: ReadOptions) -> None:
    check_level(options.level)
    if options.repeats not in (None, "merge", "keep"):
        raise InputError(f"{options.repeats!r} is not a way to treat repeats", Remedy("Give merge or keep", "repeats"))


def _is_part_of(part: Path, shapefile: Path) -> bool:
    return part.stem == shapefile.stem and part.suffix.lower() in SHAPEFILE_PARTS


def _read_best_layer(layers: Layers, options: ReadOptions, progress: Progress) -> Places:
    """Return the layer that was asked for, or else the first that gives places."""
    names = list(layers)
    if options.layer is not None:
        names = [
            name for name in names if options.layer.casefold() in (name.casefold(), name.casefold().split("/")[-1])
        ]
        if not names:
            advice = f"Choose one of {join_names(layers)}" if len(layers) > 1 else "It has only one, so name none"
            cause = f"it has no layer {options.layer!r}"
            raise AmbiguousInputError(cause, Remedy(advice, "layer"), option="layer", choices=list(layers))
    failures = []
    # A layer with coordinates comes before any that must be located.
    rounds = [replace(options, locate=""), options] if len(names) > 1 and options.locate is None else [options]
    for trial, name in product(rounds, names):
        try:
            places = assemble(layers[name](), trial, progress)
        except InputError as error:
            failures.append(error)
            continue
        if len(layers) == 1:
            return places
        notes, used = places.reading.notes, replace(places.reading.options, locate=options.locate)
        if options.layer is None:
            notes += (
                Message(
                    f"Of the layers {join_names(layers)}, only {name} was read.", Remedy("Choose another", "layer")
                ),
            )
        reading = replace(places.reading, options=used, layer=name, available_layers=tuple(layers), notes=notes)
        return replace(places, reading=reading)
    # A layer that only needs an answer is more promising than one that has no places.
    failures.sort(key=lambda error: getattr(error, "option", "locate") == "locate")
    raise failures[0] if failures else InputError("it holds no table of places; check that it is the right file")


@contextmanager
def blame(name: str) -> Iterator[None]:
    """Name the source in what the readers say about "it", and keep quiet about NaN in odd shapes."""
    try:
        with np.errstate(all="ignore"):
            yield
    except InputError as error:
        cause = error.message.cause.rstrip(".")
        error.message = Message(f"{name} cannot be read: {cause[:1].lower()}{cause[1:]}.", *error.message.remedies)
        error.args = (error.message,)
        raise
