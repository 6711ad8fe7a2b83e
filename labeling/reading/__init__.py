"""Reads places from files, data frames, the bundled samples and OpenStreetMap."""

from collections.abc import Callable

from labeling.errors import InputError
from labeling.places import Places
from labeling.samples import load_sample


def read_places(
    source: object,
    *,
    name: str | None = None,
    category: str | None = None,
    weight: str | None = None,
    x: str | None = None,
    y: str | None = None,
    crs: str | None = None,
    layer: str | None = None,
    encoding: str | None = None,
    progress: Callable[[str], object] | None = None,
) -> Places:
    """Read the places of "sample:NAME"."""
    if isinstance(source, str) and source.startswith("sample:"):
        return load_sample(source.removeprefix("sample:"))
    raise InputError("Only the bundled samples can be read; name one as sample:NAME.")
