"""What each of the solvers' methods means on a map."""

from typing import Literal, NamedTuple


class Method(NamedTuple):
    counts: Literal["fair", "exact", "one each", "blind"]
    """What it makes of the categories: as even as can be, exactly as asked, one of each, or nothing."""
    needs_intervals: bool = False
    keeps_leading: bool = False
    """Whether each category's leading places are required."""
    can_prove: bool = True
    weighs: bool = True
    """Whether importance is part of its aim."""
    draws_labels: bool = True
    """If not, it chooses representatives."""
    is_exponential: bool = False
    """Whether each further candidate doubles its work, so that it is offered few."""


METHODS = {
    "fair": Method("fair", keeps_leading=True),
    "balanced": Method("exact", keeps_leading=True),
    "colorful": Method("one each", needs_intervals=True),
    "dp": Method("exact", needs_intervals=True, weighs=False),
    "vertex-cover": Method("exact", needs_intervals=True, keeps_leading=True, is_exponential=True),
    "greedy": Method("one each", needs_intervals=True, can_prove=False, weighs=False),
    "dominating": Method("exact", needs_intervals=True, draws_labels=False),
    "max-weight": Method("blind"),
    "priority": Method("blind", can_prove=False),
}
