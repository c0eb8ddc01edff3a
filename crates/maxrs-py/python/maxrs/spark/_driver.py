"""The driver's side: plan from a sample, bound the pieces, shuffle those that may win, and merge."""

import dataclasses
import pickle
from typing import Any

import numpy as np
import pyarrow as pa
from pyspark import Broadcast
from pyspark.sql import Column, DataFrame, functions, types

from .. import _columns, _native, _query
from .._placement import Place
from .._query import Query
from . import _tasks
from ._tasks import ANSWERS, Answer, Census, Job

_ROWS_PER_PIECE = 1_000_000
_MIN_PIECES = 64
_SAMPLED_PER_PIECE = 64
_SAMPLE_RANGE = (20_000, 2_000_000)
# Covers the rounding of the sums that make up a bound.
_MARGIN = 1e-6


def search(
    query: Query, frame: DataFrame, names: tuple[str, str, str | None], pieces: int | None, top: int | None
) -> Place | list[Place]:
    if query.time_limit is not None or query.on_progress is not None:
        raise ValueError("time_limit and on_progress are not offered on Spark; use gap")
    for name, value in (("pieces", pieces), ("top", top)):
        if value is not None and value < 1:
            raise ValueError(f"{name} is {value}; it must be at least 1")
    points, rows = _checked(frame, names)
    pieces = _query.count(pieces or max(_MIN_PIECES, 2 * rows // _ROWS_PER_PIECE), "number of pieces")
    wanted = int(np.clip(_SAMPLED_PER_PIECE * pieces, *_SAMPLE_RANGE))
    sample = (
        points.sample(fraction=min(1.0, wanted / rows), seed=1)
        .toArrow()
        .sort_by([(name, "ascending") for name in points.columns])
    )
    job = Job(query, _tasks.columns(sample), pieces)
    shared = frame.sparkSession.sparkContext.broadcast(job)
    try:
        places = _Rounds(points, shared).run(top or 1)
    finally:
        shared.destroy()
    return places[0] if top is None else places


def _checked(frame: DataFrame, names: tuple[str, str, str | None]) -> tuple[DataFrame, int]:
    """The columns x, y and weight as longs or doubles, and the number of rows."""
    present = [name for name in names if name is not None]
    for name in present:
        if name not in frame.columns or not isinstance(frame.schema[name].dataType, types.NumericType):
            raise ValueError(f"there is no numeric column {name!r} among {frame.dtypes}")

    def column(name: str) -> Column:
        is_whole = isinstance(frame.schema[name].dataType, types.IntegralType)
        return frame["`" + name.replace("`", "``") + "`"].cast("long" if is_whole else "double")

    weight = functions.lit(1).cast("long") if names[2] is None else column(names[2])
    points = frame.select(column(names[0]).alias("x"), column(names[1]).alias("y"), weight.alias("weight"))
    missing = [functions.count_if(points[name].isNull() | points[name].isNaN()) for name in points.columns]
    rows, *gaps = points.agg(functions.count("*"), *missing).collect()[0]
    for name, count in zip(present, gaps, strict=False):
        if count:
            raise ValueError(f"column {name!r} is null or NaN in {count} of {rows} rows; drop or fill them first")
    if not rows:
        raise ValueError("there are no points")
    return points, rows


def _unpacked(answers: DataFrame) -> list[Any]:
    return [pickle.loads(row.answer) for row in answers.collect()]


class _Rounds:
    """Greedy rounds. A piece keeps its answer for as long as it loses no row."""

    def __init__(self, points: DataFrame, shared: Broadcast[Job]) -> None:
        self.points, self.shared, self.job = points, shared, shared.value
        self.plan = self.job.plan()
        self.taken: list[Answer] = []
        self.known: dict[int, tuple[int, Answer]] = {}

    def run(self, count: int) -> list[Place]:
        while len(self.taken) < count:
            best = self.round()
            if best.place.weight > 0 or not self.taken:
                self.taken.append(best)
            if best.place.weight <= 0:
                break
        return [answer.place for answer in self.taken]

    def round(self) -> Answer:
        census = self.census()
        self.known = {piece: known for piece, known in self.known.items() if known[0] == census.counts[piece]}
        incumbent = max([census.trial_weight, *(answer.place.weight for _, answer in self.known.values())])
        is_wanted = (census.counts > 0) & (census.gains * (1 + _MARGIN) >= incumbent)
        is_wanted[list(self.known)] = False
        if is_wanted.any():
            self.known |= {answer.piece: (int(census.counts[answer.piece]), answer) for answer in self.solve(is_wanted)}
        answers = [answer for _, (_, answer) in sorted(self.known.items())]
        answers += [self.nothing_in(int(piece)) for piece in np.flatnonzero(census.counts == 0)[:1]]
        best, bound = _native.Plan.merge([(answer.place.weight, answer.place.upper_bound) for answer in answers])
        place = dataclasses.replace(
            answers[best].place, upper_bound=bound, is_optimal=bound <= answers[best].place.weight
        )
        return dataclasses.replace(answers[best], place=place)

    def census(self) -> Census:
        """Counts the pieces' rows, and the true weight at the sample's best place."""
        shared, taken, sample = self.shared, list(self.taken), self.job.left(self.job.sample, self.taken)
        trial = self.job.solve(None, sample) if len(sample.weights) else None
        parts: list[Census] = _unpacked(
            self.points.mapInArrow(lambda batches: _tasks.count(shared.value, taken, trial, batches), ANSWERS)
        )
        for fault in filter(None, (part.fault for part in parts)):
            raise ValueError(f"in one batch of rows, {fault}")
        counts, gains = np.sum([part.counts for part in parts], 0), np.sum([part.gains for part in parts], 0)
        # With negative weights, the trial's own sum may have cancelled.
        trial_weight = sum(part.trial_weight for part in parts) - (_MARGIN * gains.max() if self.job.query.size else 0)
        return Census(counts, gains, trial_weight)

    def solve(self, is_wanted: Any) -> list[Answer]:
        shared, taken = self.shared, list(self.taken)
        schema = types.StructType([*self.points.schema.fields, types.StructField("piece", types.IntegerType())])

        def solve(table: pa.Table) -> pa.Table:
            return _tasks.solve(shared.value, table)

        routed = self.points.mapInArrow(lambda batches: _tasks.route(shared.value, taken, is_wanted, batches), schema)
        return _unpacked(routed.groupBy("piece").applyInArrow(solve, ANSWERS))

    def nothing_in(self, piece: int) -> Answer:
        """The answer for a piece that no row reaches. It is the best if all others are negative."""
        is_whole = self.points.schema["weight"].dataType == types.LongType() and self.job.query.interest is None
        stand_in = _columns.of_axes([axis[:1] for axis in self.job.sample.axes], [0 if is_whole else 0.0])
        best = self.job.solve(self.plan.region(piece), stand_in)
        return Answer(
            piece, Place(best.weight, 0, best.center, best.angle, best.upper_bound, True, best.outline), set()
        )
