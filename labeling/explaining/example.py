"""A real map on which every method runs, and their differences show."""

from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.reading import read_places

# On a circle with straight leaders a place has one candidate, which keeps the vertex cover within its limit.
EXAMPLE = Settings(
    bbox=(24.9452, 60.1698, 24.9508, 60.1726),
    frame="circle",
    leaders="straight",
    size=(760, 520),
    categories=("Café", "Bar", "Hotel", "Monument"),
    labels="all",
)


def example_places() -> Places:
    return read_places("sample:helsinki")
