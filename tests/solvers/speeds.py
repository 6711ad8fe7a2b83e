"""Running something with two-speed kernels interpreted, and again as machine code."""

from unittest.mock import patch

from solvers import jit


def at_both_speeds(run):
    """Return what `run` gives in the interpreter, and what it gives in machine code."""
    with patch.object(jit, "PATIENCE", jit.Patience(before_loading=0, before_compiling=0)):
        loaded = run()
    with (
        patch.object(jit, "PATIENCE", jit.Patience()),
        patch.object(jit.Kernel, "__call__", lambda self, *values: self._interpret(values)),
    ):
        return run(), loaded
