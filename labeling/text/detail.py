"""Captions: a name, and maybe a quieter text under it. Placement wraps and measures the two as one text.

A caption's paragraphs are parted by line breaks. Those of the detail, and the lines that they are wrapped into, start
with `QUIET`, so that `width` measures them at their smaller size.
"""

from collections.abc import Callable, Sequence

from labeling.text.font import DETAIL_SCALE, QUIET, drawable

Wrapper = Callable[[str, float, int], tuple[str, ...]]
"""Wraps one paragraph, within a width in its own ems and a number of lines."""

MAX_CHARACTERS = 400
"""Far more than a label holds; spares measuring the rest of a huge name."""

_INSTEAD_OF_BREAK = " · "  # A space would run two statements together.


def caption(name: str, detail: str) -> str:
    """Join a name and its detail into one caption. A detail that only repeats the name is left out."""
    name = name.replace(QUIET, " ")
    if not detail or drawable(detail) == drawable(name):
        return name
    return "\n".join([name[:MAX_CHARACTERS], *(QUIET + line for line in _split_at_breaks(detail))])


def split_lines(lines: Sequence[str]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Split the lines of a wrapped caption into those of the name and those of the detail."""
    return (
        tuple(line for line in lines if not line.startswith(QUIET)),
        tuple(line[1:] for line in lines if line.startswith(QUIET)),
    )


def split_paragraphs(caption: str) -> tuple[list[str], list[str]]:
    r"""Return the paragraphs of a caption's name, which has at least one, and those of its detail.

    >>> split_paragraphs(caption("Caer Fach\r\n\nLittle Fort", "open daily"))
    (['Caer Fach', 'Little Fort'], ['open daily'])
    """
    name, _, detail = caption.partition(QUIET)
    return _split_at_breaks(name) or [""], _split_at_breaks(detail)


def count_hard_lines(caption: str) -> int:
    """Return the fewest lines that keep all of the caption's breaks."""
    return sum(map(len, split_paragraphs(caption)))


def wrap_caption(caption: str, limit: float, most: int, wrapper: Wrapper) -> tuple[str, ...]:
    """Wrap a caption into at most so many lines of `limit` ems. The detail gets those that the name leaves."""
    name, detail = split_paragraphs(caption)
    lines = _stack_paragraphs(name, limit, most, wrapper)
    quiet = (
        _stack_paragraphs(detail, limit / DETAIL_SCALE - 1e-9, most - len(lines), wrapper) if len(lines) < most else ()
    )
    return (*lines, *(QUIET + line for line in quiet))


def _stack_paragraphs(texts: list[str], limit: float, most: int, wrapper: Wrapper) -> list[str]:
    if len(texts) > most:
        texts = [*texts[: most - 1], _INSTEAD_OF_BREAK.join(texts[most - 1 :])]
    lines: list[str] = []
    for later, text in zip(reversed(range(len(texts))), texts, strict=True):
        lines += wrapper(text, limit, most - len(lines) - later)
    return lines


def _split_at_breaks(text: str) -> list[str]:
    return [line for line in map(drawable, text[:MAX_CHARACTERS].splitlines()) if line]
