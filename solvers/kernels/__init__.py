"""The inner loops, which `solvers.jit` turns into machine code. They hold no state."""
