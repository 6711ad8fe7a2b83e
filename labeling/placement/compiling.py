"""Every family of kernels that some way of labeling can need. Most maps with the default settings need none."""

from pathlib import Path

from labeling.model.settings import Settings
from labeling.placement import contact
from labeling.placement.problem import build_candidates, pose
from labeling.reading.samples import load_sample
from solvers.compiled import GRAPHS, INTERVALS, Family

CONTACT = Family(Path(contact.__file__).parent, (f"{__name__}:find_conflicts",))
FAMILIES = (INTERVALS, GRAPHS, CONTACT)


def find_conflicts() -> None:
    """Those of a packed map, which calls the kernels in `contact`."""
    build_candidates(pose(load_sample("helsinki"), Settings(placement="map", labels="all")))
