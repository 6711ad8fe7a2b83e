import io
import json

import pytest

from labeling import label, open_project
from labeling.text.tidy_names import Habits, tidy_name

LOUD = Habits(in_capitals=True)


@pytest.mark.parametrize(
    ("name", "habits", "tidy"),
    [
        ("RIVER NIGER - BENUE CONFLUENCE", Habits(), "River Niger – Benue Confluence"),
        ("NASA", Habits(), "NASA"),
        ("LAGOS", LOUD, "Lagos"),
        ("ASO ROCK, USA (ABC)", LOUD, "Aso Rock, USA (ABC)"),
        ("MUSÉE D'ORSAY ET DE LA VILLE", LOUD, "Musée D’Orsay et de la Ville"),
        ("KING'S HEAD, THE BAY (NHS) B52", LOUD, "King’s Head, The Bay (NHS) B52"),
        ("ŠKOLA LOUIS XVIII", LOUD, "Škola Louis XVIII"),
        ("KADIKÖY İSKELESİ", LOUD._replace(is_turkish=True), "Kadıköy İskelesi"),
        ("ΑΡΧΑΙΑ ΟΛΥΜΠΙΑ", LOUD, "ΑΡΧΑΙΑ ΟΛΥΜΠΙΑ"),
        ('Кафе "Уют"', Habits(), "Кафе «Уют»"),
        ("tower of london", Habits(in_small_letters=True), "Tower of London"),
        ("Kunst- und Musikhaus", Habits(), "Kunst- und Musikhaus"),
        ("🍕 Gino ❤️", Habits(), "Gino"),
        ("🍕", Habits(), "🍕"),
        ("<b>Mill</b><br><br><small>(ruin)</small>", Habits(in_html=True), "Mill\n(ruin)"),
        ("<b>Mill</b>", Habits(), "<b>Mill</b>"),
        ("Casa De La Cultura Y Teatro", Habits(raises_particles=True), "Casa de la Cultura y Teatro"),
        ("Lego® House\nBillund", Habits(), "Lego® House\nBillund"),
        ("Sintra, Portugal", Habits(ending=", Portugal"), "Sintra"),
        ("金閣寺(京都)", Habits(), "金閣寺(京都)"),
    ],
)
def test_a_name_is_set_as_an_editor_would(name, habits, tidy):
    assert tidy_name(name, habits) == tidy


@pytest.fixture
def source(tmp_path):
    names = ["OLD MILL, KENT", "CASTLE, KENT", "HARBOUR OFFICE, KENT", "LIGHTHOUSE, KENT"]
    rows = [f'{n},"{name}",{1 + n / 50},{51.1 + n % 2 / 50}' for n, name in enumerate(names)]
    (path := tmp_path / "kent.csv").write_text("\n".join(["id,name,lon,lat", *rows]))
    return path


def texts_of(layout):
    return sorted(each.text for each in layout.labels)


def test_only_an_automatic_page_tidies_unasked(source):
    assert texts_of(label(source, placement="auto")) == ["Castle", "Harbour Office", "Lighthouse", "Old Mill"]
    assert texts_of(label(source, placement="auto", tidy_names=False))[0] == "CASTLE, KENT"
    assert texts_of(label(source))[0] == "CASTLE, KENT"


def test_what_the_user_typed_and_the_data_stay_as_they_are(source, tmp_path):
    layout = label(source, placement="auto", texts={"0": "THE OLD MILL"}, edits={"1": {"name": "DOVER CASTLE"}})
    assert texts_of(layout) == ["DOVER CASTLE", "Harbour Office", "Lighthouse", "THE OLD MILL"]
    layout.save(file := io.StringIO(), format="json")
    assert "LIGHTHOUSE, KENT" in [each["name"] for each in json.loads(file.getvalue())["labels"]]
    layout.save(tmp_path / "kent.blproj")
    assert open_project(tmp_path / "kent.blproj").labels == layout.labels
