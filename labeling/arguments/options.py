"""From the options of the library or the command line to settings."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from labeling.arguments.house_style import embed_artwork, load_style, merge_style
from labeling.basemaps.checks import check_ground
from labeling.drawing.symbols import check_symbols
from labeling.errors import InputError
from labeling.model.categories import check_color_names, count_by_category, fold
from labeling.model.checks import check_text
from labeling.model.edits import apply_edits
from labeling.model.options import convert_options
from labeling.model.page_sizes import is_paper, may_turn
from labeling.model.places import Places
from labeling.model.renaming import keep_pictograms, rename_categories
from labeling.model.settings import Settings


def apply_options(places: Places, options: Mapping[str, Any], base: Settings | None = None) -> Settings:
    """Check the options, and return the default settings or a project's `base` with them applied.

    Pins, exclusions, emphasis and notes add to those of the base. Any composing is still to be done.
    """
    base = base or Settings()
    if isinstance(name := options.get("categories"), str) and fold(name) in map(fold, places.categories):
        options = {**options, "categories": [name]}  # It may hold a comma.
    given = embed_artwork(convert_options({"overlay": base.overlay, **options}))
    stated_colors = given.get("colors", ())
    if style := given.pop("style", ""):
        given = merge_style(load_style(style), given, places, base)
    given |= _resolve_names(places, {"edits": base.edits} | given)
    check_ground(given, places)
    if given.get("rename") and base.categories is not None:  # A project's own renaming and colors stay.
        base = rename_categories(apply_edits(places, given.get("edits", base.edits)), base, given.pop("rename"))
    given |= _sort_emphasis(places, given, base)
    pin, exclude = given.get("pin", ()), given.get("exclude", ())
    for name, added in (("pin", pin), ("exclude", exclude)):
        given[name] = (*(key for key in getattr(base, name) if key not in (*pin, *exclude)), *added)
    if options.get("note") or options.get("callout"):
        given["note"] = (*base.note, *given["note"])
    implied: dict[str, Any] = {"mix": {}} if "f" in given else {}
    if given.get("bbox") is not None:
        implied |= {"view": None, "scale": None}
    if given.get("placement") == "auto":
        given["compose"] = True
    if given.get("compose"):
        implied |= {"view": None, "inset": ()}
    settings = replace(base, **implied | given)
    check_symbols(settings)
    check_color_names(places, settings, stated_colors)
    return keep_pictograms(apply_edits(places, settings.edits), settings) if "symbols" in given else settings


def _sort_emphasis(places: Places, given: Mapping[str, Any], base: Settings) -> dict[str, Any]:
    """Return the fields that follow from the emphasis: a place is pinned too, and any other name is a category's."""
    if not given.keys() & {"emphasize", "emphasize_categories"}:
        return {}
    places = apply_edits(places, given["edits"])
    known = {fold(name): name for name in count_by_category(places, given.get("rename", base.rename))}
    keys, named = given.get("emphasize", ()), given.get("emphasize_categories", ())
    for key in (*keys, *named):
        check_text(key)
    if unknown := [name for name in named if fold(name) not in known]:
        raise InputError(f"There is no category {unknown[0]!r} to emphasize. `inspect` lists them.")
    ids = [key for key in keys if key in places.index_of or fold(key) not in known]
    categories = [known[fold(name)] for name in (*keys, *named) if name not in ids]
    return {
        "emphasize": tuple(dict.fromkeys((*base.emphasize, *ids))),
        "emphasize_categories": tuple(dict.fromkeys((*base.emphasize_categories, *categories))),
        "pin": tuple(dict.fromkeys((*given.get("pin", ()), *ids))),
    }


def expand_style(options: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options with those of their house style in place of its name, to learn which are stated."""
    own = {name: value for name, value in options.items() if name != "style"}
    return load_style(options["style"]) | own if options.get("style") else own


def asks_for_composing(options: Mapping[str, Any]) -> bool:
    """Say whether the options ask for a page to be composed now. A project's page has been composed already."""
    return bool(options.get("compose")) or options.get("placement") == "auto"


def list_stated(options: Mapping[str, Any], settings: Settings) -> set[str]:
    """Return the names of the settings that composing must keep. "paper" stands for a size that may be turned."""
    options = expand_style(options)
    stated = {name for name, value in options.items() if value is not None}
    if isinstance(size := options.get("size"), str) and may_turn(size):
        stated ^= {"size", "paper"}
    elif "size" not in stated and is_paper(settings.size):  # A project keeps its paper.
        stated.add("paper")
    return stated


def _resolve_names(places: Places, fields: Mapping[str, Any]) -> dict[str, Any]:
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
            for key, edit in zip(_find_ids(places, list(edits)), edits.values(), strict=True)
        }
        for key, edit in result["edits"].items():
            edit.check(key)
        places = apply_edits(places, result["edits"])
    for name in fields.keys() & {"pin", "exclude", "emphasize"}:
        result[name] = tuple(_find_ids(places, fields[name]))
    for name in fields.keys() & {"texts", "positions"}:
        result[name] = dict(zip(_find_ids(places, list(fields[name])), fields[name].values(), strict=True))
    return result


def _find_ids(places: Places, keys: list[Any]) -> list[Any]:
    keys = [getattr(key, "id", key) for key in keys]  # A place or a label stands for itself.
    names = {fold(key) for key in keys if isinstance(key, str) and key not in places.index_of}
    bearers = defaultdict(list)
    for key, name in zip(places.ids.tolist(), places.names.tolist(), strict=True) if names else ():
        if fold(name) in names:
            bearers[fold(name)].append(key)
    sole = {name: ids[0] for name, ids in bearers.items() if len(ids) == 1}
    return [sole.get(fold(key), key) if isinstance(key, str) and key not in places.index_of else key for key in keys]
