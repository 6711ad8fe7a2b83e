"""What holds for every format."""

import math
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pyogrio
import pytest

import labeling
from labeling.errors import InputError
from labeling.export import FORMATS
from tests.builders import make_places, scattered
from tests.labeling.export.samples import export, hostile


@pytest.mark.parametrize("suffix", FORMATS)
def test_the_same_layout_gives_the_same_bytes_from_any_thread(suffix):
    layout = hostile()
    with ThreadPoolExecutor(3) as pool:
        assert len(set(pool.map(lambda _: export(layout, suffix, dpi=30), range(3)))) == 1


@pytest.mark.parametrize("suffix", FORMATS)
def test_the_order_of_the_rows_leaves_no_trace(suffix):
    rows = scattered({"cafe": 9, "bar": 4})
    first, second = (export(labeling.label(make_places(each)), suffix, dpi=30) for each in (rows, rows[::-1]))
    assert first == second


def test_a_geopackage_is_the_same_whether_or_not_the_clock_ticks():
    layout = labeling.label(make_places(scattered({"cafe": 3})))
    ticking = export(layout, ".gpkg")
    pyogrio.set_gdal_config_options({"OGR_CURRENT_DATE": "2000-01-01T00:00:00.000Z"})
    try:
        assert export(layout, ".gpkg") == ticking
    finally:
        pyogrio.set_gdal_config_options({"OGR_CURRENT_DATE": None})


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_view_of_nothing_can_be_exported(suffix):
    layout = labeling.label(make_places(scattered({"cafe": 3})), bbox=(-40, 20, -39, 21))
    content = export(layout, suffix, dpi=30)
    assert content
    assert b"cafe 1" not in content


@pytest.mark.parametrize("dpi", [0, -1, 1e9, math.nan, "300", None])
def test_a_bad_resolution_is_refused(dpi):
    with pytest.raises(InputError, match="resolution"):
        export(hostile(), ".png", dpi=dpi)


def test_an_unknown_format_is_refused_with_the_choices():
    with pytest.raises(InputError, match=r"\.svg, \.pdf"):
        export(hostile(), ".tiff")


def test_no_format_is_imported_before_it_is_used():
    program = "import sys, labeling.export; print(*(name for name in sys.modules if 'labeling.export.' in name))"
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert result.stdout.split() == ["labeling.export.job"]
