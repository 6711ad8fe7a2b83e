"""What the user has chosen for a series in the app. It is kept with the work, and plays no part in the single map."""

from dataclasses import dataclass

from labeling.model.checks import check_choice, check_number, check_text
from labeling.model.page_sizes import parse_size


@dataclass(frozen=True)
class SeriesRequest:
    """Checked on creation."""

    is_on: bool = False
    size: str = "A5"
    scale: float | None = None
    """The denominator, or None for a scale that suits the places."""
    placement: str | None = None
    """None takes that of the single map, or "map" if that is the margin."""
    cover: str = "places"
    """What gets sheets: all "places", those in the single map's "view", or each polygon of the "overlay"."""

    def __post_init__(self) -> None:
        check_text(self.size)
        parse_size(self.size)
        if self.scale is not None:
            check_number("The scale's denominator", self.scale, 1, 1e9)
        if self.placement is not None:
            check_choice("placement", self.placement, ("map", "key", "margin"))
        check_choice("area of a series", self.cover, ("places", "view", "overlay"))
