"""Opening a source, choosing its layer, and naming the file in whatever goes wrong."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from labeling.errors import AmbiguousInputError, InputError
from labeling.model.places import Places, ReadOptions
from labeling.reading.assembly import assemble
from labeling.reading.columns.levels import check_level
from labeling.reading.formats import SHAPEFILE_PARTS, layers_in, main_files
from labeling.reading.limits import check_size
from labeling.reading.table import Layers, Progress, listed


def read_path(source: str, options: ReadOptions, progress: Progress) -> Places:
    path = Path(source).expanduser().absolute()
    with _blaming(path.name):
        if "://" in source:
            raise InputError("addresses are not fetched; download the file first")
        try:
            paths = [path]
            if path.suffix.lower() in SHAPEFILE_PARTS:
                paths += (part for part in path.parent.iterdir() if _is_part_of(part, path))
            check_size(sum(each.stat().st_size for each in set(paths)))
            files = {each.name: each.read_bytes() for each in paths}
        except (OSError, ValueError) as error:
            raise InputError(f"{getattr(error, 'strerror', error)}; check the path".lower()) from None
    places = read_files(files, options, progress)
    return replace(places, reading=replace(places.reading, source=str(path)))


def read_files(files: Mapping[str, bytes], options: ReadOptions, progress: Progress) -> Places:
    name = next(iter(main_files(files) or files), "The upload")
    with _blaming(name):
        _check(options)
        check_size(sum(map(len, files.values())))
        progress(f"Reading {name}…")
        places = _best_layer(layers_in(files, options), options, progress)
    return replace(places, reading=replace(places.reading, source=name))


def read_frame(frame: object, options: ReadOptions, progress: Progress) -> Places:
    from labeling.reading.formats.data_frames import frame_table  # Late, to save start-up time.

    with _blaming(f"The {type(frame).__name__}"):
        _check(options)
        return assemble(frame_table(frame), options, progress)


def _check(options: ReadOptions) -> None:
    check_level(options.level)
    if options.repeats not in (None, "merge", "keep"):
        raise InputError(f"{options.repeats!r} is not a way to treat repeats; give --repeats merge or keep")


def _is_part_of(part: Path, shapefile: Path) -> bool:
    return part.stem == shapefile.stem and part.suffix.lower() in SHAPEFILE_PARTS


def _best_layer(layers: Layers, options: ReadOptions, progress: Progress) -> Places:
    """The layer that was asked for, or else the first that gives places."""
    names = list(layers)
    if options.layer is not None:
        names = [
            name for name in names if options.layer.casefold() in (name.casefold(), name.casefold().split("/")[-1])
        ]
        if not names:
            remedy = f"give --layer one of {listed(layers)}" if len(layers) > 1 else "leave --layer out"
            raise AmbiguousInputError(
                f"it has no layer {options.layer!r}; {remedy}", option="layer", choices=list(layers)
            )
    failures = []
    for name in names:
        try:
            places = assemble(layers[name](), options, progress)
        except InputError as error:
            failures.append(error)
            continue
        if len(layers) == 1:
            return places
        notes = places.reading.notes
        if options.layer is None:
            notes += (f"Of the layers {listed(layers)}, only {name} was read. Choose another with --layer.",)
        return replace(places, reading=replace(places.reading, layer=name, available_layers=tuple(layers), notes=notes))
    # A layer that only needs an answer is more promising than one that has no places.
    failures.sort(key=lambda error: not isinstance(error, AmbiguousInputError))
    raise failures[0] if failures else InputError("it holds no table of places; check that it is the right file")


@contextmanager
def _blaming(name: str) -> Iterator[None]:
    """The readers say "cause; remedy". This makes a sentence of it, and keeps quiet about NaN in odd shapes."""
    try:
        with np.errstate(all="ignore"):
            yield
    except InputError as error:
        cause = str(error).rstrip(".")
        error.args = (f"{name} cannot be read: {cause[:1].lower()}{cause[1:]}.",)
        raise
