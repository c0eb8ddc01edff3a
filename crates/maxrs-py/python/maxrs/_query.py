"""A query and a question as the native half reads them."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal, InvalidOperation
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _geometry
from ._columns import Columns
from ._geometry import Shapes
from ._options import Metric, Rings, Target
from ._points import Objects

# The keywords that reach the native half as they are.
_PLAIN = ("boundary", "algorithm", "time_limit", "gap", "on_progress", "apart")


@dataclass(frozen=True)
class Query:
    size: list[float] | None = None
    radius: float | None = None
    rings: list[tuple[float, float]] | None = None
    ellipse: list[float] | None = None
    polygon: list[list[float]] | None = None
    sites: Columns | None = None
    interest: list[float] | None = None
    rotate: bool = False
    minimize: bool = False
    approximate: bool = False
    order: float = 2.0
    nearest: int | None = None
    boundary: str | None = None
    within: list[float] | None = None
    inside: list[Shapes] = field(default_factory=list)
    outside: list[Shapes] = field(default_factory=list)
    near: list[list[float]] = field(default_factory=list)
    candidates: Columns | None = None
    existing: Columns | None = None
    apart: bool = False
    algorithm: str = "auto"
    globe: float | None = None
    is_wgs84: bool = False
    time_limit: float | None = None
    gap: float = 0.0
    threads: int | None = None
    on_progress: Callable[[float, float, float], object] | None = None


@dataclass(frozen=True)
class Question:
    kind: str = "top"
    count: int = 1
    target: tuple[float, bool] | None = None
    """An amount, and whether it is a share."""
    places: Columns | None = None
    angle: float | None = None
    values: NDArray[np.float64] | None = None
    """For a score in place of the weight: what to average, or the number of each kind, which is negative for none."""
    min_count: int | None = None
    """The fewest objects for a mean, or None for kinds."""


def numbers(values: Any, name: str, count: int | None = None) -> list[float]:
    """Python's own integers and floats, from any nesting of numbers."""
    flat = np.asarray(values, dtype=object).ravel()
    if count not in (None, len(flat)) or any(isinstance(value, str | None) for value in flat):
        raise ValueError(f"the {name} is {values!r}; it must be {count or 'some'} number{'' if count == 1 else 's'}")
    return [int(value) if isinstance(value, int | np.integer) else float(value) for value in flat]


def count(value: int, name: str) -> int:
    if value < 0:
        raise ValueError(f"the {name} is {value}; it must be at least 1")
    return min(value, 2**31)


def order(metric: Metric) -> float:
    orders = {"l1": 1.0, "l2": 2.0, "linf": math.inf}
    if isinstance(metric, str) and metric.lower() not in orders:
        raise ValueError(f'the metric is {metric!r}; it must be "l1", "l2", "linf" or an order from 1 up')
    return orders[metric.lower()] if isinstance(metric, str) else float(metric)


def target(value: Target, name: str) -> tuple[float, bool]:
    if not isinstance(value, str):
        return numbers(value, name, 1)[0], False
    try:
        if value.endswith("%"):
            return float(Decimal(value[:-1]) / 100), True
    except InvalidOperation:
        pass
    raise ValueError(f'{name} is {value!r}; it must be a weight, or a share such as "90%"')


def rectangle(size: Sequence[float], **fields: Any) -> dict[str, Any]:
    return {"size": numbers(size, "size", 2), **fields}


def circle(radius: float | None, rings: Rings | None, metric: Metric, **fields: Any) -> dict[str, Any]:
    if (radius is None) == (rings is None):
        raise ValueError("a circle needs one of radius, rings and smallest")
    if rings is None:
        return {"radius": numbers(radius, "radius", 1)[0], "order": order(metric), **fields}
    pairs = rings.items() if isinstance(rings, Mapping) else rings
    return {"rings": [tuple(numbers(pair, "ring", 2)) for pair in pairs], "order": order(metric), **fields}


def site(metric: Metric, nearest: int | None, interest: Sequence[float] | None) -> dict[str, Any]:
    shares = None if interest is None else numbers(interest, "interest")
    rank = None if nearest is None else count(nearest, "number of nearest sites")
    return {"order": order(metric), "nearest": rank, "interest": shares}


def _box(values: Any, objects: Objects) -> list[float]:
    ends, surface = numbers(values, "box"), objects.surface
    if surface.transformer is None or len(ends) != 4:
        return ends
    (west, east, other_west), (south, north, _) = surface.to_search(ends[::2] + ends[:1], [ends[1], ends[3], ends[3]])
    if west != other_west:
        raise ValueError("a box in this projection is none on the globe; pass it as a polygon with inside=")
    return [west, south, east, north]


def _discs(values: Any, objects: Objects) -> list[list[float]]:
    flat = numbers([*values[0], values[1]] if len(values) == 2 and np.isscalar(values[1]) else values, "disc")
    if not flat or len(flat) % 3:
        raise ValueError(f"near is {values!r}; it must be (x, y, radius), or a list of those")
    return [[*objects.surface.to_search(*flat[at : at + 2]), flat[at + 2]] for at in range(0, len(flat), 3)]


def query(fields: dict[str, Any], options: Mapping[str, Any], objects: Objects, sites: Any = None) -> Query:
    """The query with these fields and keywords, in the coordinates in which some objects are searched."""
    given = {name: value for name, value in options.items() if value is not None}
    surface = objects.surface
    fields = {**fields, **{name: given[name] for name in _PLAIN if name in given}}
    if sites is not None:
        fields["sites"] = objects.places(sites, "sites")
    for name in {"candidates", "existing"} & given.keys():
        fields[name] = objects.places(given[name], f"places in {name}")
    for name in {"inside", "outside"} & given.keys():
        fields[name] = [objects.shapes(_geometry.shapes_of(surface.matched(given[name]), name))]
    if "within" in given:
        fields["within"] = _box(given["within"], objects)
    if "near" in given:
        fields["near"] = _discs(given["near"], objects)
    if given.get("threads", 1) < 1:
        raise ValueError(f"threads is {given['threads']}; it must be at least 1")
    return Query(globe=surface.radius, is_wgs84=surface.is_wgs84, threads=given.get("threads"), **fields)
