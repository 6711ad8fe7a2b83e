"""The table of the ways of labeling."""

from labeling.model.settings import Settings
from labeling.placement.key import Key
from labeling.placement.straight import Straight
from labeling.placement.way import Way


def way_of(settings: Settings) -> type[Way]:
    if settings.placement == "key":
        return Key
    return Straight
