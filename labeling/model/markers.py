"""What marks a labeled place, and how large it is."""

from labeling.model import pictograms
from labeling.model.settings import Settings

PICTOGRAM_SIZE = 1.35
"""The diameter of a pictogram's disc, in ems."""
_AMONG_DOTS = 0.9  # ems; on a distribution map, a marker needs some air to stand out


def get_chosen_symbol(settings: Settings, category: str) -> str:
    """Return the pictogram or shape that the settings give a category, or "" to leave it the palette's shape."""
    choice = settings.symbols
    if not isinstance(choice, str):
        choice = choice.get(category, choice.get("*", "shapes"))
    if choice == "icons":
        return pictograms.find_pictogram(category)
    return "" if choice == "shapes" else choice


def has_pictogram(settings: Settings, category: str) -> bool:
    return bool(symbol := get_chosen_symbol(settings, category)) and pictograms.is_pictogram(symbol)


def has_pictograms(settings: Settings) -> bool:
    """Say whether any category that is shown has a pictogram."""
    return any(has_pictogram(settings, category) for category in settings.categories or ())


def has_headings(settings: Settings) -> bool:
    """Say whether a key lists its entries by category, under headings. Else a legend names the categories."""
    is_by_category = not settings.number and settings.key_order in ("auto", "position")
    return is_by_category and (len(settings.categories or ()) > 1 or has_pictograms(settings))


def marker_size(settings: Settings) -> float:
    """Return a marker's size in pixels. Two markers whose middles are nearer than this cover each other."""
    usual = _AMONG_DOTS if settings.shows_distribution else 7 / 12
    return (PICTOGRAM_SIZE if has_pictograms(settings) else usual) * settings.font_size
