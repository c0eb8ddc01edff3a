"""What the workers do."""

import pickle
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from pyspark import TaskContext

from .._placement import Place
from ._job import Answer, Job, Rows, bare

# A pickle travels as a list of longs. The Arrow type of a binary column would depend on `useLargeVarTypes`.
PICKLES = "pickled array<long>"
COUNTS = "piece long, rows long, gains double, pickled array<long>"
# In place of a piece, this marks the weight at the trial place and any fault.
TRIAL = -1
# Finding the nearest sites has a cost for each call, so small batches are joined.
_BATCH_ROWS = 200_000

Batches = Iterable[pa.RecordBatch]
Step = Callable[[Job, Batches], Iterator[pa.RecordBatch]]


def _pickled(value: Any) -> pa.Array:
    data = pickle.dumps(value)
    return pa.array([np.frombuffer(data + bytes(-len(data) % 8), "<i8")], pa.list_(pa.int64()))


def unpickled(longs: list[int]) -> Any:
    """Raises the fault that a task has sent, if it is one."""
    value = pickle.loads(np.array(longs, "<i8").tobytes())
    if isinstance(value, ValueError):
        raise value
    return value


def as_pickle(value: Any) -> pa.RecordBatch:
    return pa.record_batch([_pickled(value)], names=["pickled"])


def as_counts(pieces: Any, rows: Any, gains: Any, pickled: pa.Array | None = None) -> pa.RecordBatch:
    columns = [pa.array(pieces, pa.int64()), pa.array(rows, pa.int64()), pa.array(gains, pa.float64())]
    pickled = pa.nulls(len(pieces), pa.list_(pa.int64())) if pickled is None else pickled
    return pa.record_batch([*columns, pickled], names=["piece", "rows", "gains", "pickled"])


def counting_fault(fault: ValueError) -> pa.RecordBatch:
    return as_counts([TRIAL], [0], [0.0], _pickled(ValueError(f"in one batch of rows, {fault}")))


def task(
    job: Job, step: Step, as_fault: Callable[[ValueError], pa.RecordBatch] | None
) -> Callable[[Batches], Iterator[pa.RecordBatch]]:
    """The function for `mapInArrow`. It sends a fault as a row: raising would make Spark try again, and bury it."""
    sealed = job.sealed()

    def run(batches: Batches) -> Iterator[pa.RecordBatch]:
        context = TaskContext.get()
        try:
            yield from step(Job.opened(sealed, context.cpus() if context else 1), batches)
        except ValueError as fault:
            if as_fault is None:
                raise
            yield as_fault(ValueError(str(fault)))

    return run


def _joined(batches: Batches) -> Iterator[pa.Table]:
    waiting: list[pa.RecordBatch] = []
    for batch in batches:
        waiting.append(batch)
        if sum(map(len, waiting)) >= _BATCH_ROWS:
            yield pa.Table.from_batches(waiting)
            waiting = []
    if waiting:
        yield pa.Table.from_batches(waiting)


def _runs(batches: Batches, key: str) -> Iterator[tuple[Any, Rows]]:
    """The rows of each value of a column by which they are sorted."""
    label: Any = None
    waiting: list[pa.RecordBatch] = []
    for batch in batches:
        column = batch.column(batch.schema.get_field_index(key))
        numbers = column.dictionary_encode(null_encoding="encode").indices.to_numpy()
        starts = np.flatnonzero(np.diff(numbers, prepend=-1)).tolist()
        for start, end in zip(starts, [*starts[1:], len(batch)], strict=False):
            own = column[start].as_py()
            if waiting and own != label and (own == own or label == label):
                yield label, Rows.of(pa.Table.from_batches(waiting)).ordered()
                waiting = []
            label = own
            waiting.append(batch.slice(start, end - start))
    if waiting:
        yield label, Rows.of(pa.Table.from_batches(waiting)).ordered()


def count(job: Job, batches: Batches, taken: list[Answer], trial: Place | None) -> Iterator[pa.RecordBatch]:
    """For each piece its rows and the sum of their positive weights, and the weight at a trial place."""
    counts, gains, at_trial = np.zeros(len(job.regions), np.int64), np.zeros(len(job.regions)), 0.0
    for table in _joined(batches):
        rows = job.left(Rows.of(table), taken)
        sources, pieces = job.route(rows)
        counts += np.bincount(pieces, minlength=len(counts))
        gains += np.bincount(pieces, np.maximum(rows.columns.weights[sources], 0), len(counts))
        at_trial += job.score(rows, trial)[0] if trial else 0
    reached = np.flatnonzero(counts)
    yield as_counts([*reached, TRIAL], [*counts[reached], 0], [*gains[reached], at_trial])


def route(job: Job, batches: Batches, taken: list[Answer], is_wanted: NDArray[np.bool_]) -> Iterator[pa.RecordBatch]:
    for table in _joined(batches):
        rows = job.left(Rows.of(table), taken)
        sources, pieces = job.route(rows)
        rows, pieces = rows.take(sources[is_wanted[pieces]]), pieces[is_wanted[pieces]]
        columns = dict(zip(("x", "y", "reach"), rows.deciding(), strict=False), weight=rows.columns.weights)
        arrays = [pa.array(columns[field.name]).cast(field.type, safe=False) for field in table.schema]
        yield pa.record_batch([*arrays, pa.array(pieces, pa.int32())], names=[*table.column_names, "piece"])


def solve_pieces(job: Job, batches: Batches) -> Iterator[pa.RecordBatch]:
    for piece, rows in _runs(batches, "piece"):
        yield as_pickle((piece, rows.size(), job.answer(piece, rows)))


def solve_groups(job: Job, batches: Batches, count: int) -> Iterator[pa.RecordBatch]:
    for label, rows in _runs(batches, "group"):
        yield as_pickle([bare(best, group=label) for best in job.solve(rows, count)])
