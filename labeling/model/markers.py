"""What marks a labeled place, and how large it is."""

from labeling.model import pictograms
from labeling.model.settings import Settings

PICTOGRAM_SIZE = 1.35
"""The diameter of a pictogram's disc, in ems."""


def chosen_symbol(settings: Settings, category: str) -> str:
    """The pictogram or shape that the settings give a category, or "" to leave it the palette's shape."""
    choice = settings.symbols
    if not isinstance(choice, str):
        choice = choice.get(category, choice.get("*", "shapes"))
    if choice == "icons":
        return pictograms.pictogram_for(category)
    return "" if choice == "shapes" else choice


def has_pictograms(settings: Settings) -> bool:
    """Whether a category that is shown has one."""
    chosen = {chosen_symbol(settings, category) for category in settings.categories or ()} - {""}
    return bool(chosen) and not chosen.isdisjoint(pictograms.names())


def has_headings(settings: Settings) -> bool:
    """Whether a key lists its entries by category, under headings. Else they run in the user's order."""
    in_own_order = settings.number or settings.key_order == "file"
    return not in_own_order and (len(settings.categories or ()) > 1 or has_pictograms(settings))


def marker_size(settings: Settings) -> float:
    """In pixels. Two markers whose middles are nearer than this cover each other."""
    return (PICTOGRAM_SIZE if has_pictograms(settings) else 7 / 12) * settings.font_size
