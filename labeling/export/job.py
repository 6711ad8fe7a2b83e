"""What the writer of every format is given."""

from collections.abc import Callable
from dataclasses import dataclass

from labeling.layout import Layout


@dataclass(frozen=True)
class Job:
    layout: Layout
    dpi: float
    warn: Callable[[str], None]
