"""The table of the ways of labeling."""

from collections.abc import Callable

from labeling.errors import InputError
from labeling.model.settings import Settings
from labeling.placement.key import Key
from labeling.placement.on_map import OnMap
from labeling.placement.routed import Elbows, Fan
from labeling.placement.routed.dragged import StraightWithPositions
from labeling.placement.straight import Straight
from labeling.placement.way import Way


def _in_margin(settings: Settings) -> type[Way]:
    if not settings.method_traits.draws_labels:  # A representative stands for its neighbors on the frame.
        return Straight
    if settings.leaders == "straight":
        return StraightWithPositions if settings.positions else Straight
    return Elbows if settings.leaders == "elbow" else Fan


WAYS: dict[str, Callable[[Settings], type[Way]]] = {"margin": _in_margin, "map": lambda _: OnMap, "key": lambda _: Key}


def way_of(settings: Settings) -> type[Way]:
    if settings.placement not in WAYS:
        raise InputError(f"Unknown placement {settings.placement!r}. Choose from {', '.join(WAYS)}.")
    return WAYS[settings.placement](settings)
