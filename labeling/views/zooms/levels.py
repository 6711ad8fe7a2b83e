"""The result of labeling a range of zooms, and the files that it can be saved as."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from typing import NamedTuple

from labeling import saving
from labeling.arguments.messages import word_errors_for_python
from labeling.drawing.palette import Look, looks
from labeling.errors import ExportWarning
from labeling.export import Format
from labeling.model.label import Box
from labeling.model.settings import Settings
from labeling.placement.problem import Problem

FORMATS: Mapping[str, Format] = {
    ".geojson": Format("GeoJSON", "application/geo+json", "geojson"),
    ".json": Format("MapLibre style", "application/json", "maplibre"),
    ".html": Format("Web page", "text/html", "web_page"),
}
"""Each names the module of this package whose `write(levels, warn)` makes the file."""


class ZoomPoint(NamedTuple):
    """A place on a web map, and its label. `ZoomLevels` describes the fields."""

    id: str
    name: str
    category: str
    lon: float
    lat: float
    weight: float
    text: str
    detail: str
    emphasized: bool
    minzoom: int | None
    box: Box | None
    anchor: str | None
    offset: tuple[float, float] | None


@dataclass(frozen=True, eq=False, repr=False)
class ZoomLevels:
    """The labels of a web map, as `zoom_levels` returns them. It never changes.

    Attributes
    ----------
    points : tuple of named tuples
        The places of the categories shown. Each has `id`, `name`, `category`, `lon`, `lat` and `weight`, and:

        - `text` and `detail`: what the label says, with its line breaks, and its second, quieter text.
        - `emphasized`: whether it is larger and bold.
        - `minzoom`: the zoom from which it is shown. This and the rest are None if it never is.
        - `box`: its left, top, right and bottom, in pixels from the point.
        - `anchor` and `offset`: the same position as MapLibre's `text-anchor` and `text-offset`, in its own ems.
    zoom : (int, int)
        The first and the last zoom.
    counts : dict
        The number of labels at each zoom.
    notes : tuple of str
        What cannot be seen on the map, such as a pin that has no room at the first zoom.

    Examples
    --------
    >>> import labeling
    >>> levels = labeling.zoom_levels("sample:small", zoom=(14, 16))
    >>> levels
    <ZoomLevels: 10 of 10 places, zooms 14 to 16>
    """

    problem: Problem
    """The places and the settings. Its page and its view play no part."""
    zoom: tuple[int, int]
    points: tuple[ZoomPoint, ...]
    notes: tuple[str, ...] = ()

    @property
    def settings(self) -> Settings:
        """The settings, with the categories spelled out."""
        return self.problem.settings

    @cached_property
    def looks(self) -> dict[str, Look]:
        """The color and the symbol of each category shown."""
        return looks(self.problem)

    @property
    def counts(self) -> dict[int, int]:
        """The number of labels at each zoom."""
        firsts = [point.minzoom for point in self.points if point.minzoom is not None]
        return {zoom: sum(first <= zoom for first in firsts) for zoom in range(self.zoom[0], self.zoom[1] + 1)}

    def save(self, path: saving.Target, *, format: str | None = None) -> None:  # noqa: A002
        """Write the points as GeoJSON, a MapLibre style, or a web page that shows them.

        Parameters
        ----------
        path : path or open file
            Where to write. A file at that path is replaced, whole or not at all.
        format : str, optional
            One of geojson, json and html. By default the extension decides.

        Raises
        ------
        InputError
            If the format is unknown, the file cannot be written, or it is one of the map's own inputs.

        Warns
        -----
        ExportWarning
            If the file lacks some ground or characters.

        Examples
        --------
        >>> import io, labeling
        >>> labeling.zoom_levels("sample:small", zoom=(14, 16)).save(file := io.StringIO(), format="geojson")
        >>> file.getvalue().count('"Point"')
        10
        """
        missing: list[str] = []
        with word_errors_for_python():
            suffix = saving.check_format(path, format, tuple(FORMATS), saving.list_inputs(self.problem))
            saving.write_to(path, render(self, suffix, warn=missing.append))
        for message in missing:
            warnings.warn(message, ExportWarning, stacklevel=2)

    def __repr__(self) -> str:
        first, last = self.zoom
        return f"<ZoomLevels: {self.counts[last]:,} of {len(self.points):,} places, zooms {first} to {last}>"


def render(levels: ZoomLevels, suffix: str, *, warn: Callable[[str], None]) -> bytes:
    """Return the file that `suffix` names. `warn` gets a sentence for each thing that is missing from it."""
    content: bytes = import_module(f"{__package__}.{FORMATS[suffix].module}").write(levels, warn)
    return content
