"""The names of the ground that a map is better without: they would repeat a label, or pass for one."""

import math
import re
import unicodedata
from collections.abc import Sequence
from difflib import SequenceMatcher

import numpy as np
import shapely

from labeling.drawing.dots import map_of, points_on
from labeling.drawing.ground.name_candidates import reach_of
from labeling.drawing.ground.name_choice import CHIEF_TOWNS
from labeling.model.basemap import Name
from labeling.model.categories import fold
from labeling.model.label import INSIDE, Label
from labeling.model.pictograms import find_pictogram, key_of
from labeling.page.name_wording import is_in_script_of
from labeling.placement.problem import Problem
from labeling.reading.translations import list_spellings

_MANY_AREAS = 6  # that are named inside; a lesser name in one of them would pass for its own
_SAID_WITHIN = 4  # ems from a town's middle; a label that is farther names only a part of it
_ECHO_WITHIN = 9  # ems
_ALIKE = 0.6  # as difflib rates two spellings; München and Munich reach it


def needless_names(problem: Problem, labels: Sequence[Label], names: Sequence[Name], inset: int | None) -> set[int]:
    """Return their positions in `names`, whose geometry is in page pixels."""
    frame, view = map_of(problem, inset)
    towns = {number: name for number, name in enumerate(names) if name.kind == "town"}
    needless = set(towns) if _places_are_towns(problem, names, inset) else set()
    has_streets, em = any(name.kind == "street" for name in names), problem.settings.font_size
    for number, town in towns.items():
        reach = reach_of(town, view)
        is_said = not problem.traits.has_key and _repeats_a_label(
            town, labels, min(max(reach, 2 * em), _SAID_WITHIN * em)
        )
        # Over its own streets, a town's name would seem to name one corner of it.
        if is_said or (has_streets and reach > frame.width / 2):
            needless.add(number)
    if problem.traits.names_on_map:  # A district is often called after its church or its square.
        districts = {number: name for number, name in enumerate(names) if name.kind == "district"}
        needless |= {number for number, name in districts.items() if _echoes_a_label(name, labels, _ECHO_WITHIN * em)}

    lesser = {number: name for number, name in enumerate(names) if number >= CHIEF_TOWNS or number not in towns}
    areas = [problem.areas.get(problem.places.index_of[label.id]) for label in labels if label.side == INSIDE]
    if len(areas) >= _MANY_AREAS:
        points = {number: name.geometry for number, name in lesser.items() if isinstance(name.geometry, shapely.Point)}
        needless |= {number for number, point in points.items() if point.within(areas).any()}
    # Where most towns are in the places' own script, only countries and seas are worth a second one.
    if 2 * sum(is_in_script_of(town, problem.places) for town in towns.values()) > len(towns):
        needless |= {
            number
            for number, name in lesser.items()
            if (name.kind == "town" or (name.kind == "water" and name.geometry.length))
            and not is_in_script_of(name, problem.places)
        }
    countries = sum(name.geometry.area > 0 and name.kind != "water" for name in names)
    if inset is not None and countries == 1:  # The main map names that one.
        needless |= {number for number, name in lesser.items() if name.kind in ("focus", "country")}
    return needless


def _places_are_towns(problem: Problem, names: Sequence[Name], inset: int | None) -> bool:
    """If the places are themselves towns, the ground's would pass for labels, or for ones that were forgotten."""
    if problem.settings.auto and any(find_pictogram(name) in ("city", "town") for name in problem.categories):
        return True
    towns = shapely.get_coordinates([name.geometry for name in names if name.kind == "town"])
    x, y = points_on(problem, inset)[problem.inside][:50_000].T
    near = min(100 / map_of(problem, inset)[1].meters_per_pixel, 2)
    found = sum(((np.abs(x - east) < near) & (np.abs(y - down) < near)).any() for east, down in towns)
    return bool(found > max(len(towns) / 2, 1))


def _repeats_a_label(town: Name, labels: Sequence[Label], reach: float) -> bool:
    """Tell whether a label within `reach` pixels of the town says little but its name, in any spelling."""
    point, names = town.geometry.coords[0], [_words(text) for text in (town.text, town.latin) if text]
    near = [label.text for label in labels if math.dist(label.point, point) <= reach]
    if near and {*map(fold, near)} & {*map(fold, list_spellings(town))}:
        return True
    # A long name, such as that of a winery, only mentions the town.
    pairs = ((name, words) for name in names for words in map(_words, near) if name and len(words) <= len(name) + 1)
    return any(_is_alike(name[0], word) for name, words in pairs for word in words)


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
