"""A label on the page. Lengths are page pixels, y downwards."""

from dataclasses import dataclass

Point = tuple[float, float]
Box = tuple[float, float, float, float]
"""Left, top, right and bottom."""

INSIDE = "inside"
"""The side of a label that stands in the area that it names, and so has no marker."""


@dataclass(frozen=True)
class Label:
    """A labeled place. `point`, `box` and `leader` are in page pixels, y downwards."""

    id: str
    name: str
    category: str
    lon: float
    lat: float
    weight: float
    text: str
    """The name, or the user's edit of it, in full."""
    lines: tuple[str, ...]
    """The text as drawn: wrapped, and shortened if two lines cannot hold it."""
    point: Point
    box: Box
    leader: tuple[Point, Point]
    side: str
    pinned: bool
    path: tuple[Point, ...] = ()
    """The leader as drawn, from the place to the label. Empty if none is drawn."""
    number: int | str | None = None
    """In a key: the label's number, from 1, or the user's own. `box` is then its entry in the key."""
    badge: Box | None = None
    """In a key: the box of the number on the map."""
    inset: int | None = None
    """The inset that shows the place."""
    detail: str = ""
    detail_lines: tuple[str, ...] = ()
    """The quieter text, as drawn inside `box` under `lines`."""
