"""What the writer of every format is given."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from labeling.choosing.result import Result
from labeling.drawing.scene import Scene
from labeling.model.label import Box


@dataclass(frozen=True)
class Job:
    layout: Result
    dpi: float
    warn: Callable[[str], None]


class Link(NamedTuple):
    """A box, in page pixels, in which a click leads to a page. The first page is 0."""

    box: Box
    page: int


class Page(NamedTuple):
    """One of several pages of a file: a scene with nothing left to fetch, as `prepare` gives it."""

    scene: Scene
    bookmark: str = ""
    """What a viewer's table of contents calls the page. Without one, it is not listed there."""
    links: Sequence[Link] = ()
