"""A call from NumPy beside the same call in Rust, on 1M towns, taken in turn."""

import statistics
import subprocess
import sys
import time

import maxrs
import numpy as np

COUNT, ROUNDS = 1_000_000, 21


def main(rival: str) -> None:
    with subprocess.Popen([rival, str(COUNT)], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as rust:
        assert rust.stdin and rust.stdout
        points = np.frombuffer(rust.stdout.read(24 * COUNT)).reshape(COUNT, 3)
        xy, weights = points[:, :2].copy(), points[:, 2].copy()
        calls = {
            "rect": lambda: maxrs.exact_max_rs(xy, (1000, 1000), weights=weights),
            "circle": lambda: maxrs.exact_max_crs(xy, 500, weights=weights),
        }
        for name, call in calls.items():
            ratios = []
            for _ in range(ROUNDS):
                rust.stdin.write(f"{name}\n".encode())
                rust.stdin.flush()
                seconds, weight = map(float, rust.stdout.readline().split())
                start = time.perf_counter()
                assert call().weight == weight
                ratios.append((time.perf_counter() - start) / seconds)
            print(f"{name}: {statistics.median(ratios):.2f} times the Rust call")


if __name__ == "__main__":
    main(sys.argv[1])
