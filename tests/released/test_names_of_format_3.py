"""What the release with project format 3 documented, beyond the second. These lists only grow."""

import shlex
from inspect import signature

import pytest

import labeling
from labeling.cli.parser import build_parser
from tests.released.test_names import lacking

FLAGS = (
    "--compose --inset 1 2 3 4 --inset 5 6 7 8 --scale 1:10,000 --extent 0 0 9 9 --y-axis down --crs plain "
    "--symbols icons,a=star --detail d --number n --key-order file --overlay a.gpx --overlay-color red --units miles "
    "--north-arrow --no-north-arrow --grey-dots --no-grey-dots"
)


@pytest.mark.parametrize("command", ["app s", "label s --output a", "compare s"])
def test_the_flags(command):
    assert build_parser().parse_args(shlex.split(f"{command} {FLAGS}")).inset == [[1, 2, 3, 4], [5, 6, 7, 8]]


def test_the_python_names():
    options = "compose inset scale edits symbols detail number key_order overlay overlay_color north_arrow units extent"
    assert not lacking(
        f"{options} y_axis grey_dots positions texts palette_order", signature(labeling.label).parameters
    )
    assert not lacking("save_places to_geopandas colors figure", dir(labeling.Layout))
    assert "annotate" in labeling.__all__
