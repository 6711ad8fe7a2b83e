"""Rebuild the manual's pictures: python -m data.build_pictures [maps] [screenshots] [notebooks]

The maps are drawn by the very commands that the tutorial and the gallery print.
"""

import re
import shlex
import sys
from contextlib import chdir
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pypdfium2
from PIL import Image

from data import notebook_pictures
from labeling import cli

DOCS = Path(__file__).parents[1] / "docs"
PICTURES = DOCS / "pictures"
PAGES = ("tutorial.md", "gallery.md")
_DPI = 120
_PHONE = (390, 640)


def run_commands(page: str, dpi: int) -> None:
    """Run a page's commands in the current folder, where its table becomes places.csv. A series also gets a PNG."""
    text = (DOCS / page).read_text("utf-8")
    if table := re.search(r"```csv\n(.*?)```", text, re.DOTALL):
        Path("places.csv").write_text(table[1], "utf-8")
    for command, rest in re.findall(r"balanced-labeling (label|inspect|series|zooms) ([^`\n]+)", text):
        resolution = ["--dpi", str(dpi)] if command == "label" else []
        if cli.main([command, *shlex.split(rest), *resolution]):
            raise RuntimeError(f"This command of {page} failed: {command} {rest}")
        if command == "series":
            _picture_book(Path(shlex.split(rest)[-1]), dpi)


def _picture_book(book: Path, dpi: int) -> None:
    """Save the first two pages and the last one side by side, as a PNG beside the PDF."""
    document = pypdfium2.PdfDocument(book.read_bytes())
    pages = [document[number].render(dpi / 72).to_pil() for number in (0, 1, len(document) - 1)]
    gap = max(dpi // 30, 1)
    picture = Image.new("RGB", (3 * pages[0].width + 4 * gap, pages[0].height + 2 * gap), "#c8cbd0")
    for at, page in enumerate(pages):
        picture.paste(page, (gap + at * (page.width + gap), gap))
    picture.save(book.with_suffix(".png"))


def _picture_web_map(web_map: Path) -> None:
    """Save a phone's screen with the page as it opens, and two zooms closer, as a PNG beside it."""
    from tests.chromium import chromium, find_chromium  # Only this needs Playwright.

    (width, height), gap = _PHONE, 4
    picture = Image.new("RGB", (2 * width + 3 * gap, height + 2 * gap), "#c8cbd0")
    with chromium(find_chromium()) as browser:
        page = browser.new_page(viewport={"width": width, "height": height})
        page.goto(web_map.as_uri())
        page.wait_for_selector("body[data-ready]")
        for at in range(2):
            picture.paste(Image.open(BytesIO(page.screenshot())), (gap + at * (width + gap), gap))
            address = page.url
            page.keyboard.type("++")
            page.wait_for_url(address.__ne__)  # The address follows once the ground is painted.
    picture.save(web_map.with_suffix(".png"))


def build_maps() -> None:
    with TemporaryDirectory() as folder, chdir(folder):
        for page in PAGES:
            run_commands(page, _DPI)
        for web_map in Path(folder).glob("*.html"):
            _picture_web_map(web_map)
        for picture in Path(folder).glob("*.png"):
            _save_with_palette(picture.name, picture.read_bytes())


def build_screenshots() -> None:
    from data.screenshots import take_screenshots  # Only this part needs Playwright.

    for name, content in take_screenshots():
        _save_with_palette(name, content)


def _save_with_palette(name: str, content: bytes) -> None:
    """Save a PNG with 256 colors, at about a third of its size.

    Pillow's own palettes dull small symbols and turn white paper grey. Here the color that the palette serves worst
    joins it next, where a common color counts for more.
    """
    pixels = np.asarray(Image.open(BytesIO(content)).convert("RGB")).astype(int)
    codes, color_of_pixel, counts = np.unique(pixels @ [1 << 16, 1 << 8, 1], return_inverse=True, return_counts=True)
    colors = np.column_stack([codes >> 16, codes >> 8 & 255, codes & 255])
    errors, nearest, palette = np.full(len(colors), 3 * 256**2), np.zeros(len(colors), np.uint8), []
    for entry in range(256):
        palette.append(colors[np.argmax(errors * counts**0.7)])
        distances = ((colors - palette[-1]) ** 2).sum(axis=1)
        nearest[distances < errors] = entry
        errors = np.minimum(errors, distances)
    picture = Image.fromarray(nearest[color_of_pixel].reshape(pixels.shape[:2]))
    picture.putpalette(np.array(palette, np.uint8).tobytes())
    picture.save(PICTURES / name, optimize=True)


_PARTS = {"maps": build_maps, "screenshots": build_screenshots, "notebooks": notebook_pictures.draw}

if __name__ == "__main__":
    for part in sys.argv[1:] or _PARTS:
        _PARTS[part]()
