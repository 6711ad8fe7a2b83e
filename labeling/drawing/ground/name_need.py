"""Which names of the ground a map needs most, and which would repeat a label or pass for one."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from difflib import SequenceMatcher

import numpy as np
import shapely

from labeling.choosing.result import Result
from labeling.drawing.dots import map_of, points_on
from labeling.model.basemap import Name
from labeling.model.categories import fold
from labeling.model.label import INSIDE, Label
from labeling.model.pictograms import key_of
from labeling.placement.problem import Problem
from labeling.placement.towns import Town
from labeling.reading import atlas
from labeling.reading.translations import list_spellings

_MOST_COUNTED = 2000  # places
_MANY_COUNTRIES = 14  # in view; an automatic page then names only those that hold places
_MOSTLY = 0.65  # of the frame
_OFF_COAST = 0.5  # degrees from a country's rough area within which a place is in it
_MANY_AREAS = 6  # that are named inside; a lesser name in one of them would pass for its own
_SAID_WITHIN = 4  # ems from a town's middle; a label that is farther names only a part of it
_ECHO_WITHIN = 9  # ems
_ALIKE = 0.6  # as difflib rates two spellings; München and Munich reach it


def sort_by_need(problem: Problem, names: Sequence[Name], inset: int | None) -> list[Name]:
    """Put countries that hold places before the others, and streets that are lined with places before quiet ones."""
    rows = problem.eligible[:: len(problem.eligible) // _MOST_COUNTED + 1]
    streets, countries = ([name for name in names if name.kind == kind] for kind in ("street", "country"))
    if streets and problem.settings.auto:
        points = shapely.STRtree(shapely.points(points_on(problem, inset)[rows]))
        lines = points.query([street.geometry for street in streets], "dwithin", problem.settings.font_size)[0]
        worth = (1 + np.bincount(lines, minlength=len(streets))) / np.sqrt(len(streets) / 4 + np.arange(len(streets)))
        streets = [streets[row] for row in np.argsort(-worth, kind="stable")]
    if len(countries) > 1 and len(rows) and problem.settings.auto:
        lands, rows = atlas.find_country_areas([(-180, -90, 180, 90)]), rows[:: len(rows) // 200 + 1]
        points = shapely.points(problem.places.lon[rows], problem.places.lat[rows])
        nearest = shapely.STRtree([land.geometry for land in lands]).query_nearest(points, _OFF_COAST)[1]
        held = Counter(lands[row].text for row in nearest)
        if len(countries) >= _MANY_COUNTRIES and held and all(name.kind != "focus" for name in names):
            countries = [name for name in countries if held[name.text]]
            # If some of them are too small to be named, naming the others would look arbitrary.
            countries = countries if len(countries) > 0.9 * len(held) else []
        countries.sort(key=lambda name: -held[name.text])
    ordered = {"street": iter(streets), "country": iter(countries)}
    found = (next(ordered[name.kind], None) if name.kind in ordered else name for name in names)
    return [name for name in found if name is not None]


def needless_names(problem: Problem, labels: Sequence[Label], names: Sequence[Name], inset: int | None) -> set[int]:
    """Return their positions in `names`, whose geometry is in page pixels."""
    needless, em = set(), problem.settings.font_size
    if problem.traits.names_on_map:  # A district is often called after its church or its square.
        districts = {number: name for number, name in enumerate(names) if name.kind == "district"}
        needless |= {number for number, name in districts.items() if _echoes_a_label(name, labels, _ECHO_WITHIN * em)}
    areas = [problem.areas.get(problem.places.index_of[label.id]) for label in labels if label.side == INSIDE]
    if len(areas) >= _MANY_AREAS:
        points = {
            number: name.geometry for number, name in enumerate(names) if isinstance(name.geometry, shapely.Point)
        }
        needless |= {number for number, point in points.items() if point.within(areas).any()}
    lands = {number for number, name in enumerate(names) if name.kind in ("focus", "country")}
    around = _MOSTLY * map_of(problem, inset)[0].area  # The name of the land all around would pass for a region's.
    needless |= {
        at for at in lands if len(lands) > 1 and names[at].kind == "country" and names[at].geometry.area > around
    }
    return needless | (lands if inset is not None and len(lands) == 1 else set())  # The main map names that one.


def is_said_by_label(layout: Result, town: Town) -> bool:
    """Tell whether a label at the town is its name in any spelling or, unless it is a capital, says little more."""
    em, point = layout.problem.settings.font_size, (town.point.real, town.point.imag)
    reach = min(max(town.radius, 2 * em), _SAID_WITHIN * em) * (not layout.problem.traits.has_key)
    near = [label.text for label in layout.labels if math.dist(label.point, point) < reach]
    if near and {*map(fold, near)} & {*map(fold, list_spellings(town.name))}:
        return True
    names = [_words(text) for text in (town.name.text, town.name.latin) if text and not town.is_capital]
    # A long name, such as that of a winery, only mentions the town.
    pairs = ((name, words) for name in names for words in map(_words, near) if name and len(words) <= len(name) + 1)
    return any(_is_alike(name[0], words[0]) for name, words in pairs if words)


def _echoes_a_label(district: Name, labels: Sequence[Label], reach: float) -> bool:
    """Tell whether a label within `reach` pixels of the district holds all of its name."""
    point, words = district.geometry.centroid.coords[0], f" {key_of(district.text)} "
    return any(words in f" {key_of(label.text)} " for label in labels if math.dist(label.point, point) <= reach)


def _is_alike(name: str, word: str) -> bool:
    if len(name) < 5 or len(word) < 5:
        return name == word
    return name[:2] == word[:2] and SequenceMatcher(None, name, word).ratio() >= _ALIKE


def _words(text: str) -> list[str]:
    """Return them in lower case and without accents, and without short ones such as San or Bad.

    >>> _words("Bad Münder(Deister)")
    ['munder', 'deister']
    """
    letters = "".join(
        each for each in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(each)
    )
    return re.findall(r"\w{4,}", letters)
