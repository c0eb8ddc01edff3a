"""The live index of clients and sites."""

from collections.abc import Sequence
from typing import Literal

from numpy.typing import ArrayLike

from . import _columns, _native, _query
from ._placement import Placement, placement


class LocationIndex:
    """Says again and again where in a box a new site wins the most, while clients and sites come and go.

    Clients and sites have ids, which `covered` lists. The first ids are their row numbers. An update that
    fails changes nothing. Threads may share an index. Ctrl-C takes effect only after a call.
    """

    def __init__(
        self,
        clients: ArrayLike,
        sites: ArrayLike,
        *,
        weights: ArrayLike | None = None,
        metric: Literal["l1", "linf"] = "l1",
        boundary: Literal["closed", "open"] = "open",
        algorithm: str = "auto",
    ) -> None:
        options = _query.Options(boundary=boundary, algorithm=algorithm)
        query = _query.site(_columns.of_points(sites, None, "sites"), metric, None, None, options)
        self._index = _native.Index(query, _columns.of_points(clients, weights, "clients"))

    def best_in(self, within: _query.Box) -> Placement:
        """The best place in the closed box (x0, y0, x1, y1)."""
        return placement(self._index.best_in(_query.numbers(within, "box", 4)))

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
