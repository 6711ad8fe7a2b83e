"""A series as a file: one PDF, or the layouts and the index as JSON."""

import json
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from labeling.choosing.result import Result
from labeling.drawing.index import draw_index_pages
from labeling.drawing.scene import Group, Scene, Text
from labeling.errors import Message
from labeling.export import render as render_layout
from labeling.export.encoding import json_listing
from labeling.export.job import Job, Link, Page
from labeling.export.picture import choose_fonts, prepare
from labeling.model.credits import split_credit
from labeling.views.sequence import Progress
from labeling.views.series.book import Book, pose_overview
from labeling.views.series.choosing import SheetProblem
from labeling.views.series.marks import draw_marks, draw_plan

SUFFIXES = (".pdf", ".json")
VERSION = 1

_NAMES_IN_BOOKMARK = 2


def render(book: Book, suffix: str, *, warn: Callable[[str], None], progress: Progress) -> bytes:
    """Return the file that `suffix` names. `warn` gets a sentence for each thing that is missing from it."""
    if suffix == ".json":
        return _write_json(book)
    from labeling.export.pdf import write_pages  # Late, to save start-up time.

    pages_with: dict[str, list[int]] = {}
    pages = _draw_pages(book, lambda page, message: pages_with.setdefault(message, []).append(page), progress)
    content = write_pages(pages, title=book.plan.settings.title, outlines=book.plan.settings.outlines)
    for message, numbers in pages_with.items():
        text = Message(message)
        warn(Message(f"{name_pages(numbers, len(book.sheets))}: {text.cause}", *text.remedies))
    return content


def name_pages(pages: list[int], sheets: int) -> str:
    """Name some pages of a book with that many sheets. The overview is page 0.

    >>> name_pages([0], 3), name_pages([0, 2, 3], 3), name_pages([1, 2], 2)
    ('Overview', 'Overview, sheets 2, 3', 'Every sheet')
    """
    numbers = [str(page) for page in sorted({*pages} - {0})]
    names = ["overview"] * (0 in pages) + [f"sheet{'s' * (len(numbers) > 1)} {', '.join(numbers)}"] * bool(numbers)
    return "Every sheet" if len(numbers) == sheets else ", ".join(names).capitalize()


def _write_json(book: Book) -> bytes:
    settings = book.plan.settings
    head = {"format": VERSION, "title": settings.title, **split_credit(book.plan.places.attribution)}
    sheets = [
        {"sheet": number, "name": sheet.name, "neighbors": sorted({mark.sheet for mark in _problem_of(layout).marks})}
        | json.loads(render_layout(layout, ".json", warn=lambda _: None))
        for number, (sheet, layout) in enumerate(zip(book.plan.sheets, book.sheets, strict=True), 1)
    ]
    index = [entry.record() for entry in book.index]
    return json_listing(head | {"scale": book.scale, "notes": book.notes}, {"sheets": sheets, "index": index})


def _draw_pages(book: Book, warn: Callable[[int, str], None], progress: Progress) -> Iterator[Page]:
    """Yield the overview, the sheets and the index. Since the overview is page 0, a sheet's number is its page."""
    plan, say, overview = book.plan, book.plan.settings.page_words.say, pose_overview(book.plan)
    job = Job(Result(overview, ()), 0, partial(warn, 0))
    page = _draw_map(job, say("sheets"), draw_plan(plan, overview.view, overview.page.frame)[0])
    yield page._replace(scene=_thin_overview(page.scene, plan.settings.italic))
    for number, (sheet, layout) in enumerate(zip(plan.sheets, book.sheets, strict=True), 1):
        name = sheet.name or _name_chief_places(layout)
        yield _draw_map(
            Job(layout, 0, partial(warn, number)), " · ".join(filter(None, (say("sheet", number=number), name)))
        )
        progress(number, len(book.sheets))
    problem = book.sheets[0].problem
    problem = replace(problem, settings=replace(problem.settings, title=plan.settings.title))
    quiet = replace(job, warn=lambda _: None)  # The sheets have the same names, and have warned of them.
    for at, (scene, boxes) in enumerate(draw_index_pages(book.index, problem) if plan.has_index else ()):
        links = [Link(box, entry.sheet) for entry, box in boxes if entry.sheet]
        yield Page(choose_fonts(scene, quiet), "" if at else say("index"), links)


def _draw_map(job: Job, bookmark: str, *under_marks: Group) -> Page:
    """Draw a sheet or the overview. Each of its marks links to the sheet that it names."""
    problem, scene = _problem_of(job.layout), prepare(job)
    scene = replace(scene, page_layers=(*scene.page_layers, *under_marks, draw_marks(problem.marks, problem.settings)))
    return Page(scene, bookmark, [Link(mark.box, mark.sheet) for mark in problem.marks])


def _thin_overview(scene: Scene, italic: str) -> Scene:
    """Drop the legend of unlabeled dots, which all are, and the turned names of streets. Waters are in `italic`."""

    def drop_streets(names: Group) -> Group:
        kept = (each for each in names.items if not (isinstance(each, Text) and each.angle and each.font != italic))
        return replace(names, items=tuple(kept))

    under = tuple(drop_streets(layer) if layer.name == "ground names" else layer for layer in scene.map_layers)
    over = tuple(layer for layer in scene.page_layers if layer.name != "dot legend")
    return replace(scene, map_layers=under, page_layers=over)


def _problem_of(layout: Result) -> SheetProblem:
    assert isinstance(layout.problem, SheetProblem), "Every page of a series is posed by pose_page."
    return layout.problem


def _name_chief_places(layout: Result) -> str:
    chief = sorted(layout.labels, key=lambda label: -label.weight)[:_NAMES_IN_BOOKMARK]
    return ", ".join(" ".join(label.text.split()) for label in chief)
