import doctest
import math
import multiprocessing
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path

import maxrs
import numpy as np
import pandas as pd
import pytest

XY, WEIGHTS = np.array([(0, 0), (1, 0.5), (9, 9)]), np.array([3, 4, 5])
ON_A_CIRCLE = np.column_stack([np.cos(np.arange(20_000)), np.sin(np.arange(20_000))])


def test_every_form_of_input():
    frame = pd.DataFrame({"x": XY[:, 0], "y": XY[:, 1], "w": pd.array(WEIGHTS, dtype="Int64")}, index=[7, 8, 9])
    backwards, unaligned = (
        XY[::-1, ::-1].copy()[::-1, ::-1],
        np.frombuffer(b"\0" + XY.tobytes(), offset=1).reshape(3, 2),
    )
    arrays = [XY, np.asfortranarray(XY), backwards, unaligned, XY.astype(">f4"), XY.astype(object)]
    for points in [*arrays, XY.tolist(), frame[["x", "y"]], (frame.x, frame.y)]:
        for weights in [WEIGHTS, WEIGHTS.astype(np.uint8), WEIGHTS.tolist(), frame.w]:
            best = maxrs.exact_max_rs(points, (2, 1), weights=weights)
            assert (best.weight, type(best.weight), best.covered.tolist(), best.center) == (7, int, [0, 1], (0.5, 0.25))
    assert (
        maxrs.exact_max_rs([(2**62, 0), (2**62 + 1, 0), (2**62 + 2, 0)], (1, 1), weights=[2**63 - 1] * 3).weight
        == 2**64 - 2
    )


def test_rectangles_match_a_count_at_every_corner():
    rng = np.random.default_rng(1)
    for _ in range(50):
        xy, weights = rng.integers(0, 12, (30, 2)), rng.random(30)
        covers = [((xy >= (x, y)) & (xy <= (x + 3, y + 2))).all(axis=1) for x in range(12) for y in range(12)]
        assert maxrs.exact_max_rs(xy, (3, 2), weights=weights).weight == max(math.fsum(weights[it]) for it in covers)


def test_options_reach_the_search():
    assert maxrs.exact_max_rs(XY, (1, 1), weights=WEIGHTS, boundary="open", algorithm="plane_sweep").weight == 5
    assert maxrs.exact_max_rs(XY, (2, 2), weights=WEIGHTS, within=((0, 0), (2, 0)), minimize=True).weight == 4
    assert [it.weight for it in maxrs.exact_max_crs(XY, 1, weights=WEIGHTS, top=5)] == [7, 5]
    assert [maxrs.exact_max_crs([(0, 0), (2, 2)], 1.3, metric=metric).weight for metric in ("l1", 3, "linf")] == [
        1,
        2,
        2,
    ]
    assert maxrs.exact_max_crs([(179.5, 0), (-179.5, 0)], 55_600, globe=True).weight == 2
    assert maxrs.exact_max_crs([(0, 0, 0), (0, 0, 2), (0, 0, 5)], 1.25).center == (0, 0, 1)
    assert maxrs.rotating_max_rs([(0, 0), (3, 3), (6, 6)], (9, 1)).angle == pytest.approx(math.pi / 4)
    assert maxrs.approx_max_crs([(0, 0), (2, 0), (0, 2), (2, 2)], 1).upper_bound == 4
    assert not maxrs.exact_max_crs(ON_A_CIRCLE, 1, time_limit=0.05).is_optimal
    clients, sites = [(1, 0), (9, 0)], [(0, 0), (10, 0)]
    assert [it.weight for it in maxrs.max_brnn(clients, sites, weights=[10, 20], regions=3)] == [20, 10]
    assert maxrs.max_brnn(clients, sites, weights=[10, 20], interest=[0.75, 0.25]).weight == 17.5
    assert maxrs.max_brnn(clients, sites, nearest=2).weight == 2


def test_results_show_themselves():
    best = pickle.loads(pickle.dumps(maxrs.exact_max_rs(XY, (2, 1), weights=WEIGHTS)))
    ring = [(-0.5, -0.25), (1.5, -0.25), (1.5, 0.75), (-0.5, 0.75), (-0.5, -0.25)]
    assert best.__geo_interface__ == {"type": "Polygon", "coordinates": [ring]}
    assert maxrs.exact_max_crs([(1, 2, 3)], 1).__geo_interface__ == {"type": "Point", "coordinates": (1, 2, 3)}
    assert doctest.testmod(maxrs) == (0, 2)


def test_the_manuals_samples_run():
    manual = (Path(__file__).parents[3] / "docs/python.md").read_text()
    exec("\n".join(re.findall(r"```python\n(.*?)```", manual, re.DOTALL)), names := {})
    assert "index" in names


def test_the_index_follows_updates():
    index = maxrs.LocationIndex([(1, 0), (8, 0), (9, 1)], [(0, 0)], weights=[10, 20, 25])
    east, rival = (5, -5, 15, 5), index.insert_site((9, 1))
    assert index.best_in(east).weight == 20
    index.remove_site(rival)
    index.remove_client(1)
    assert (index.insert_client((7, 2.5), 5), index.best_in(east).covered.tolist()) == (3, [2, 3])
    assert repr(index) == "LocationIndex(clients=3, sites=1)"
    for bad in (
        lambda: index.remove_client(1),
        lambda: index.remove_site(-1),
        lambda: index.insert_client((0, 0), 0.5),
    ):
        with pytest.raises(ValueError):
            bad()


@pytest.mark.parametrize(
    ("points", "options", "message"),
    [
        ([], {}, "there are no points"),
        ([(0, 0), (1, None)], {}, "point 1 has y = NaN"),
        (np.ma.masked_equal([(0, 0), (7, 1)], 7), {}, "point 1 has x = NaN"),
        ([1, 2], {}, "n×2 or n×3"),
        ([("a", "b")], {}, "real numbers"),
        (XY, {"weights": [1, 2]}, "3 points and 2 weights"),
        (XY, {"weights": [1, float("inf"), 3]}, "point 1 has weight inf"),
        (XY, {"weights": [1, 2**70, 3]}, "beyond 64 bits"),
        (XY, {"boundary": "ajar"}, "ajar"),
        (XY, {"within": (0, 0, 1)}, "3 numbers"),
        (XY, {"top": 0}, "at least 1"),
    ],
)
def test_bad_input_raises_value_error(points, options, message):
    with pytest.raises(ValueError, match=message):
        maxrs.exact_max_crs(points, 1, **options)


def test_other_threads_run_during_a_search_and_ctrl_c_ends_it():
    searching, seconds = threading.Event(), []

    def progress(_weight, _bound, elapsed):
        seconds.append(elapsed)
        searching.set()

    # A process that a shell starts in the background ignores the signal.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=lambda: searching.wait(60) and signal.raise_signal(signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        maxrs.exact_max_crs(ON_A_CIRCLE, 1, time_limit=60, on_progress=progress)
    assert seconds[-1] < 50
    with pytest.raises(ZeroDivisionError):
        maxrs.exact_max_crs(ON_A_CIRCLE, 1, time_limit=60, on_progress=lambda *_: 1 / 0)


def run_alone(program, threads):
    start = "import maxrs, numpy as np, threading, time\nring = np.c_[np.cos(range(20_000)), np.sin(range(20_000))]\n"
    environment = {**os.environ, "RAYON_NUM_THREADS": threads}
    ended = subprocess.run([sys.executable, "-c", start + program], capture_output=True, timeout=60, env=environment)
    return ended.returncode, ended.stdout.split()[:1], ended.stderr


def test_a_callback_may_search_even_on_one_thread():
    inner = "lambda *_: print(maxrs.exact_max_rs(np.zeros((50_000, 2)), (1, 1)).weight)"
    assert run_alone(f"maxrs.exact_max_crs(ring, 1, time_limit=0.1, on_progress={inner})", "1") == (0, [b"50000"], b"")


@pytest.mark.parametrize("callback", ["None", "lambda *_: None"])
def test_the_interpreter_may_exit_during_a_search(callback):
    program = f"""
class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)
time.slow = Slow()
options = dict(time_limit=30, on_progress={callback})
threading.Thread(target=maxrs.exact_max_crs, args=(ring, 1), kwargs=options, daemon=True).start()
time.sleep(0.2)
"""
    assert run_alone(program, "2") == (0, [], b"")


def large_search(_):
    return maxrs.exact_max_rs(np.random.default_rng(1).random((100_000, 2)), (0.01, 0.01)).weight


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_process_gets_threads_of_its_own():
    expected = large_search(None)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.map_async(large_search, [None]).get(60) == [expected]
