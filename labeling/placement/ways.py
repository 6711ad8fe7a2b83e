"""The table of the ways of labeling."""

from collections.abc import Callable
from typing import Any

from labeling.errors import InputError
from labeling.model.settings import Settings
from labeling.placement.key import Key
from labeling.placement.on_map import OnMap
from labeling.placement.routed import Elbows, Fan
from labeling.placement.routed.dragged import StraightWithPositions
from labeling.placement.straight import Representatives, Straight
from labeling.placement.way import Way


def _choose_margin_way(settings: Settings) -> type[Way[Any]]:
    draws_labels = settings.method_traits.draws_labels
    if settings.leaders == "straight":
        return StraightWithPositions if settings.positions and draws_labels else Straight
    if not draws_labels:
        return Representatives
    return Elbows if settings.leaders == "elbow" else Fan


WAYS: dict[str, Callable[[Settings], type[Way[Any]]]] = {
    "margin": _choose_margin_way,
    "map": lambda _: OnMap,
    "key": lambda _: Key,
}


def way_of(settings: Settings) -> type[Way[Any]]:
    if settings.placement not in WAYS:
        raise InputError(f"Unknown placement {settings.placement!r}. Choose from {', '.join(WAYS)}.")
    return WAYS[settings.placement](settings)
