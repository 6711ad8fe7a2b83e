"""Carrying a tab's work over to its data when that has been corrected, or is read another way."""

from collections.abc import Callable
from dataclasses import asdict, replace
from typing import Any

from labeling.choosing.continuity import set_aside_positions, translate_dragged
from labeling.errors import AmbiguousInputError, InputError
from labeling.model.places import Places, Reading, ReadOptions
from labeling.model.settings import Settings
from labeling.projects import reopening
from labeling.projects.changed_data import carry_over, find_todays_ids, remember
from labeling.projects.project import repeat_guesses
from labeling.projects.recognizing import encode_checksums, fingerprint, match_records, resembles
from labeling.projects.stored import list_guesses
from labeling.projects.zips import make_plain_name
from labeling.ui.state.work import Solved, Work

_OF_THE_PLANE: tuple[str, ...] = (
    *("view", "bbox", "inset", "overview", "scale", "extent", "y_axis", "projection"),
    *("basemap", "overlay", "positions"),
)
"""Degrees and plain positions have none of these settings in common."""
_POSITIONS_LOST = "Positions mean something else now, so yours are gone, and so are your routes. Undo brings them back."


def is_same_file(old: Reading, new: Reading) -> bool:
    """Say whether two sources are one file. An upload has no folder, so only the names are compared."""
    return make_plain_name(old.source) == make_plain_name(new.source)


def read_like(old: Places, options: ReadOptions, read: Callable[[ReadOptions], Places]) -> Places:
    """Read an upload with the user's choices for the open places, if it is a version of those. `options` come first."""
    chosen = _list_choices(old.reading.options) | _list_choices(options)
    while True:
        try:
            places = read(options.changed(chosen))
            break
        except InputError as error:
            inherited = chosen.keys() - _list_choices(options).keys()
            if not inherited:
                raise
            # A column or a sheet that has gone costs only its own choice.
            gone = {error.option} & inherited if isinstance(error, AmbiguousInputError) else set()
            chosen = {option: value for option, value in chosen.items() if option not in (gone or inherited)}
    if not (is_same_file(old.reading, places.reading) or resembles(old, places)):
        return places if chosen == _list_choices(options) else read(options)
    # A new column may be meant to be used.
    has_same_columns = old.reading.available_columns == places.reading.available_columns
    return repeat_guesses(places, list_guesses(old.reading), read) if has_same_columns else places


def carry_work(earlier: Work, onto: Work, *, same_bytes: bool = False) -> tuple[Work, list[str]]:
    """Return the earlier work on the places of `onto`, and a sentence for each thing that has gone.

    With `same_bytes`, the file has only been read another way, so each record keeps its work whatever it now says.
    """
    earlier, old, new = earlier.restore(), earlier.source, onto.source
    known, sums = remember(old, earlier.settings), encode_checksums(old)
    if same_bytes:
        known, sums = known | match_records({key: key for key in known}, old, new), encode_checksums(new)
    ids = find_todays_ids(earlier.settings, new, known, sums)
    work = replace(onto, fit_window=earlier.fit_window, stated=earlier.stated, compact=None)
    # The reason for a suggested placement holds only for the places that it was measured on.
    pick = earlier.pick if fingerprint(old) == fingerprint(new) else onto.pick
    work = replace(work, offers=earlier.offers & {"previews"}, pick=pick)
    is_recategorized = _differ(old, new, "category", "level")
    is_elsewhere = _differ(old, new, "x", "y", "crs", "layer") if same_bytes else not resembles(old, new)

    if earlier.solved is not None and not (same_bytes or is_recategorized or is_elsewhere):
        layout = reopening.carry_map_over(earlier.layout_to_keep, new)
        solved = Solved(layout.problem.settings, replace(layout, remarks=()))
        dragged = translate_dragged(earlier.dragged_elsewhere, ids)
        return replace(work, settings=solved.settings, solved=solved, dragged_elsewhere=dragged), list(layout.remarks)

    settings, dragged, dropped = replace(earlier.settings, name_widths=()), earlier.dragged_elsewhere, list[str]()
    if earlier.solved is not None:
        dragged = set_aside_positions(earlier.layout_to_keep.problem, dragged)
    if is_recategorized:
        count = settings.labels or sum(settings.mix.values()) or None
        settings = replace(settings, categories=None, palette_order=(), mix={}, labels=count)
    if old.is_plain != new.is_plain:
        (settings, dropped), dragged = _leave_plane(settings, old), {}
    settings, losses = carry_over(settings, new, known, sums)
    work = replace(work, settings=settings, solved=None, dragged_elsewhere=translate_dragged(dragged, ids))
    return work.leave_to_composing() if is_elsewhere or "view" not in work.stated else work, [*dropped, *losses]


def accept_carrying_over(earlier: Work, onto: Work) -> tuple[Work, list[str]]:
    """Take up the offer to carry the earlier work over, if it still stands."""
    return carry_work(earlier, onto) if "carry over" in onto.offers else (onto, [])


def _list_choices(options: ReadOptions) -> dict[str, Any]:
    """Return what the user has said about reading, which the edition of the rules is no part of."""
    return {option: value for option, value in asdict(options).items() if value is not None and option != "rules"}


def _differ(old: Places, new: Places, *options: str) -> bool:
    was, now = list_guesses(old.reading), list_guesses(new.reading)
    return any(was[option] != now[option] for option in options)


def _leave_plane(settings: Settings, old: Places) -> tuple[Settings, list[str]]:
    """Drop all that is a position, and say so if the user gave some."""
    edits = {key: edit._replace(lon=None, lat=None) for key, edit in settings.edits.items() if key in old.index_of}
    has_lost = edits != settings.edits or bool(settings.positions or settings.overlay)
    usual = {name: getattr(Settings(), name) for name in _OF_THE_PLANE}
    settings = replace(settings, **usual, edits={key: edit for key, edit in edits.items() if edit.stated()})
    return settings, [_POSITIONS_LOST] * has_lost
