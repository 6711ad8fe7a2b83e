"""The look of each category: a color that color-blind readers can tell apart, and a symbol of its own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import cycle

import numpy as np

from labeling.drawing.badge_shapes import SHAPES
from labeling.drawing.scene import PAPER, Markers
from labeling.drawing.symbols import BADGE, SYMBOLS, check_symbols, optical_size
from labeling.model.markers import chosen_symbol
from labeling.model.places import NO_CATEGORY
from labeling.model.view import Floats
from labeling.placement.problem import Problem
from labeling.text.category_names import readable_names

# From Okabe and Ito's palette, with Paul Tol's indigo and wine in place of its yellow and black. The other six
# were chosen to lie far from those for every kind of color vision. Their number shares no factor with the symbols'.
COLORS = (
    *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#332288", "#e69f00", "#882255", "#56b4e9"),
    *("#555533", "#9977dd", "#bb2244", "#999933", "#882288", "#bb6644"),
)
_BLUES = ("#0072b2", "#56b4e9")
BLACK = "#000000"
INK = "#26292e"
MUTED = "#666b73"
FRAME_COLOR = "#9a9ea5"

_TEXT_CONTRAST, _LINE_CONTRAST = 4.5, 3.3  # WCAG's minimum for small text, and that for graphics with some to spare
_ON_MAP_CONTRAST = 6  # with white; enough for text on the darkest ground
_PALE = 2.8
_DETAIL_ON_MAP = "#4d5259"
_TINT = 0.33
_SHADES = {"#56b4e9": "#10b0c8"}  # Sky blue darkens by way of teal, or its text would pass for the first blue.


@dataclass(frozen=True)
class Look:
    color: str
    symbol: str
    hollow: bool
    name: str = ""
    """The category as readers see it."""
    black_text: bool = False
    on_map: bool = False
    pictogram: str = ""
    """Where there is one, it marks the places instead of the symbol."""

    @property
    def badge_shape(self) -> str:
        """A pictogram needs the room of a round badge, and tells the category by itself."""
        return "circle" if self.pictogram else self.symbol

    @property
    def text_color(self) -> str:
        """The color of the category's labels."""
        if self.black_text:
            return BLACK
        return _darkened(self.color, _ON_MAP_CONTRAST) if self.on_map else self.dark_color

    @property
    def detail_color(self) -> str:
        return BLACK if self.black_text else _DETAIL_ON_MAP if self.on_map else MUTED

    @property
    def dark_color(self) -> str:
        """The color, darkened until small text in it is legible on the page, and white text on it."""
        return _darkened(self.color, _TEXT_CONTRAST)

    @property
    def line_color(self) -> str:
        """The color, darkened until a thin line in it holds on the ground, in greyscale too."""
        return _darkened(self.color, _LINE_CONTRAST)

    @property
    def dot_color(self) -> str:
        """The color, paled so that a marker stands out even from a heap of its own dots."""
        return "#" + bytes(round(each + _TINT * (255 - each)) for each in bytes.fromhex(self.color[1:])).hex()

    def markers(self, points: Floats, size: float, disc: float) -> tuple[Markers, ...]:
        """The symbol, looking `size` across, or the pictogram on a disc of that diameter. The first can carry ids."""
        if not self.pictogram:
            return (self._symbols(points, size),)
        under = Markers(points, "circle", disc, self.line_color, PAPER, disc / 18)
        return under, Markers(points, self.pictogram, disc, PAPER, PAPER, 0)

    def badges(self, points: Floats, size: float, excess: float = 0) -> tuple[Markers, ...]:
        """The badge of a key, which is `excess` wider than high, and then any pictogram, at its left end."""
        fill, rim = (PAPER, self.dark_color) if self.hollow else (self.dark_color, PAPER)
        symbol = f"{BADGE}{self.badge_shape} {excess / size:.3f}" if excess else BADGE + self.badge_shape
        badges = Markers(points, symbol, size, fill, rim, round(size / (17 if self.hollow else 28), 2))
        if not self.pictogram:
            return (badges,)
        _, middle, room = SHAPES[self.badge_shape]
        centers = points + np.multiply(middle, size / 2) - (excess / 2 - size / 20 * bool(excess), 0)
        return badges, Markers(centers, self.pictogram, 0.6 * room * size, rim, rim, 0)

    def _symbols(self, points: Floats, size: float) -> Markers:
        """A white rim sets a marker off. A hollow or pale one would fade into the ground, so its rim is dark."""
        optical = optical_size(self.symbol, size)
        if self.hollow:
            return Markers(points, self.symbol, 0.85 * optical, PAPER, self.line_color, size / 8)
        if _darkened(self.color, _PALE) != self.color.lower():
            return Markers(points, self.symbol, 0.82 * optical, self.color, self.dark_color, size / 13)
        return Markers(points, self.symbol, optical, self.color, PAPER, size / 9)


def looks(problem: Problem) -> dict[str, Look]:
    """Each category has the color and the shape of its place in the palette's order, unless the user chose others."""
    settings = problem.settings
    check_symbols(settings)
    names, order = readable_names(problem.categories, settings.rename.values()), settings.palette_order
    pictured = {name: chosen_symbol(settings, name) for name in problem.categories}
    shapes = {name: pictured.pop(name) for name in problem.categories if pictured[name] in SYMBOLS}
    colors, symbols = _dealt(_stock_of_colors(problem), order, settings.colors), _dealt(SYMBOLS, order, shapes)
    if settings.auto and len(problem.categories) > 1 and NO_CATEGORY not in settings.colors:
        colors[NO_CATEGORY] = MUTED  # The leftovers must not outshine the categories that say something.
    black_text, on_map = settings.text_color == "black", problem.traits.names_on_map
    hollow = {name: slot // len(SYMBOLS) % 2 == 1 and name not in shapes for slot, name in enumerate(order)}
    return {
        name: Look(colors[name], symbols[name], hollow[name], names[name], black_text, on_map, pictured.get(name, ""))
        for name in problem.categories
    }


def _stock_of_colors(problem: Problem) -> Sequence[str]:
    """An area in a blue tint would pass for a lake, so an automatic page with many areas takes the blues last."""
    has_areas = problem.settings.auto and 4 * len(problem.places.areas) > len(problem.places)
    return sorted(COLORS, key=_BLUES.__contains__) if has_areas else COLORS


def _dealt(stock: Sequence[str], order: Sequence[str], chosen: Mapping[str, str]) -> dict[str, str]:
    """One for each category in turn. Whose own was chosen for another gets a spare one, while there are any."""
    usual = {name: each for name, each in zip(order, cycle(stock)) if name not in chosen}
    taken = {each.lower() for each in chosen.values()}
    spare = (each for each in stock if each not in taken and each not in usual.values())
    return {name: next(spare, each) if each in taken else each for name, each in usual.items()} | dict(chosen)


def ink_of(problem: Problem) -> str:
    """The color of text that belongs to no category."""
    return BLACK if problem.settings.text_color == "black" else INK


@lru_cache(maxsize=512)
def _darkened(color: str, contrast: float) -> str:
    channels = list(bytes.fromhex(_SHADES.get(color, color)[1:]))
    while 1.05 / (_luminance(channels) + 0.05) < contrast:
        channels = [int(channel * 0.96) for channel in channels]
    return "#" + bytes(channels).hex()


def _luminance(channels: list[int]) -> float:
    linear = [c / 255 / 12.92 if c <= 10 else ((c / 255 + 0.055) / 1.055) ** 2.4 for c in channels]
    return float(0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2])
