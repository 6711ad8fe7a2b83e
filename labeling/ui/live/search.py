"""Finding places by name."""

import numpy as np

from labeling.explaining.comparison import format_importance
from labeling.model.categories import code_shown_categories, fold, spell_out
from labeling.model.place_cache import per_places
from labeling.model.places import Places
from labeling.model.ranking import Indices
from labeling.ui.live.elements import Json
from labeling.ui.state.corrections import category_title
from labeling.ui.state.work import Work

_LISTED = 30


def find_matches(work: Work, query: str) -> Indices:
    """Return the places with the query in their names or edited texts.

    Exact matches come first. Within them and within the rest, hidden places come last, and importance decides.
    """
    places, wanted = work.places, fold(query.strip())
    names = _fold_names(places)
    edited = {places.index_of[key]: fold(text) for key, text in work.settings.texts.items()}
    rows = {row for row, name in enumerate(names) if wanted in name} | {row for row in edited if wanted in edited[row]}
    found = np.array(sorted(rows), dtype=np.intp)
    partial = np.array([wanted not in (names[index], edited.get(index)) for index in found], dtype=bool)
    return found[np.lexsort((-places.weights[found], _list_hidden(work)[found], partial))]


def list_matches(work: Work, query: str) -> Json:
    """Return the first matches, as static/search.js lists them."""
    found, hidden = find_matches(work, query), _list_hidden(work)
    rows = []
    for index in found[:_LISTED].tolist():
        place = work.places[index]
        details = [category_title(work.settings, place.category), f"importance {format_importance(place.weight)}"]
        name = work.settings.texts.get(place.id, place.name)
        rows.append({"id": place.id, "name": name, "details": details + ["hidden"] * bool(hidden[index])})
    return {"rows": rows, "count": len(found)}


@per_places
def _fold_names(places: Places) -> list[str]:
    return [fold(name) for name in places.names]


def _list_hidden(work: Work) -> Indices:
    hidden = (code_shown_categories(work.places, spell_out(work.places, work.settings)) < 0).astype(np.intp)
    hidden[[work.places.index_of[key] for key in work.settings.exclude]] = 1
    return hidden
