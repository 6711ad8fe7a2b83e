"""The numbers that steer the exact engine. They change how long a proof takes, and never whether it is true."""

from dataclasses import dataclass


@dataclass(frozen=True)
class EngineTuning:
    """The sizes and budgets of the engine's steps."""

    grid_per_interval: int = 16
    """Whole coordinates are sorted by counting if there are no more for each interval. A sparser grid is slower."""
    most_first_fits: int = 1000
    """`balanced` tries the first intervals that fit for sets up to this size. Each moves those after it along."""
    paths_per_row: int = 3
    """The room for paths in the linear program that finds the prices."""
    most_rounds_per_row: int = 100
    work_between_clock_checks: int = 2_000_000
    root_beams: tuple[tuple[int, int], ...] = ((4, 0), (16, 400), (64, 800), (256, 1600), (1024, 3200))
    """For each beam in turn, its width and the size of its core: the arcs that lose least, or with 0 only those of the
    relaxation's mix."""
    branch_beams: tuple[tuple[int, int], ...] = ((32, 400),)
    cheap_width: int = 32
    """A beam that is no wider runs even after the time limit."""
    largest_table: int = 8_000_000
    most_beam_work: int = 60_000_000
    """One sweep cannot be interrupted, so its size is limited to about a tenth of a second."""
    likely_cover: float = 0.3
    """Placing a color settles more than banning it, so that half goes first unless the mix gives it a smaller share."""
    branches_for_balanced: int = 20
    """An f that takes more branches waits until the next smaller one has an answer to fall back on."""
    branches_for_fair: int = 12
    """Counts that take more branches wait until the easier ones have an answer to fall back on."""


ENGINE = EngineTuning()
