"""The symbols that stand for names which many places share."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import shapely

from labeling.choosing.result import Result
from labeling.drawing.palette import COLORS, MUTED, Look
from labeling.drawing.scene import Group, Markers
from labeling.drawing.symbols import SYMBOLS
from labeling.model.pictograms import find_pictogram
from labeling.model.ranking import Indices, among
from labeling.model.shared_names import list_shared_names
from labeling.model.view import Floats
from labeling.placement.contact import rings
from labeling.placement.problem import Problem

_CROWDS, _SIZES = (60, 600), (1.2, 0.6)  # As the symbols in view grow so many, they shrink to so many ems.
_GREY = "#7b8088"
_QUIET = 0.8  # times that size, on a calm page
_MOST_MOVED = 300  # symbols; more are a texture, and may be covered as dots are
_NUDGES = np.concatenate([[0], rings(np.array([0.5, 0.9, 1.3]), 12)])  # in sizes of the symbol


def symbols_in_view(problem: Problem, looks: Mapping[str, Look]) -> dict[str, tuple[Look, Indices]]:
    """The look and the places of each shared name in view. The view does not change a name's look.

    It has the name's pictogram or else a shape, which nothing else on the page has. Its color is its category's, or
    one of its own where there is only one category. On a calm page it is grey, unless only a color can tell it from
    another, and a name that is also that of a category with labels looks like that.
    """
    taken, found = {look.pictogram or look.symbol for look in looks.values()}, {}
    spare_colors = (
        color for color in (*problem.settings.palette, *COLORS) if all(color != look.color for look in looks.values())
    )
    for name in (names := list_shared_names(problem.places, problem.settings)):
        text, indices = name.text, name.indices
        first, *others = (looks[problem.categories[code]] for code in np.unique(problem.codes[indices]))
        shape = next((shape for shape in SYMBOLS if shape not in taken), first.symbol)
        pictogram = find_pictogram(text)
        if pictogram in taken and first.name.casefold() != text.casefold():
            pictogram = ""
        taken.add(pictogram or shape)
        color = MUTED if others else first.color if len(looks) > 1 else next(spare_colors)
        if problem.settings.has_calm_signs:
            is_namesake = first.name.casefold() == text.casefold() and not others
            if is_namesake and problem.in_view[problem.categories[problem.codes[indices[0]]]]:
                color, shape, pictogram = first.color, first.symbol, first.pictogram
            elif len(looks) > 1 or (pictogram and len(names) == 1):
                color = _GREY
        if len(shown := indices[among(indices, problem.symbolized)]):
            is_stated = color in (*problem.settings.palette, *problem.settings.colors.values())
            look = Look(color, shape, False, text, pictogram=pictogram, is_stated=is_stated, backdrop=first.backdrop)
            found[text] = look, shown
    return found


def symbol_markers(look: Look, points: Floats, size: float) -> tuple[Markers, ...]:
    """A pictogram's disc has the diameter `size`, and a shape is drawn smaller."""
    return look.markers(points, 0.7 * size, size)


def measure_symbol(problem: Problem, count: int = 0) -> float:
    """Return the size of the symbols, if so many are in view."""
    ems = float(np.interp(count, _CROWDS, _SIZES)) * (_QUIET if problem.settings.has_calm_signs else 1)
    return round(ems * problem.settings.font_size, 2)


def symbols_layer(layout: Result, looks: Mapping[str, Look]) -> Group:
    """The layer "symbols", with a group for every shared name."""
    problem = layout.problem
    size, points = measure_symbol(problem, len(problem.symbolized)), problem.points
    if problem.settings.has_calm_signs and 0 < len(problem.symbolized) <= _MOST_MOVED:
        points = _move_clear(layout, size)
    groups = []
    for text, (look, indices) in symbols_in_view(problem, looks).items():
        # Of those that would hide each other, one is enough.
        seen = indices[np.unique((points[indices] / (size / 2)).round(), axis=0, return_index=True)[1]]
        first, *above = symbol_markers(look, points[seen], size)
        tooltips = tuple((problem.places.names[at], looks[problem.categories[problem.codes[at]]].name) for at in seen)
        groups.append(Group(text, (replace(first, ids=tuple(problem.places.ids[seen]), tooltips=tooltips), *above)))
    return Group("symbols", tuple(groups))


def _move_clear(layout: Result, size: float) -> Floats:
    """Return the places' points, with each symbol moved a little if it would touch a label, a leader or a marker."""
    problem, labels, points = layout.problem, layout.labels, layout.problem.points.copy()
    taken = [shapely.box(*(label.badge or label.box)) for label in labels]
    taken += [shapely.LineString(label.path) for label in labels if label.path]
    taken += [shapely.Point(label.point).buffer(0.4 * size, quad_segs=2) for label in labels]
    for index in problem.symbolized[np.argsort(problem.places.ids[problem.symbolized])].tolist():
        inset = problem.inset_of[index]
        tried = points[index] + size * np.column_stack([_NUDGES.real, _NUDGES.imag])
        is_free = (problem.page.frame if inset < 0 else problem.insets[inset].frame).contains(tried)
        is_free[shapely.STRtree(taken).query(shapely.points(tried), "dwithin", size / 2)[0]] = False
        points[index] = tried[is_free.argmax()]
        taken.append(shapely.Point(points[index]).buffer(0.35 * size, quad_segs=2))
    return points
