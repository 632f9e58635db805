"""The ISWC archive behind a real Virtuoso with a low row cap, and behind our own `/sparql`."""

import shutil

import pyoxigraph as ox
import pytest

import semanta
from tests.conftest import SHARED_DATA
from tests.remote.cuts import links_of, statements_of
from tests.remote.servers import need, virtuoso
from tests.workspaces import EX, routes, serving, write

pytestmark = pytest.mark.slow

PERSON = "http://data.semanticweb.org/person/"
ODD = f'<{EX}é> <{EX}says> "😀 \\\\U0001F600 \\t"@en .\n' + "".join(
    f"<{EX}é> <{EX}p> <{EX}ü{n}> .\n" for n in range(500)
)


@pytest.fixture(scope="module")
def whole(real_data):
    need((SHARED_DATA / "iswc").exists(), "the data set iswc in ../shared/data")
    return semanta.open(real_data("iswc"))


@pytest.fixture(scope="module")
def capped(whole, tmp_path_factory):
    """Each file is a graph of its own, so Virtuoso gives many statements several times."""
    need(shutil.which("virtuoso-t"), "Debian's virtuoso-opensource-7-bin")
    graphs = {EX + "odd": ODD.encode()}
    for path in (whole.folder / "ontologies").iterdir():
        name = f"file:///ontologies/{path.name}"
        triples = (q.triple for q in ox.parse(path=path, base_iri=name, rename_blank_nodes=True))
        graphs[name] = ox.serialize(triples, format=ox.RdfFormat.N_TRIPLES)
    with virtuoso(tmp_path_factory.mktemp("virtuoso"), graphs, cap=200) as url:
        yield url


@pytest.fixture(scope="module")
def own(whole):
    with serving(whole.folder) as url:
        yield f"{url}/sparql"


@pytest.mark.parametrize("server", ["capped", "own"])
@pytest.mark.parametrize(
    ("how", "names", "span"),
    [
        ("between", ("ian-horrocks", "tim-finin"), 4),
        ("around", ("aidan-hogan", "axel-polleres"), 1),
    ],
)
def test_the_links_are_those_of_the_whole_data(request, whole, empty, server, how, names, span):
    ends = [PERSON + name for name in names]
    pulled = empty.pull(request.getfixturevalue(server), **{how: ends}, span=span)
    reach = span if how == "between" else 2 * span
    expected = links_of(whole, whole, ends, reach)
    assert (pulled.gaps, len(expected) > 5) == ((), True)
    assert links_of(empty, whole, ends, reach).keys() == expected.keys()


def test_virtuoso_gives_a_giant_and_unusual_characters_whole(capped, empty):
    pulled = empty.pull(capped, around=EX + "é", span=1, graphs=EX + "odd")
    said = {
        tuple(t.value.removeprefix(EX) for t in q.triple)
        for q in ox.parse(ODD, ox.RdfFormat.N_TRIPLES)
    }
    assert (pulled.gaps, statements_of(empty, pulled)) == ((), said)


def test_a_query_that_virtuoso_cuts_says_so(capped, empty):
    people = "{ ?s foaf:name ?name }"
    cut = empty.sparql(f"SELECT * {people}", endpoint=capped)
    assert (len(cut), cut.stopped) == (200, "cap")
    assert empty.sparql(f"ASK {people}", endpoint=capped).boolean is True
    assert empty.sparql("ASK { ?s foaf:none ?o }", endpoint=capped).boolean is False
    assert empty.sparql(
        f"CONSTRUCT {people} {people} LIMIT 200", endpoint=capped, save="a"
    ).complete
    assert empty.sparql(f"DESCRIBE <{PERSON}aidan-hogan>", endpoint=capped, save="b").complete
    assert empty.pull(capped, around="Aidan Hogan", span=1).starts == (PERSON + "aidan-hogan",)


def test_the_records_of_two_workspaces_stay_apart_though_their_files_have_one_name(empty, tmp_path):
    for name, firm in (("Ada Lund", "Eider Ltd"), ("Bo Holm", "Skua Ltd")):
        write(tmp_path / name, "documents/board.csv", f"name,company\n{name},{firm}")
        with serving(tmp_path / name) as url:
            (start,) = empty.pull(f"{url}/sparql", around=name).starts
        assert routes(empty.link(start, firm, span=1)) == [[name, firm]]
    assert empty.link("Ada Lund", "Bo Holm").links == ()
