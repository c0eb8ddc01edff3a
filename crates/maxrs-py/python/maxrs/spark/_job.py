"""What the driver and the workers share: the query, its plan, and the steps on some rows in memory."""

import dataclasses
import pickle
import time
from dataclasses import dataclass
from importlib import metadata
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _columns, _native
from .._columns import Columns
from .._placement import Place, Placement, placement
from .._query import Query, Question

# The form in which a job is sent. It must rise with every change to the fields of `Job` or `Query`.
_FORM = 1
# Less than the least radius of curvature of WGS 84, so a circle on this sphere holds the one on the ellipsoid.
_INNER_SPHERE = 6_335_000.0
_ORIGIN = _columns.of_axes([[0], [0]])


class Rows(NamedTuple):
    columns: Columns
    reach: NDArray[np.float64] | None

    @staticmethod
    def of(table: Any) -> "Rows":
        """From an Arrow table."""
        x, y, weight = (table[name].to_numpy() for name in ("x", "y", "weight"))
        reach = table["reach"].to_numpy() if "reach" in table.column_names else None
        return Rows(_columns.of_axes([x, y], weight), reach)

    def size(self) -> int:
        return len(self.columns.weights)

    def deciding(self) -> list[NDArray[Any]]:
        """The columns that decide whether a row is covered."""
        return self.columns.axes + ([] if self.reach is None else [self.reach])

    def take(self, rows: NDArray[Any]) -> "Rows":
        return Rows(self.columns.take(rows), None if self.reach is None else self.reach[rows])

    def ordered(self) -> "Rows":
        """Rows arrive in any order, and ties must not depend on it."""
        return self.take(np.lexsort([self.columns.weights, *self.deciding()]))


@dataclass(frozen=True)
class Answer:
    """A piece's best place."""

    place: Place
    misjudged: set[tuple[float, ...]]
    """The keys of the rows that a recount at the rounded centre gets wrong. Usually there are none."""


def bare(best: Placement, **changes: Any) -> Place:
    """A placement without its list of rows."""
    return Place(**{field.name: getattr(best, field.name) for field in dataclasses.fields(Place)} | changes)


def _version() -> tuple[int, str]:
    return _FORM, metadata.version("maxrs")


@dataclass(frozen=True)
class Job:
    query: Query
    regions: list[list[float]] = dataclasses.field(default_factory=list)
    """The plan. The driver makes it once, as trigonometry may round otherwise on another machine."""
    deadline: float | None = None
    """When the time limit ends, in seconds since 1970."""

    def sealed(self) -> tuple[tuple[int, str], bytes]:
        return _version(), pickle.dumps(self)

    @staticmethod
    def opened(sealed: tuple[tuple[int, str], bytes], threads: int) -> "Job":
        if sealed[0] != _version():
            raise ValueError(f"the driver has maxrs {sealed[0][1]}, and a worker {_version()[1]}; install one on both")
        job: Job = pickle.loads(sealed[1])
        return dataclasses.replace(job, query=dataclasses.replace(job.query, threads=threads))

    def plan(self, sample: Columns, pieces: int, reach: float) -> _native.Plan:
        """The plan for a plain shape that captures all that this one does among points of such a reach."""
        query = self.query
        radius = max((radius for radius, _ in query.rings), default=0) if query.rings else query.radius
        plain = dataclasses.replace(
            query,
            radius=(radius + reach) * (1 + 1e-12) if radius and reach else radius,
            globe=_INNER_SPHERE if query.is_wgs84 else query.globe,
            **dict[str, Any](rings=None, is_wgs84=False, inside=[], outside=[], near=[], time_limit=None),
        )
        return _native.Plan(plain, _columns.of_axes(sample.axes), pieces)

    def route(self, rows: Rows) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """Rows, and the piece that each goes to. A reach counts as the next power of two."""
        reach = np.zeros(rows.size()) if rows.reach is None else rows.reach
        if not ((reach >= 0) & (reach < np.inf)).all():
            raise ValueError("a reach is negative or infinite")
        rounded = np.where(reach > 0, np.ldexp(1.0, np.frexp(reach)[1]), 0)
        sources, pieces = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
        for most in np.unique(rounded):
            own = np.flatnonzero(rounded == most)
            plan = self.plan(_ORIGIN, 1, float(most)).with_regions(self.regions)
            routes = plan.route(_columns.of_axes([axis[own] for axis in rows.columns.axes]))
            sources.append(own[routes[0]])
            pieces.append(routes[1])
        return np.concatenate(sources), np.concatenate(pieces)

    def _ask(self, query: Query, rows: Rows, question: Question) -> list[dict[str, Any]]:
        points = _native.Points(rows.columns, rows.reach, threads=query.threads)
        return _native.solve(query, points, question)[0]

    def score(self, rows: Rows, place: Place) -> tuple[float, NDArray[np.int64]]:
        if not rows.size():
            return 0, np.zeros(0, np.int64)
        center = _columns.of_axes([[at] for at in place.center])
        question = Question("score", places=center, angle=place.angle if self.query.rotate else None)
        found = self._ask(dataclasses.replace(self.query, inside=[], outside=[], near=[]), rows, question)[0]
        return found["weight"], found["covered"]

    def left(self, rows: Rows, taken: list[Answer]) -> Rows:
        """The rows that no earlier result has."""
        for answer in taken:
            is_taken = np.zeros(rows.size(), bool)
            is_taken[self.score(rows, answer.place)[1]] = True
            for key in answer.misjudged:
                is_taken ^= np.all([column == at for column, at in zip(rows.deciding(), key, strict=True)], axis=0)
            rows = rows.take(~is_taken)
        return rows

    def solve(self, rows: Rows, count: int = 1, **changes: Any) -> list[Placement]:
        query = self.query
        if self.deadline is not None and query.time_limit is not None:
            # The limit itself still holds on a machine whose clock is slow.
            query = dataclasses.replace(query, time_limit=min(max(self.deadline - time.time(), 0), query.time_limit))
        found = self._ask(dataclasses.replace(query, **changes), rows, Question(count=count))
        return [placement(fields) for fields in found]

    def answer(self, piece: int, rows: Rows) -> Answer | None:
        """None if the piece has no allowed centre."""
        try:
            (best,) = self.solve(rows, within=self.regions[piece])
        except _native.NoAllowedCenterError:
            return None
        wrong = rows.take(np.setxor1d(best.covered, self.score(rows, best)[1], assume_unique=True))
        return Answer(bare(best), set(zip(*(column.tolist() for column in wrong.deciding()), strict=True)))
