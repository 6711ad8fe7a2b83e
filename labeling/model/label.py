"""A label on the page. Lengths are page pixels, y downwards."""

from dataclasses import dataclass

Point = tuple[float, float]
Box = tuple[float, float, float, float]
"""Left, top, right and bottom."""

INSIDE = "inside"
"""The side of a label that stands in the area that it names, and so has no marker."""


@dataclass(frozen=True)
class Label:
    """A labeled place, and where its label stands. Positions are in page pixels, from the top left corner.

    Attributes
    ----------
    id, name, category, lon, lat, weight
        Those of the place.
    text : str
        The name, or the user's edit of it, in full.
    lines : tuple of str
        The text as drawn: wrapped, and shortened if the room cannot hold it.
    point : (x, y)
        The place's marker.
    box : (left, top, right, bottom)
        The box of the text. In a key, it is that of the entry.
    leader : two points
        The marker, and the point at which a leader would meet the label.
    side : str
        Where the label stands: a side of the frame or of its marker, "inside" its area, or in the "key".
    pinned : bool
        Whether the user demanded this label.
    path : tuple of points
        The leader as drawn, from the place to the label. It is empty if none is drawn.
    number : int, str or None
        In a key, the label's number, from 1, or the user's own.
    badge : box or None
        In a key, the box of the number on the map.
    inset : int or None
        The inset that shows the place, from 0.
    detail : str
        The second, quieter text.
    detail_lines : tuple of str
        That text as drawn, inside `box` and under `lines`.
    heading : str
        In a key, the part of the map that is listed from this entry on, if one begins here.
    square : str or None
        With a grid, the square in which the place is drawn, such as "C4".

    Examples
    --------
    >>> import labeling
    >>> [museum] = labeling.label("sample:helsinki", labels=1, pin=["Kiasma"]).labels
    >>> museum.lines, museum.category, museum.pinned
    (('Kiasma',), 'Museum', True)
    """

    id: str
    name: str
    category: str
    lon: float
    lat: float
    weight: float
    text: str
    lines: tuple[str, ...]
    point: Point
    box: Box
    leader: tuple[Point, Point]
    side: str
    pinned: bool
    path: tuple[Point, ...] = ()
    number: int | str | None = None
    badge: Box | None = None
    inset: int | None = None
    detail: str = ""
    detail_lines: tuple[str, ...] = ()
    square: str | None = None
    heading: str = ""
