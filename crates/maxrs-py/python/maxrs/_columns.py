"""From sequences of numbers to the columns that the native half takes."""

import numbers as abstract
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

_EXACT_IN_FLOATS = 2**53


class Columns(NamedTuple):
    """Axes that all have one type of 64 bits, and weights of any such type."""

    axes: list[NDArray[Any]]
    weights: NDArray[Any]

    def take(self, rows: NDArray[Any]) -> "Columns":
        return Columns([axis[rows] for axis in self.axes], self.weights[rows])


def is_missing(value: object) -> bool:
    """Whether a cell is None, NaN, or one of the marks that pandas has for no value."""
    return value is None or type(value).__name__ in ("NAType", "NaTType") or bool(value != value)


def _magnitude(array: NDArray[Any]) -> Any:
    return max(-array.min().item(), array.max().item()) if array.size else 0


def as_array(values: Any) -> NDArray[Any]:
    """An array in which no integer has been rounded."""
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        return np.ma.filled(values.astype(np.float64), np.nan)
    array = np.asarray(values)
    if isinstance(values, list | tuple) and array.dtype.kind == "f" and _magnitude(array) >= _EXACT_IN_FLOATS:
        return np.asarray(values, dtype=object)
    return array


def _of_objects(array: NDArray[Any], name: str) -> NDArray[Any]:
    cells = array.tolist()
    kinds = set(map(type, cells))
    if all(issubclass(kind, int | np.integer | np.bool_) for kind in kinds):
        whole = [int(cell) for cell in cells]
        for kind in (np.int64, np.uint64):
            if np.iinfo(kind).min <= min(whole, default=0) and max(whole, default=0) <= np.iinfo(kind).max:
                return np.array(whole, kind)
        raise ValueError(f"the {name} have integers beyond 64 bits")
    if not all(issubclass(kind, abstract.Real | Decimal | np.bool_) for kind in kinds):
        for row, cell in enumerate(cells):
            if not isinstance(cell, abstract.Real | Decimal | np.bool_) and (np.ndim(cell) or not is_missing(cell)):
                raise ValueError(f"point {row} has {cell!r}; the {name} must be real numbers, and text is not read")
        cells = [np.nan if is_missing(cell) else cell for cell in cells]
    return np.array(cells, np.float64)


def numbers(values: Any, name: str) -> NDArray[Any]:
    """A column of int64, uint64 or float64. A missing value becomes NaN, which the search then names."""
    array = as_array(values)
    if array.ndim != 1:
        raise ValueError(f"the {name} must be one number for each point, and have the shape {array.shape}")
    if array.dtype.kind == "O":
        return _of_objects(array, name)
    if array.dtype.kind not in "biuf":
        raise ValueError(f"the {name} must be real numbers, and have the type {array.dtype}")
    is_unsigned = array.dtype.kind == "u" and array.size and array.max() >= 2**63
    return np.require(array, np.float64 if array.dtype.kind == "f" else np.uint64 if is_unsigned else np.int64, "A")


def _alike(axes: list[NDArray[Any]]) -> list[NDArray[Any]]:
    """The axes in one type. That is float64, unless it would round an integer."""
    wide = [axis for axis in axes if axis.dtype.kind != "f" and _magnitude(axis) > _EXACT_IN_FLOATS]
    if not wide or not all(np.isfinite(axis).all() for axis in axes):
        return [axis.astype(np.float64, copy=False) for axis in axes]
    for kind in (np.int64, np.uint64):
        ends = np.iinfo(kind)
        if all(ends.min <= it.min().item() and it.max().item() <= ends.max and not (it % 1).any() for it in axes):
            return [axis.astype(kind, copy=False) for axis in axes]
    if all(int(float(value)) == value for axis in wide for value in axis.tolist()):
        return [axis.astype(np.float64) for axis in axes]
    raise ValueError("no type of 64 bits holds all the coordinates exactly; move the origin nearer to the points")


def of_axes(axes: list[Any], weights: Any = None, name: str = "points") -> Columns:
    arrays = _alike([numbers(axis, name) for axis in axes])
    if weights is None:
        return Columns(arrays, np.broadcast_to(np.int64(1), len(arrays[0])))
    return Columns(arrays, numbers(weights, "weights"))


def axes_of(points: Any, name: str) -> list[NDArray[Any]]:
    """The columns of an array or a list of points."""
    array = as_array(points)
    if array.size == 0:
        array = array.reshape(0, 2)
    if array.ndim != 2 or array.shape[1] not in (2, 3):
        raise ValueError(f"the {name} must have the shape n×2 or n×3, and have {array.shape}")
    return list(array.T)


def total(parts: list[NDArray[Any]]) -> NDArray[Any]:
    """The sum of some columns, in which no integer wraps round."""
    are_whole = all(part.dtype.kind != "f" for part in parts)
    if are_whole and sum(map(_magnitude, parts)) >= 2**63:
        parts = [part.astype(object) for part in parts]
    return numbers(sum(parts[1:], parts[0]), "weights")


def kinds(values: Any) -> tuple[NDArray[np.int64], list[Any]]:
    """Each value's place among the different ones, and those in the order of their first rows."""
    cells = values.to_pylist() if hasattr(values, "to_pylist") else getattr(values, "to_list", lambda: values)()
    found: dict[Any, int] = {}
    cells = cells.tolist() if isinstance(cells, np.ndarray) else cells
    places = [found.setdefault(None if is_missing(cell) else cell, len(found)) for cell in cells]
    return np.array(places, np.int64), list(found)
