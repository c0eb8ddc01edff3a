"""The searches on points in memory."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from . import _asking, _columns, _geometry, _native, _query
from ._asking import Result, search
from ._options import Geometry, Metric, Options, PointOptions, Points, Returning, Rings, Weights, check_keywords
from ._placement import Cover, Placement, Places, placement

if TYPE_CHECKING:
    from typing_extensions import Unpack

_search = Returning[Placement, Places[Placement], Cover]()


@dataclass(frozen=True)
class Ellipse:
    """An ellipse for `max_shape`, with these full axes along x and y until it turns."""

    width: float
    height: float


@dataclass(frozen=True)
class ConvexPolygon:
    """A convex polygon for `max_shape`. Its origin is the centre that is reported and turned about."""

    corners: Geometry


def _convex(shape: Ellipse | ConvexPolygon | Geometry) -> dict[str, Any]:
    if isinstance(shape, Ellipse):
        return {"ellipse": _query.numbers((shape.width, shape.height), "size of the ellipse", 2)}
    shapes = _geometry.shapes_of(shape.corners if isinstance(shape, ConvexPolygon) else shape, "the shape")
    if not shapes.is_one_ring():
        raise ValueError("the shape must be one polygon, without holes")
    return {"polygon": shapes.corners.tolist()}


@_search
def exact_max_rs(
    points: Points,
    size: Sequence[float],
    *,
    weights: Weights | None = None,
    minimize: bool = False,
    top: int | None = None,
    **options: Unpack[Options],
) -> Result:
    """Places an upright rectangle of `size` (width, height) so that it covers the most weight.

    Weights may be negative. With `minimize` it covers the least, which needs a limit on the centre.
    `help(maxrs)` has the other keywords.
    """
    return search(_query.rectangle(size, minimize=minimize), points, options, weights=weights, top=top)


@_search
def rotating_max_rs(
    points: Points,
    size: Sequence[float],
    *,
    weights: Weights | None = None,
    top: int | None = None,
    **options: Unpack[Options],
) -> Result:
    """Places and turns a rectangle of `size` (width, height) so that it covers the most weight.

    `help(maxrs)` has the keywords.
    """
    return search(_query.rectangle(size, rotate=True), points, options, weights=weights, top=top)


@_search
def exact_max_crs(
    points: Points,
    radius: float | None = None,
    *,
    weights: Weights | None = None,
    rings: Rings | None = None,
    metric: Metric = "l2",
    minimize: bool = False,
    top: int | None = None,
    **options: Unpack[Options],
) -> Result:
    """Places a circle, or among points in three dimensions a sphere, so that it covers the most weight.

    In place of the radius it takes `rings`, pairs of a radius and a share, or `smallest`. `metric` is "l1", "l2",
    "linf" or any order from 1 up. `help(maxrs)` has the other keywords.
    """
    if options.get("smallest") is not None:
        # The search ignores this radius, and one that the caller gave is an error.
        radius = 1 if radius is None else None
    return search(_query.circle(radius, rings, metric, minimize=minimize), points, options, weights=weights, top=top)


@_search
def approx_max_crs(
    points: Points, radius: float, *, weights: Weights | None = None, top: int | None = None, **options: Unpack[Options]
) -> Result:
    """Places a circle that covers at least a quarter of the most weight, in O(n log n) at worst.

    It takes neither a limit on the centre nor the globe. `help(maxrs)` has the other keywords.
    """
    return search(_query.circle(radius, None, "l2", approximate=True), points, options, weights=weights, top=top)


@_search
def max_shape(
    points: Points,
    shape: Ellipse | ConvexPolygon | Geometry,
    *,
    weights: Weights | None = None,
    rotate: bool = False,
    top: int | None = None,
    **options: Unpack[Options],
) -> Result:
    """Places an `Ellipse`, a `ConvexPolygon` or a convex Shapely polygon in the plane, at any angle with `rotate`.

    `help(maxrs)` has the other keywords.
    """
    return search({**_convex(shape), "rotate": rotate}, points, options, weights=weights, top=top)


@_search
def max_brnn(
    clients: Points,
    sites: Points,
    *,
    weights: Weights | None = None,
    metric: Metric = "l2",
    nearest: int | None = None,
    interest: Sequence[float] | None = None,
    regions: int | None = None,
    top: int | None = None,
    **options: Unpack[Options],
) -> Result:
    """Finds where a new site wins the most weight of `clients` from the existing `sites`.

    It wins a client by being among its `nearest` sites, by default the nearest. With `interest` it gets
    those shares of a client's weight by rank. `regions` gives a list of the best sets of clients that no
    other set contains. The boundary is open by default. `help(maxrs)` has the other keywords.
    """
    fields = _query.site(metric, nearest, interest)
    return search(fields, clients, options, [] if sites is None else sites, weights=weights, top=top, regions=regions)


def score(
    points: Points,
    center: Sequence[float],
    *,
    size: Sequence[float] | None = None,
    radius: float | None = None,
    rings: Rings | None = None,
    shape: Ellipse | ConvexPolygon | Geometry | None = None,
    sites: Points | None = None,
    angle: float = 0.0,
    weights: Weights | None = None,
    metric: Metric = "l2",
    nearest: int | None = None,
    interest: Sequence[float] | None = None,
    boundary: Literal["closed", "open"] | None = None,
    **options: Unpack[PointOptions],
) -> Placement:
    """What is captured at `center`, without a search.

    Give one of `size` for a rectangle, `radius`, `rings`, `shape`, and `sites` for a new site. A rectangle or a
    shape is turned anticlockwise by `angle` radians. For many centres, a search with `at` is much faster.
    """
    check_keywords(options, PointOptions)
    if sum(it is not None for it in (size, radius, rings, shape, sites)) != 1:
        raise ValueError("score needs one of size, radius, rings, shape and sites")
    if size is not None or shape is not None:
        fields = _convex(shape) if size is None else _query.rectangle(size)
    else:
        fields = _query.circle(radius, rings, metric) if sites is None else _query.site(metric, nearest, interest)
    at = center if _geometry.is_geometry(center) else [_query.numbers(center, "centre")]
    objects, native = _asking.objects_of(points, weights, options, np.shape(at) == (1, 3))
    query = _query.query(fields, {"boundary": boundary}, objects, sites)
    question = _query.Question("at", places=objects.places(at, "centre"))
    with objects.naming_rows():
        native = native or objects.native(None)
        if not angle or size is None and shape is None:
            return placement(_native.solve(query, native, question)[0][0], objects)
        found = _native.solve(query, native, dataclasses.replace(question, kind="score", angle=angle))[0][0]
    origin = _columns.of_axes([[0], [0]])
    upright = _native.solve(query, _native.Points(origin), _query.Question("at", places=origin))
    turn = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
    found["outline"] = (np.array(upright[0][0]["outline"]) @ turn + found["center"]).tolist()
    return placement(found, objects)
