import os
import subprocess
import sys

import labeling
from labeling.placement.compiling import FAMILIES
from solvers.compiled import warm_up
from tests.labeling.placement.test_on_map import town
from tests.solvers.speeds import at_both_speeds

PACKED_MAP = """
import sys, labeling
labeling.label(labeling.read_places("sample:greece"), placement="map", labels="all", size=(500, 400))
assert "numba" not in sys.modules
"""
DEFAULT_MAPS = """
import sys, labeling
from labeling.placement.on_map import building
asked = []
building.compile_in_background = asked.append
places = labeling.read_places("sample:helsinki")
for placement in ("margin", "map", "key"):
    assert len(labeling.label(places, placement=placement).labels) > 20
assert asked and "llvmlite" not in sys.modules
"""


def test_the_families_hold_all_that_a_packed_map_needs():
    for family in FAMILIES:
        warm_up(family)
    subprocess.run([sys.executable, "-c", PACKED_MAP], check=True)


def test_a_first_map_with_the_defaults_does_not_wait_for_the_compiler(tmp_path):
    subprocess.run(
        [sys.executable, "-c", DEFAULT_MAPS], check=True, env={**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    )


def test_a_map_is_the_same_before_and_after_compiling():
    places = town()[list(range(55, 75))]
    interpreted, loaded = at_both_speeds(lambda: labeling.label(places, placement="map", size=(700, 500)).labels)
    assert any(label.path for label in loaded)
    assert interpreted == loaded
