"""Everything that a user can choose about a map. The app, the command line and projects all use this."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import Literal

from labeling.errors import InputError
from labeling.model.edits import Edit
from labeling.model.extras import Inset, Overlay
from labeling.model.methods import METHODS, Method
from labeling.model.places import BBox
from labeling.model.projections import check_projection
from labeling.model.view import MAX_ZOOM, MIN_ZOOM, View

Count = int | Literal["all"] | None
"""A number of labels, as many as fit, or None for what suits the map."""

PLACEMENTS = ("margin", "map", "key")
LEADERS = ("fan", "elbow", "straight")
FRAMES = ("rectangle", "circle")
SIDES = ("left", "right", "top", "bottom")
MAX_PAGE = 10_000
MAX_COUNT = 100_000


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Checked on creation. docs/python-api.md describes each field."""

    view: View | None = None
    """Where the user has panned to. It takes precedence over `bbox`."""
    bbox: BBox | None = None
    frame: str = "rectangle"
    sides: tuple[str, ...] = SIDES
    size: tuple[float, float] = (1000, 700)
    projection: str = "mercator"
    placement: str = "margin"
    leaders: str = "fan"
    compose: bool = False
    """Whether the page's shape, the view, the projection and the insets were chosen for the places."""
    inset: tuple[Inset, ...] = ()
    scale: float | None = None
    """10,000 fixes the map at 1:10,000."""

    categories: tuple[str, ...] | None = None
    rename: Mapping[str, str] = field(default_factory=dict)
    method: str = "fair"
    f: int | None = None
    mix: Mapping[str, int] = field(default_factory=dict)
    labels: Count = None
    pin: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()
    texts: Mapping[str, str] = field(default_factory=dict)
    positions: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """For labels that the user has placed, the middle of the box (in a key, of the badge) in page pixels."""
    edits: Mapping[str, Edit] = field(default_factory=dict)
    time_limit: float = 10.0

    font_size: float = 12
    spacing: float = 4
    colors: Mapping[str, str] = field(default_factory=dict)
    palette_order: tuple[str, ...] = ()
    """The categories that own the palette's looks, in order. Stored so that more data does not recolor a map."""
    name_widths: tuple[float, ...] = ()
    """Four measures of the names, which set the margins. Stored so that more data does not move the frame."""
    title: str = ""
    basemap: str = "auto"
    tile_attribution: str = ""
    tile_key: str = ""
    streets_url: str = ""
    ground_names: bool = True

    subtitle: str = ""
    source_line: str = ""
    margin: float | None = None
    """None suits the page: 7 mm on a named paper, else 8 pixels."""
    font: str = ""
    """The path of a font file, or "" for the built-in typeface."""
    text_color: str = "category"
    dots: bool = True
    legend: bool = True
    scale_bar: bool = True
    outlines: bool = False
    symbols: str | Mapping[str, str] = "shapes"
    """"shapes", "icons", or a pictogram or shape for each category. There, the key "*" says what the others get."""
    detail: str = ""
    """The column that gives a second, quieter line."""
    number: str = ""
    """The column that gives the key's numbers."""
    key_order: str = "position"
    """"position" or "file"."""
    overlay: tuple[Overlay, ...] = ()
    north_arrow: bool = False
    units: str = "metric"
    """Of the scale bar: "metric" or "miles"."""
    extent: tuple[float, float, float, float] | None = None
    """With plain positions: the left, bottom, right and top of the picture, if not its pixels."""
    y_axis: str = "auto"
    """With plain positions: "up" or "down". "auto" is down on a picture, and else up."""

    @property
    def count(self) -> int | None:
        """The number of labels asked for, if it is a number."""
        return None if isinstance(self.labels, str) else self.labels

    @property
    def method_traits(self) -> Method:
        return METHODS[self.method]

    def __post_init__(self) -> None:
        self._check_texts()
        self._check_view()
        self._check_choosing()
        _check_number("The font size", self.font_size, 4, 72)
        _check_number("The spacing", self.spacing, 0, 100)
        if self.margin is not None:
            _check_number("The page margin, in pixels,", self.margin, 0, 1000)
        _check_choice("text color", self.text_color, ("category", "black"))
        for name in ("ground_names", "dots", "legend", "scale_bar", "outlines"):
            if not isinstance(getattr(self, name), bool):
                raise InputError(f"The option {name} is True or False, not {getattr(self, name)!r}.")
        self._check_positions()
        if len(self.name_widths) not in (0, 4):
            raise InputError("name_widths holds four numbers, or none. Empty it to have the names measured again.")
        for width in self.name_widths:
            _check_number("A name's width, in ems,", width, 0, 10_000)
        for color in self.colors.values():
            if not isinstance(color, str) or not re.fullmatch("#[0-9a-fA-F]{6}", color):
                raise InputError(f"{color!r} is not a color. Write it as #rrggbb, such as #0072b2.")

    def _check_positions(self) -> None:
        for key, position in self.positions.items():
            if not isinstance(position, tuple) or len(position) != 2:
                raise InputError(f"The position of {key!r} must be x and y in page pixels, not {position!r}.")
            for value in position:
                _check_number(f"The position of {key!r}, in page pixels,", value, -1e9, 1e9)

    def _check_texts(self) -> None:
        texts = [self.title, self.basemap, self.tile_attribution, *self.pin, *self.exclude]
        texts += [*(self.categories or ()), *self.mix, *self.colors, *self.rename, *self.texts, *self.palette_order]
        texts += [self.projection, self.tile_key, self.streets_url, self.subtitle, self.source_line, self.font]
        texts += self.positions
        replacements = [*self.rename.values(), *self.texts.values()]
        for text in texts + replacements:
            if not isinstance(text, str):
                raise InputError(f"Ids, categories and titles are text, but {text!r} is not. Put it in quotes.")
        if not all(text.strip() for text in replacements):
            raise InputError("A new name or label text is empty. Write one, or leave the old one.")

    def _check_view(self) -> None:
        _check_choice("frame", self.frame, FRAMES)
        _check_choice("kind of leaders", self.leaders, LEADERS)
        if not self.sides:
            raise InputError(f"Labels need at least one side. Choose from {', '.join(SIDES)}.")
        for side in self.sides:
            _check_choice("side", side, SIDES)
        if self.placement == "margin" and self.leaders == "elbow":
            if self.frame != "rectangle":
                raise InputError("Elbow leaders need the rectangle. Choose that frame, or fan leaders.")
            if not {"left", "right"} & set(self.sides):
                raise InputError(
                    "Elbow leaders run to the left and right. Add one of those sides, or choose fan leaders."
                )
        if len(self.size) != 2:
            raise InputError("A page size is a width and a height, such as (1000, 700).")
        for length in self.size:
            _check_number("The page's width and height, in pixels,", length, 100, MAX_PAGE)
        check_projection(self.projection)
        if self.view is not None:
            check_projection(self.view.projection)
            _check_number("The view's longitude", self.view.lon, -180, 180)
            _check_number("The view's latitude", self.view.lat, -90, 90)
            _check_number("The view's zoom", self.view.zoom, MIN_ZOOM, MAX_ZOOM)
        if self.bbox is not None:
            if len(self.bbox) != 4:
                raise InputError("A bounding box is four numbers: west, south, east, north.")
            west, south, east, north = self.bbox
            for name, value in (("west", west), ("east", east)):
                _check_number(f"The bounding box's {name}, in degrees,", value, -180, 180)
            for name, value in (("south", south), ("north", north)):
                _check_number(f"The bounding box's {name}, in degrees,", value, -90, 90)
            if south >= north or west == east:
                raise InputError("The bounding box is empty. Give it as west, south, east, north.")

    def _check_choosing(self) -> None:
        _check_choice("method", self.method, METHODS)
        counts = {
            "The count per category (f)": self.f,
            "The number of labels": None if self.labels == "all" else self.labels,
        }
        counts |= {f"The count for {category!r}": count for category, count in self.mix.items()}
        for name, count in counts.items():
            whole = isinstance(count, Integral) and not isinstance(count, bool)
            if count is not None and not (whole and 0 <= count <= MAX_COUNT):
                raise InputError(f"{name} must be a whole number from 0 to {MAX_COUNT:,}, not {count!r}.")
        _check_number("The time limit, in seconds,", self.time_limit, 0.001, 86_400)
        if both := sorted(set(self.pin) & set(self.exclude)):
            raise InputError(f"The place {both[0]!r} is both pinned and excluded. Choose one of the two.")


def _check_choice(name: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise InputError(f"Unknown {name} {value!r}. Choose from {', '.join(choices)}.")


def _check_number(name: str, value: object, low: float, high: float) -> None:
    if isinstance(value, bool) or not (
        isinstance(value, Real) and math.isfinite(value) and low <= float(value) <= high
    ):
        raise InputError(f"{name} must be a number from {low:g} to {high:g}, not {value!r}.")
