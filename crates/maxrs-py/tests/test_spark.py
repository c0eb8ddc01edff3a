import re
import threading
import time
from pathlib import Path

import maxrs
import maxrs.spark
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from cluster import cluster, kill, wait_for

RNG = np.random.default_rng(1)
XY = np.concatenate([RNG.uniform(0, 1000, (30_000, 2)), RNG.normal(300, 40, (20_000, 2))])
WEIGHTS = RNG.integers(1, 10**6, len(XY))


@pytest.fixture(scope="module")
def running():
    with cluster() as parts:
        yield parts


@pytest.fixture(scope="module")
def frame_of(running):
    def make(xy, weights):
        return running[0].createDataFrame(pa.table({"x": xy[:, 0], "y": xy[:, 1], "w": weights})).coalesce(2).cache()

    return make


def figures(places):
    return [
        (place.weight, place.count, place.is_optimal) for place in (places if isinstance(places, list) else [places])
    ]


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
        maxrs.spark.exact_max_crs(frame_of(XY, np.where(np.arange(len(XY)) == 7, -1, 1)), 1, weight="w")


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
