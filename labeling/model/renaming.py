"""Renaming and merging categories, so that all that the settings say of a category follows it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from labeling.model.categories import count_by_category, fold, match_category, rekey_symbols, spell_out, spell_renaming
from labeling.model.markers import get_chosen_symbol
from labeling.model.places import NO_CATEGORY, Places
from labeling.model.settings import Settings

_Successors = Mapping[str, Sequence[str]]
"""For each category as it is shown now, those into which its places go."""


def rename_categories(places: Places, settings: Settings, changes: Mapping[str, str]) -> Settings:
    """Return the settings with further categories renamed. A change may name one as the map or as the data does."""
    rename = spell_renaming(places, settings)
    now = {name: rename.get(name, name) for name in places.categories}
    known = list(dict.fromkeys([*now.values(), *now]))
    wanted = {match_category(old, known): new.strip() for old, new in changes.items()}
    shown = set(now.values())
    by_data = {old: new for old, new in wanted.items() if old not in shown}
    return apply_renaming(places, settings, {name: wanted.get(old, old) for name, old in now.items()} | by_data)


def apply_renaming(places: Places, settings: Settings, rename: Mapping[str, str]) -> Settings:
    """Return the settings under another renaming. What was shown stays shown, and counts keep their sum."""
    settings = spell_out(places, settings)
    successors: dict[str, list[str]] = {}
    for name in count_by_category(places, {}):  # The largest part of a merged category is its first heir.
        heirs, new = successors.setdefault(settings.rename.get(name, name), []), rename.get(name, name)
        heirs += [new] * (new not in heirs)

    def find_heir(old: str) -> str:
        return successors.get(old, [old])[0]

    def pass_on_look(old: str) -> str | None:
        """Return the category that inherits a look, if any.

        A category into which another is merged keeps its own color and symbol.
        """
        heir = find_heir(old)
        return None if heir != old and heir in successors.get(heir, ()) else heir

    scenarios = {
        name: kept._replace(mix=_pass_on_counts(kept.mix, successors), categories=_pass_on(kept.categories, successors))
        for name, kept in settings.scenarios.items()
    }
    renamed = replace(
        settings,
        rename={old: new for old, new in rename.items() if old != new},
        categories=_pass_on(settings.categories, successors),
        mix=_pass_on_counts(settings.mix, successors),
        colors={heir: color for old, color in settings.colors.items() if (heir := pass_on_look(old))},
        symbols=rekey_symbols(settings, pass_on_look),
        palette_order=tuple(map(find_heir, settings.palette_order)),
        scenarios=scenarios,
    )
    return keep_pictograms(places, renamed)


def keep_pictograms(places: Places, settings: Settings) -> Settings:
    """Return the settings with each renamed category given the pictogram that its old name asks for.

    A merged category goes by its new name, and only if that asks for none by its largest part.
    """
    symbols = {"*": settings.symbols} if isinstance(settings.symbols, str) else dict(settings.symbols)
    if symbols.get("*") != "icons" or not settings.rename:
        return settings
    rename, icons = spell_renaming(places, settings), replace(settings, symbols="icons")
    parts: dict[str, list[str]] = {}
    for name in count_by_category(places, {}):
        parts.setdefault(rename.get(name, name), []).append(name)
    stated, kept = set(map(fold, symbols)), {}
    for new, (largest, *others) in parts.items():
        own, old = get_chosen_symbol(icons, new), get_chosen_symbol(icons, largest)
        is_free = stated.isdisjoint(map(fold, (new, largest, *others))) and new != NO_CATEGORY
        if is_free and old and old != own and not (others and own):
            kept[new] = old
    return replace(settings, symbols=symbols | kept) if kept else settings


def find_case_twins(places: Places, rename: Mapping[str, str]) -> dict[str, str]:
    """Return each new name that differs from another category only in case, with that category."""
    known = list(count_by_category(places, rename)) if rename else []
    twins: dict[str, str] = {}
    for new in dict.fromkeys(rename.values()):
        alike = (name for name in known if name != new and name.casefold() == new.casefold() and name not in twins)
        if new in known and (twin := next(alike, None)):
            twins[new] = twin
    return twins


def _pass_on(categories: Sequence[str] | None, successors: _Successors) -> tuple[str, ...] | None:
    if categories is None:
        return None
    return tuple(dict.fromkeys(new for old in categories for new in successors.get(old, [old])))


def _pass_on_counts(mix: Mapping[str, int], successors: _Successors) -> dict[str, int]:
    """Add up the counts of categories that are merged, and share out evenly that of one that is split."""
    counts: Counter[str] = Counter()
    for old, count in mix.items():
        heirs = successors.get(old, [old])
        for rank, new in enumerate(heirs):
            counts[new] += count // len(heirs) + (rank < count % len(heirs))
    return dict(counts)
