import gc
import os

import pytest
from hypothesis import settings

from labeling.reading import read_places
from tests.chromium import SHORT_LIVED, chromium, find_chromium

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_collectstart():
    gc.disable()  # Importing the tests leaves next to no garbage.


def pytest_collection_finish():
    gc.freeze()  # Else every full collection walks through all modules and tests.
    gc.set_threshold(50_000)  # Tests make few cycles, and the usual threshold looks for them far too often.
    gc.enable()


@pytest.fixture(scope="session")
def helsinki():
    return read_places("sample:helsinki")


@pytest.fixture(scope="session")
def browser():
    path = find_chromium()
    if path is None:
        missing = "Chromium was not found. Put it on PATH, or set CHROMIUM to its executable."
        if os.environ.get("CI"):
            pytest.fail(missing)
        pytest.skip(missing)
    with chromium(path, SHORT_LIVED) as started:
        yield started
