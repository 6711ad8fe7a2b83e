"""When another ground or projection would make a better map."""

from labeling.basemaps.coverage import name_bare_sides
from labeling.basemaps.offline import is_bare
from labeling.basemaps.window import Window
from labeling.errors import Message, Remedy
from labeling.page.opening_view import shows_the_world
from labeling.placement.problem import Problem

STREET_REMEDIES = (
    Remedy("Add them online", "basemap", "streets"),
    Remedy("Or name an .osm.pbf, PMTiles, MBTiles or GIS file", "basemap"),
)


def describe_lack_of_streets(problem: Problem) -> str:
    """Say where the page is too bare without streets, or return "" if it is not, or the user has chosen a ground."""
    if problem.settings.basemap != "auto" or problem.places.is_plain:
        return ""
    own = problem.places.basemap and problem.places.basemap.extent
    maps = [(problem.view, problem.page.frame), *((inset.view, inset.frame) for inset in problem.insets)]
    main, *insets = (Window(view, frame.box, frame.box) for view, frame in maps)
    if is_bare(main) and not main.share(own):
        return "The offline ground has no streets."
    if is_bare(main) and (sides := name_bare_sides(main, [own])):
        return f"The file's own streets end inside the frame, which is bare {sides}."
    bare = sum(is_bare(each) and (not each.share(own) or bool(name_bare_sides(each, [own]))) for each in insets)
    return f"The offline ground has no streets for {'an inset' if bare == 1 else 'the insets'}." if bare else ""


def is_mercator_world(problem: Problem) -> bool:
    return shows_the_world(problem.view, problem.page.frame)


def list_ground_hints(problem: Problem) -> tuple[str, ...]:
    """Return the advice on the ground that the command line prints."""
    return (Message(lack, *STREET_REMEDIES),) if (lack := describe_lack_of_streets(problem)) else ()
