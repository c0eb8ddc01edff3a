"""The driver's side: plan from a sample, bound the pieces, shuffle those that may win, and merge."""

import dataclasses
import functools
import time
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pyspark.sql import DataFrame, functions, types

from .. import _columns, _native, _query
from .._options import SharedOptions, check_keywords
from .._placement import Place, Places
from .._points import Objects
from .._surface import Surface
from . import _tasks
from ._job import Answer, Job, Rows, bare
from ._reading import Names, checked

Result = Place | Places[Place]

_ROWS_PER_PIECE = 1_000_000
_MIN_PIECES = 64
_SAMPLED_PER_PIECE = 64
_SAMPLE_RANGE = (20_000, 2_000_000)
# Covers the rounding of the sums that make up a bound.
_MARGIN = 1e-6
# The sample's best place only gives a weight to beat, so its search may fall short.
_TRIAL_LIMITS = {"gap": 0.02, "time_limit": 5.0}


def search(
    fields: dict[str, Any],
    frame: DataFrame,
    names: Names,
    counts: tuple[int | None, int | None],
    options: SharedOptions,
    sites: Any = None,
) -> Result:
    """`counts` are the most pieces and the number of results."""
    check_keywords(options, SharedOptions)
    pieces, top = counts
    if options.get("on_progress") is not None:
        raise ValueError("on_progress is not offered on Spark; use time_limit or gap")
    for name, value in (("pieces", pieces), ("top", top)):
        if value is not None and value < 1:
            raise ValueError(f"{name} is {value}; it must be at least 1")
    surface = Surface.of(options.get("globe"), options.get("earth"))
    stand_in = Objects(_columns.of_axes([[0], [0]]), surface, names=(names.x, names.y))
    job, count = Job(_query.query(fields, options, stand_in, sites)), _query.count(top or 1, "number of results")
    read = checked(frame, names._replace(group=options.get("group_by")))
    # A fault in the query itself shows here, before any task meets it.
    job.solve(Rows(stand_in.columns, None), time_limit=min(job.query.time_limit or 0, 0))
    if "group" in read.points.columns:
        found = _by_group(read.points, job, pieces, count)
    else:
        found = _Rounds(read.points, read.rows, job, pieces).run(count)
    places = Places(
        dataclasses.replace(it, weight=read.as_given(it.weight), upper_bound=read.as_given(it.upper_bound))
        for it in found
    )
    for place in places:
        place.__dict__.update(_is_on_earth=surface.is_earth)
    return places[0] if top is None and options.get("group_by") is None else places


def _timed(job: Job) -> Job:
    """The job with its clock running, from the first time that anything is handed out to be solved."""
    limit = job.query.time_limit
    return job if limit is None or job.deadline is not None else dataclasses.replace(job, deadline=time.time() + limit)


def _solved(rows: DataFrame, key: str, job: Job, step: _tasks.Step) -> list[Any]:
    """Brings the rows of each value of a column together, and collects what a step makes of them."""
    together = rows.repartition(key).sortWithinPartitions(key)
    answers = together.mapInArrow(_tasks.task(job, step, _tasks.as_pickle), _tasks.PICKLES).collect()
    return [_tasks.unpickled(answer.pickled) for answer in answers]


def _by_group(points: DataFrame, job: Job, pieces: int | None, count: int) -> list[Place]:
    """All groups that fit one task are solved in one shuffle. Each larger one gets a search in pieces."""
    sizes = points.groupBy("group").agg(functions.count("*").alias("size"))
    large = sizes.where(functions.col("size") > _ROWS_PER_PIECE).collect()
    small, job, places = points, _timed(job), []
    for label, rows in large:
        is_own = functions.col("group").eqNullSafe(functions.lit(label))
        small = small.where(~is_own)
        own = _Rounds(points.where(is_own).drop("group"), rows, job, pieces).run(count)
        places += [dataclasses.replace(place, group=label) for place in own]
    for own in _solved(small, "group", job, functools.partial(_tasks.solve_groups, count=count)):
        places += own
    return sorted(places, key=lambda it: (True, 0) if _columns.is_missing(it.group) else (False, it.group))


def _sample(points: DataFrame, fraction: float) -> Rows:
    rows = points.sample(fraction=fraction, seed=1).collect() or points.limit(1).collect()
    columns = {name: np.array(values) for name, values in zip(points.columns, zip(*rows, strict=True), strict=True)}
    return Rows(_columns.of_axes([columns["x"], columns["y"]], columns["weight"]), columns.get("reach")).ordered()


class _Rounds:
    """Greedy rounds. A piece keeps its answer for as long as it loses no row."""

    def __init__(self, points: DataFrame, rows: int, job: Job, pieces: int | None) -> None:
        pieces = _query.count(pieces or max(_MIN_PIECES, 2 * rows // _ROWS_PER_PIECE), "number of pieces")
        wanted = int(np.clip(_SAMPLED_PER_PIECE * pieces, *_SAMPLE_RANGE))
        self.points, self.sample = points, _sample(points, min(1.0, wanted / rows))
        reach = 0.0 if self.sample.reach is None else max(float(np.median(self.sample.reach)), 0)
        self.job = dataclasses.replace(job, regions=job.plan(self.sample.columns, pieces, reach).regions())
        self.taken: list[Answer] = []
        self.known: dict[int, tuple[int, Answer | None]] = {}

    def run(self, count: int) -> list[Place]:
        while len(self.taken) < count:
            best = self.round()
            if best.place.weight > 0 or not self.taken:
                self.taken.append(best)
            if best.place.weight <= 0 or self.job.deadline is not None and time.time() >= self.job.deadline:
                break
        return [answer.place for answer in self.taken]

    def answers(self) -> list[Answer]:
        return [answer for _, (_, answer) in sorted(self.known.items()) if answer is not None]

    def round(self) -> Answer:
        counts, gains, at_trial = self.census()
        self.known = {piece: known for piece, known in self.known.items() if known[0] == counts[piece]}
        incumbent = max([at_trial, *(answer.place.weight for answer in self.answers())])
        is_wanted = (counts > 0) & (gains * (1 + _MARGIN) >= incumbent)
        is_wanted[list(self.known)] = False
        if is_wanted.any():
            self.solve(is_wanted, counts)
        answers = self.answers()
        if all(answer.place.weight < 0 for answer in answers):
            empty = (self.nothing_in(int(piece)) for piece in np.flatnonzero(counts == 0))
            answers += filter(None, [next(filter(None, empty), None)])
        best, bound = _native.Plan.merge([(answer.place.weight, answer.place.upper_bound) for answer in answers])
        place = answers[best].place
        place = dataclasses.replace(place, upper_bound=bound, is_optimal=bound <= place.weight)
        return dataclasses.replace(answers[best], place=place)

    def census(self) -> tuple[NDArray[np.int64], NDArray[np.float64], float]:
        """Each piece's rows and positive weight, and the true weight at the sample's best place."""
        sample = self.job.left(self.sample, self.taken)
        trial = self.job.solve(sample, 1, **_TRIAL_LIMITS)[0] if sample.size() else None
        step = functools.partial(_tasks.count, taken=list(self.taken), trial=trial and bare(trial))
        parts = self.points.mapInArrow(_tasks.task(self.job, step, _tasks.counting_fault), _tasks.COUNTS)
        sums = functions.sum("rows"), functions.sum("gains"), functions.first("pickled", ignorenulls=True)
        # The last place is that of the trial.
        counts, gains = np.zeros(len(self.job.regions) + 1, np.int64), np.zeros(len(self.job.regions) + 1)
        for piece, rows, gain, fault in parts.groupBy("piece").agg(*sums).collect():
            counts[piece], gains[piece] = rows, gain
            if fault is not None:
                _tasks.unpickled(fault)
        # With negative weights, the trial's own sum may have cancelled.
        at_trial = gains[_tasks.TRIAL] - _MARGIN * gains[:-1].max() if trial else -np.inf
        return counts[:-1], gains[:-1], float(at_trial)

    def solve(self, is_wanted: NDArray[np.bool_], counts: NDArray[np.int64]) -> None:
        self.job = _timed(self.job)
        schema = types.StructType([*self.points.schema.fields, types.StructField("piece", types.IntegerType())])
        step = functools.partial(_tasks.route, taken=list(self.taken), is_wanted=is_wanted)
        routed = self.points.mapInArrow(_tasks.task(self.job, step, None), schema)
        solved = {it[0]: it[1:] for it in _solved(routed, "piece", self.job, _tasks.solve_pieces)}
        for piece in np.flatnonzero(is_wanted).tolist():
            rows = solved.get(piece, (0, None))[0]
            if rows != counts[piece]:
                problem = f"{counts[piece]} rows were counted for a piece, and {rows} arrived"
                raise RuntimeError(f"{problem}; the DataFrame must give the same rows each time, so cache or save it")
        self.known |= solved

    def nothing_in(self, piece: int) -> Answer | None:
        """The answer for a piece that no row reaches. It is the best if all others are negative."""
        stand_in = self.sample.take(np.arange(1))
        weightless = stand_in.columns._replace(weights=np.zeros_like(stand_in.columns.weights))
        answer = self.job.answer(piece, Rows(weightless, stand_in.reach))
        return answer and Answer(dataclasses.replace(answer.place, count=0), set())
