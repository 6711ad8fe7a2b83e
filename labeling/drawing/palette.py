"""The look of each category: a color that color-blind readers can tell apart, and a symbol of its own."""

from dataclasses import dataclass
from itertools import count

from labeling.drawing.scene import PAPER, Markers
from labeling.drawing.symbols import SYMBOLS, optical_size
from labeling.model.view import Floats
from labeling.placement.problem import Problem
from labeling.text.category_names import readable_names

# From Okabe and Ito's palette, with Paul Tol's indigo and wine in place of its yellow and black.
COLORS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#332288", "#e69f00", "#882255", "#56b4e9")
BLACK = "#000000"
INK = "#26292e"
MUTED = "#666b73"

_TEXT_CONTRAST = 4.5  # WCAG's minimum for small text


@dataclass(frozen=True)
class Look:
    color: str
    symbol: str
    hollow: bool
    name: str = ""
    """The category as readers see it."""
    black_text: bool = False

    @property
    def text_color(self) -> str:
        """The color of the category's labels."""
        return BLACK if self.black_text else self.dark_color

    @property
    def dark_color(self) -> str:
        """The color, darkened until small text in it is legible on the page, and white text on it."""
        channels = [int(self.color[at : at + 2], 16) for at in (1, 3, 5)]
        while 1.05 / (_luminance(channels) + 0.05) < _TEXT_CONTRAST:
            channels = [int(channel * 0.96) for channel in channels]
        return "#" + bytes(channels).hex()

    def markers(self, points: Floats, size: float) -> Markers:
        fill, stroke = (PAPER, self.color) if self.hollow else (self.color, PAPER)
        return Markers(points, self.symbol, optical_size(self.symbol, size), fill, stroke, size / 9)


def looks(problem: Problem) -> dict[str, Look]:
    """The commonest categories keep their look whatever else is shown; the others take the free ones."""
    owners = problem.settings.palette_order
    slots = {name: owners.index(name) for name in problem.categories if name in owners}
    free = (slot for slot in count() if slot not in slots.values())
    names = readable_names(problem.categories, problem.settings.rename.values())
    black_text = problem.settings.text_color == "black"
    result = {}
    for name in problem.categories:
        slot = slots[name] if name in slots else next(free)
        color = problem.settings.colors.get(name, COLORS[slot % len(COLORS)])
        result[name] = Look(color, SYMBOLS[slot % len(SYMBOLS)], slot // len(SYMBOLS) % 2 == 1, names[name], black_text)
    return result


def _luminance(channels: list[int]) -> float:
    linear = [c / 255 / 12.92 if c <= 10 else ((c / 255 + 0.055) / 1.055) ** 2.4 for c in channels]
    return float(0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2])
