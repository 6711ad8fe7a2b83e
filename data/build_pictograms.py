"""Rebuilds the pictograms: `python -m data.build_pictograms FOLDER`. labeling/model/pictograms.md has the steps."""

import json
import lzma
import sys
from pathlib import Path

from data.pictograms.outlines import outline
from data.pictograms.words import words
from labeling.model import pictograms
from labeling.model.pictograms import key_of

_SETS = {"maki": "@mapbox/maki", "temaki": "@rapideditor/temaki"}


def build(modules: Path) -> dict[str, object]:
    schema = modules / "@openstreetmap/id-tagging-schema/dist"
    known = json.loads((schema / "presets.json").read_bytes())
    outlines = {}
    presets: dict[str, str] = {}
    stated: dict[str, str] = {}
    for line in _lines("pictograms.txt"):
        name, icon, ours, further = (cell.strip() for cell in line.split("|"))
        icon_set, file = icon.split("-", 1)
        outlines[name] = outline(modules / _SETS[icon_set] / "icons" / f"{file}.svg")
        if unknown := set(ours.split()) - set(known):
            sys.exit(f"iD has no preset {unknown}.")
        presets |= dict.fromkeys(ours.split(), name)
        stated |= {key_of(word): name for word in (name, *further.split(",")) if word}
    blocked = {word for line in _lines("false_friends.txt") for word in line.split()}
    return {
        "outlines": outlines,
        **words(schema, presets, {w: n for w, n in stated.items() if w not in blocked}, blocked),
    }


def _lines(name: str) -> list[str]:
    text = (Path(__file__).with_name("pictograms") / name).read_text("utf-8")
    return [line for line in text.splitlines() if not line.startswith("#")]


if __name__ == "__main__":
    content = json.dumps(build(Path(sys.argv[1]) / "node_modules"), ensure_ascii=False, separators=(",", ":"))
    Path(pictograms.__file__).with_suffix(".json.xz").write_bytes(lzma.compress(content.encode()))
