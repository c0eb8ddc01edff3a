"""What the workers do. Each task plans again from the broadcast sample, which always gives the same pieces."""

import dataclasses
import pickle
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from .. import _columns, _native
from .._columns import Columns
from .._placement import Place, Placement, placement
from .._query import Query

ANSWERS = "answer binary"
# Finding the nearest sites has a cost for each call, so small batches are joined.
_BATCH_ROWS = 200_000


@dataclass(frozen=True)
class Answer:
    """A piece's best place."""

    piece: int
    place: Place
    misjudged: set[tuple[float, float]]
    """The positions that a recount at the rounded centre gets wrong. Usually there are none."""


@dataclass(frozen=True)
class Census:
    """For each piece, its rows and the sum of their positive weights; and the weight at a trial place."""

    counts: NDArray[np.int64]
    gains: NDArray[np.float64]
    trial_weight: float
    fault: str | None = None


@dataclass(frozen=True)
class Job:
    query: Query
    sample: Columns
    pieces: int

    def plan(self) -> _native.Plan:
        return _native.Plan(self.query, self.sample, self.pieces)

    def score(self, points: Columns, place: Place) -> tuple[float, NDArray[np.int64]]:
        if not len(points.weights):
            return 0, np.zeros(0, np.int64)
        return _native.score(self.query, points, place.center, place.angle if self.query.rotate else None)

    def left(self, points: Columns, taken: list[Answer]) -> Columns:
        """The points that no earlier result has."""
        for answer in taken:
            is_taken = np.zeros(len(points.weights), bool)
            is_taken[self.score(points, answer.place)[1]] = True
            for x, y in answer.misjudged:
                is_taken ^= (points.axes[0] == x) & (points.axes[1] == y)
            points = points.take(~is_taken)
        return points

    def solve(self, region: list[float] | None, points: Columns) -> Placement:
        query = self.query if region is None else dataclasses.replace(self.query, within=region)
        return placement(_native.solve(query, points, 1, False)[0])


def columns(table: pa.Table) -> Columns:
    return _columns.of_axes([table["x"].to_numpy(), table["y"].to_numpy()], table["weight"].to_numpy())


def _joined(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.Table]:
    waiting: list[pa.RecordBatch] = []
    for batch in batches:
        waiting.append(batch)
        if sum(map(len, waiting)) >= _BATCH_ROWS:
            yield pa.Table.from_batches(waiting)
            waiting = []
    if waiting:
        yield pa.Table.from_batches(waiting)


def _packed(answer: Any) -> pa.RecordBatch:
    return pa.record_batch([pa.array([pickle.dumps(answer)], pa.binary())], names=["answer"])


def count(
    job: Job, taken: list[Answer], trial: Place | None, batches: Iterable[pa.RecordBatch]
) -> Iterator[pa.RecordBatch]:
    plan, trial_weight = job.plan(), 0.0
    counts, gains = np.zeros(len(plan), np.int64), np.zeros(len(plan))
    try:
        for table in _joined(batches):
            points = job.left(columns(table), taken)
            rows, pieces = plan.route(points)
            counts += np.bincount(pieces, minlength=len(plan))
            gains += np.bincount(pieces, np.maximum(points.weights[rows], 0), len(plan))
            trial_weight += job.score(points, trial)[0] if trial else 0
    except ValueError as error:
        # Raising would make Spark try again, and bury the message in a Java trace.
        yield _packed(Census(counts, gains, 0, str(error)))
        return
    yield _packed(Census(counts, gains, trial_weight))


def route(
    job: Job, taken: list[Answer], is_wanted: NDArray[np.bool_], batches: Iterable[pa.RecordBatch]
) -> Iterator[pa.RecordBatch]:
    plan = job.plan()
    for table in _joined(batches):
        points = job.left(columns(table), taken)
        rows, pieces = plan.route(points)
        rows, pieces = rows[is_wanted[pieces]], pieces[is_wanted[pieces]]
        arrays = [
            pa.array(column[rows]).cast(kind, safe=False)
            for column, kind in zip([*points.axes, points.weights], table.schema.types, strict=True)
        ]
        yield pa.record_batch([*arrays, pa.array(pieces, pa.int32())], names=["x", "y", "weight", "piece"])


def solve(job: Job, table: pa.Table) -> pa.Table:
    piece, points = table["piece"][0].as_py(), columns(table)
    # Rows arrive in any order, and ties must not depend on it.
    points = points.take(np.lexsort([points.weights, *points.axes]))
    best = job.solve(job.plan().region(piece), points)
    wrong = points.take(np.setxor1d(best.covered, job.score(points, best)[1], assume_unique=True))
    place = Place(**{field.name: getattr(best, field.name) for field in dataclasses.fields(Place)})
    misjudged = set(zip(wrong.axes[0].tolist(), wrong.axes[1].tolist(), strict=True))
    return pa.Table.from_batches([_packed(Answer(piece, place, misjudged))])
