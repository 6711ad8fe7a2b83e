"""The index: the labeled places from A to Z, each with its square.

A short one stands in a band of the map's page. A long one gets pages of its own or, in a picture that has only one
page, lengthens that.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from labeling.choosing.result import Result
from labeling.drawing.palette import FRAME_COLOR, MUTED, ink_of, looks
from labeling.drawing.scene import Group, Item, Markers, Scene, Shape, Text, rectangle
from labeling.drawing.theme import repaint_page
from labeling.model.alphabets import alphabetical_key, find_initial
from labeling.model.label import Box
from labeling.model.languages import guess_language
from labeling.model.natural_order import natural_key
from labeling.page.division import height_of
from labeling.page.grid import ENTRY_PITCH, INDEX_GUTTER, INDEX_SIZE, count_index_columns
from labeling.placement.problem import Problem
from labeling.text.font import ASCENT, LINE_HEIGHT, drawable, is_right_to_left, width
from labeling.text.full_wrap import wrap_in_full
from labeling.text.paragraph import paragraph

_SIZES_IN_BAND = (INDEX_SIZE, 0.74, 0.68)  # ems, from the best to the least that will do
_SIZES_ON_PAGES = (1.0, 0.9, INDEX_SIZE)
_TITLE = 1.5  # ems
_NO_LETTER = "…"  # heads the names in a script without capitals, which would seem to belong to the letter before
# The rest is in the index's own ems.
_INITIAL = 2.1  # the height of a letter's heading, with the air above it
_SYMBOL, _GAP = 1.35, 0.5
_WIDER_ON_PAGES = 1.15
_FEWEST_ROWS = 8  # Where there is room, a few entries stand in a few columns, and not side by side.


class Entry(NamedTuple):
    """A line of an index."""

    id: str
    name: str
    category: str
    square: str
    number: int | str | None = None
    """The place's number in a key."""
    sheet: int | None = None
    """In a series, the sheet that shows the place, from 1."""

    @property
    def reference(self) -> str:
        return self.square if self.sheet is None else f"{self.sheet} {self.square}"

    def record(self) -> dict[str, object]:
        """Return the entry as values for JSON."""
        return {key: value for key, value in self._asdict().items() if value is not None}


class IndexPage(NamedTuple):
    scene: Scene
    boxes: list[tuple[Entry, Box]]
    """Where each entry stands, for links."""


class _Row(NamedTuple):
    entry: Entry
    lines: tuple[str, ...]
    initial: str
    """The letter above it, if it is the first with that."""

    @property
    def height(self) -> float:
        return ENTRY_PITCH + LINE_HEIGHT * (len(self.lines) - 1) + _INITIAL * bool(self.initial)


class _Setting(NamedTuple):
    """An index as it is set in type of one `size`, in pixels. The other lengths are in ems of that."""

    size: float
    column_width: float
    indent: float
    pages: list[list[list[_Row]]]
    """The columns of each page."""


def list_entries(layout: Result, sheet: int | None = None) -> list[Entry]:
    """Return an entry for each label of a map with squares, in alphabetical order."""
    entries = (
        Entry(each.id, each.text, each.category, each.square or "", each.number, sheet) for each in layout.labels
    )
    return sort_entries(entries, layout.problem)


def sort_entries(entries: Iterable[Entry], problem: Problem) -> list[Entry]:
    """Sort the entries by the alphabet of the map's language, and namesakes by where they are."""
    language = _find_language(problem)
    return sorted(entries, key=lambda each: (alphabetical_key(each.name, language), natural_key(each.reference)))


def has_long_index(layout: Result) -> bool:
    """Say whether the map has an index for which its own page has no room."""
    return layout.problem.settings.index and bool(layout.labels) and _set_in_band(layout) is None


def draw_short_index(layout: Result) -> Group:
    """Draw the layer "index" of the map's page. It is empty if the index is long."""
    if (found := _set_in_band(layout)) is None:
        return Group("index", ())
    setting, box = found
    return Group("index", tuple(_draw_columns(setting, setting.pages[0], box, layout.problem)[0]))


def draw_index_pages(entries: Sequence[Entry], problem: Problem) -> list[IndexPage]:
    """Draw sorted entries on pages of the map's size and style, in the largest type that needs no further page."""
    page, settings = problem.page, problem.settings
    heading, top = _draw_heading(problem, page.margin)
    box = (page.margin, top, page.width - page.margin, page.height - page.margin)
    settings_by_size = [_set(entries, problem, box, size, on_own_page=True) for size in _SIZES_ON_PAGES]
    setting, pages = min(settings_by_size, key=lambda each: len(each.pages)), []
    blank = Scene(page.width, page.height, settings.title, rectangle((0, 0, 1, 1)), settings.paper_color, (), ())
    for columns in setting.pages:
        items, boxes = _draw_columns(setting, columns, box, problem)
        layer = repaint_page(Group("index", (*heading, *items)), settings)
        scene = replace(blank, page_layers=(layer,), paper=settings.paper_color, bleed=settings.bleed)
        pages.append(IndexPage(scene, boxes))
    return pages


def append_long_index(scene: Scene, layout: Result) -> Scene:
    """Return the scene, with its page lengthened by the index if that is long."""
    if not has_long_index(layout):
        return scene
    problem, margin = layout.problem, layout.problem.page.margin
    heading, top = _draw_heading(problem, scene.height + problem.settings.font_size)
    box = (margin, top, scene.width - margin, np.inf)
    setting = _set(list_entries(layout), problem, box, INDEX_SIZE, on_own_page=True)
    items, boxes = _draw_columns(setting, setting.pages[0], box, problem)
    layer = repaint_page(Group("index", (*heading, *items)), problem.settings)
    height = float(np.ceil(max(box[3] for _, box in boxes) + margin))
    return replace(scene, height=height, page_layers=(*scene.page_layers, layer))


def _find_language(problem: Problem) -> str:
    return problem.settings.language or guess_language(problem.places)


def _set_in_band(layout: Result) -> tuple[_Setting, Box] | None:
    problem = layout.problem
    if problem.page.index is None or not layout.labels:
        return None
    # A saved map keeps its frame and its labels, even if more data would now ask for a higher band.
    left, top, right, bottom = problem.page.index
    box = (left, max(top, problem.page.frame.box[3], *(label.box[3] for label in layout.labels)), right, bottom)
    entries = list_entries(layout)
    for size in _SIZES_IN_BAND:
        setting = _set(entries, problem, box, size, on_own_page=False)
        if len(setting.pages) == 1 and max(map(_measure, setting.pages[0])) * setting.size <= bottom - box[1]:
            return setting, box
    return None


def _set(entries: Sequence[Entry], problem: Problem, box: Box, ems: float, *, on_own_page: bool) -> _Setting:
    """Wrap the names, and share them out among columns. Those of the last page are about equally long."""
    settings, size = problem.settings, round(ems * problem.settings.font_size, 2)
    across, down = (box[2] - box[0]) / size, (box[3] - box[1]) / size
    numbers = [width(str(each.number), settings.bold) + _GAP for each in entries if each.number is not None]
    indent = _SYMBOL * (len(problem.categories) > 1) + max(numbers, default=0)
    count = count_index_columns(across / (_WIDER_ON_PAGES if on_own_page else 1))
    column_width = (across + INDEX_GUTTER) / count - INDEX_GUTTER
    room = column_width - indent - max((width(each.reference, settings.bold) for each in entries), default=0) - _GAP
    language, rows, last = _find_language(problem), [], ""
    for entry in entries:
        lines = wrap_in_full(drawable(" ".join(entry.name.split())), max(room, 4), settings.font)
        initial = (find_initial(entry.name, language) or _NO_LETTER * bool(last)) if on_own_page else ""
        rows.append(_Row(entry, lines or ("",), initial * (initial != last)))
        last = initial
    columns = _fill_columns(rows, down)
    pages = [columns[start : start + count] for start in range(0, len(columns), count)]
    if pages:
        rest = [row for column in pages[-1] for row in column]
        height = max(_measure(rest) / count, _FEWEST_ROWS * ENTRY_PITCH * on_own_page)
        while height < down and len(_fill_columns(rest, height)) > count:
            height += ENTRY_PITCH / 4
        pages[-1] = _fill_columns(rest, min(height, down))
    return _Setting(size, column_width, indent, pages)


def _measure(rows: Iterable[_Row]) -> float:
    return sum(row.height for row in rows)


def _fill_columns(rows: Iterable[_Row], height: float) -> list[list[_Row]]:
    columns: list[list[_Row]] = []
    used = 0.0
    for row in rows:
        if not columns or used + row.height > height + 1e-6:
            columns.append([])
            used = 0
        columns[-1].append(row)
        used += row.height
    return columns


def _draw_heading(problem: Problem, top: float) -> tuple[list[Item], float]:
    """Return the word "Index" after the map's title, and where the entries may begin below it."""
    page, settings, em = problem.page, problem.settings, problem.settings.font_size
    text = " · ".join(filter(None, (settings.title, settings.page_words.say("index"))))
    title = paragraph(text, page.width - 2 * page.margin, size=_TITLE * em, smallest=em, lines=2, font=settings.bold)
    first = Text(page.width / 2, top + ASCENT * title.size, "", title.size, ink_of(problem), "center", font=title.font)
    lines = (
        replace(first, y=first.y + at * LINE_HEIGHT * title.size, text=each) for at, each in enumerate(title.lines)
    )
    return list(lines), top + height_of(title) + em


def _draw_columns(
    setting: _Setting, columns: list[list[_Row]], box: Box, problem: Problem
) -> tuple[list[Item], list[tuple[Entry, Box]]]:
    """Draw one page's columns, and say where each entry stands. An index in Arabic or Hebrew runs from the right."""
    size, look_of, items, boxes = setting.size, looks(problem), list[Item](), list[tuple[Entry, Box]]()
    names = [row.entry.name for page in setting.pages for column in page for row in column]
    is_mirrored = 2 * sum(map(is_right_to_left, names)) > len(names)
    for at, column in enumerate(columns):
        offset, step = at * (setting.column_width + INDEX_GUTTER) * size, -size if is_mirrored else size
        start, y = box[2] - offset if is_mirrored else box[0] + offset, box[1]
        left, right = sorted((start, start + setting.column_width * step))
        for row in column:
            top, y = y + _INITIAL * size * bool(row.initial), y + row.height * size
            items += _draw_row(row, setting, (start, top, step), problem)
            if len(problem.categories) > 1 and (look := look_of.get(row.entry.category)):
                point = np.array([(start + 0.5 * step, top + ENTRY_PITCH / 2 * size)])
                has_key = problem.traits.has_key
                items += look.badges(point, size) if has_key else look.markers(point, 0.7 * size, 1.1 * size)
            boxes.append((row.entry, (left, top, right, y)))
    return _merge_markers(items), boxes


def _draw_row(row: _Row, setting: _Setting, origin: tuple[float, float, float], problem: Problem) -> Iterator[Item]:
    """`origin` is where the entry starts, its top, and the pixels of one em in the direction of reading."""
    (start, top, step), size, settings = origin, setting.size, problem.settings
    baseline, end = top + ((ENTRY_PITCH - LINE_HEIGHT) / 2 + ASCENT) * size, start + setting.column_width * step
    leading = Text(start, baseline, "", size, ink_of(problem), "left" if step > 0 else "right", font=settings.font)
    trailing = replace(leading, align="right" if step > 0 else "left", font=settings.bold)
    if row.initial:
        yield replace(leading, y=top - 0.4 * size, text=row.initial, size=1.15 * size, font=settings.bold)
    if row.entry.number is not None:
        yield replace(trailing, x=start + (setting.indent - _GAP) * step, text=str(row.entry.number), color=MUTED)
    for at, line in enumerate(row.lines):
        yield replace(leading, x=start + setting.indent * step, y=baseline + at * LINE_HEIGHT * size, text=line)
    baseline += (len(row.lines) - 1) * LINE_HEIGHT * size
    yield replace(trailing, x=end, y=baseline, text=row.entry.reference)
    name_end = start + (setting.indent + width(row.lines[-1], settings.font) + _GAP) * step
    rule_end = end - (width(row.entry.reference, settings.bold) + _GAP) * step
    if (rule_end - name_end) / step > _GAP:  # A hairline leads the eye to the square.
        yield Shape(np.array([(name_end, baseline), (rule_end, baseline)]), stroke=FRAME_COLOR, stroke_width=size / 36)


def _merge_markers(items: list[Item]) -> list[Item]:
    """Draw the markers that look alike together, since each item is a trace of its own in Plotly."""
    alike: dict[tuple[object, ...], list[Markers]] = {}
    for item in items:
        if isinstance(item, Markers):
            alike.setdefault((item.symbol, item.size, item.fill, item.stroke), []).append(item)
    merged = [replace(each[0], points=np.vstack([one.points for one in each])) for each in alike.values()]
    merged.sort(key=lambda markers: not markers.stroke_width)  # Pictograms, which have no rim, lie on their discs.
    return [*(item for item in items if not isinstance(item, Markers)), *merged]
