"""The look of each category: a color that color-blind readers can tell apart, and a symbol of its own."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import cycle

import numpy as np

from labeling.drawing.badge_shapes import CALM_SHAPES, SHAPES
from labeling.drawing.scene import PAPER, Markers, Neutral
from labeling.drawing.shades import measure_contrast, measure_difference, mix, set_off
from labeling.drawing.symbols import BADGE, SYMBOLS, check_symbols, optical_size
from labeling.drawing.theme import adapt_neutral, find_backdrop
from labeling.model.markers import get_chosen_symbol
from labeling.model.natural_order import find_grades, list_steps
from labeling.model.pictograms import find_pictogram, key_of
from labeling.model.places import NO_CATEGORY
from labeling.model.settings import Settings
from labeling.model.view import Floats
from labeling.placement.problem import Problem
from labeling.text.category_names import name_categories

# From Okabe and Ito's palette, with Paul Tol's indigo and wine in place of its yellow and black. The other six
# were chosen to lie far from those for every kind of color vision. Their number shares no factor with the symbols'.
COLORS = (
    *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#332288", "#e69f00", "#882255", "#56b4e9"),
    *("#555533", "#9977dd", "#bb2244", "#999933", "#882288", "#bb6644"),
)
BLUES = ("#0072b2", "#56b4e9")
_LONE = "#9e1b32"
_RAMP = ("#332288", "#0072b2", "#009e73", "#999933", "#e69f00", "#d55e00", "#882255")
"""For categories that follow each other, from cold to warm."""
_EASY_TO_HARD = ("#009e73", "#e69f00", "#bb2244")
_EXPECTED = {
    ("#009e73", "#999933"): ("park", "garden", "tree", "picnic", "campsite", "golf"),
    BLUES: ("water", "waterfall", "drinking-water", "fountain", "swimming", "beach", "harbor", "ferry", "dam"),
    ("#bb2244",): ("hospital", "doctor", "defibrillator", "fire-station", "epicenter"),
    ("#555533", "#bb6644"): ("mountain", "volcano"),
}
"""The colors that readers expect, the better first, for the categories whose names ask for these pictograms."""
_EXPECTED_SHAPES = {
    "circle": ("city", "town", "village"),
    "triangle-up": ("mountain", "volcano"),
    "cross": ("hospital", "doctor", "pharmacy"),
    "star": ("epicenter",),
    "square": ("capital",),
}
_WITHOUT_PICTOGRAM = {
    "water": re.compile(r"(lake|river|lac|lago|rio|riviere)s?|laghi|seen?|озер[оа]|рек[аи]|湖"),
    "tree": re.compile(r"(forest|foret|bosque|wood)s?|wald(er)?|леса?|森林?"),
    "epicenter": re.compile(r"(epi[cz]ent|эпицентр|епіцентр|震源|震央|earthquake)\w*"),
    "capital": re.compile(r"capital\w*( cit\w+)?|hauptstadt\w*|столиц\w|首都"),
}
_OUTLINED = dict(zip(SYMBOLS[7:], (*SYMBOLS[1:7], SYMBOLS[0]), strict=False))
"""The odd shapes look alike at a marker's size, so a calm page takes the outlines of the plain ones in their place."""
_ALIKE = 60  # the difference below which two colors pass for one

BLACK, INK, MUTED, FRAME_COLOR = map(Neutral, ("#000000", "#26292e", "#666b73", "#9a9ea5"))

_TEXT_CONTRAST, _LINE_CONTRAST = 4.5, 3.3  # WCAG's minimum for small text, and that for graphics with some to spare
_ON_MAP_CONTRAST = 6  # with white; enough for text on the darkest ground
_SIGN_CONTRAST = 3.8  # On a middle tone, a bold white sign is easier to make out than a black one.
_PALE = 2.8
_DETAIL_ON_MAP = Neutral("#4d5259")
_TINT = 0.33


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
    is_stated: bool = False
    """Whether the user chose the color. It is then kept exactly, except in text."""
    backdrop: str = PAPER
    """The color that the labels are read against."""
    badge: str = ""
    """The shape of its badges, if that is not its symbol's."""
    is_dry: bool = False
    """Whether its areas must not pass for water."""
    is_dot: bool = False
    """Whether the places are the solid dots of a distribution map. A named one is larger, with a dark rim."""
    is_inked: bool = False
    """Whether its names are dark grey: where colored names would tell nothing, or be lost among the dots."""

    @property
    def badge_shape(self) -> str:
        """A pictogram needs the room of a round badge, and tells the category by itself."""
        return "circle" if self.pictogram else self.badge or self.symbol

    @property
    def text_color(self) -> str:
        """The color of the category's labels."""
        if self.black_text:
            return adapt_neutral(BLACK, self.backdrop)
        if self.is_inked:
            return adapt_neutral(INK, self.backdrop)
        return set_off(self.color, self.backdrop, _ON_MAP_CONTRAST) if self.on_map else self.dark_color

    @property
    def detail_color(self) -> str:
        return adapt_neutral(BLACK if self.black_text else _DETAIL_ON_MAP if self.on_map else MUTED, self.backdrop)

    @property
    def dark_color(self) -> str:
        """The color, set off until small text in it is legible on the page, and text in the paper's color on it."""
        return set_off(self.color, self.backdrop, _TEXT_CONTRAST)

    @property
    def line_color(self) -> str:
        """The color, set off until a thin line in it holds on the ground, in greyscale too."""
        return self.color if self.is_stated else set_off(self.color, self.backdrop, _LINE_CONTRAST)

    @property
    def badge_color(self) -> str:
        return self.color if self.is_stated else self.dark_color

    @property
    def sign_color(self) -> str:
        """The color of a number or a pictogram that stands on the category's color."""
        if not self.is_stated:
            return PAPER
        return "#ffffff" if measure_contrast(self.color, "#ffffff") >= _SIGN_CONTRAST else "#000000"

    @property
    def dot_color(self) -> str:
        """The color, paled so that a marker stands out even from a heap of its own dots."""
        return self.color if self.is_dot else mix(self.color, self.backdrop, _TINT)

    @property
    def _is_faint(self) -> bool:
        return set_off(self.color, self.backdrop, _PALE) != self.color.lower()

    def color_emphasis(self, accent: str, usual: str) -> str:
        """Return the color of an emphasized name: the accent, made legible, or without one the usual color."""
        return set_off(accent, self.backdrop, _TEXT_CONTRAST) if accent else usual

    def markers(self, points: Floats, size: float, disc: float) -> tuple[Markers, ...]:
        """The symbol, looking `size` across, or the pictogram on a disc of that diameter. The first can carry ids."""
        if not self.pictogram:
            return (self._symbols(points, size),)
        under = Markers(points, "circle", disc, self.line_color, PAPER, disc / 18)
        return under, Markers(points, self.pictogram, disc, self.sign_color, self.sign_color, 0)

    def badges(self, points: Floats, size: float, excess: float = 0) -> tuple[Markers, ...]:
        """The badge of a key, which is `excess` wider than high, and then any pictogram, at its left end."""
        fill, rim = (PAPER, self.badge_color) if self.hollow else (self.badge_color, PAPER)
        symbol = f"{BADGE}{self.badge_shape} {excess / size:.3f}" if excess else BADGE + self.badge_shape
        badges = Markers(points, symbol, size, fill, rim, round(size / (17 if self.hollow else 28), 2))
        if not self.pictogram:
            return (badges,)
        _, middle, room = SHAPES[self.badge_shape]
        centers = points + np.multiply(middle, size / 2) - (excess / 2 - size / 20 * bool(excess), 0)
        sign = rim if self.hollow else self.sign_color
        return badges, Markers(centers, self.pictogram, 0.6 * room * size, sign, sign, 0)

    def _symbols(self, points: Floats, size: float) -> Markers:
        """A white rim sets a marker off. A hollow or pale one would fade into the ground, so its rim is dark."""
        optical = optical_size(self.symbol, size)
        if self.hollow:
            return Markers(points, self.symbol, 0.85 * optical, PAPER, self.line_color, size / 8)
        if self._is_faint:
            return Markers(points, self.symbol, 0.82 * optical, self.color, self.dark_color, size / 13)
        return Markers(points, self.symbol, optical, self.color, PAPER, size / 9)


def looks(problem: Problem) -> dict[str, Look]:
    """Each category has the color and the shape of its place in the palette's order, unless the user chose others."""
    settings = problem.settings
    check_symbols(settings)
    names, order = name_categories(problem.places, settings), settings.palette_order
    pictured = {name: get_chosen_symbol(settings, name) for name in problem.categories}
    shapes = {name: pictured.pop(name) for name in problem.categories if pictured[name] in SYMBOLS}
    stated, symbols = _list_stated_colors(problem), _deal(SYMBOLS, order, _add_expected_shapes(shapes, settings))
    colors, on_map = _choose_colors(problem, stated), problem.traits.names_on_map
    found = {
        name: Look(
            colors[name],
            symbols[name],
            order.index(name) // len(SYMBOLS) % 2 == 1 and name not in shapes,
            names[name],
            settings.text_color == "black",
            on_map,
            pictured.get(name, ""),
            is_stated=name in stated,
            is_dry=settings.has_calm_signs and name not in stated and _find_kind(name) not in _EXPECTED[BLUES],
            backdrop=find_backdrop(settings, on_map=on_map),
            is_dot=settings.shows_distribution and settings.dots,
            is_inked=on_map and name not in stated and (settings.shows_distribution or colors[name] == _LONE),
        )
        for name in problem.categories
    }
    for name in found.keys() - shapes.keys() if settings.has_calm_signs else ():
        turn = order.index(name)
        if problem.traits.has_key:
            found[name] = replace(
                found[name], badge=CALM_SHAPES[turn % len(CALM_SHAPES)], hollow=turn >= len(CALM_SHAPES)
            )
        elif name == NO_CATEGORY and found[name].color == MUTED:
            found[name] = replace(found[name], symbol="diamond", hollow=True)
        elif symbols[name] in _OUTLINED:
            found[name] = replace(found[name], symbol=_OUTLINED[symbols[name]], hollow=True)
    return found


def _find_kind(category: str) -> str:
    """Return what the category's name says that its places are, as the name of a pictogram or of a further kind."""
    kinds = (kind for kind, words in _WITHOUT_PICTOGRAM.items() if words.fullmatch(key_of(category)))
    return next(kinds, find_pictogram(category))


def _add_expected_shapes(stated: Mapping[str, str], settings: Settings) -> dict[str, str]:
    """On an automatic page, give towns a dot, peaks a triangle and so on, unless another category has that shape."""
    chosen = dict(stated)
    for name in settings.palette_order if settings.auto and settings.follows_conventions else ():
        for shape, kinds in _EXPECTED_SHAPES.items():
            if _find_kind(name) in kinds and shape not in chosen.values():
                chosen.setdefault(name, shape)
    return chosen


def _list_stated_colors(problem: Problem) -> dict[str, str]:
    """Return the colors that the user has stated: by category, for what is emphasized whole, or in a palette."""
    settings = problem.settings
    dealt = _deal(settings.palette, settings.palette_order, settings.colors) if settings.palette else {}
    if settings.accent and problem.is_emphasized.any():
        accented = set(problem.codes[problem.is_emphasized].tolist()) - {-1}
        accented -= set(problem.codes[~problem.is_emphasized].tolist())
        dealt |= {problem.categories[code]: settings.accent for code in accented}
    return dealt | dict(settings.colors)


def _choose_colors(problem: Problem, stated: Mapping[str, str]) -> dict[str, str]:
    """On an automatic page, a category gets the color that readers expect, and none one that is like a stated one."""
    settings, order = problem.settings, problem.settings.palette_order
    if not settings.auto:
        return _deal(COLORS, order, stated)
    own = [color for name, color in stated.items() if name in problem.categories]
    stock = [color for color in COLORS if all(measure_difference(color, other) > _ALIKE for other in own)] or [*COLORS]
    if 4 * len(problem.places.areas) > len(problem.places):  # An area in a blue tint would pass for a lake.
        stock.sort(key=BLUES.__contains__)
    kinds = {settings.rename.get(name, name) for name in problem.places.categories}
    if len(kinds) == 1 and settings.edition >= 6:  # Alone, blue would pass for water, and fade on the sea.
        stock.insert(0, _LONE)
    chosen = dict(stated)
    if settings.has_calm_signs and 3 <= len(steps := list_steps(order)) <= len(_RAMP):
        shades = np.linspace(int(len(steps) == 3), len(_RAMP) - 1, len(steps)).round().astype(int).tolist()
        chosen = {name: _RAMP[shade] for name, shade in zip(steps, shades, strict=True)} | chosen
    if settings.has_calm_signs:
        chosen = {name: _EASY_TO_HARD[grade] for name, grade in find_grades(order).items()} | chosen
    for name in order:
        kind = _find_kind(name)
        fitting = (color for colors, kinds in _EXPECTED.items() if kind in kinds for color in colors)
        if color := next((each for each in fitting if each in stock and each not in chosen.values()), None):
            chosen.setdefault(name, color)
    if len(problem.categories) > 1:
        chosen.setdefault(
            NO_CATEGORY,
            next((each for each in _offer_to_leftovers(problem, stock) if each not in chosen.values()), MUTED),
        )
    return _deal(stock, order, chosen)


def _offer_to_leftovers(problem: Problem, stock: Sequence[str]) -> Sequence[str]:
    """Return the colors that "Other" may take in place of grey, which keeps it from outshining the other categories.

    It needs one if it is the largest category, or if its names stand among those of the ground, which are grey too.
    """
    settings = problem.settings
    if not settings.has_calm_signs or settings.shows_distribution or NO_CATEGORY not in problem.categories:
        return ()
    sizes = dict(zip(problem.categories, np.bincount(problem.codes + 1)[1:].tolist(), strict=False))
    if max(sizes, key=sizes.__getitem__, default="") == NO_CATEGORY:
        return stock
    return stock[settings.palette_order.index(NO_CATEGORY) :] if problem.traits.names_on_map else ()


def _deal(stock: Sequence[str], order: Sequence[str], chosen: Mapping[str, str]) -> dict[str, str]:
    """Give one to each category in turn. Whose own was chosen for another gets a spare one, while there are any."""
    usual = {name: each for name, each in zip(order, cycle(stock)) if name not in chosen}
    taken = {each.lower() for each in chosen.values()}
    spare = (each for each in stock if each not in taken and each not in usual.values())
    return {name: next(spare, each) if each in taken else each for name, each in usual.items()} | dict(chosen)


def ink_of(problem: Problem) -> str:
    """The color of text that belongs to no category."""
    return BLACK if problem.settings.text_color == "black" else INK
