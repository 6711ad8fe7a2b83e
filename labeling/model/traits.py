"""What the other rooms may know of a way of labeling. They ask this, and never for the way's name."""

from typing import NamedTuple


class Traits(NamedTuple):
    where: str
    """Where the labels stand, to end a sentence with."""
    in_margin: bool = False
    """Labels stand outside the frame, at ports. Their candidates are intervals, so every method can choose."""
    names_on_map: bool = False
    """Names stand on the ground, and need halos."""
    has_key: bool = False
    """Numbered badges stand on the map, and the names in a key, which replaces the legend."""
    square_leaders: bool = False
    """The places alone decide where their labels stand, so a project needs no boxes."""
    fixed_page: bool = False
    """The frame must never move, since projects of format 1 hold no positions to fall back on."""

    @property
    def covers_map(self) -> bool:
        return self.names_on_map or self.has_key
