import pytest

from tests.browser.app import Tab, serving


@pytest.fixture(scope="session")
def app_url(browser):
    with serving() as url:
        yield f"{url}/?afresh"  # A new tab would otherwise take up the work of the last test.


@pytest.fixture
def open_tab(browser, app_url):
    """Opens tabs in one browser profile. Each must end with no error, and have asked only this machine."""
    context, tabs = browser.new_context(), []

    def open_tab(width=1440, height=900, url=app_url):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": height})
        tabs.append(Tab(page, url))
        return tabs[-1]

    yield open_tab
    crashes = [text for tab in tabs for text in tab.page.get_by_test_id("stException").all_inner_texts()]
    context.close()
    assert crashes + [error for tab in tabs for error in tab.errors] == []
    local = ("http://127.0.0.1:", "blob:", "data:")
    assert [url for tab in tabs for url in tab.requests if not url.startswith(local)] == []


@pytest.fixture
def tab(open_tab):
    return open_tab()
