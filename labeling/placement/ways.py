"""The table of the ways of labeling."""

from labeling.model.settings import Settings
from labeling.placement.key import Key
from labeling.placement.on_map import OnMap
from labeling.placement.routed import Elbows, Fan
from labeling.placement.routed.eased import Eased
from labeling.placement.straight import Straight
from labeling.placement.way import Way


def way_of(settings: Settings) -> type[Way]:
    if settings.placement == "key":
        return Key
    if settings.placement == "map":
        return OnMap
    if settings.method == "dominating":  # It draws no leaders: a representative stands for its neighbors on the frame.
        return Straight
    if settings.leaders == "straight":
        return Eased if settings.positions else Straight
    return Elbows if settings.leaders == "elbow" else Fan
