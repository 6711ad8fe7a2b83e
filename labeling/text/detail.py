"""A name with a quieter text under it. Placement wraps and measures the two as one caption."""

from collections.abc import Sequence


def caption(name: str, detail: str) -> str:
    return f"{name}\n{detail}" if detail else name


def parted(lines: Sequence[str], name: str, detail: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The lines of a wrapped caption: those of the name, and those of the detail."""
    return tuple(lines), ()
