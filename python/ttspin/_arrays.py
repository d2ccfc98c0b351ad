"""Broadcasting, with the masks of masked arrays kept."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Arrays = dict[str, NDArray[Any]]


def as_array(value: Any) -> NDArray[Any]:
    """Unlike np.asarray it keeps a mask, also one inside a list."""
    masked: Any = np.ma
    parts = value if isinstance(value, (list, tuple)) else [value]
    array: NDArray[Any] = (
        masked.array(value) if any(map(masked.isMaskedArray, parts)) else np.asarray(value)
    )
    return array


class Elements:
    """The elements of broadcast arrays that no mask hides, as flat arrays."""

    def __init__(self, arrays: Arrays) -> None:
        self._shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
        self._hidden: NDArray[np.bool_] | None = None
        self.arrays = {name: self._flat(np.asarray(array)) for name, array in arrays.items()}
        masks = [
            self._flat(np.asarray(array.mask))
            for array in arrays.values()
            if isinstance(array, np.ma.MaskedArray)
        ]
        if masks:
            self._hidden = hidden = np.any(masks, axis=0)
            if hidden.all():
                raise ValueError(f"every element of {', '.join(arrays)} is masked")
            self.arrays = {name: array[~hidden] for name, array in self.arrays.items()}

    def _flat(self, array: NDArray[Any]) -> NDArray[Any]:
        """Without a copy where one stride can reach all elements."""
        aligned = array if array.flags.aligned else array.copy()
        return np.broadcast_to(aligned, self._shape).reshape(-1)

    def index_of(self, element: int) -> str:
        """Where one of the flat elements is in the shape of the inputs."""
        place = element if self._hidden is None else int(np.flatnonzero(~self._hidden)[element])
        return f"[{', '.join(map(str, np.unravel_index(place, self._shape)))}]"

    def restore(self, values: NDArray[Any]) -> NDArray[Any]:
        """One value for each element, back in the shape and under the mask of the inputs."""
        if self._hidden is None:
            return values.reshape(self._shape)
        full = np.full(self._hidden.shape, np.nan, dtype=values.dtype)
        full[~self._hidden] = values
        masked: Any = np.ma
        result: NDArray[Any] = masked.array(full, mask=self._hidden.copy()).reshape(self._shape)
        return result
