import subprocess
import sys

from labeling.placement.compiling import FAMILIES
from solvers.compiled import warm_up

PACKED_MAP = """
import labeling
from labeling.placement.contact import sweep
labeling.label(labeling.read_places("sample:greece"), placement="map", labels="all", size=(500, 400))
kernels = [each for each in vars(sweep).values() if hasattr(each, "py_func") and each.stats.cache_path]
assert kernels and all(each.stats.cache_hits and not each.stats.cache_misses for each in kernels)
"""
DEFAULT_MAPS = """
import sys, labeling
places = labeling.read_places("sample:helsinki")
for placement in ("margin", "map", "key"):
    assert len(labeling.label(places, placement=placement).labels) > 20
assert "numba" not in sys.modules
"""


def test_the_families_hold_all_that_a_packed_map_needs():
    for family in FAMILIES:
        warm_up(family)
    subprocess.run([sys.executable, "-c", PACKED_MAP], check=True)


def test_a_first_map_with_the_defaults_needs_no_compiler():
    subprocess.run([sys.executable, "-c", DEFAULT_MAPS], check=True)
