import pytest

from tests.browser.app import WINDOW, Tab, new_profile, serving


@pytest.fixture(scope="session")
def app_url(browser):
    with serving() as url:
        yield f"{url}/?afresh"  # A new tab would otherwise take up the work of the last test.


def assert_no_faults(tabs):
    """Each tab must end with no error, and have asked only this machine."""
    crashes = [text for tab in tabs for text in tab.page.get_by_test_id("stException").all_inner_texts()]
    assert crashes + [error for tab in tabs for error in tab.errors] == []
    local = ("http://127.0.0.1:", "blob:", "data:")
    assert [url for tab in tabs for url in tab.requests if not url.startswith(local)] == []


@pytest.fixture
def open_tab(browser, app_url):
    """Opens tabs in one browser profile."""
    context, tabs = new_profile(browser), []

    def open_tab(width=1440, height=900, url=app_url):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": height})
        tabs.append(Tab(page, url))
        return tabs[-1]

    with context:
        yield open_tab
        assert_no_faults(tabs)


@pytest.fixture(scope="session")
def kept_tabs(browser):
    with new_profile(browser) as context:
        yield context, []


@pytest.fixture
def tab(kept_tabs, app_url, request):
    """A tab on the opening map. Loading a page takes seconds, so the tests share one until one of them fails."""
    context, kept = kept_tabs
    failures = request.session.testsfailed
    if kept:
        tab = kept.pop()
        tab.back_to_opening(WINDOW)
    else:
        tab = Tab(context.new_page(), app_url)
    yield tab
    assert_no_faults([tab])
    if request.session.testsfailed == failures:
        kept.append(tab)
    else:
        tab.page.close()
