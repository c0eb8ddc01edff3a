"""`MAXRS_SPARK` chooses the session: a standalone `cluster`, which is the default, `local` or `connect`."""

import itertools
import os
import re
import threading
import time
from decimal import Decimal
from pathlib import Path

import maxrs
import maxrs.spark
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from cluster import cluster, kill, single, wait_for
from maxrs.spark import _driver, _job, _tasks
from pyspark.sql import functions

MODE = os.environ.get("MAXRS_SPARK", "cluster")
# These do not depend on the kind of session, so one kind is enough.
once = pytest.mark.skipif(MODE != "cluster", reason="the cluster runs it")
RNG = np.random.default_rng(1)
XY = np.concatenate([RNG.uniform(0, 1000, (30_000, 2)), RNG.normal(300, 40, (20_000, 2))])
WEIGHTS = RNG.integers(1, 10**6, len(XY))


@pytest.fixture(scope="module")
def running():
    with cluster() if MODE == "cluster" else single(MODE == "connect") as parts:
        yield parts


@pytest.fixture(scope="module")
def frame_of(running, tmp_path_factory):
    folder, numbers = tmp_path_factory.mktemp("frames"), itertools.count()

    def make(xy, weights, **more):
        path = str(folder / f"{next(numbers)}.parquet")
        pq.write_table(pa.table({"x": xy[:, 0], "y": xy[:, 1], "w": weights, **more}), path)
        return running[0].read.parquet(path).repartition(2).cache()

    return make


def figures(places):
    return [
        (place.weight, place.count, place.is_optimal) for place in (places if isinstance(places, list) else [places])
    ]


@once
@pytest.mark.parametrize(
    ("name", "argument", "options"),
    [
        ("exact_max_rs", (12, 7), {"top": 3}),
        ("exact_max_crs", 5, {"within": (400, 0, 1000, 900), "boundary": "open"}),
        ("rotating_max_rs", (4, 1), {}),
        ("max_brnn", XY[::100] + 0.5, {"top": 2}),
    ],
)
def test_answers_equal_those_of_one_process(frame_of, name, argument, options):
    spread = getattr(maxrs.spark, name)(frame_of(XY, WEIGHTS), argument, weight="w", **options)
    assert figures(spread) == figures(getattr(maxrs, name)(XY, argument, weights=WEIGHTS, **options))


@once
def test_an_optimum_across_the_antimeridian(frame_of):
    places = np.concatenate([XY[:30_000] * (0.36, 0.17) - (180, 85), [(179.9, 10), (-179.9, 10)] * 40])
    best = maxrs.spark.exact_max_crs(frame_of(places, np.ones(len(places))), 20_000, globe=True)
    assert figures(best) == figures(maxrs.exact_max_crs(places, 20_000, globe=True)) and best.count >= 80


def test_the_manuals_sample(running, tmp_path):
    lon, lat = 6 + XY[:2000].T / 10_000
    pq.write_table(pa.table({"lon": lon, "lat": lat, "insured": WEIGHTS[:2000]}), tmp_path / "policies.parquet")
    manual = (Path(__file__).parents[3] / "docs/spark.md").read_text()
    sample = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)[0]
    exec(sample.replace("policies.parquet", str(tmp_path / "policies.parquet")), names := {"spark": running[0]})
    alone = maxrs.exact_max_crs(np.column_stack([lon, lat]), 200, weights=WEIGHTS[:2000], globe=True, top=3)
    assert figures(names["worst"]) == figures(alone)


@once
def test_an_optimum_that_straddles_pieces(frame_of):
    # The first cuts go through the middle of the lattice, where four heavy points just fit.
    xy = np.array([(x, y) for x in range(-40, 41) for y in range(-40, 41)])
    weights = np.where((abs(xy) == 1).all(axis=1), 100, 1)
    best, second = maxrs.spark.exact_max_rs(frame_of(xy, weights), (2, 2), weight="w", pieces=16, top=2)
    assert (best.weight, best.center, second.weight) == (405, (0, 0), 9)
    losses = maxrs.spark.exact_max_rs(frame_of(xy, -weights), (2, 2), weight="w", within=(-3, -3, 30, 30))
    assert losses.weight == -4


def test_bad_rows_are_named(running, frame_of):
    with pytest.raises(ValueError, match="column 'y' is null or NaN in 1 of 2 rows"):
        maxrs.spark.exact_max_rs(running[0].createDataFrame([(0.0, 0.0), (1.0, None)], "x double, y double"), (1, 1))
    with pytest.raises(ValueError, match="no numeric column 'lon'"):
        maxrs.spark.exact_max_rs(frame_of(XY, WEIGHTS), (1, 1), x="lon")
    with pytest.raises(ValueError, match="negative weights"):
        maxrs.spark.rotating_max_rs(frame_of(XY, np.where(np.arange(len(XY)) == 7, -1, 1)), (1, 1), weight="w")


LAKE, DISC = [(250, 250), (350, 250), (350, 350), (250, 350)], (300, 300, 90)
REACH = np.where(np.arange(len(XY)) % 997 == 0, 70.0, RNG.uniform(0, 2, len(XY)))


@pytest.mark.parametrize(
    ("sign", "options"),
    [
        (1, {"rings": [(3, 1), (8, 0.5)], "reach": "r", "outside": LAKE, "near": DISC}),
        pytest.param(1, {"radius": 5, "reach": "r", "top": 2}, marks=once),
        pytest.param(1, {"radius": 5, "inside": np.array(LAKE) + 400}, marks=once),
        pytest.param(np.where(WEIGHTS % 3, 1, -1), {"radius": 5}, marks=once),
    ],
)
def test_reach_rings_areas_and_losses(frame_of, sign, options):
    spread = maxrs.spark.exact_max_crs(frame_of(XY, WEIGHTS * sign, r=REACH), weight="w", **options)
    table = {"x": XY[:, 0], "y": XY[:, 1], "w": WEIGHTS * sign, "r": REACH}
    assert figures(spread) == figures(maxrs.exact_max_crs(table, weights="w", **options))


def test_groups_with_large_types_for_text(running, frame_of, monkeypatch):
    monkeypatch.setattr(_driver, "_ROWS_PER_PIECE", 20_000)
    regions = [("north", "north", "north", "south", None)[row % 5] for row in range(len(XY))]
    running[0].conf.set("spark.sql.execution.arrow.useLargeVarTypes", "true")
    spread = maxrs.spark.exact_max_rs(frame_of(XY, WEIGHTS, region=regions), (9, 9), weight="w", group_by="region")
    running[0].conf.unset("spark.sql.execution.arrow.useLargeVarTypes")
    alone = maxrs.exact_max_rs(XY, (9, 9), weights=WEIGHTS, group_by=regions)
    assert figures(spread) == figures(alone) and [it.group for it in spread] == ["north", "south", None]


@pytest.mark.parametrize("kind", [pa.decimal128(38, 18), pytest.param(pa.decimal128(18, 2), marks=once)])
def test_money_stays_exact(frame_of, kind):
    sums = pa.array(map(Decimal, ["90071992547409.93", "0.10", "0.20", "90071992547410.22"]), kind)
    best = maxrs.spark.exact_max_rs(frame_of(np.array([(0, 0), (1, 0), (0, 1), (9, 9)]), sums), (1, 1), weight="w")
    assert (best.weight, best.upper_bound, best.count) == (Decimal("90071992547410.23"), best.weight, 3)


@once
def test_a_refusal_is_raised_on_the_driver_and_a_time_limit_lifts_it(frame_of):
    angles = np.arange(20_000)
    ring = frame_of(np.column_stack([np.cos(angles), np.sin(angles)]), np.ones(len(angles)))
    with pytest.raises(ValueError, match="^the search would take very long"):
        maxrs.spark.exact_max_crs(ring.withColumn("all", functions.lit(1)), 1, group_by="all")
    best = maxrs.spark.exact_max_crs(ring.withColumn("all", functions.lit(1)), 1, group_by="all", time_limit=1)[0]
    assert not best.is_optimal and best.weight < best.upper_bound <= len(angles)


def test_rows_that_change_between_the_passes_are_an_error(frame_of):
    def some(batches):
        return (batch.filter(np.random.default_rng().random(len(batch)) < 0.5) for batch in batches)

    frame = frame_of(XY, WEIGHTS)
    with pytest.raises(RuntimeError, match="same rows each time"):
        maxrs.spark.exact_max_rs(frame.mapInArrow(some, frame.schema), (9, 9))


def test_a_task_keeps_to_its_cores_and_to_the_drivers_version(running):
    def report(job, batches):
        job.solve(_job.Rows(maxrs._columns.of_axes([[0], [0]]), None))
        names = [path.read_text() for path in Path("/proc/self/task").glob("*/comm")]
        yield _tasks.as_pickle((job.query.threads, sum(name.startswith("maxrs") for name in names)))

    job = _job.Job(maxrs._query.Query(radius=1))
    (row,) = running[0].range(1, numPartitions=1).mapInArrow(_tasks.task(job, report, None), _tasks.PICKLES).collect()
    assert _tasks.unpickled(row.pickled) == (1, 1 if Path("/proc/self/task").exists() else 0)
    with pytest.raises(ValueError, match="the driver has maxrs 0.0"):
        _job.Job.opened(((0, "0.0"), b""), 1)


@once
def test_a_worker_is_killed_during_the_job(running, frame_of):
    """This one is last, since it leaves one worker."""
    (session, workers), frame = running, frame_of(XY, WEIGHTS)
    tracker, killed = session.sparkContext.statusTracker(), []
    jobs_before = len(tracker.getJobIdsForGroup())

    def strike():
        wait_for(
            lambda: len(tracker.getJobIdsForGroup()) >= jobs_before + 5 and tracker.getActiveStageIds(), "the search"
        )
        kill(workers[0])
        killed.append(time.monotonic())

    striker = threading.Thread(target=strike)
    striker.start()
    places = maxrs.spark.exact_max_crs(frame, 5, weight="w", top=2)
    finished = time.monotonic()
    striker.join()
    assert killed[0] < finished
    assert figures(places) == figures(maxrs.exact_max_crs(XY, 5, weights=WEIGHTS, top=2))
