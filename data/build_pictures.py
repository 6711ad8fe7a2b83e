"""The README's maps: python -m data.build_pictures"""

from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

import labeling

_DOCS = Path(__file__).parents[1] / "docs"
_SIGHTS = ["Museum", "Place of worship", "Theatre", "Monument", "Park", "Square", "Hotel", "Library"]
_PLACEMENTS = {"margin": "In the margin", "map": "On the map", "key": "In a key"}


def _picture(layout: labeling.Layout, dpi: float) -> Image.Image:
    with TemporaryDirectory() as folder:
        layout.save(path := Path(folder, "map.png"), dpi=dpi)
        with Image.open(path) as picture:
            return picture.convert("RGB")


def main() -> None:
    places = labeling.read_places("sample:helsinki")
    best = labeling.label(
        places, categories=_SIGHTS, title="Central Helsinki", symbols="icons", compose=True, labels=40
    )
    _picture(best, 168).save(_DOCS / "map.png", optimize=True)
    greece = labeling.label(labeling.read_places("sample:greece"), compose=True)
    _picture(greece, 128).save(_DOCS / "insets.png", optimize=True)
    three = [
        _picture(
            labeling.label(places, categories=_SIGHTS[:4], labels=16, placement=name, title=title, size=(600, 520)), 128
        )
        for name, title in _PLACEMENTS.items()
    ]
    row = Image.new("RGB", (sum(each.width + 24 for each in three) - 24, three[0].height), "white")
    for number, each in enumerate(three):
        row.paste(each, (number * (each.width + 24), 0))
    row.save(_DOCS / "placements.png", optimize=True)


if __name__ == "__main__":
    main()
