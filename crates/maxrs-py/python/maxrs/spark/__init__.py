"""Exact searches over a Spark DataFrame, on Spark 3.5 or later and through Spark Connect.

They need the extra `spark`, on the workers too. Each function takes these keywords of its namesake in `maxrs`: `top`,
`boundary`, `globe`, `earth`, `within`, `inside`, `outside`, `near`, `algorithm`, `time_limit` and `gap`. And these:

- `x`, `y`: the columns of the coordinates.
- `weight`: the column of the weights; by default every row counts 1. Decimals add up exactly.
- `group_by`: a column; there is one search for each of its values.
- `pieces`: into how many pieces to cut the plane at most. The default aims at a million rows each.

The DataFrame is read several times, so it must give the same rows each time, and is worth caching.
Results have a `count`, and no list of rows.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NoReturn

from pyspark.sql import DataFrame

from .. import _query
from .._options import Metric, Points, Returning, Rings, SharedOptions
from .._placement import Place, Places
from ._driver import Result, search
from ._reading import Names

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["exact_max_crs", "exact_max_rs", "max_brnn", "rotating_max_rs"]

_search = Returning[Place, Places[Place], NoReturn]()


@_search
def exact_max_rs(
    points: DataFrame,
    size: Sequence[float],
    *,
    x: str = "x",
    y: str = "y",
    weight: str | None = None,
    pieces: int | None = None,
    top: int | None = None,
    **options: Unpack[SharedOptions],
) -> Result:
    """Places an upright rectangle of `size` (width, height) so that it covers the most weight."""
    return search(_query.rectangle(size), points, Names(x, y, weight), (pieces, top), options)


@_search
def rotating_max_rs(
    points: DataFrame,
    size: Sequence[float],
    *,
    x: str = "x",
    y: str = "y",
    weight: str | None = None,
    pieces: int | None = None,
    top: int | None = None,
    **options: Unpack[SharedOptions],
) -> Result:
    """Places and turns a rectangle of `size` (width, height) so that it covers the most weight."""
    return search(_query.rectangle(size, rotate=True), points, Names(x, y, weight), (pieces, top), options)


@_search
def exact_max_crs(
    points: DataFrame,
    radius: float | None = None,
    *,
    x: str = "x",
    y: str = "y",
    weight: str | None = None,
    reach: str | None = None,
    rings: Rings | None = None,
    pieces: int | None = None,
    metric: Metric = "l2",
    top: int | None = None,
    **options: Unpack[SharedOptions],
) -> Result:
    """Places a circle, or `rings`, so that it covers the most weight. The column `reach` makes each point a disc."""
    return search(_query.circle(radius, rings, metric), points, Names(x, y, weight, reach), (pieces, top), options)


@_search
def max_brnn(
    clients: DataFrame,
    sites: Points,
    *,
    x: str = "x",
    y: str = "y",
    weight: str | None = None,
    pieces: int | None = None,
    metric: Metric = "l2",
    nearest: int | None = None,
    interest: Sequence[float] | None = None,
    top: int | None = None,
    **options: Unpack[SharedOptions],
) -> Result:
    """Finds where a new site wins the most weight of clients. `sites` are in memory, and go to every task."""
    return search(_query.site(metric, nearest, interest), clients, Names(x, y, weight), (pieces, top), options, sites)
