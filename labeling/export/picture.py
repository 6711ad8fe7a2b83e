"""The scene that every picture format draws, with nothing left to fetch."""

import numpy as np

from labeling.drawing.compose import compose
from labeling.drawing.scene import Scene, Shape, Text, Tile, leaves
from labeling.export.job import Job
from labeling.export.typesetting.fonts import missing_characters, name_of
from labeling.model.view import Floats

_MOST_NAMED = 12


def prepare(job: Job) -> Scene:
    """The layout's scene, its tiles joined into one that has a data URL. Warns of whatever will be missing."""
    scene = compose(job.layout)
    if any(isinstance(item, Tile) for item in leaves(*scene.map_layers)):
        from labeling.export.mosaic import with_mosaic  # Most maps need neither an HTTP client nor an image library.

        scene = with_mosaic(scene, job.warn)
    if missing := missing_characters(lines_of(scene)):
        named = ", ".join(map(name_of, missing[:_MOST_NAMED]))
        more = f" and {len(missing) - _MOST_NAMED} more" if len(missing) > _MOST_NAMED else ""
        job.warn(f"No installed font can draw {named}{more}; install one that can, such as a Noto font.")
    return scene


def lines_of(scene: Scene) -> list[str]:
    return [item.text for item in leaves(*scene.page_layers) if isinstance(item, Text)]


def parts(shape: Shape) -> list[Floats]:
    """The shape's separate lines or rings."""
    pieces = np.split(shape.points, np.flatnonzero(np.isnan(shape.points[:, 0])))
    return [part for part in (pieces[0], *(piece[1:] for piece in pieces[1:])) if len(part)]
