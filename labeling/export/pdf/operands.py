"""Numbers, colors and paths in PDF's syntax."""

import math

from fontTools.pens.basePen import BasePen

from labeling.drawing.scene import Neutral, Text, pieces
from labeling.export.encoding import number
from labeling.export.typesetting.line import ShapedLine
from labeling.model.label import Point
from labeling.model.view import Floats

_CAST = 14  # levels between the channels of a color that passes for grey
_KAPPA = 0.5523  # the reach of the control points with which four Bézier curves make a circle


def numbers(*values: float, digits: int = 2) -> str:
    return " ".join(number(value, digits) for value in values)


def write_color(color: str, *, stroke: bool = False, text: bool = False) -> str:
    """Return the operation that chooses a color. A grey is written as one, so that a press prints it in black ink only.

    Text and the page's neutrals count as grey even with a slight cast, since four inks would blur their thin strokes.

    >>> write_color("#000000"), write_color("#ff0000", stroke=True), write_color("#303336", text=True)
    ('0 g', '1 0 0 RG', '0.2 g')
    """
    channels = bytes.fromhex(color[1:])
    if max(channels) - min(channels) <= _CAST * (text or isinstance(color, Neutral)):
        return f"{number(sum(channels) / 3 / 255, 4)} {'G' if stroke else 'g'}"
    return f"{numbers(*(channel / 255 for channel in channels), digits=4)} {'RG' if stroke else 'rg'}"


def polyline(points: Floats, *, closed: bool) -> str:
    """A row of NaN separates two lines."""
    lines = []
    for piece in pieces(points):
        first, *rest = (f"{number(x)} {number(y)}" for x, y in piece.tolist())
        lines.append(f"{first} m" + "".join(f" {point} l" for point in rest) + (" h" if closed else ""))
    return "\n".join(lines)


def circle(x: float, y: float, radius: float) -> str:
    path = f"{numbers(x + radius, y)} m"
    u, v = radius, 0.0
    for _ in range(4):
        curve = (x + u - _KAPPA * v, y + v + _KAPPA * u, x - v + _KAPPA * u, y + u + _KAPPA * v, x - v, y + u)
        path += f" {numbers(*curve)} c"
        u, v = -v, u
    return path + " h"


def text_matrix(text: Text, line: ShapedLine, scale: float = 1) -> str:
    """From the line's own space, with y upwards, to the page."""
    cos, sin, start = math.cos(math.radians(text.angle)), math.sin(math.radians(text.angle)), line.left - text.x
    along = scale * line.squeeze
    origin = numbers(text.x + start * cos, text.y + start * sin, digits=4)
    return f"{numbers(along * cos, along * sin, scale * sin, -scale * cos, digits=6)} {origin}"


class PathPen(BasePen):  # type: ignore[misc]
    """Collects a glyph's outline. The methods' names are fontTools'."""

    path = ""

    def _moveTo(self, point: Point) -> None:  # noqa: N802
        self.path += f"{numbers(*point)} m "

    def _lineTo(self, point: Point) -> None:  # noqa: N802
        self.path += f"{numbers(*point)} l "

    def _curveToOne(self, first: Point, second: Point, end: Point) -> None:  # noqa: N802
        self.path += f"{numbers(*first, *second, *end)} c "

    def _closePath(self) -> None:  # noqa: N802
        self.path += "h "
