"""Gets at a source's content. Past this module, the readers see only bytes and never a user's path."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from labeling.errors import InputError
from labeling.places import Places, ReadOptions
from labeling.reading.assembly import assemble
from labeling.reading.formats.detection import open_files
from labeling.reading.formats.shapefile import PARTS
from labeling.reading.layers import read_layers
from labeling.reading.limits import check_size
from labeling.reading.records import Progress


def read_path(path: Path, options: ReadOptions, progress: Progress) -> Places:
    """A local file, with the other parts of its Shapefile if it is one."""
    try:
        path = path.expanduser().absolute()
        check_size(path.stat().st_size)
        if not path.is_file():
            raise InputError(f"{path} is not a file; name the file that holds the places.")
        paths = [path]
        if path.suffix.lower() in PARTS:
            paths = [
                other for other in path.parent.iterdir() if other.stem == path.stem and other.suffix.lower() in PARTS
            ]
        check_size(sum(part.stat().st_size for part in paths))
        files = {part.name: part.read_bytes() for part in paths}
    except OSError as error:
        raise InputError(f"{path} cannot be opened ({error.strerror}); check the path.") from error
    return _read(files, str(path), options, progress)


def read_uploaded(files: Mapping[str, bytes], options: ReadOptions, progress: Progress) -> Places:
    """Uploaded files, whose names are only ever used as labels."""
    check_size(sum(map(len, files.values())))
    bare = {name.replace("\\", "/").rsplit("/", 1)[-1]: content for name, content in files.items()}
    if not bare:
        raise InputError("No file was given; choose one to upload.")
    return _read(bare, min(bare, key=lambda name: (not name.lower().endswith(".shp"), name)), options, progress)


def read_frame(frame: object, options: ReadOptions, progress: Progress) -> Places:
    """A DataFrame or GeoDataFrame."""
    from labeling.reading.formats.frames import frame_records

    return assemble(frame_records(frame), options, progress)


def _read(files: Mapping[str, bytes], source: str, options: ReadOptions, progress: Progress) -> Places:
    progress(f"Reading {Path(source).name}")
    places = read_layers(open_files(files, options, progress), options, progress)
    return replace(places, reading=replace(places.reading, source=source))
