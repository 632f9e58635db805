"""Cuts and PageRank on a Spark with two executor processes, all on loopback."""

import json
import shutil
from importlib.util import find_spec

import numpy as np
import pyoxigraph as ox
import pytest

import semanta
from tests.conftest import SHARED_DATA
from tests.remote.cuts import links_of, statements_of
from tests.remote.servers import need, store_of
from tests.remote.test_subgraph import WORLD, endpoint
from tests.workspaces import EX, PREFIXES, write

pytestmark = pytest.mark.slow

MASTER = "local-cluster[2,1,1536]"
PANAMA = EX + "panama/"


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    need(find_spec("pyspark") and shutil.which("java"), "PySpark and Java 17")
    import pyspark

    # Its workers write beside the libraries, so it gets a home of its own.
    home = tmp_path_factory.mktemp("spark")
    for part in ("bin", "jars", "python"):
        (home / part).symlink_to(f"{pyspark.__path__[0]}/{part}")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        patch.setenv("SPARK_HOME", str(home))
        patch.setenv("SPARK_SCALA_VERSION", "2.13")
        settings = {
            "spark.driver.host": "127.0.0.1",
            "spark.ui.enabled": "false",
            "spark.log.level": "ERROR",
            "spark.executor.memory": "1536m",
            # On two cores, optimising and compressing cost more than they save.
            "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
            "spark.executor.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xms1g",
            "spark.sql.ui.explainMode": "simple",
            "spark.sql.maxPlanStringLength": "200",
            "spark.locality.wait": "0",
            "spark.shuffle.compress": "false",
            "spark.broadcast.compress": "false",
            "spark.shuffle.checksum.enabled": "false",
            "spark.memory.fraction": "0.8",
            "spark.scheduler.minRegisteredResourcesRatio": "1",
            "spark.cores.max": "2",
        }
        session = pyspark.sql.SparkSession.builder.master(MASTER).config(map=settings).getOrCreate()
        yield session
        session.stop()


def stored_ranks(ws, pulled):
    lines = (ws.folder / pulled.source).read_text().splitlines()
    return {size[0]: size[2] for size in (json.loads(t[3:]) for t in lines if t.startswith("#> "))}


def local_ranks(ws, iris):
    snapshot = ws._snapshot()
    nodes = [snapshot.layers.nodes.with_iri(iri)[0] for iri in iris]
    return dict(zip(iris, snapshot.importance.overall.of(np.array(nodes)).tolist(), strict=True))


def test_the_cut_from_panama_has_the_same_links_and_pagerank(spark, real_data, empty):
    need((SHARED_DATA / "panama").exists(), "the data set panama in ../shared/data")
    whole, ends = semanta.open(real_data("panama")), [PANAMA + "144861", PANAMA + "148619"]
    pulled = empty.pull(whole.folder / "ontologies/panama.nt.gz", spark=MASTER, between=ends)
    executors = spark.sparkContext._jsc.sc().statusStore().executorList(True)
    apart = [executors.apply(at) for at in range(executors.size())]
    assert [each.completedTasks() > 0 for each in apart if each.id() != "driver"] == [True, True]

    expected = links_of(whole, whole, ends, 4)
    assert (pulled.complete, len(expected) > 20) == (True, True)
    assert links_of(empty, whole, ends, 4) == pytest.approx(expected, abs=0.05)
    ranks = stored_ranks(empty, pulled)
    assert ranks == pytest.approx(local_ranks(whole, list(ranks)), rel=1e-3)
    assert empty.rank().entities[0].id == max(ranks, key=ranks.get)


def test_quads_and_parquet_give_the_cut_of_an_endpoint(spark, empty, workspace, tmp_path):
    turtle = WORLD + ":ada owl:sameAs :é . :é :p :far ."
    triples = [quad.triple for quad in store_of(PREFIXES + turtle)]
    written = [t for at, t in enumerate(triples) if at % 2 or "_:" in str(t) or "é" in str(t)]
    lines = "".join(f"{triple} <{EX}g>. # note\r\n" for triple in written).replace("é>", "\\u00E9>")
    quads = write(tmp_path, "a.nq", f"\ufeff# A dump\n\n{lines}not a statement\n")
    bare = [
        [t.value if isinstance(t, ox.NamedNode) or not t.language else str(t) for t in triple]
        for triple in triples
        if triple not in written
    ]
    rows = ", ".join(f"({', '.join(map(json.dumps, row))})" for row in bare)
    spark.sql(f"VALUES {rows}").toDF("Subject", "p", "o").write.parquet(str(tmp_path / "table"))

    options = {"around": "Adá", "span": 2, "languages": ["fr", "en"], "max_degree": 20}
    pulled = empty.pull([quads, tmp_path / "table"], spark=MASTER, **options)
    with endpoint(turtle) as url:
        assert statements_of(empty, pulled) == statements_of(empty, empty.pull(url, **options))
    assert [(gap.reason, gap.nodes) for gap in pulled.gaps] == [
        ("invalid", ()),
        ("hub", (EX + "club",)),
    ]
    assert "not a statement" in pulled.gaps[0].detail
    ranks = stored_ranks(empty, pulled)
    ranks[EX + "ada"] += ranks.pop(EX + "é")
    assert ranks == pytest.approx(local_ranks(workspace(turtle), list(ranks)), rel=1e-3)


@pytest.mark.parametrize(("path", "words"), [("none.nt", "does not exist"), ("a.ttl", "Convert")])
def test_a_file_that_spark_cannot_read_is_named(spark, empty, tmp_path, path, words):
    with pytest.raises(semanta.SemantaError, match=words) as raised:
        empty.pull(tmp_path / path, spark=MASTER, around=EX + "a")
    assert path in str(raised.value)
