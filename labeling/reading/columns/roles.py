"""Which columns hold the name, the category and the id. The header and the content both have a say."""

import re
from collections import Counter
from collections.abc import Collection

from PIL.ImageColor import colormap

from labeling.errors import AmbiguousInputError, Remedy
from labeling.reading.columns import contents
from labeling.reading.columns.levels import coverage, cut_to_level, holds_lists
from labeling.reading.columns.topics import is_about
from labeling.reading.columns.vocabulary import match, spelling
from labeling.reading.editions import Edition
from labeling.reading.table import MISSING, Table, join_names

_FULL_LEGEND, _MOST_GROUPS, _MOST_NAMED_GROUPS = 12, 25, 60
_MOST_COMPARED = 5000  # records
_KEYWORD = re.compile(r"(?:[a-z\d][\w-]*|[A-Z\d_]+)?", re.ASCII)
_NOT_KNOWN = ("none", "unknown", "n/a", "na", "-", "?")
_SWITCHES = ({"0", "1"}, {"true", "false"}, {"yes", "no"}, {"y", "n"})


def guess_name_column(table: Table, taken: Collection[str], edition: Edition) -> tuple[str, bool]:
    """Return the column that most likely holds the names, and whether its header says so."""
    free = [name for name in table.columns if name not in taken and table.sample(name)]
    if edition.knows_web_maps:
        free = [name for name in free if not _is_attached(name) and (_says_name(name) or not _is_styling(table, name))]
    spare = [name for name in free if not any(match(name, role) > 2 for role in ("category", "id"))]
    candidates = [name for name in free if _says_name(name) or (name in spare and contents.is_text(table.sample(name)))]
    if not candidates and edition.takes_worded_ids:
        ids = {
            name: table.sample(name) for name in free if match(name, "id") > 2 and contents.is_text(table.sample(name))
        }
        candidates = [name for name, cells in ids.items() if 2 * sum(" " in cell for cell in cells) > len(cells)]
    if not candidates:
        cause, remedy = (
            f"no column of {join_names(table.columns)} holds names",
            Remedy("Add one, or choose one", "name"),
        )
        cause = cause if table.columns else "it has no column that could hold names"
        raise AmbiguousInputError(cause, remedy, option="name", choices=list(table.columns))
    if edition.checks_itself:
        candidates = [name for name in candidates if not contents.is_link(table.sample(name))] or candidates
    if edition.doubts_repeating_names and any(_is_like_names(table.sample(name)) for name in candidates):
        candidates = [name for name in candidates if _says_name(name) or contents.variety(table.sample(name)) >= 0.1]
    best = max(candidates, key=lambda name: _name_header_merit(name) + _name_content_merit(table, name, edition))
    return best, _name_header_merit(best) > 1


def guess_category_column(table: Table, taken: Collection[str], edition: Edition) -> tuple[str | None, bool]:
    """Return the column of categories or None, and whether that is certain enough to need no note."""
    free = [name for name in table.columns if name not in taken and table.sample(name)]
    own = table.roles.get("category")
    if edition.knows_web_maps:
        free = [key for key in free if not (_is_attached(key) or _is_styling(table, key) or _is_scattered(table, key))]
        own = None if own in ("sym", "type") and own not in free else own  # As GPX has them
    if own is not None and not any(match(name, "category") > 2.8 for name in free):
        return own or None, True
    if edition.doubts_categories:
        free = [name for name in free if not _is_no_category(table, name)]
    if edition.checks_itself:
        free = [name for name in free if _names_categories(table, name) or not _says_where(table, name)]
        free = [name for name in free if not _is_record_type(table, name)]
    if named := [name for name in free if _names_categories(table, name)]:
        return max(named, key=lambda name: _category_merit(table, name)), True
    groupings = {name: values for name in free if (values := _groups(table, name))}
    ranks = {name: _grouping_rank(table, name) if edition.doubts_categories else 1 for name in groupings}
    if not any(ranks.values()):
        return None, True

    def merit(name: str) -> tuple[float, ...]:
        return ranks[name], match(name, "grouping"), not is_about(name, "status"), -len(groupings[name])

    best = max(groupings, key=merit)
    # Columns with the same values are a series, such as one for each year, in which the last is the current one.
    return [name for name, values in groupings.items() if values == groupings[best]][-1], False


def find_label_column(table: Table, category: str, taken: Collection[str], edition: Edition) -> str:
    """Return the column that says in words what a column of categories says in codes, or else that column itself."""
    codes = table.columns[category][:_MOST_COMPARED]
    if not edition.prefers_labels_to_codes or len(set(codes)) < 2 or not all(map(_KEYWORD.fullmatch, codes)):
        return category
    for name in table.columns:
        is_akin = name != category and (
            spelling(category) in spelling(name) or all(is_about(each, "category") for each in (name, category))
        )
        if is_akin and name not in taken and not _is_styling(table, name):
            pairs = set(zip(codes, table.columns[name], strict=False))
            labels = {label for _, label in pairs}
            is_one_to_one = len(pairs) == len(labels) == len(set(codes))
            if is_one_to_one and contents.is_text(list(labels)) and not all(map(_KEYWORD.fullmatch, labels)):
                return name
    return category


def guess_id_column(table: Table) -> str | None:
    """Return the column of the records' own ids, if there is one."""
    if "id" in table.roles:
        return table.roles["id"]
    named = [name for name in table.columns if match(name, "id") > 2 and "." not in name]
    return next((name for name in named if contents.variety(table.sample(name)) > 0.9), None)


def _says_name(header: str) -> bool:
    return is_about(header, "name") or match(header, "name") > 0


def _is_attached(header: str) -> bool:
    return "s." in header and is_about(header.partition("s.")[0], "other party")  # as sources.label and photos.type


def _is_styling(table: Table, name: str) -> bool:
    """Say whether a column tells a program how to draw each place, and not a reader what it is."""
    sample = table.sample(name)
    if is_about(name, "marker") and (contents.is_bare_code(sample) or set(sample) <= {"small", "medium", "large"}):
        return True
    has_colors = is_about(name, "style") or sum(cell.lower() in colormap for cell in sample) > 0.8 * len(sample)
    return (has_colors and not is_about(name, "category") and "line" not in name.lower()) or contents.is_styling(sample)


def _is_scattered(table: Table, name: str) -> bool:
    """Say whether a column lists many localities, or so many kinds that hardly two places share a part of one."""
    if len(set(sample := table.sample(name))) <= _FULL_LEGEND:
        return False
    if _names_categories(table, name):
        return contents.variety(cut_to_level(sample, None).cells) > 0.75
    return is_about(name, "place")


def _is_like_names(sample: list[str]) -> bool:
    flaws = (contents.is_code, contents.is_time, contents.is_prose)
    return contents.variety(sample) > 0.5 and not any(flaw(sample) for flaw in flaws)


def _is_variant(header: str) -> bool:
    """Say whether a header is that of another form of the name, such as a translation or an abbreviation."""
    return is_about(header, "variant") or bool(re.search(r"(name|NAME)[ _:.-]\w\w$", header))


def _name_header_merit(header: str) -> float:
    if match(header, "name") > 2 and "." not in header.removeprefix("tags.").removeprefix("attributes."):
        return match(header, "name") + 0.5
    merit = 2.0 * _says_name(header) + 0.3 * (match(header, "name") > 2) - 0.4 * _is_variant(header)
    merit += 0.3 * header.endswith(".primary")  # Overture's names.primary, beside names.common.de
    if is_about(header, "description", "time"):
        return merit - 3.5
    if is_about(header, "address", "code", "other party", "category") or match(header, "category"):
        return merit - 3
    # A header such as country_name names the places only if no other column does it better.
    return merit / 4 - 0.1 if is_about(header, "surroundings") else merit


def _name_content_merit(table: Table, name: str, edition: Edition) -> float:
    """Return up to 3, which a full column of different short texts gets."""
    sample = table.sample(name)
    variety = contents.variety(sample)
    flaws = (
        2.0 * (not contents.is_text(sample)),
        1.5 * contents.is_code(sample),
        1.5 * contents.is_time(sample),
        1.0 * contents.is_prose(sample),
        0.8 * contents.is_address(sample),
        1.0 * (variety < 0.1 or (edition.knows_web_maps and contents.is_identifier(sample))),
    )
    return 2 * round(variety, 1) + table.filled(name) - max(flaws)


def _names_categories(table: Table, name: str) -> bool:
    sample = table.sample(name)
    if match(name, "category") > 2 and not name.startswith("geometry."):
        # Under such a header even numbers are meant as categories.
        return {cell.strip().lower() for cell in sample} not in _SWITCHES
    return (
        (is_about(name, "category") or match(name, "category") > 0)
        and not is_about(name, "address", "other party")
        and not name.lower().endswith("num")
        and _can_fill_a_legend(sample)
    )


def _is_no_category(table: Table, name: str) -> bool:
    """Say whether a column holds guesses, remarks, bare signs, or lists of what a place offers."""
    sample = table.sample(name)
    if is_about(name, "free text") or all(map(contents.is_sign, sample)):
        return True
    says_kind = is_about(name, "category") or match(name, "category") > 0
    return (is_about(name, "offer") or not (says_kind or is_about(name, "thing"))) and holds_lists(sample)


def _says_where(table: Table, name: str) -> bool:
    """Say whether a column holds each place's town, which the map shows anyway, or its address on the web."""
    return is_about(name, "town") or contents.is_link(table.sample(name))


def _is_record_type(table: Table, name: str) -> bool:
    """Say whether a column has a program's keywords, such as adm_div, and one of them in all records but one."""
    values = set(table.sample(name))
    if len(values) != 2 or "_" not in "".join(values) or not all(re.fullmatch("[a-z_]+", value) for value in values):
        return False
    tally = _tally(table, name)
    return min(tally.values()) == 1 and tally.total() >= _MOST_GROUPS


def _grouping_rank(table: Table, name: str) -> int:
    """Rank a column from 4, for what a place is, down to 0. Where it is ranks low, since the map shows that."""
    tally = _tally(table, name)
    if is_about(name, "surroundings", "district") or contents.is_numbered(table.sample(name)):
        # With more districts than a legend holds, whole parts of the map would have no label.
        return 2 if coverage(tally) >= 0.95 else 0
    if is_about(name, "code") or 2 * sum(bool(re.search(r"\d", value)) for value in tally) > len(tally):
        return 0
    if is_about(name, "thing"):
        return 4
    if match(name, "grouping"):
        return 3
    is_free_text = 2 * sum(count == 1 for count in tally.values()) > len(tally)
    if is_free_text or 3 * sum(tally[word] for word in _NOT_KNOWN) > tally.total():
        return 0
    return 1 if is_about(name, "status", "other party") else 3


def _category_merit(table: Table, name: str) -> tuple[float, ...]:
    """Return a key that prefers several values to one, words to codes, and a coarse level to a fine one."""
    sample, count = table.sample(name), len(_tally(table, name))
    wordy = contents.is_text(sample) and not is_about(name, "code")
    plainly = match(name, "category") > 2 or is_about(name, "main")
    return count > 1, wordy, table.filled(name) > 0.1, plainly, count <= 40, match(name, "category")


def _can_fill_a_legend(sample: list[str]) -> bool:
    flaws = (contents.is_flag, contents.is_bare_code, contents.is_time, contents.is_prose)
    return not any(flaw(sample) for flaw in flaws)


def _tally(table: Table, name: str) -> Counter[str]:
    tally: Counter[str] = Counter()
    for cell, count in Counter(table.columns[name]).items():
        if cell.strip() not in MISSING:
            tally[cell.strip().casefold()] += count
    return tally


def _groups(table: Table, name: str) -> set[str]:
    """Return the values of a column that sorts the places into a few groups, or else none."""
    sample, most = table.sample(name), _MOST_NAMED_GROUPS if match(name, "grouping") else _MOST_GROUPS
    if len(set(sample)) > 3 * most or table.filled(name) < 0.6 or is_about(name, "time", "address"):
        return set()
    if not (contents.is_text(sample) and _can_fill_a_legend(sample)):
        return set()
    tally = _tally(table, name)
    few = 2 <= len(tally) <= min(most, len(table.rows) / 2)
    return set(tally) if few and max(tally.values()) <= 0.97 * tally.total() else set()
