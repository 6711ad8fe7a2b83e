"""The inner loops, compiled by Numba. They hold no state and release the GIL."""
