"""A pull beside one request for each node, and the memory and time of a pull on Spark.

python -m benchmarks.pulling DATA

DATA is the folder with the public data sets. It needs Virtuoso, and the `spark` extra. Each request
passes a proxy that holds it for 50 ms. The peer asks once for each node within the span, and takes
its literals and types in that same request.
"""

import gzip
import sys
import tempfile
import time
from pathlib import Path

import httpx
import pyoxigraph as ox
from pyspark.sql import SparkSession

import semanta
from benchmarks.speed.figures import Table, short, timed
from semanta.base import iris as v
from semanta.workspace.scaffold import make_workspace
from tests.remote.servers import Request, serving_by, virtuoso

DELAY, SPAN, ROW_CAP = 0.05, 2, 10_000
PEOPLE = ("aidan-hogan", "ian-horrocks", "tim-finin")


def node_by_node(url: str, start: str) -> set[str]:
    """The nodes within the span, breadth first."""
    steps, waiting = {start: 0}, [start]
    with httpx.Client() as client:
        for node in waiting:
            query = f"SELECT ?p ?x {{ {{ <{node}> ?p ?x }} UNION {{ ?x ?p <{node}> }} }}"
            for row in client.post(url, data={"query": query}).json()["results"]["bindings"]:
                relation, other = row["p"]["value"], row["x"]["value"]
                distance = steps[node] + (relation != v.SAME_AS)
                is_step = row["x"]["type"] == "uri" and relation != v.TYPE
                if is_step and distance < steps.get(other, SPAN + 1):
                    steps[other] = distance
                    waiting.append(other)
    return set(steps)


def at_an_endpoint(data: Path, scratch: Path) -> Table:
    table = Table(
        "An endpoint", "Around", "Nodes", "Statements", "Requests", "Node by node", "Ratio", "Time",
        "Node by node", "Ratio",
    )  # fmt: skip
    triples = (
        quad.triple
        for path in (data / "iswc" / "ontologies").iterdir()
        for quad in ox.parse(path=path, base_iri=path.absolute().as_uri(), rename_blank_nodes=True)
    )
    graphs = {"urn:iswc": ox.serialize(triples, format=ox.RdfFormat.N_TRIPLES)}
    with virtuoso(scratch, graphs, ROW_CAP) as real, httpx.Client() as client:

        def delayed(request: Request) -> tuple[int, dict[str, str], bytes]:
            time.sleep(DELAY)
            accept = {"Accept": "application/sparql-results+json"}
            reply = client.post(real, data=request.fields, headers=accept)
            return reply.status_code, {"Content-Type": accept["Accept"]}, reply.content

        with serving_by(delayed) as (url, requests):
            for name in PEOPLE:
                make_workspace(folder := scratch / name, sample=False)
                start, ws = f"http://data.semanticweb.org/person/{name}", semanta.open(folder)
                ours, pulled = timed(lambda ws, iri: ws.pull(url, around=iri, span=SPAN), ws, start)
                requests.clear()
                theirs, nodes = timed(node_by_node, url, start)
                text = (folder / pulled.source).read_text()
                if not pulled.complete or any(f"<{node}>" not in text for node in nodes):
                    raise SystemExit(f"The pull around {name} lacks something.")
                table.add(
                    f"`{name}`", f"{len(nodes):,}", f"{pulled.statements:,}", pulled.requests,
                    f"{len(requests):,}", f"{short(len(requests) / pulled.requests)}×",
                    f"{short(ours)} s", f"{short(theirs)} s", f"{short(theirs / ours)}×",
                )  # fmt: skip
    return table


def on_spark(data: Path, scratch: Path) -> str:
    make_workspace(folder := scratch / "spark", sample=False)
    settings = {"spark.ui.enabled": "false", "spark.driver.host": "127.0.0.1"}
    spark = SparkSession.builder.master("local[2]").config(map=settings).getOrCreate()
    (path,), largest = (data / "panama" / "ontologies").iterdir(), [0]

    def note_memory(*_: object) -> None:
        kept = spark.sparkContext._jsc.sc().getRDDStorageInfo()
        largest.append(max((each.memSize() + each.diskSize() for each in kept), default=0))

    ws, ends = semanta.open(folder, progress=note_memory), [144861, 148619]
    between = [f"http://example.org/panama/{end}" for end in ends]
    times = [
        timed(lambda r: ws.pull(path, spark="local[2]", between=between, pagerank=r), ranks)[0]
        for ranks in (False, True)
    ]
    each = max(largest) / gzip.decompress(path.read_bytes()).count(b"\n")
    spark.stop()
    return f"Spark: {times[0]:.0f} s, {times[1]:.0f} s with PageRank, {each:.0f} bytes a statement"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        print(at_an_endpoint(Path(sys.argv[1]), Path(name)), flush=True)
        print(on_spark(Path(sys.argv[1]), Path(name)))
