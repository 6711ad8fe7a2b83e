"""The column for each role: the user's choice, or else a guess with a note on how to overrule it."""

from collections.abc import Collection
from contextlib import suppress
from typing import NamedTuple

from labeling.errors import InputError, Message, Remedy
from labeling.model.places import PLAIN, ReadOptions
from labeling.reading.columns import contents, roles
from labeling.reading.columns.named import add_named_column, first_filled
from labeling.reading.columns.names import clean_names
from labeling.reading.columns.renown import SIGNS, add_renown
from labeling.reading.columns.values import tidy
from labeling.reading.columns.weights import guess_weight_column
from labeling.reading.coordinates.positions import Positions
from labeling.reading.editions import Edition
from labeling.reading.table import Cells, Table

_ALL_FIT = 60  # places; with no more than these, importance decides little


class Choice(NamedTuple):
    table: Table
    """With any column that was made for a role."""
    columns: dict[str, str | None]
    names: Cells
    unnamed: dict[int, str]
    """Why a record, by position, has no name although its cell is filled."""
    notes: list[str]


def choose_columns(table: Table, options: ReadOptions, positions: Positions) -> Choice:
    """Return the column for each role, the names in it, and a note on each guess."""
    edition = Edition(options.rules)
    notes: list[str] = []
    axes = (positions.x_column, positions.y_column)
    placing = {*axes, *(axis.rpartition(":")[0] for axis in axes)}
    own, given = table, {}
    for role in ("name", "category", "weight"):
        if (wanted := getattr(options, role)) and not (role == "weight" and wanted in SIGNS):
            table, given[role] = add_named_column(table, wanted, role)
    taken = placing | set(given.values())

    if (name := given.get("name")) is None:
        name, certain = _name_column(table, taken, edition)
        notes += [] if certain else [_guess(f"Names were taken from the column {name}.", "name")]
    names: Cells = table.columns[name]
    if edition.skips_coordinates_as_names:
        names = contents.blank_coordinates(names)
    if edition.fills_blank_names and options.name and "|" not in options.name:
        names = _fill_blank_names(names, name, own, taken - {name}, edition, notes)
    unnamed: dict[int, str] = {}
    if edition.checks_itself and not (options.name or "").endswith("|"):
        names, unnamed, remarks = clean_names(names, name, own, edition)
        notes += remarks
    taken.add(name)

    category = given.get("category")
    if options.category is None:
        category, certain = roles.guess_category_column(table, taken, edition)
        category = category and roles.find_label_column(table, category, taken, edition)
        notes += [] if certain else [_guess(f"Categories were taken from {category}.", "category")]
    sample = table.sample(name)
    if category and 2 * sum(bool(contents.PARTICLE.match(cell)) for cell in sample) > len(sample):
        remedy = Remedy("Put each category before its name", "name", f"{category}+{name}")
        notes.append(Message(f"Names such as “{tidy(sample[0])[:40]}” look incomplete.", remedy))

    weight = given.get("weight")
    if options.weight in SIGNS:
        table, _ = add_renown(table, names, positions, [options.weight], edition)
        table, weight = add_named_column(table, options.weight, "weight")
    elif options.weight is None:
        weight, certain = guess_weight_column(table, taken, edition, telling=[name, *filter(None, [category])])
        if weight is None and edition.infers_importance and positions.crs != PLAIN:
            table, weight = add_renown(table, names, positions, SIGNS, edition)
        if weight and not certain:
            notes.append(_guess(f"Importance was taken from “{weight}”.", "weight"))
        elif not weight and len(names) > _ALL_FIT:
            cause = "No column gives importance, so all places count alike."
            notes.append(Message(cause, Remedy("Name one", "weight")))
    columns = {"id": roles.guess_id_column(table), "name": name, "category": category, "weight": weight}
    return Choice(table, columns | {"x": axes[0], "y": axes[1]}, names, unnamed, notes)


def _guess(cause: str, role: str) -> Message:
    return Message(cause, Remedy("Choose another column", role))


def _name_column(table: Table, taken: Collection[str], edition: Edition) -> tuple[str, bool]:
    return (table.roles["name"], True) if "name" in table.roles else roles.guess_name_column(table, taken, edition)


def _fill_blank_names(
    names: Cells, chosen: str, table: Table, taken: Collection[str], edition: Edition, notes: list[str]
) -> Cells:
    """Fill the blank names from the file's usual column for names, and add a note if that helps."""
    with suppress(InputError):
        usual, certain = _name_column(table, taken, edition)
        if certain and usual != chosen:
            filled = first_filled([names, contents.blank_coordinates(table.columns[usual])])
            if count := sum(bool(new) and new != old for old, new in zip(names, filled, strict=True)):
                cause = f"Where {chosen} is blank, in {count:,} of {len(names):,} records, the name is from {usual}."
                notes.append(Message(cause, Remedy("Leave those out", "name", f"{chosen}|")))
                return filled
    return names
