"""Times spopt's MCLP, with its default solver, beside `maxrs circle --together`.

Usage: spopt_mclp.py MAXRS POINTS.csv RADIUS PLACES [EARTH_RADIUS]

The file has the columns x, y and weight; with an earth's radius in metres they are longitude, latitude and weight.
Each program runs in a process of its own. maxrs gets a tenth of the time that spopt took.
"""

import json
import os
import subprocess
import sys
import time


def solve(path: str, radius: float, places: int, earth: float | None) -> None:
    """Prints spopt's result with the points as candidates, from the file to the answer."""
    import numpy as np
    import pulp  # type: ignore[import-not-found]
    from spopt.locate import MCLP  # type: ignore[import-not-found]

    start = time.perf_counter()
    x, y, weights = np.loadtxt(path, delimiter=",", skiprows=1, unpack=True)
    if earth is None:
        distances = np.hypot(x[:, None] - x, y[:, None] - y)
    else:
        x, y = np.radians(x), np.radians(y)
        along = np.cos(y[:, None]) * np.cos(y) * np.sin((x[:, None] - x) / 2) ** 2
        distances = 2 * earth * np.arcsin(np.sqrt(np.sin((y[:, None] - y) / 2) ** 2 + along))
    model = MCLP.from_cost_matrix(distances, weights, radius, p_facilities=places)
    total = round(model.solve(pulp.PULP_CBC_CMD(msg=False), results=False).problem.objective.value())
    print(json.dumps({"total": total, "upper_bound": total, "seconds": time.perf_counter() - start}))


def run(label: str, command: list[str]) -> float:
    """Prints a row for a command, and returns its time."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        answer = json.load(process.stdout)
        usage = os.wait4(process.pid, 0)[2]
    seconds = float(answer.get("seconds", time.perf_counter() - start))
    print(f"| {label} | {answer['total']:,} | {answer['upper_bound']:,} | {seconds:.2f} | {usage.ru_maxrss >> 10} |")
    return seconds


def main(maxrs: str, path: str, radius: str, places: str, earth: str | None = None) -> None:
    if maxrs == "--spopt":
        solve(path, float(radius), int(places), float(earth) if earth else None)
        return
    seconds = run("spopt", [sys.executable, __file__, "--spopt", path, radius, places, *([earth] if earth else [])])
    size = [f"--radius={radius}m", f"--earth={earth}m"] if earth else [f"--radius={radius}"]
    command = [maxrs, "circle", path, *size, f"--together={places}", f"--time-limit={seconds / 10}", "--format=json"]
    run("maxrs, the same candidates", [*command, f"--candidates={path}"])
    run("maxrs, anywhere", command)


if __name__ == "__main__":
    main(*sys.argv[1:])
