"""Work across closed tabs, killed servers and several visitors. Each test has its own server and state folder."""

import sys
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.app import Tab, free_port, new_profile, running, serving
from tests.builders import scattered, write_csv


def pinned(tab):
    return [label["name"] for label in tab.data()["labels"] if label["pinned"]]


def test_work_and_uploads_survive_a_closed_tab_and_a_killed_server(browser, tmp_path):
    town, folder, port = (
        write_csv(tmp_path / "town.csv", scattered({"cafe": 20, "bar": 9})),
        tmp_path / "state",
        free_port(),
    )
    with new_profile(browser) as context:
        with serving("sample:small", state=folder, port=port) as url:
            first = Tab(context.new_page(), url)
            first.go_to("Data")
            with first.redrawn():
                first.upload(town)
            town.unlink()
            first.drag_label("bar 1", 0, 12)
            labels = first.data()["labels"]
            second = Tab(context.new_page(), url)
            other = second.data()["labels"][0]["name"]
            second.drag_label(other, 0, 12)
            first.page.close()
            second.drag(5, 5)
            again = Tab(context.new_page(), url)
            assert again.data()["labels"] == labels
            again.page.close()

        late = next(label["name"] for label in second.data()["labels"] if label["name"] != other)
        second.handle(late).press("ArrowDown")
        expect(second.warnings).to_contain_text("Your last change is not saved yet")
        with serving("sample:small", state=folder, port=port):
            second.settle()  # The tab that stayed open goes on by itself, and sends that change.
            second.go_to("Places")
            second.drag(5, 5)
            assert set(pinned(second)) == {other, late}
            again = Tab(context.new_page(), url)
            assert again.data()["labels"] == labels

            again.page.locator(".bl-offers").get_by_role("button", name="Start afresh").click()
            again.press("Delete and start afresh")
            assert "bar 1" not in again.names()
            assert (len(list(folder.glob("tabs/*"))), list(folder.glob("files/*"))) == (1, [])


def test_beyond_loopback_a_visitor_gets_only_their_own_work_and_a_damaged_save_is_set_aside(browser, tmp_path):
    # Behind a proxy the app treats its visitors as it does on an open address, which a test must not listen on.
    port, options = free_port(), {"extra_http_headers": {"X-Forwarded-For": "127.0.0.1"}}
    command = [sys.executable, "-m", "streamlit", "run", "app.py", "--server.headless=true", f"--server.port={port}"]
    server = running(command, port, cwd=Path(__file__).parents[2], state=tmp_path)
    with server as url, new_profile(browser, **options) as ours, new_profile(browser, **options) as theirs:
        tab = Tab(ours.new_page(), url)
        tab.drag_label("Kiasma", 0, -30)
        tab.page.close()
        stranger = Tab(theirs.new_page(), url)
        assert pinned(stranger) == []
        stranger.page.close()
        tab = Tab(ours.new_page(), url)
        assert pinned(tab) == ["Kiasma"]
        tab.page.close()

        (save,) = tmp_path.glob("tabs/*.json")
        save.write_bytes(save.read_bytes()[:500])
        tab = Tab(ours.new_page(), url)
        expect(tab.warnings).to_contain_text("Your saved work could not be opened")
        assert (pinned(tab), len(tab.names())) == ([], 40)
        assert save.with_suffix(".damaged").stat().st_size == 500
