"""The names that the annotations share."""

from typing import Any

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[np.float64]
Json = dict[str, Any]
Shape = tuple[int, ...]
