"""From whatever holds points to the columns that the native half takes."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

_EXACT_IN_FLOATS = 2**53


class Columns(NamedTuple):
    """Axes that are all float64 or all int64, and weights of either type."""

    axes: list[NDArray[Any]]
    weights: NDArray[Any]

    def take(self, rows: NDArray[Any]) -> "Columns":
        return Columns([axis[rows] for axis in self.axes], self.weights[rows])


def _numbers(values: ArrayLike, name: str) -> NDArray[Any]:
    """An int64 or float64 array. A missing value becomes NaN, which the search then names."""
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        values = np.ma.filled(values.astype(np.float64), np.nan)
    array = np.asarray(values)
    if array.dtype.kind == "O" and all(isinstance(value, int | np.integer) for value in array.flat):
        is_whole = True
    elif array.dtype.kind in "biufO":
        is_whole = array.dtype.kind in "biu"
    else:
        raise ValueError(f"the {name} must be real numbers, and have the type {array.dtype}")
    if array.dtype.kind in "uO" and is_whole and array.size and not -(2**63) <= array.min() <= array.max() < 2**63:
        raise ValueError(f"the {name} have integers beyond 64 bits")
    try:
        return np.require(array, np.int64 if is_whole else np.float64, "A")
    except (TypeError, ValueError) as error:
        raise ValueError(f"the {name} must be real numbers: {error}") from None


def of_axes(axes: list[ArrayLike], weights: ArrayLike | None, name: str = "points") -> Columns:
    arrays = [_numbers(axis, name) for axis in axes]
    are_whole = all(axis.dtype == np.int64 for axis in arrays)
    if not (are_whole and any(axis.size and max(-int(axis.min()), axis.max()) > _EXACT_IN_FLOATS for axis in arrays)):
        arrays = [axis.astype(np.float64, copy=False) for axis in arrays]
    if weights is None:
        return Columns(arrays, np.broadcast_to(np.int64(1), len(arrays[0])))
    column = _numbers(weights, "weights")
    if column.ndim != 1:
        raise ValueError(f"the weights must be one number for each point, and have the shape {column.shape}")
    return Columns(arrays, column)


def of_points(points: ArrayLike, weights: ArrayLike | None, name: str = "points") -> Columns:
    # A tuple of DataFrame columns holds axes, while any other sequence holds points.
    if isinstance(points, tuple | list) and len(points) in (2, 3) and all(hasattr(it, "iloc") for it in points):
        return of_axes(list(points), weights, name)
    array = _numbers(points, name)
    if array.size == 0:
        array = array.reshape(0, 2)
    if array.ndim != 2 or array.shape[1] not in (2, 3):
        raise ValueError(f"the {name} must have the shape n×2 or n×3, and have {array.shape}")
    return of_axes(list(array.T), weights, name)
