"""Exact searches over a Spark DataFrame. They need the extra `spark`, on the workers too.

Each function takes the keywords of its namesake in `maxrs`, but for `time_limit`, `on_progress` and
`minimize`, and these:

- `x`, `y`: the columns of the coordinates.
- `weight`: the column of the weights; by default every row counts 1.
- `pieces`: into how many pieces to cut the plane at most. The default aims at a million rows each.

The DataFrame is read several times, so it must give the same rows each time, and is worth caching.
Results have a `count`, and no list of rows.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, overload

from numpy.typing import ArrayLike
from pyspark.sql import DataFrame

from .. import _columns, _query
from .._placement import Place
from .._query import Metric, Options
from ._driver import search

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["exact_max_crs", "exact_max_rs", "max_brnn", "rotating_max_rs"]


@overload
def exact_max_rs(
    points: DataFrame,
    size: Sequence[float],
    *,
    x: str = "x",
    y: str = "y",
    weight: str | None = None,
    pieces: int | None = None,
    top: None = None,
    **options: Unpack[Options],
) -> Place: ...
@overload
def exact_max_rs(
    points: DataFrame,
    size: Sequence[float],
    *,
    x: str = "x",
    y: str = "y",
    weight: str | None = None,
    pieces: int | None = None,
    top: int,
    **options: Unpack[Options],
) -> list[Place]: ...
def exact_max_rs(
    points: DataFrame,
    size: Sequence[float],
    *,
    x: str = "x",
    y: str = "y",
    weight: str | None = None,
    pieces: int | None = None,
    top: int | None = None,
    **options: Unpack[Options],
) -> Place | list[Place]:
    """Places an upright rectangle of `size` (width, height) so that it covers the most weight."""
    return search(_query.rectangle(size, options), points, (x, y, weight), pieces, top)


@overload
def rotating_max_rs(
    points: DataFrame,
    size: Sequence[float],
    *,
    x: str = "x",
    y: str = "y",
    weight: str | None = None,
    pieces: int | None = None,
    top: None = None,
    **options: Unpack[Options],
) -> Place: ...
@overload
def rotating_max_rs(
    points: DataFrame,
    size: Sequence[float],
    *,
    x: str = "x",
    y: str = "y",
    weight: str | None = None,
    pieces: int | None = None,
    top: int,
    **options: Unpack[Options],
) -> list[Place]: ...
def rotating_max_rs(
    points: DataFrame,
    size: Sequence[float],
    *,
    x: str = "x",
    y: str = "y",
    weight: str | None = None,
    pieces: int | None = None,
    top: int | None = None,
    **options: Unpack[Options],
) -> Place | list[Place]:
    """Places and turns a rectangle of `size` (width, height) so that it covers the most weight."""
    return search(_query.rectangle(size, options, rotate=True), points, (x, y, weight), pieces, top)


@overload
def exact_max_crs(
    points: DataFrame,
    radius: float,
    *,
    x: str = "x",
    y: str = "y",
    weight: str | None = None,
    pieces: int | None = None,
    metric: Metric = "l2",
    top: None = None,
    **options: Unpack[Options],
) -> Place: ...
@overload
def exact_max_crs(
    points: DataFrame,
    radius: float,
    *,
    x: str = "x",
    y: str = "y",
    weight: str | None = None,
    pieces: int | None = None,
    metric: Metric = "l2",
    top: int,
    **options: Unpack[Options],
) -> list[Place]: ...
def exact_max_crs(
    points: DataFrame,
    radius: float,
    *,
    x: str = "x",
    y: str = "y",
    weight: str | None = None,
    pieces: int | None = None,
    metric: Metric = "l2",
    top: int | None = None,
    **options: Unpack[Options],
) -> Place | list[Place]:
    """Places a circle so that it covers the most weight."""
    return search(_query.circle(radius, metric, options), points, (x, y, weight), pieces, top)


@overload
def max_brnn(
    clients: DataFrame,
    sites: ArrayLike,
    *,
    x: str = "x",
    y: str = "y",
    weight: str | None = None,
    pieces: int | None = None,
    metric: Metric = "l2",
    nearest: int | None = None,
    interest: Sequence[float] | None = None,
    top: None = None,
    **options: Unpack[Options],
) -> Place: ...
@overload
def max_brnn(
    clients: DataFrame,
    sites: ArrayLike,
    *,
    x: str = "x",
    y: str = "y",
    weight: str | None = None,
    pieces: int | None = None,
    metric: Metric = "l2",
    nearest: int | None = None,
    interest: Sequence[float] | None = None,
    top: int,
    **options: Unpack[Options],
) -> list[Place]: ...
def max_brnn(
    clients: DataFrame,
    sites: ArrayLike,
    *,
    x: str = "x",
    y: str = "y",
    weight: str | None = None,
    pieces: int | None = None,
    metric: Metric = "l2",
    nearest: int | None = None,
    interest: Sequence[float] | None = None,
    top: int | None = None,
    **options: Unpack[Options],
) -> Place | list[Place]:
    """Finds where a new site wins the most weight of clients. `sites` is an n×2 array, which is broadcast."""
    query = _query.site(_columns.of_points(sites, None, "sites"), metric, nearest, interest, options)
    return search(query, clients, (x, y, weight), pieces, top)
