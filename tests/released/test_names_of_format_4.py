"""What the release with project format 4 documented, beyond the third. These lists only grow."""

import json
import shlex
import tomllib
from inspect import signature
from xml.etree import ElementTree as ET

import pytest

import labeling
from labeling.cli.parser import build_parser
from tests.released.record import project_of
from tests.released.test_names import lacking

READING_FLAGS = "--locate town+country --gazetteer nominatim"
FLAGS = (
    f"{READING_FLAGS} --placement auto --overview --no-overview --emphasize a --note 1 2 N --callout 1 2 C "
    "--language de --words other=Misc --bold-font b.ttf --italic-font i.ttf --bleed 3mm --logo l.png --accent red "
    "--paper-color black --palette red,teal --overlay-names --ground land=white --focus none --relief --no-relief "
    "--style dark"
)
OPTIONS = (
    "overview emphasize emphasize_categories note callout style language words bold_font italic_font bleed logo accent "
    "paper_color palette overlay_names ground focus relief"
)


@pytest.mark.parametrize("command", ["app s", "label s --output a", "compare s", "inspect s"])
def test_the_flags(command):
    flags = READING_FLAGS if command == "inspect s" else FLAGS
    assert build_parser().parse_args(shlex.split(f"{command} {flags}")).gazetteer == "nominatim"


def test_the_python_names():
    assert not lacking(OPTIONS, signature(labeling.label).parameters)
    assert not lacking("locate gazetteer", signature(labeling.read_places).parameters)
    assert not lacking("inset detail detail_lines", dir(labeling.Label))


def test_the_keys_of_the_layout_and_the_project(tmp_path):
    layout = labeling.open_project(project_of("4-notes"))
    for name in ("map.json", "work.blproj"):
        layout.save(tmp_path / name)
    stored, project = (json.loads((tmp_path / name).read_bytes()) for name in ("map.json", "work.blproj"))
    assert not lacking("text lon lat lines box path", stored["annotations"][0])
    assert any(label.get("emphasized") for label in stored["labels"])
    assert not lacking("checksums dragged_elsewhere frame verdict digests", project)
    assert not lacking("status bound steadied findings blind_range", project["verdict"])


def test_the_layers_of_an_svg_and_the_house_style(tmp_path):
    layout = labeling.open_project(project_of("4-located"))
    for name in ("map.svg", "house.toml"):
        layout.save(tmp_path / name)
    svg = ET.parse(tmp_path / "map.svg").getroot()
    assert not lacking(
        "focus relief overview", {each.get("{http://www.inkscape.org/namespaces/inkscape}label") for each in svg}
    )
    assert not lacking("land water", tomllib.loads((tmp_path / "house.toml").read_text(encoding="utf-8"))["ground"])
