"""The grid and the index, read back from the files."""

import csv
import io
import json
import re
from xml.etree import ElementTree as ET

import pandas as pd
import pypdfium2
import pytest

import labeling
from labeling.cli import main
from labeling.drawing.index import Entry, draw_index_pages
from labeling.model.alphabets import alphabetical_key, find_initial
from tests.released.record import FIXTURES

VILLAGE = FIXTURES / "village.csv"
INKSCAPE_LABEL = "{http://www.inkscape.org/namespaces/inkscape}label"


def saved(layout, suffix):
    layout.save(file := io.BytesIO(), format=suffix, dpi=24)
    return file.getvalue()


def texts_in(layout, name):
    [layer] = (each for each in ET.fromstring(saved(layout, "svg")) if each.get(INKSCAPE_LABEL) == name)
    return [(text.text, float(text.get("x")), float(text.get("y"))) for text in layer.iterfind(".//{*}text")]


@pytest.mark.parametrize(
    ("language", "names"),
    [
        ("", "9th|10th|Åre|Ávila|de Waag|“Eden”|Łódź|Lyon|Zoo|Москва"),
        ("de", "Ärztehaus|Aue|Öde|Ofen|Straße|Strauch"),
        ("sv", "Arboga|Zinken|Åre|Älvsjö|Örebro"),
        ("da", "Zoo|Ærø|Østerbro|Aalborg|Århus"),
        ("cs", "Cvikov|Čáslav|Hulín|Cheb|Ivančice|Rýmařov|Řevnice"),
        ("es", "Nuez|Ñandú|Oca|Penélope|Peña"),
        ("pl", "Lwówek|Łaba|Zwoleń|Źródła|Żary"),
        ("hu", "Cukor|Csaba|Kassza|Kaszt|Oszlár|Öcs"),
        ("tr", "Cuma|Çam|Isparta|İda|Oya|Ödemiş"),
        ("vi", "Ay|Ấp|Ậy|Dương|Đà Lạt"),
        ("uk", "Гусятин|Ґалаґан|Ірпінь|Їжа|Café"),
        ("zh", "北京|广州|上海|武汉"),
    ],
)
def test_the_order_is_that_of_the_language(language, names):
    names = names.split("|")
    assert sorted(names[1:] + names[:1], key=lambda name: alphabetical_key(name, language)) == names


def test_a_letter_of_its_own_gets_a_heading_of_its_own():
    assert [find_initial("Älvsjö", language) for language in ("sv", "de")] == ["Ä", "A"]
    assert [find_initial(name, "tr") for name in ("Isparta", "İda")] == ["I", "İ"]


def test_names_without_capitals_do_not_stand_under_the_letter_before():
    problem = labeling.label(VILLAGE, labels=1, basemap="none", language="en").problem
    [page] = draw_index_pages([Entry(name, name, "", "") for name in ("Zoo", "Zug", "גן", "東京")], problem)
    texts = [item.text for item in page.scene.page_layers[0].items if getattr(item, "text", "")]
    assert texts[:5] == ["Index", "Z", "Zoo", "Zug", "…"]
    assert texts.count("…") == 1


@pytest.mark.parametrize("options", [{"placement": "map"}, {"placement": "key"}, {"frame": "circle"}], ids=str)
def test_a_label_lies_nearest_to_the_letter_and_the_number_of_its_square(options):
    layout = labeling.label(VILLAGE, grid=True, labels=12, basemap="none", **options)
    stored, marks = json.loads(saved(layout, "json")), texts_in(layout, "grid letters")
    (left, top, right, bottom), grid = stored["frame"]["box"], stored["grid"]
    across, down = (right - left) / grid["columns"], (bottom - top) / grid["rows"]
    for label in stored["labels"]:
        (x, y), letter, number = label["point"], label["square"][0], label["square"][1:]
        assert {(at - left) // across for text, at, _ in marks if text == letter} == {(x - left) // across}
        assert {(at - top) // down for text, _, at in marks if text == number} == {(y - top) // down}
    rows = csv.DictReader(io.StringIO(saved(layout, "csv").decode("utf-8-sig")))
    assert [row["square"] for row in rows] == [label["square"] for label in stored["labels"]]


def test_a_short_index_stands_under_the_map_and_is_kept_in_a_project(tmp_path):
    names = ["Öland", "Zoo", "Åre", "Arboga"]
    pd.DataFrame({"name": names, "lon": [5, 5.1, 5.2, 5.3], "lat": [51, 51.2, 51.1, 51.3]}).to_csv(tmp_path / "a.csv")
    flags = ["--placement", "map", "--basemap", "none", "--index", "--language", "sv"]
    assert main(["label", str(tmp_path / "a.csv"), *flags, "-o", str(tmp_path / "a.blproj")]) == 0
    layout = labeling.open_project(tmp_path / "a.blproj")
    square_of, texts = {label.name: label.square for label in layout.labels}, texts_in(layout, "index")
    expected = [text for name in ("Arboga", "Zoo", "Åre", "Öland") for text in (name, square_of[name])]
    assert [text for text, _, _ in texts] == expected
    assert all(layout.problem.page.frame.box[3] < y < layout.problem.page.footer[1] for _, _, y in texts)
    assert len(pypdfium2.PdfDocument(saved(layout, "pdf"))) == 1

    assert main(["label", str(tmp_path / "a.blproj"), "--no-index", "-o", str(tmp_path / "a.json")]) == 0
    assert "square" not in json.loads((tmp_path / "a.json").read_bytes())["labels"][0]


def test_a_long_index_leaves_the_map_its_size_and_loses_no_entry():
    options = {"placement": "map", "size": "A6", "labels": "all", "font_size": 8, "basemap": "none"}
    layout, plain = (labeling.label(FIXTURES / "many-kinds.csv", **options, **{on: True}) for on in ("index", "grid"))
    assert layout.problem.page.frame == plain.problem.page.frame
    first, *others = pypdfium2.PdfDocument(saved(layout, "pdf"))
    assert {page.get_size() for page in others} == {first.get_size()}
    in_pdf = " ".join(page.get_textpage().get_text_range() for page in others)
    below = texts_in(layout, "index")
    for text in (in_pdf, " ".join(text for text, _, _ in below)):
        assert all(re.search(rf"{label.name}\s+{label.square}\b", text) for label in layout.labels)
    height = float(ET.fromstring(saved(layout, "svg")).get("viewBox").split()[3])
    assert all(layout.problem.page.height < y < height for _, _, y in below)
