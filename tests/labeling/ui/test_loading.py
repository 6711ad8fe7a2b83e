import json
from dataclasses import replace

import pytest

from labeling import InputError, label, read_places
from labeling.projects.project import project_text
from labeling.ui.state.loading import open_data, request_uploads
from labeling.ui.state.work import Work, opening_settings, solve_map
from tests.builders import make_places, scattered, write_csv


@pytest.fixture
def work():
    places = read_places("sample:small")
    return Work(places, opening_settings(places))


def open_uploads(files, work):
    return open_data(request_uploads(files, None), work, lambda _: None)


def project_with(work, **changes):
    stored = json.loads(project_text(label(work.places)))
    stored["source"] = changes.pop("source", stored["source"])
    stored["settings"].update(changes)
    return {"work.blproj": json.dumps(stored).encode()}


def test_an_uploaded_project_reads_no_local_file(work, tmp_path):
    private = write_csv(tmp_path / "private.csv", scattered({"cafe": 3}))
    with pytest.raises(InputError, match=r"Upload private\.csv"):
        open_uploads(project_with(work, source=str(private)), work)


def test_an_uploaded_project_asks_no_server(work, monkeypatch):
    opened, messages = open_uploads(project_with(work, basemap="http://127.0.0.1/{z}/{x}/{y}.png"), work)
    assert opened.settings.basemap == "auto"
    assert "until you pick it" in messages[0]
    monkeypatch.setattr("labeling.ui.state.loading.read_places", lambda *_, **__: pytest.fail("The town was fetched."))
    with pytest.raises(InputError, match="Fetch that town"):
        open_uploads(project_with(work, source="osm:Nowhere"), work)


def test_an_updated_file_keeps_its_pins_and_other_data_can_be_left_again(work, tmp_path):
    def upload(name, rows, work):
        return open_uploads({name: write_csv(tmp_path / name, rows).read_bytes()}, work)

    rows = scattered({"cafe": 5})
    first, _ = upload("town.csv", rows, work)
    first = replace(first, settings=replace(first.settings, pin=tuple(first.places.ids[:2])))
    second, messages = upload("town.csv", rows[1:], first)
    assert second.settings.pin == first.settings.pin[1:]
    assert messages == ["The pinned place “cafe 0” is no longer in the data."]
    third, _ = upload("other.csv", rows, second)
    assert (third.settings.pin, third.earlier.settings.pin) == ((), second.settings.pin)


def test_clashing_pins_give_way_on_the_map_but_are_kept():
    places = make_places([("Alpha", "x", 10, 50), ("Beta", "x", 10, 50)])
    work = solve_map(
        Work(places, replace(opening_settings(places), pin=("Beta", "Alpha"), leaders="straight")), (700, 700)
    )
    assert work.solved.layout.ids == ("Beta",)
    assert "“Beta” and “Alpha” are pinned" in work.solved.warnings[0]
    assert work.settings.pin == ("Beta", "Alpha")
