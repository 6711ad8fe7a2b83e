import json
import os
import socket
import subprocess
import sys

import pytest
from fontTools.ttLib import TTFont
from PIL import Image

from labeling.cli import main
from labeling.model.option_list import OPTIONS
from solvers import METHODS
from tests.builders import in_a_ring, scattered, write_csv


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Run a command in an empty folder; gives its status, output and messages."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def town(tmp_path):
    return write_csv(tmp_path / "town.csv", scattered({"cafe": 30, "bar": 20, "museum": 1}))


def test_label_writes_every_output(run, town, tmp_path):
    status, output, _ = run("label", town, "--mix", "cafe=3,bar=2", "--size", "900x600", "-o", "a.json", "-o", "a.svg")
    layout = json.loads((tmp_path / "a.json").read_text())
    assert (status, output) == (
        0,
        "5 of 51 places are labeled.\n"
        "This map keeps 100% of the importance of the best map with 5 labels that ignores the categories.\n"
        "The method fair proved that no map meets this request better.\n"
        "By category: cafe 3, bar 2.\n",
    )
    assert (layout["counts"], layout["page"]) == ({"cafe": 3, "bar": 2}, {"width": 900, "height": 600})
    assert layout["labels"][0]["name"] in (tmp_path / "a.svg").read_text()


def test_pin_and_exclude_take_the_ids_that_inspect_prints(run, town, tmp_path):
    cafes = [place for place in json.loads(run("inspect", town, "--json")[1])["places"] if place["category"] == "cafe"]
    lightest, *_, second, heaviest = sorted(cafes, key=lambda place: place["weight"])
    run("label", town, "--mix", "cafe=2", "--pin", lightest["id"], "--exclude", heaviest["id"], "-o", "a.json")
    labels = json.loads((tmp_path / "a.json").read_text())["labels"]
    assert {label["id"] for label in labels} == {lightest["id"], second["id"]}


def test_an_impossible_balance_exits_1_and_writes_nothing(run, town, tmp_path):
    status, output, messages = run("label", town, "--method", "balanced", "-f", 2, "-o", "a.json")
    assert (status, output) == (1, "")
    assert "Only 1 museum is in view" in messages
    assert "--method fair" in messages
    assert not (tmp_path / "a.json").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.csv", "-o", "a.json"], "missing.csv"),
        (["sample:small", "-o", "a.doc"], "names no format"),
        (["sample:small", "-o", "nowhere/a.svg"], "does not exist"),
        (["sample:small", "-o", "a.json", "--mix", "cafe"], "NAME=VALUE"),
        (["sample:small", "-o", "a.json", "--size", "big"], "not a page size"),
        (["sample:small", "-o", "a.json", "--method", "magic"], "Choose from fair"),
        (["sample:small", "-o", "a.json", "--data", "x.csv"], "not a project"),
        (
            [
                "sample:helsinki",
                "-o",
                "a.json",
                "--method",
                "dp",
                "-f",
                30,
                "--categories",
                "shop,restaurant,cafe,bar,monument,hotel",
            ],
            "limit",
        ),
    ],
)
def test_bad_input_exits_2(run, tmp_path, arguments, message):
    status, output, messages = run("label", *arguments)
    assert (status, output) == (2, "")
    assert message in messages
    assert not list(tmp_path.iterdir())


def test_an_output_never_overwrites_its_input(run, town, tmp_path):
    before = town.read_bytes()
    (tmp_path / "link.csv").symlink_to(town)
    run("label", town, "-o", "work.blproj")
    for source, output in [(town, "./town.csv"), (town, "link.csv"), ("work.blproj", town), ("work.blproj",) * 2]:
        status, _, messages = run("label", source, "-o", output)
        assert status == 2
        assert "is the input" in messages
    assert town.read_bytes() == before


def test_flags_change_a_project_and_keep_its_pins(run, town, tmp_path):
    pin = json.loads(run("inspect", town, "--json")[1])["places"][0]["id"]
    run("label", town, "-f", 1, "--pin", pin, "-o", "work.blproj")
    town.rename(tmp_path / "moved.csv")
    assert "--data" in run("label", "work.blproj", "-o", "a.json")[2]
    assert run("label", "work.blproj", "--data", "moved.csv", "-f", 2, "-o", "a.json")[0] == 0
    layout = json.loads((tmp_path / "a.json").read_text())
    assert layout["counts"] == {"cafe": 2, "bar": 2, "museum": 1}
    assert pin in {label["id"] for label in layout["labels"]}


def test_names_cannot_steer_the_terminal(run, tmp_path):
    source = write_csv(tmp_path / "in.csv", in_a_ring(["A", "B"], ["x\x1b[2J", "y"]))
    assert "\x1b" not in "".join(run("label", source, "-f", 2, "-o", "a.json")[1:])


def test_compare_lists_every_method(run):
    rows = json.loads(run("compare", "sample:small", "--json")[1])
    assert [row["method"] for row in rows] == list(METHODS)
    assert all(sum(row["counts"].values()) == row["labels"] > 0 for row in rows)
    assert [row["evenness"] == 1 for row in rows] == [len(set(row["counts"].values())) == 1 for row in rows]
    assert [line.split()[0] for line in run("compare", "sample:small")[1].splitlines()[1:]] == list(METHODS)


def test_solve_reads_intervals(run, tmp_path):
    (tmp_path / "in.csv").write_text("\ufeffStart;End;Color;Weight\n0;3;a;1\n2;5;a;9\n\n4;6;b;1\n")
    result = json.loads(run("solve", "in.csv", "--method", "balanced", "-f", 1, "--json")[1])
    assert (result["status"], result["chosen"], result["counts"]) == ("optimal", [0, 2], {"a": 1, "b": 1})
    status, output, _ = run("solve", "in.csv", "--method", "dp", "-f", 2)
    assert (status, output.splitlines()[1]) == (1, "status  infeasible")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no column 'start'"),
        ("start,end,color\n1,nan,a\n", "Line 2 of in.csv has 'nan'"),
        ("start,end,color\n1,2,a\n5,2,a\n", "Line 3 of in.csv has an interval that ends before"),
        ("start,end,color\n1,2\n", "has 2 values"),
    ],
)
def test_solve_names_the_bad_line(run, tmp_path, content, message):
    (tmp_path / "in.csv").write_text(content)
    status, _, messages = run("solve", "in.csv")
    assert status == 2
    assert message in messages


def test_fonts_writes_three_styles_of_one_family(run, tmp_path):
    status, printed, _ = run("fonts", "new/fonts")
    names = [TTFont(path, lazy=True)["name"].getDebugName(4) for path in printed.splitlines()]
    assert (status, names) == (0, ["FiraGO Regular", "FiraGO Bold", "FiraGO Italic"])

    (tmp_path / "taken").write_text("a file")
    status, _, message = run("fonts", "taken")
    assert (status, (tmp_path / "taken").read_text()) == (2, "a file")
    assert "The folder taken could not be made" in message


def test_app_refuses_a_port_in_use(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, messages = run("app", "sample:small", "--no-browser", "--port", taken.getsockname()[1])
    assert status == 2
    assert "in use" in messages


def test_the_app_and_the_library_start_without_readers_and_writers():
    code = "import sys, labeling.api, labeling.cli.app; print(*{'fontTools', 'charset_normalizer'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == []


def test_help_names_the_methods_without_importing_numpy():
    assert OPTIONS["method"].choices == tuple(METHODS)
    code = "import sys, labeling.cli; labeling.cli.build_parser(); sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_picture_of_a_town_without_streets_gets_one_line_on_how_to_add_them(run, town):
    def hints(*arguments):
        return [line for line in run("label", *arguments)[2].splitlines() if "--basemap streets" in line]

    assert len(hints(town, "-o", "a.svg", "-o", "a.pdf")) == 1
    assert not hints(town, "-o", "a.json")
    assert not hints(town, "--basemap", "none", "-o", "a.svg")
    assert not hints("sample:helsinki", "-o", "a.svg")


def test_the_flags_of_a_leaflet_are_kept_in_the_project(run, town, tmp_path):
    (tmp_path / "walk.geojson").write_text('{"type": "LineString", "coordinates": [[10, 50], [10.02, 50.01]]}')
    flags = "--inset 10 50 10.004 50.003 --scale 1:10,000 --symbols icons,BAR=star --detail weight --key-order file "
    flags += "--overlay walk.geojson --north-arrow --units miles --font-size 7.5pt --placement key --labels 9"
    assert run("label", town, *flags.split(), "--pin", "Museum 0", "-o", "a.blproj", "-o", "a.json")[0] == 0
    stored = json.loads((tmp_path / "a.blproj").read_text())["settings"]
    expected = {
        "scale": 10_000,
        "symbols": {"*": "icons", "bar": "star"},
        "detail": "weight",
        "key_order": "file",
        "overlay": [{"file": "walk.geojson", "color": ""}],
        "north_arrow": True,
        "units": "miles",
        "font_size": 10,
    }
    assert {name: stored[name] for name in expected} == expected
    run("label", "a.blproj", "--overlay-color", "teal", "-o", "b.json", "-o", "b.blproj")
    first, again = (json.loads((tmp_path / name).read_text()) for name in ("a.json", "b.json"))
    assert (len(first["insets"]), again["insets"], again["labels"]) == (1, first["insets"], first["labels"])
    assert json.loads((tmp_path / "b.blproj").read_text())["settings"]["overlay"] == [
        {"file": "walk.geojson", "color": "#008080"}
    ]


def test_composing_is_offered_in_one_line_and_keeps_what_is_stated(run, tmp_path):
    tall = write_csv(tmp_path / "tall.csv", [(*row[:2], 10 + row[2] / 9, *row[3:]) for row in scattered({"a": 60})])

    def page(*flags):
        messages = run("label", tall, *flags, "-o", "a.json")[2]
        return messages.count("--compose"), tuple(json.loads((tmp_path / "a.json").read_text())["page"].values())

    assert page() == (1, (1000, 700))
    offers, (width, height) = page("--compose")
    assert (offers, width < height) == (0, True)
    assert page("--compose", "--size", "A5-landscape") == (0, (793.7, 559.37))


def test_plain_positions_on_a_picture_go_through_a_project(run, tmp_path):
    Image.new("RGB", (800, 400), "beige").save(tmp_path / "plan.png")
    (tmp_path / "rooms.csv").write_text("name,x,y\nHall,100,50\nLab,700,350\n")
    assert run("label", "rooms.csv", "-o", "a.json")[2].split("--crs")[1].startswith(" plain")
    assert (
        run("label", "rooms.csv", "--crs", "plain", "--basemap", "plan.png", "-o", "a.blproj", "-o", "a.json")[0] == 0
    )
    assert run("label", "a.blproj", "-o", "b.json", "-o", "b.svg")[0] == 0
    assert "is the input" in run("label", "a.blproj", "-o", "plan.png")[2]
    first, again = (json.loads((tmp_path / name).read_text())["labels"] for name in ("a.json", "b.json"))
    heights = {label["name"]: label["point"][1] for label in again}
    assert (again, heights["Hall"] < heights["Lab"]) == (first, True)
    assert "data:image/" in (tmp_path / "b.svg").read_text()


def test_files_are_written_although_nobody_reads_the_messages(town, tmp_path, monkeypatch):
    reading, writing = os.pipe()
    os.close(reading)  # As head does once it has its line.
    with open(writing, "w", buffering=1) as messages, open(os.dup(writing), "w") as results:  # noqa: PTH123
        monkeypatch.setattr(sys, "stderr", messages)
        monkeypatch.setattr(sys, "stdout", results)
        assert main(["label", str(town), "-o", str(tmp_path / "map.svg")]) == 0
    assert "cafe" in (tmp_path / "map.svg").read_text(encoding="utf-8")


def test_running_out_of_memory_is_an_error_with_a_remedy(run, town, monkeypatch):
    def exhaust(*_, **__):
        raise MemoryError

    monkeypatch.setattr("labeling.cli.label.save", exhaust)
    status, _, messages = run("label", town, "-o", "map.png")
    assert (status, "not enough memory" in messages, "--dpi" in messages) == (2, True, True)
