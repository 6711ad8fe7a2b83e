"""What the writer of every format is given."""

from collections.abc import Callable
from dataclasses import dataclass

from labeling.choosing.result import Result


@dataclass(frozen=True)
class Job:
    layout: Result
    dpi: float
    warn: Callable[[str], None]
