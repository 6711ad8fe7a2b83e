"""The page's possible shapes, and the projection that suits a subject."""

import math
from collections.abc import Collection

import numpy as np

from labeling.model.settings import MAX_PAGE, Settings
from labeling.page.fitting import mercator_or_polar, short_way_round
from labeling.page.opening_view import Subject

Size = tuple[float, float]

_ASPECTS = (0.56, 0.63, 0.707, 0.8, 0.9, 1, 1.12, 1.27, 10 / 7, 1.6, 1.8, 2, 2.25)
_CROPS = (0.6, 0.7, 0.8, 0.9)
_UNEVEN = 1.3  # Mercator will do while its scale varies by less than this over the subject.
_WIDEST_LOCAL = 50  # degrees of arc from the subject's middle
_IN_ANY_PROJECTION = ("auto", "none", "streets")  # Other grounds may be pictures, which only Mercator can show.


def list_shapes(settings: Settings, stated: Collection[str]) -> list[Size]:
    """List the sizes that the page may take, from the tallest to the widest."""
    width, height = size = settings.size
    if "paper" in stated:
        return sorted({(width, height), (height, width)})
    if "size" in stated:
        return [size]
    if "bounds" in stated:
        narrower = [(round(width * crop), height) for crop in _CROPS]
        sizes = [*narrower, size, *((width, round(height * crop)) for crop in reversed(_CROPS))]
    else:
        aspects = _ASPECTS[1:-2] if settings.auto else _ASPECTS  # On a longer strip, the type would print too small.
        widths = [round(math.sqrt(width * height * aspect), -1) for aspect in aspects]
        sizes = [(int(each), round(width * height / each)) for each in widths]
    return [each for each in sizes if min(each) >= 100 and max(each) <= MAX_PAGE] or [size]


def choose_projection(subject: Subject, settings: Settings) -> str:
    """Choose Mercator, which street maps need, where it is fair, and else an equal-area projection."""
    lon, lat = subject
    if settings.basemap not in _IN_ANY_PROJECTION or mercator_or_polar(lat) != "mercator":
        return "mercator"
    scales = np.cos(np.radians([lat.min(), lat.max(), np.clip(0, lat.min(), lat.max())]))
    if scales.max() < _UNEVEN * scales.min():
        return "mercator"
    lon, lat = math.tau * short_way_round(lon / 360), np.radians(lat)
    middle = (lon.min() + lon.max()) / 2, (lat.min() + lat.max()) / 2
    if np.abs(lat).min() > math.radians(45) and np.ptp(lon) > math.pi:  # round a pole
        return "local"
    nearness = np.sin(lat) * math.sin(middle[1]) + np.cos(lat) * math.cos(middle[1]) * np.cos(lon - middle[0])
    return "local" if nearness.min() > math.cos(math.radians(_WIDEST_LOCAL)) else "equal-earth"
