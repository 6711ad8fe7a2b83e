"""The labels of a format 1 project, which holds no boxes, wrapped as they were then.

Lines did not break at a line break, a soft hyphen or between Thai words. While the labels are placed, invisible
characters at which no line breaks stand in for those.
"""

from collections.abc import Collection
from dataclasses import replace

import regex

from labeling.choosing.restoring import restore
from labeling.choosing.result import Result
from labeling.placement.problem import Problem

_HINTS, _JOINERS = "\xad\u200b", "\u2060\u2061"
_THAI_LETTER = regex.compile(r"(?=\p{Thai})\X")
_NON_JOINER = "\u200c"


def restore_format_1(problem: Problem, ids: Collection[str]) -> Result:
    texts = {problem.places.ids[index]: problem.text(index) for index in problem.indices(ids).tolist()}
    masked = {key: _masked(text) for key, text in texts.items() if _masked(text) != text}
    settings = replace(problem.settings, texts={**problem.settings.texts, **masked})
    layout = restore(replace(problem, settings=settings), ids)
    labels = tuple(
        replace(label, text=texts[label.id], lines=tuple(map(_unmasked, label.lines))) if label.id in masked else label
        for label in layout.labels
    )
    return replace(layout, problem=problem, labels=labels) if masked else layout


def _masked(text: str) -> str:
    one_line = " ".join(text.splitlines()).translate(str.maketrans(_HINTS, _JOINERS))
    return str(_THAI_LETTER.sub(rf"\g<0>{_NON_JOINER}", one_line))


def _unmasked(line: str) -> str:
    return str(regex.sub(rf"(?<=\p{{Thai}}){_NON_JOINER}", "", line.translate(str.maketrans(_JOINERS, _HINTS))))
