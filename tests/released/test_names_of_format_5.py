"""What the release with project format 5 documented, beyond the fourth. These lists only grow."""

from inspect import signature

import pytest

import labeling
from labeling.cli.parser import build_parser
from tests.released.test_names import lacking

FLAGS = "--tidy-names --no-tidy-names --grid --index"


@pytest.mark.parametrize(
    "command", [f"label s -o a {FLAGS}", f"series s -o a --sheets f {FLAGS}", "zooms s -o a --zoom 12 17"]
)
def test_the_flags(command):
    assert build_parser().parse_args(command.split()).source == "s"


def test_the_python_names():
    assert not lacking("series zoom_levels Series ZoomLevels", labeling.__all__)
    assert not lacking("tidy_names grid index", signature(labeling.label).parameters)
    assert not lacking("places sheets", signature(labeling.series).parameters)
    assert not lacking("places zoom", signature(labeling.zoom_levels).parameters)
