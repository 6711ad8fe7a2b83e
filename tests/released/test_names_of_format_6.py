"""What the release with project format 6 documented, beyond the fifth. These lists only grow."""

import json
from inspect import signature

import pytest

import labeling
from labeling.cli.parser import build_parser
from tests.released.record import project_of


@pytest.mark.parametrize("command", ["app s", "label s -o a", "compare s", "series s -o a"])
@pytest.mark.parametrize(("flag", "value"), [("--journey", True), ("--no-journey", False)])
def test_the_flags(command, flag, value):
    assert build_parser().parse_args([*command.split(), flag]).journey is value


def test_the_python_names():
    assert "journey" in signature(labeling.label).parameters


def test_the_headings_of_a_key(tmp_path):
    layout = labeling.open_project(project_of("6-key"))
    layout.save(tmp_path / "map.json")
    stored = json.loads((tmp_path / "map.json").read_bytes())["labels"]
    towns = ["Westby", "Northam", "Easton"]
    assert [label.heading for label in layout.labels if label.heading] == towns
    assert [label["heading"] for label in stored if "heading" in label] == towns
