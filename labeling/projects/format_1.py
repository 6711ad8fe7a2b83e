"""The map of a format 1 project, which holds no labels: they are placed again, wrapped as they were then.

Lines did not break at a line break, a soft hyphen or between Thai words. While the labels are placed, invisible
characters at which no line breaks stand in for those.
"""

import math
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace

import regex

from labeling.choosing.arrange import arrange
from labeling.choosing.given_places import place_labels
from labeling.choosing.result import Result
from labeling.errors import NoLayoutError
from labeling.placement.problem import Problem
from solvers import LimitError

_HINTS, _JOINERS = "\xad\u200b", "\u2060\u2061"
_THAI_LETTER = regex.compile(r"(?=\p{Thai})\X")
_NON_JOINER = "\u200c"


def place_format_1(problem: Problem, ids: Collection[str]) -> Result:
    texts = {problem.places.ids[index]: problem.text(index) for index in problem.indices(ids).tolist()}
    masked = {key: _mask_breaks(text) for key, text in texts.items() if _mask_breaks(text) != text}
    settings = replace(problem.settings, texts={**problem.settings.texts, **masked})
    layout = place_labels(replace(problem, settings=settings), ids)
    labels = tuple(
        replace(label, text=texts[label.id], lines=tuple(map(_unmask_breaks, label.lines)))
        if label.id in masked
        else label
        for label in layout.labels
    )
    return _add_proof(replace(layout, problem=problem, labels=labels, candidates=None, chosen=()) if masked else layout)


def _add_proof(layout: Result) -> Result:
    """Give the layout the proof of today's best map, if it is as good."""
    with suppress(NoLayoutError, LimitError):
        fresh = arrange(replace(layout.problem, shown=()))
        # The same weights, added in another order, can differ in the last digit.
        as_heavy = layout.weight >= fresh.weight or math.isclose(layout.weight, fresh.weight, rel_tol=1e-12)
        if sorted(fresh.counts.values()) == sorted(layout.counts.values()) and as_heavy:
            return replace(layout, status=fresh.status, seconds=fresh.seconds, bound=fresh.bound)
    return layout


def _mask_breaks(text: str) -> str:
    one_line = " ".join(text.splitlines()).translate(str.maketrans(_HINTS, _JOINERS))
    return str(_THAI_LETTER.sub(rf"\g<0>{_NON_JOINER}", one_line))


def _unmask_breaks(line: str) -> str:
    return str(regex.sub(rf"(?<=\p{{Thai}}){_NON_JOINER}", "", line.translate(str.maketrans(_JOINERS, _HINTS))))
