"""Options that name places and categories as a person would."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from labeling.model.categories import fold
from labeling.model.edits import edited
from labeling.model.places import Places


def with_ids(places: Places, fields: Mapping[str, Any]) -> dict[str, Any]:
    """Return fields of `Settings` in which a name that only one place has is replaced by its id. An id comes first."""
    result = dict(fields)
    if "edits" in fields:
        spellings = {fold(name): name for name in places.categories} | {name: name for name in places.categories}
        edits = fields["edits"]
        result["edits"] = {
            key: edit._replace(
                category=spellings.get(edit.category) or spellings.get(fold(edit.category), edit.category)
            )
            if isinstance(edit.category, str)
            else edit
            for key, edit in zip(_ids(places, list(edits)), edits.values(), strict=True)
        }
        for key, edit in result["edits"].items():
            edit.check(key)
        places = edited(places, result["edits"])
    for name in fields.keys() & {"pin", "exclude", "emphasize"}:
        result[name] = tuple(_ids(places, fields[name]))
    for name in fields.keys() & {"texts", "positions"}:
        result[name] = dict(zip(_ids(places, list(fields[name])), fields[name].values(), strict=True))
    return result


def _ids(places: Places, keys: list[Any]) -> list[Any]:
    keys = [getattr(key, "id", key) for key in keys]  # A place or a label stands for itself.
    names = {fold(key) for key in keys if isinstance(key, str) and key not in places.index_of}
    bearers = defaultdict(list)
    for key, name in zip(places.ids.tolist(), places.names.tolist(), strict=True) if names else ():
        if fold(name) in names:
            bearers[fold(name)].append(key)
    sole = {name: ids[0] for name, ids in bearers.items() if len(ids) == 1}
    return [sole.get(fold(key), key) if isinstance(key, str) and key not in places.index_of else key for key in keys]
