"""A real map on which every method runs, and their differences show."""

from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.reading import read_places

# On a circle with straight leaders a place has one candidate, which keeps the vertex cover within its limit.
EXAMPLE = Settings(
    bbox=(24.9394, 60.1638, 24.9474, 60.1678),
    frame="circle",
    leaders="straight",
    size=(760, 520),
    font_size=13,
    categories=("Café", "Hotel", "Museum", "Monument"),
    labels="all",
)


def example_places() -> Places:
    return read_places("sample:helsinki")
