"""The live indexes."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal

from . import _native, _points, _query
from ._options import Box, ColumnOptions, Points, Weights, check_keywords
from ._placement import Placement, placement

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _read(points: Points, weights: Weights | None, options: ColumnOptions, name: str) -> _points.Objects:
    check_keywords(options, ColumnOptions)
    is_set = isinstance(points, _points.PointSet)
    objects = points._objects if is_set and weights is None else _points.read(points, weights, options, name=name)
    if objects.footprints is not None or objects.reach is not None:
        raise ValueError("an index takes points, without a reach; use the centroids of lines and polygons")
    return objects


def _placed(fields: dict[str, Any], crs: Any) -> Placement:
    return dataclasses.replace(placement(fields), crs=crs)


class RectangleIndex:
    """Always knows where an upright rectangle of `size` (width, height) covers the most, while points come and go.

    Points have ids, which `covered` lists. The first ids are their row numbers. An update that fails changes
    nothing. Threads may share an index.
    """

    def __init__(
        self,
        points: Points,
        size: Sequence[float],
        *,
        weights: Weights | None = None,
        boundary: Literal["closed", "open"] = "closed",
        within: Box | None = None,
        **options: Unpack[ColumnOptions],
    ) -> None:
        objects = _read(points, weights, options, "points")
        query = _query.query(_query.rectangle(size), {"boundary": boundary, "within": within}, objects)
        with objects.naming_rows():
            self._index, self._crs = _native.RectangleIndex(query, objects.columns), objects.surface.crs

    def best(self) -> Placement:
        """The best placement. Without points it covers nothing."""
        return _placed(self._index.best(), self._crs)

    def insert(self, position: Sequence[float], weight: float = 1) -> int:
        """Adds a point, and returns its id."""
        return self._index.insert(_query.numbers(position, "position", 2), _query.numbers(weight, "weight", 1)[0])

    def remove(self, id: int) -> None:
        """Removes the point with this id."""
        self._index.remove(_checked("point", id))

    def __len__(self) -> int:
        return self._index.count()

    def __repr__(self) -> str:
        return f"RectangleIndex(points={len(self)})"


class LocationIndex:
    """Says again and again where in a box a new site wins the most, while clients and sites come and go.

    Clients and sites have ids, which `covered` lists. The first ids are their row numbers. An update that
    fails changes nothing. Threads may share an index. Ctrl-C takes effect only after a call.
    """

    def __init__(
        self,
        clients: Points,
        sites: Points,
        *,
        weights: Weights | None = None,
        metric: Literal["l1", "linf"] = "l1",
        boundary: Literal["closed", "open"] = "open",
        algorithm: str = "auto",
        **options: Unpack[ColumnOptions],
    ) -> None:
        objects = _read(clients, weights, options, "clients")
        rules = {"boundary": boundary, "algorithm": algorithm}
        query = _query.query(_query.site(metric, None, None), rules, objects, sites)
        with objects.naming_rows():
            self._index, self._crs = _native.LocationIndex(query, objects.columns), objects.surface.crs

    def best_in(self, within: Box) -> Placement:
        """The best place in the closed box (x0, y0, x1, y1)."""
        return _placed(self._index.best_in(_query.numbers(within, "box", 4)), self._crs)

    def insert_client(self, position: Sequence[float], weight: float = 1) -> int:
        """Adds a client, and returns its id."""
        return self._index.insert_client(
            _query.numbers(position, "position", 2), _query.numbers(weight, "weight", 1)[0]
        )

    def insert_site(self, position: Sequence[float]) -> int:
        """Adds a site, and returns its id."""
        return self._index.insert_site(_query.numbers(position, "position", 2))

    def remove_client(self, id: int) -> None:
        """Removes the client with this id."""
        self._index.remove_client(_checked("client", id))

    def remove_site(self, id: int) -> None:
        """Removes the site with this id, unless it is the last."""
        self._index.remove_site(_checked("site", id))

    @property
    def client_count(self) -> int:
        """How many clients there are."""
        return self._index.counts()[0]

    @property
    def site_count(self) -> int:
        """How many sites there are."""
        return self._index.counts()[1]

    def __repr__(self) -> str:
        return f"LocationIndex(clients={self.client_count}, sites={self.site_count})"


def _checked(kind: str, id: int) -> int:
    if not 0 <= id < 2**63:
        raise ValueError(f"no {kind} has the id {id}")
    return id
