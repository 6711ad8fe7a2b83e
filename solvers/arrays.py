"""Names for the array types that the solvers pass around."""

from typing import Annotated, TypeVar

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

_Array = TypeVar("_Array")
Table = Annotated[_Array, 2]
"""An array with two dimensions, such as `Table[Floats]`. Kernels take every other array to have one."""
