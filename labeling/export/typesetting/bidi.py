"""The direction of each character in a line, from python-bidi, and the order of runs that follows from it."""

import re
from collections.abc import Sequence
from itertools import accumulate, groupby

from bidi import get_display

_LEVEL = re.compile(r"Level\(\s*(\d+)")


def levels(text: str, *, right_to_left: bool) -> list[int]:
    """Each character's embedding level, which is odd where the text runs from the right.

    Shaping needs the runs in logical order, so the library's reordered text is of no use. It gives the levels only
    in its debug report, one for each byte of UTF-8.

    >>> levels("a אב 12", right_to_left=False)
    [0, 0, 1, 1, 1, 2, 2]
    """
    report = str(get_display(text, base_dir="R" if right_to_left else "L", debug=True))
    of_bytes = _LEVEL.findall(report.rpartition("levels: [")[2])
    return [int(of_bytes[end - 1]) for end in accumulate(len(character.encode()) for character in text)]


def visual_order(run_levels: Sequence[int]) -> list[int]:
    """The positions of runs with these levels, from left to right (rule L2 of UAX #9)."""
    order = list(range(len(run_levels)))
    for level in range(max(run_levels, default=0), 0, -1):
        stretches = groupby(order, [own >= level for own in run_levels].__getitem__)
        order = [run for turned, runs in stretches for run in list(runs)[:: -1 if turned else 1]]
    return order
