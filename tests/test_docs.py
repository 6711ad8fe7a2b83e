"""The manual's examples run, and its links lead somewhere."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

from data.build_option_reference import PAGE, build_reference
from data.build_pictures import PAGES, run_commands
from labeling.cli import main
from labeling.cli.parser import build_parser

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize("page", ["python-api.md", "notebooks.md"])
def test_the_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    shutil.copy(ROOT / "docs/plan.png", tmp_path)
    failed, attempted = doctest.testfile(str(ROOT / "docs" / page), module_relative=False, encoding="utf-8")
    assert (failed, attempted) == (0, (ROOT / "docs" / page).read_text("utf-8").count(">>> "))


def test_the_manual_names_every_flag():
    assert PAGE.read_text("utf-8") == build_reference(), "Run: python -m data.build_option_reference"
    manual = (ROOT / "docs/command-line.md").read_text("utf-8") + PAGE.read_text("utf-8")
    [commands] = build_parser()._subparsers._group_actions
    actions = [action for command in commands.choices.values() for action in command._actions if action.dest != "help"]
    named = set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", manual))
    assert [each.dest for each in actions if each.option_strings and not named & {*each.option_strings}] == []


def test_the_command_line_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = re.search(r"```sh\n(.*?)```", (ROOT / "docs/command-line.md").read_text("utf-8"), re.DOTALL)[1]
    assert [main(shlex.split(line)[1:]) for line in examples.splitlines()] == [0] * 3


@pytest.mark.parametrize("page", PAGES)
def test_the_commands_draw_the_maps_that_a_page_shows(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_commands(page, dpi=10)
    shown = re.findall(r"pictures/(?!app-)([\w-]+)\.png", (ROOT / "docs" / page).read_text("utf-8"))
    assert {file.stem for file in tmp_path.iterdir() if file.suffix in (".png", ".html")} == set(shown) != set()


def test_the_readme_lists_every_page():
    listed = re.findall(r"^\| \[.*?\]\(docs/(.*?)\)", (ROOT / "README.md").read_text("utf-8"), re.MULTILINE)
    assert sorted(listed) == sorted(page.name for page in ROOT.glob("docs/*.md"))


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name)
def test_links(page):
    for picture in re.findall(r'<img src="(.*?)"', page.read_text("utf-8")):
        assert (page.parent / picture).exists(), picture
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", file.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
