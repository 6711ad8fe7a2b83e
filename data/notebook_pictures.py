"""The pictures of docs/notebooks.md, drawn by its own examples."""

import doctest
from contextlib import chdir
from pathlib import Path

from PIL import Image, ImageDraw

_DOCS = Path(__file__).parents[1] / "docs"
_ROOMS = ((10, 10, 190, 160), (10, 160, 190, 310), (190, 10, 450, 310), (450, 10, 590, 170), (450, 170, 590, 310))
_DOORS = ((70, 158, 110, 166), (186, 215, 194, 265), (446, 70, 454, 110), (446, 220, 454, 260), (8, 225, 16, 275))


def _draw_plan() -> Image.Image:
    plan = Image.new("RGB", (600, 320), "white")
    pen = ImageDraw.Draw(plan)
    for left, top, right, bottom in _ROOMS:
        pen.rectangle((left, top, right + 3, bottom + 3), fill="#f3eee2", outline="#8a8578", width=4)
    for door in _DOORS:
        pen.rectangle(door, fill="#f3eee2")
    return plan


def draw() -> None:
    with chdir(_DOCS):
        _draw_plan().save("plan.png", optimize=True)
        print(doctest.testfile("notebooks.md", module_relative=False, encoding="utf-8"))
