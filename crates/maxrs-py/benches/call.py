"""A call from NumPy, pandas and Polars beside the same call in Rust, on 1M towns, taken in turn."""

import functools
import statistics
import subprocess
import sys
import time

import maxrs
import numpy as np
import pandas
import polars

COUNT, ROUNDS = 1_000_000, 21


def main(rival: str) -> None:
    with subprocess.Popen([rival, str(COUNT)], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as rust:
        assert rust.stdin and rust.stdout
        points = np.frombuffer(rust.stdout.read(24 * COUNT)).reshape(COUNT, 3)
        xy, weights = points[:, :2].copy(), points[:, 2].copy()
        columns = {"x": xy[:, 0].copy(), "y": xy[:, 1].copy(), "w": weights}
        inputs = {
            "NumPy": (xy, weights),
            "pandas": (pandas.DataFrame(columns), "w"),
            "Polars": (polars.DataFrame(columns), "w"),
        }
        searches = [("rect", maxrs.exact_max_rs, (1000, 1000)), ("circle", maxrs.exact_max_crs, 500)]
        calls = {
            (name, library): functools.partial(search, points, size, weights=weighed)
            for name, search, size in searches
            for library, (points, weighed) in inputs.items()
        }
        for (name, library), call in calls.items():
            ratios = []
            for _ in range(ROUNDS):
                rust.stdin.write(f"{name}\n".encode())
                rust.stdin.flush()
                seconds, weight = map(float, rust.stdout.readline().split())
                start = time.perf_counter()
                assert call().weight == weight
                ratios.append((time.perf_counter() - start) / seconds)
            print(f"{name} from {library}: {statistics.median(ratios):.2f} times the Rust call")


if __name__ == "__main__":
    main(sys.argv[1])
