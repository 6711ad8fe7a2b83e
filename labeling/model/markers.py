"""How large the marker of a labeled place is."""

from labeling.model.settings import Settings


def marker_size(settings: Settings) -> float:
    """In pixels. Two markers whose middles are nearer than this cover each other."""
    return 7 / 12 * settings.font_size
