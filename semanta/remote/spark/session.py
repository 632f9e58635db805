"""Starting Spark, and putting its faults into words."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import TYPE_CHECKING

from semanta.base.errors import RemoteError
from semanta.base.progress import Progress
from semanta.model.queries.pull import PullQuery
from semanta.remote.gaps import Gaps

if TYPE_CHECKING:
    from semanta.remote.spark.tables import SparkTables

_AT_START = {"spark.ui.showConsoleProgress": "false", "spark.log.level": "ERROR"}
_ON_ONE_MACHINE = {
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.ui.enabled": "false",
}


@contextmanager
def cluster(
    query: PullQuery, same_as: bool, gaps: Gaps, progress: Progress
) -> Iterator["SparkTables"]:
    """A Spark that this process already runs is used, and left running."""
    if not find_spec("pyspark"):
        raise RemoteError("This needs PySpark. Install Semanta with its “spark” extra.")
    if not (shutil.which("java") or os.environ.get("JAVA_HOME")):
        raise RemoteError("Spark needs Java 17 or later, and there is none on the path.")
    from py4j.protocol import Py4JError
    from pyspark.errors import PySparkException
    from pyspark.sql import SparkSession

    from semanta.remote.spark.tables import SparkTables

    progress("Starting Spark", 0, 0)
    master, started = str(query.spark), None
    try:
        if not (session := SparkSession.getActiveSession()):
            settings = _AT_START | (_ON_ONE_MACHINE if master.startswith("local") else {})
            if master.startswith("local"):
                os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
            builder = SparkSession.builder.master(master).appName("Semanta")
            session = started = builder.config(map=dict(settings)).getOrCreate()
        yield SparkTables(session.newSession(), query, same_as, gaps, progress)
    except (PySparkException, Py4JError) as error:
        lines = [line.lstrip(": ") for line in str(error).splitlines()[:2]]
        said = lines[-1] if isinstance(error, Py4JError) else lines[0]
        if "JAVA_GATEWAY_EXITED" in said:
            said = f"It did not start with the master “{master}”. Its own message is above."
        raise RemoteError(f"Spark failed: {said:.500}") from error
    finally:
        if started:
            started.stop()
