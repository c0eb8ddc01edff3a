"""Spark on the loopback address: a standalone cluster of one master and two workers, or one process."""

import contextlib
import os
import signal
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pyspark
from pyspark.sql import SparkSession

HOST = "127.0.0.1"
QUIET = {
    "spark.driver.host": HOST,
    "spark.driver.bindAddress": HOST,
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.sql.shuffle.partitions": "4",
}


def free_port():
    with socket.socket() as probe:
        probe.bind((HOST, 0))
        return probe.getsockname()[1]


def wait_for(condition, what, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.1)


def kill(process):
    """Ends a daemon at once, with its executors."""
    with contextlib.suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


def use_loopback():
    os.environ.update(SPARK_LOCAL_IP=HOST, SPARK_LOCAL_HOSTNAME=HOST, PYSPARK_PYTHON=sys.executable)


@contextlib.contextmanager
def single(through_connect):
    """Gives a session on two threads, and no workers."""
    use_loopback()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        builder = SparkSession.builder
        builder = builder.remote("local[2]") if through_connect else builder.master("local[2]")
        settings = {**QUIET, "spark.sql.warehouse.dir": name, "spark.connect.grpc.binding.address": HOST}
        session = builder.config(map=settings).getOrCreate()
        yield session, []
        session.stop()


@contextlib.contextmanager
def cluster(**settings):
    """Gives a session, and the two workers' processes."""
    use_loopback()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name, contextlib.ExitStack() as stack:
        folder, home, port = Path(name), Path(pyspark.__file__).parent, free_port()
        url = f"spark://{HOST}:{port}"
        options = "-Dspark.master.rest.enabled=false -Dspark.ui.enabled=false"
        environment = {
            **os.environ,
            "SPARK_HOME": str(home),
            "SPARK_DAEMON_JAVA_OPTS": options,
            "SPARK_DAEMON_MEMORY": "256m",
            "SPARK_LOCAL_DIRS": name,
        }

        def start(role, log, *arguments):
            command = [home / "bin/spark-class", f"org.apache.spark.deploy.{role}", "--host", HOST, "--webui-port", "0"]
            output = stack.enter_context(open(folder / log, "w"))
            process = subprocess.Popen(
                [*command, *arguments], env=environment, stdout=output, stderr=output, start_new_session=True
            )
            stack.callback(kill, process)
            return process

        start("master.Master", "master.log", "--port", str(port))
        wait_for(lambda: "New state: ALIVE" in (folder / "master.log").read_text(), "the master")
        workers = [
            start(
                "worker.Worker", f"{worker}.log", "--cores", "1", "--memory", "1g", "--work-dir", folder / worker, url
            )
            for worker in "ab"
        ]
        settings = {**QUIET, "spark.executor.memory": "1g", "spark.sql.warehouse.dir": name, **settings}
        session = SparkSession.builder.master(url).config(map=settings).getOrCreate()
        stack.callback(session.stop)
        # The driver is one of them.
        wait_for(lambda: session.sparkContext._jsc.sc().getExecutorMemoryStatus().size() == 3, "two executors")
        yield session, workers
