"""When another ground or projection would make a better map."""

from labeling.basemaps.offline import ROUGH_BELOW
from labeling.basemaps.window import Window
from labeling.errors import Message, Remedy
from labeling.page.opening_view import shows_the_world
from labeling.placement.problem import Problem


def lacks_streets(problem: Problem) -> bool:
    """Whether the view is too close for the offline ground, and nothing better lies under it."""
    if problem.settings.basemap != "auto" or problem.places.is_plain or problem.view.meters_per_pixel >= ROUGH_BELOW:
        return False
    own, box = problem.places.basemap, problem.page.frame.box
    return own is None or Window(problem.view, box, box).share(own.extent) < 0.25


def is_mercator_world(problem: Problem) -> bool:
    return shows_the_world(problem.view, problem.page.frame)


def ground_hints(problem: Problem) -> tuple[str, ...]:
    """For the command line."""
    if not lacks_streets(problem):
        return ()
    online = Remedy("Add them online", "basemap", "streets")
    from_file = Remedy("Or name an .osm.pbf, PMTiles, MBTiles or GIS file", "basemap")
    return (Message("The offline ground has no streets.", online, from_file),)
