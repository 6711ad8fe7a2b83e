"""Lets a front end show progress while the solvers get ready."""

import sys
from importlib import import_module


def is_cached() -> bool:
    """Whether the next `solve` can start at once."""
    return "solvers.fair" in sys.modules


def warm_up() -> None:
    """Load everything that `solve` needs."""
    import_module("solvers.fair")
