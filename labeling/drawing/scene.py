"""The description of a page. Lengths are page pixels, y downwards; colors are #rrggbb; later items lie on top."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import compress
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from labeling.model.label import Box, Point
from labeling.model.view import Floats


class Neutral(str):
    """White, a grey or black that stands for paper or ink, and so changes with the paper. A user's color never does."""

    __slots__ = ()


PAPER: str = Neutral("#ffffff")
HALO = 0.14
"""How far a halo reaches beyond the letters, in ems."""


@dataclass(frozen=True, eq=False)
class Shape:
    """Lines or, if there is a fill, closed rings. Holes wind against their outer ring (the non-zero rule).

    Line joins and caps are round.
    """

    points: Floats
    """One (x, y) a row. A row of NaN separates two lines or rings."""
    fill: str | None = None
    stroke: str | None = None
    stroke_width: float = 1.0
    opacity: float = 1.0
    """Of the fill."""


@dataclass(frozen=True, eq=False)
class Markers:
    """One symbol at many points. `labeling.drawing.symbols.outline` gives its form."""

    points: Floats
    symbol: str
    size: float
    fill: str
    stroke: str
    stroke_width: float
    opacity: float = 1.0
    ids: tuple[str, ...] = ()
    """The place at each point, unless the markers are only decoration."""
    tooltips: tuple[tuple[str, str], ...] = ()
    """The full name and the category of each."""

    def only(self, kept: NDArray[np.bool_]) -> "Markers":
        ids, tooltips = tuple(compress(self.ids, kept)), tuple(compress(self.tooltips, kept))
        return replace(self, points=self.points[kept], ids=ids, tooltips=tooltips)


@dataclass(frozen=True)
class Text:
    """One line of text. `y` is the baseline; `align` says which part of the line stands at `x`.

    The text is plain, in logical order; `labeling.text.font.is_right_to_left` gives its base direction.
    """

    x: float
    y: float
    text: str
    size: float
    color: str
    align: Literal["left", "center", "right"] = "left"
    id: str = ""
    """The place whose label this line belongs to, if any."""
    font: str = ""
    """The setting of that name, or a style of it from `labeling.text.typefaces.styled`."""
    halo: str = ""
    """The color of a rim around the letters, if they have one."""
    angle: float = 0
    """Degrees clockwise about (x, y). Only text in a map layer may be turned."""
    fallback: str = ""
    """The PostScript name of the installed font that is tried first for what our own fonts lack."""


@dataclass(frozen=True)
class Tile:
    """A picture: a data URL, or an address for a browser to fetch."""

    url: str
    box: Box


@dataclass(frozen=True, eq=False)
class Group:
    """A named layer. The name of a category's group is the user's text."""

    name: str
    items: tuple["Item", ...]
    clip: Floats | None = None
    """The polygon outside which nothing of it is drawn."""


Item = Shape | Markers | Text | Tile | Group


@dataclass(frozen=True, eq=False)
class Scene:
    width: float
    height: float
    title: str
    clip: Floats
    """The frame, as a polygon wound clockwise."""
    ground: str
    """The color inside the frame, under everything."""
    map_layers: tuple[Group, ...]
    """"basemap", "relief" and "focus" if there are any, "overlay", "places" and "ground names".

    They reach past the frame and must be clipped to it.
    """
    page_layers: tuple[Group, ...]
    """"frame", "leaders", "markers", "labels", "legend" and so on, drawn above the map and not clipped."""
    warning: str = ""
    """Why some of the ground is missing, if it is."""
    insets: tuple[Group, ...] = ()
    """For each inset, its own map layers, clipped. They lie between the map layers and the page layers."""
    attribution: str = ""
    """Of the places and all ground."""
    paper: str = PAPER
    bleed: float = 0
    """How far the paper, and a map that touches the page's edge, reach beyond that edge."""
    language: str = ""
    """As a tag, by which a browser or a drawing program picks one typeface for Chinese characters."""

    @property
    def layers(self) -> tuple[Group, ...]:
        """From the bottom up."""
        return *self.map_layers, *self.insets, *self.page_layers

    @property
    def texts(self) -> list[Text]:
        return [item for item in leaves(*self.layers) if isinstance(item, Text)]

    def set_fallback(self, name: str) -> "Scene":
        """Return the scene with that `fallback` for every text."""

        def change(group: Group) -> Group:
            items = (change(each) if isinstance(each, Group) else each for each in group.items)
            return replace(
                group, items=tuple(replace(each, fallback=name) if isinstance(each, Text) else each for each in items)
            )

        under, insets, over = (tuple(map(change, each)) for each in (self.map_layers, self.insets, self.page_layers))
        return replace(self, map_layers=under, insets=insets, page_layers=over)

    @property
    def fonts(self) -> list[str]:
        """Those that the texts are set in, and FiraGO, which stands in for what they lack."""
        return sorted({"", *(text.font for text in self.texts)})


def joined(lines: Iterable[Iterable[Point] | Floats]) -> Floats:
    """The points of a `Shape` with these lines or rings."""
    return np.array([point for line in lines for point in (*line, (np.nan, np.nan))][:-1], dtype=float)


def rectangle(box: Box) -> Floats:
    """Its outline, clockwise and closed."""
    x0, y0, x1, y1 = box
    return np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)], dtype=float)


def pieces(points: Floats) -> list[Floats]:
    """The separate lines or rings of a `Shape`'s points."""
    first, *others = np.split(points, np.flatnonzero(np.isnan(points[:, 0])))
    return [piece for piece in (first, *(other[1:] for other in others)) if len(piece)]


def leaves(*items: Item) -> list[Shape | Markers | Text | Tile]:
    """The drawable items inside any groups, from the bottom up."""
    return [leaf for item in items for leaf in (leaves(*item.items) if isinstance(item, Group) else [item])]
