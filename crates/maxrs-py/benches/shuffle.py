"""What Spark shuffles for 10M towns, by its own event log."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import maxrs
import maxrs.spark
import numpy as np
import pyarrow as pa
import pyarrow.parquet

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from cluster import cluster  # noqa: E402

COUNT = 10_000_000


def shuffled(logs: Path) -> tuple[int, int]:
    """The records and the bytes so far."""
    lines = (line for log in logs.iterdir() for line in log.read_text().splitlines())
    writes = [
        json.loads(line)["Task Metrics"]["Shuffle Write Metrics"]
        for line in lines
        if '"Event":"SparkListenerTaskEnd"' in line
    ]
    return sum(it["Shuffle Records Written"] for it in writes), sum(it["Shuffle Bytes Written"] for it in writes)


def main(rival: str) -> None:
    data = subprocess.run([rival, str(COUNT)], input=b"", stdout=subprocess.PIPE, check=True).stdout
    points = np.frombuffer(data).reshape(COUNT, 3)
    with tempfile.TemporaryDirectory() as name:
        table, logs = Path(name) / "towns.parquet", Path(name) / "logs"
        logs.mkdir()
        pyarrow.parquet.write_table(pa.table(dict(zip("xyw", points.T, strict=True))), table)
        logging = {"enabled": "true", "dir": str(logs), "compress": "false", "rolling.enabled": "false"}
        with cluster(**{f"spark.eventLog.{key}": value for key, value in logging.items()}) as (session, _):
            for window in (1000, 10_000):
                before = shuffled(logs)
                best = maxrs.spark.exact_max_rs(session.read.parquet(str(table)), (window, window), weight="w")
                assert best.weight == maxrs.exact_max_rs(points[:, :2], (window, window), weights=points[:, 2]).weight
                # The log lags behind, and is flushed when a later job ends.
                session.range(1).collect()
                records, size = (
                    (after - earlier) / COUNT for after, earlier in zip(shuffled(logs), before, strict=True)
                )
                print(f"window {window}: {records:.3f} records and {size:.1f} bytes a point")


if __name__ == "__main__":
    main(sys.argv[1])
