"""The scene that every picture format draws, with nothing left to fetch."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from labeling.drawing.ground.background import background
from labeling.drawing.index import append_long_index
from labeling.drawing.scene import Group, Item, Markers, Scene, Shape, Text, Tile
from labeling.drawing.whole_page import OVERSCAN, inset_backgrounds, scene_of, window_of
from labeling.export.bleed import add_bleed
from labeling.export.job import Job
from labeling.export.typesetting.fonts import choose_cjk_font, missing_characters, name_of, postscript_name

_MOST_NAMED = 12


def scene_for(job: Job, *, embed: bool = False, bleed: float = 0, paged: bool = False) -> Scene:
    """Return the layout's scene, and warn if its ground could not be had.

    A long index stands below the map, unless the format is `paged` and gives it pages of its own.
    """
    layout, problem = job.layout, job.layout.problem
    under = background(problem, window_of(layout, OVERSCAN + bleed), embed=embed)
    scene = scene_of(
        layout, overscan=OVERSCAN + bleed, under=under, under_insets=inset_backgrounds(problem, embed=embed)
    )
    if scene.warning:
        job.warn(scene.warning)
    return add_bleed(scene if paged else append_long_index(scene, layout), bleed)


def prepare(job: Job, *, for_screen: bool = False, paged: bool = False) -> Scene:
    """The layout's scene, with its raster tiles as data URLs. Warns of whatever will be missing."""
    bleed = 0 if for_screen else job.layout.problem.settings.bleed
    return choose_fonts(scene_for(job, embed=True, bleed=bleed, paged=paged), job)


def choose_fonts(scene: Scene, job: Job) -> Scene:
    """Return the scene with one installed font for what our own lack, and warn of characters that none has."""
    if missing := missing_characters(scene.texts):
        named = ", ".join(map(name_of, missing[:_MOST_NAMED]))
        more = f" and {len(missing) - _MOST_NAMED} more" if len(missing) > _MOST_NAMED else ""
        job.warn(f"No installed font can draw {named}{more}; install one that can, such as a Noto font.")
    font = choose_cjk_font(scene.texts, job.layout.problem.settings.language)
    return scene.set_fallback(postscript_name(font)) if font else scene


def passages(items: Iterable[Item]) -> Iterator[Shape | Markers | Tile | Group | list[Text]]:
    """The items, with the lines of each label together, so that one line's halo need not cover the line before."""
    for _, run in groupby(items, lambda item: item.id if isinstance(item, Text) and item.id else object()):
        first, *others = run
        yield [first, *(text for text in others if isinstance(text, Text))] if isinstance(first, Text) else first
