"""A query as the native half reads it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypedDict

import numpy as np

from ._columns import Columns

EARTH_RADIUS = 6_371_008.8

Box = Sequence[float] | Sequence[Sequence[float]]
Metric = Literal["l1", "l2", "linf"] | float


class Options(TypedDict, total=False):
    """The keywords that all queries take."""

    boundary: Literal["closed", "open"] | None
    within: Box | None
    algorithm: str
    globe: bool | float | None
    time_limit: float | None
    gap: float
    on_progress: Callable[[float, float, float], object] | None


@dataclass(frozen=True)
class Query:
    size: list[float] | None = None
    radius: float | None = None
    sites: Columns | None = None
    interest: list[float] | None = None
    rotate: bool = False
    minimize: bool = False
    approximate: bool = False
    order: float = 2.0
    nearest: int | None = None
    boundary: str | None = None
    within: list[float] | None = None
    algorithm: str = "auto"
    globe: float | None = None
    time_limit: float | None = None
    gap: float = 0.0
    on_progress: Callable[[float, float, float], object] | None = None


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


def query(options: Options, **fields: Any) -> Query:
    for name in options.keys() - Options.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}")
    within, globe = options.get("within"), options.get("globe")
    if isinstance(globe, bool | np.bool_):
        globe = EARTH_RADIUS if globe else None
    converted = {"within": None if within is None else numbers(within, "box"), "globe": globe}
    return Query(**{**options, **converted, **fields})


def rectangle(size: Sequence[float], options: Options, **fields: Any) -> Query:
    return query(options, size=numbers(size, "size", 2), **fields)


def circle(radius: float, metric: Metric, options: Options, **fields: Any) -> Query:
    return query(options, radius=numbers(radius, "radius", 1)[0], order=order(metric), **fields)


def site(
    sites: Columns, metric: Metric, nearest: int | None, interest: Sequence[float] | None, options: Options
) -> Query:
    shares = None if interest is None else numbers(interest, "interest")
    rank = None if nearest is None else count(nearest, "number of nearest sites")
    return query(options, sites=sites, order=order(metric), nearest=rank, interest=shares)
