"""The searches on points in memory."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, overload

from numpy.typing import ArrayLike

from . import _columns, _native, _query
from ._placement import Placement, placement
from ._query import Metric, Options, Query

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _solve(
    query: Query, points: ArrayLike, weights: ArrayLike | None, count: int | None, regions: bool = False
) -> Placement | list[Placement]:
    wanted = 1 if count is None else _query.count(count, "number of results")
    results = [
        placement(fields) for fields in _native.solve(query, _columns.of_points(points, weights), wanted, regions)
    ]
    return results[0] if count is None else results


@overload
def exact_max_rs(
    points: ArrayLike,
    size: Sequence[float],
    *,
    weights: ArrayLike | None = None,
    minimize: bool = False,
    top: None = None,
    **options: Unpack[Options],
) -> Placement: ...
@overload
def exact_max_rs(
    points: ArrayLike,
    size: Sequence[float],
    *,
    weights: ArrayLike | None = None,
    minimize: bool = False,
    top: int,
    **options: Unpack[Options],
) -> list[Placement]: ...
def exact_max_rs(
    points: ArrayLike,
    size: Sequence[float],
    *,
    weights: ArrayLike | None = None,
    minimize: bool = False,
    top: int | None = None,
    **options: Unpack[Options],
) -> Placement | list[Placement]:
    """Places an upright rectangle of `size` (width, height) so that it covers the most weight.

    Weights may be negative. With `minimize` it covers the least, which needs `within`.
    `help(maxrs)` has the other keywords.
    """
    return _solve(_query.rectangle(size, options, minimize=minimize), points, weights, top)


@overload
def rotating_max_rs(
    points: ArrayLike,
    size: Sequence[float],
    *,
    weights: ArrayLike | None = None,
    top: None = None,
    **options: Unpack[Options],
) -> Placement: ...
@overload
def rotating_max_rs(
    points: ArrayLike, size: Sequence[float], *, weights: ArrayLike | None = None, top: int, **options: Unpack[Options]
) -> list[Placement]: ...
def rotating_max_rs(
    points: ArrayLike,
    size: Sequence[float],
    *,
    weights: ArrayLike | None = None,
    top: int | None = None,
    **options: Unpack[Options],
) -> Placement | list[Placement]:
    """Places and turns a rectangle of `size` (width, height) so that it covers the most weight.

    `help(maxrs)` has the keywords.
    """
    return _solve(_query.rectangle(size, options, rotate=True), points, weights, top)


@overload
def exact_max_crs(
    points: ArrayLike,
    radius: float,
    *,
    weights: ArrayLike | None = None,
    metric: Metric = "l2",
    top: None = None,
    **options: Unpack[Options],
) -> Placement: ...
@overload
def exact_max_crs(
    points: ArrayLike,
    radius: float,
    *,
    weights: ArrayLike | None = None,
    metric: Metric = "l2",
    top: int,
    **options: Unpack[Options],
) -> list[Placement]: ...
def exact_max_crs(
    points: ArrayLike,
    radius: float,
    *,
    weights: ArrayLike | None = None,
    metric: Metric = "l2",
    top: int | None = None,
    **options: Unpack[Options],
) -> Placement | list[Placement]:
    """Places a circle, or among n×3 points a sphere, so that it covers the most weight.

    `metric` is "l1", "l2", "linf" or any order from 1 up. `help(maxrs)` has the other keywords.
    """
    return _solve(_query.circle(radius, metric, options), points, weights, top)


@overload
def approx_max_crs(
    points: ArrayLike, radius: float, *, weights: ArrayLike | None = None, top: None = None, **options: Unpack[Options]
) -> Placement: ...
@overload
def approx_max_crs(
    points: ArrayLike, radius: float, *, weights: ArrayLike | None = None, top: int, **options: Unpack[Options]
) -> list[Placement]: ...
def approx_max_crs(
    points: ArrayLike,
    radius: float,
    *,
    weights: ArrayLike | None = None,
    top: int | None = None,
    **options: Unpack[Options],
) -> Placement | list[Placement]:
    """Places a circle that covers at least a quarter of the most weight, in O(n log n) at worst.

    It takes neither `within` nor `globe`. `help(maxrs)` has the other keywords.
    """
    return _solve(_query.circle(radius, "l2", options, approximate=True), points, weights, top)


@overload
def max_brnn(
    clients: ArrayLike,
    sites: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    metric: Metric = "l2",
    nearest: int | None = None,
    interest: Sequence[float] | None = None,
    regions: None = None,
    top: None = None,
    **options: Unpack[Options],
) -> Placement: ...
@overload
def max_brnn(
    clients: ArrayLike,
    sites: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    metric: Metric = "l2",
    nearest: int | None = None,
    interest: Sequence[float] | None = None,
    regions: None = None,
    top: int,
    **options: Unpack[Options],
) -> list[Placement]: ...
@overload
def max_brnn(
    clients: ArrayLike,
    sites: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    metric: Metric = "l2",
    nearest: int | None = None,
    interest: Sequence[float] | None = None,
    regions: int,
    top: None = None,
    **options: Unpack[Options],
) -> list[Placement]: ...
def max_brnn(
    clients: ArrayLike,
    sites: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    metric: Metric = "l2",
    nearest: int | None = None,
    interest: Sequence[float] | None = None,
    regions: int | None = None,
    top: int | None = None,
    **options: Unpack[Options],
) -> Placement | list[Placement]:
    """Finds where a new site wins the most weight of `clients` from the existing `sites`.

    It wins a client by being among its `nearest` sites, by default the nearest. With `interest` it gets
    those shares of a client's weight by rank. `regions` gives a list of the best sets of clients that no
    other set contains. The boundary is open by default. `help(maxrs)` has the other keywords.
    """
    if top is not None and regions is not None:
        raise ValueError("top and regions are two different lists; ask for one")
    query = _query.site(_columns.of_points(sites, None, "sites"), metric, nearest, interest, options)
    return _solve(query, clients, weights, top if regions is None else regions, regions is not None)
