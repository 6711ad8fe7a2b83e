"""Labels as a project stores them. Where a label stands can depend on the pans before, so it cannot be worked out."""

import math
from collections.abc import Mapping
from pathlib import PurePath
from typing import Any

from labeling.model.label import Box, Label, Point
from labeling.model.settings import Settings
from labeling.projects.recognizing import Known
from labeling.text.font import drawable

_KEYS = ("id", "text", "lines", "point", "box", "leader", "path", "side")
_OPTIONAL_KEYS = ("number", "badge", "inset", "detail", "detail_lines", "heading")


def record_label(label: Label) -> dict[str, Any]:
    present = (key for key in _OPTIONAL_KEYS if getattr(label, key) not in (None, "", ()))
    return {key: getattr(label, key) for key in (*_KEYS, *present)}


def read_label(record: Mapping[str, Any], known: Mapping[str, Known]) -> Label:
    """Read a stored label. Its category, weight and pin are left for today's data and settings to give."""
    key, number, badge = str(record["id"]), record.get("number"), record.get("badge")
    start, end = map(_read_point, record["leader"])
    name, lon, lat = known.get(key, Known(key, 0, 0))
    if not (isinstance(record["lines"], list) and record["lines"]):
        raise ValueError(f"the label of {name} has no lines")
    return Label(
        id=key,
        name=name,
        category="",
        lon=lon,
        lat=lat,
        weight=0,
        text=str(record["text"]),
        lines=tuple(drawable(str(line)) for line in record["lines"]),
        point=_read_point(record["point"]),
        box=read_box(record["box"]),
        leader=(start, end),
        side=str(record["side"]),
        pinned=False,
        path=tuple(map(_read_point, record["path"])),
        number=number if number is None or isinstance(number, str) else int(number),
        badge=None if badge is None else read_box(badge),
        inset=None if record.get("inset") is None else int(record["inset"]),
        detail=str(record.get("detail", "")),
        detail_lines=tuple(drawable(str(line)) for line in record.get("detail_lines", ())),
        heading=drawable(str(record.get("heading", ""))),
    )


def list_shaping_settings(settings: Settings) -> dict[str, Any]:
    """Return the settings that shape the boxes. If one has been edited since, the saved boxes no longer hold."""
    plain = {name: getattr(settings, name) for name in ("placement", "leaders", "frame", "font_size", "spacing")}
    finishing = {name: getattr(settings, name) for name in ("detail", "number", "key_order")}
    plain |= {name: value for name, value in finishing.items() if value not in ("", "position", "auto")}
    emphasis = {"emphasized": len(settings.emphasize) + len(settings.emphasize_categories)}
    plain |= emphasis if emphasis["emphasized"] else {}
    # Ids can change with the data, so only the spots are compared.
    plain["positions"] = sorted(map(list, settings.positions.values()))
    return plain | {"sides": list(settings.sides), "size": list(settings.size), "font": PurePath(settings.font).name}


def _read_point(values: list[float]) -> Point:
    x, y = values
    if not math.hypot(x, y) < 1e6:
        raise ValueError(f"a label stands at {x}, {y}")
    return x, y


def read_box(values: list[float]) -> Box:
    (left, top), (right, bottom) = _read_point(values[:2]), _read_point(values[2:])
    if left > right or top > bottom:
        raise ValueError("a label's box is inside out")
    return left, top, right, bottom
