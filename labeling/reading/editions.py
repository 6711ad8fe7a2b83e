"""What each edition of the reading rules added. A project is read by its own edition, so its places stay the same.

A change that gives a file other places, ids, categories or weights needs a line here, under a new `RULES`. That
includes a new word for a header: give it a topic of its own.
"""

import json
import lzma
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

from labeling.model.places import RULES


@dataclass(frozen=True)
class _Since:
    first: int

    def __get__(self, edition: "Edition", _: type) -> bool:
        return edition.number >= self.first


@dataclass(frozen=True)
class Edition:
    """
    >>> Edition(1).merges_repeats, Edition(2).merges_repeats, Edition(2).keeps_line_breaks
    (False, True, False)
    """

    number: int = RULES

    knows_dialects = _Since(2)
    """GeoNames, GTFS, uMap, Esri JSON, JOSM's files and tables in KML descriptions are more than plain records."""
    checks_code_pages = _Since(2)
    """A shapefile's .cpg counts only if the text fits it."""
    reads_whole_shapes = _Since(2)
    """A place stands on its area: all parts and holes in KML, and the outline from Overpass."""
    skips_default_names = _Since(2)
    merges_repeats = _Since(2)
    divides_categories = _Since(2)
    """Lists and paths are cut to one part, and the end of an address is divided into words."""
    infers_importance = _Since(2)
    """From ranks, links, areas, namesakes and towns."""
    knows_sights = _Since(2)
    """In OpenStreetMap, famous buildings are landmarks, chains weigh less, and shops have their usual names."""

    reads_native_geometry = _Since(3)
    """Parquet's own, with its coordinate system."""
    keeps_line_breaks = _Since(3)
    fills_blank_names = _Since(3)
    skips_coordinates_as_names = _Since(3)
    doubts_repeating_names = _Since(3)
    """A column with few different values holds names only if its header says so, or no other can."""
    draws_tracks = _Since(3)
    """The lines in GPX and KML are routes, and not places."""
    ignores_invisible_marks = _Since(3)
    """In coordinates."""
    doubts_bare_axes = _Since(3)
    """Columns such as x and y are degrees only if nearly all of their values can be."""
    doubts_categories = _Since(3)
    """Districts come last. Free text, unordered lists and bare signs are no categories."""
    doubts_namesakes = _Since(3)
    """A town's size counts only in a file whose places are named for towns."""
    uses_checked_towns = _Since(3)
    """The atlas's, and not `read_towns_of_edition_2`."""
    takes_the_latest_year = _Since(3)
    """Of figures such as visits_2019 and visits_2020."""
    weighs_tallies = _Since(3)
    """A bare count, where nothing else tells of importance."""
    knows_more_summits = _Since(3)
    """By the words of hill walkers, and by a symbol or a header."""

    checks_itself = _Since(4)
    """Names, categories, headers and positions are tested against the rest of the file, and cells keep their format."""
    keeps_areas = _Since(4)
    """Polygons are drawn. A place stands in a roomy part of its shape, also across longitude 180."""
    strips_own_apostrophes = _Since(4)
    """In a CSV that this program wrote, they only guard against formulas."""

    tidies_sights = _Since(5)
    """In OpenStreetMap, a sight that is mapped several times is one place, and a name needs a letter or a digit.

    A famous station or monastery is that, and no mere landmark.
    """
    knows_web_maps = _Since(5)
    """Scripts, deep lists, pairs in either order, favorites, misspellings and markers' styles are recognized."""

    prefers_labels_to_codes = _Since(6)
    """Where one column holds the codes of the categories and another their names."""
    takes_worded_ids = _Since(6)
    """Ids of several words serve as names, if no other column can."""

    heeds_mentioned_towns = _Since(7)
    """A few towns in names and addresses show that the axes are swapped, and tracks are corrected with the places."""
    opens_objects_in_rows = _Since(7)
    """In a list of lists, an object such as `{lat, lng}` gives columns of its own."""


LATEST = Edition()

FROZEN_DEGREE = 111_200
"""The meters in a degree, where a rule of reading depends on it. `METERS_PER_DEGREE` would change saved weights."""


def read_towns_of_edition_2() -> list[tuple[str, float, float, float]]:
    """Return the plain name, people, longitude and latitude of the towns whose sizes were weights.

    From GeoNames (CC BY 4.0).

    The file is never rebuilt. It holds four columns, the last two as steps in thousandths of a degree.
    """
    content = Path(__file__).with_name("towns_of_edition_2.json.xz").read_bytes()
    names, people, *steps = json.loads(lzma.decompress(content))
    lon, lat = ([value / 1000 for value in accumulate(axis)] for axis in steps)
    return list(zip(names, people, lon, lat, strict=True))
