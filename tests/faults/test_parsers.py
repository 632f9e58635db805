"""Our own parsers read back what was written, and answer anything else with one of our errors."""

import base64
import json
import zlib
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import semanta
from semanta.ingest.files.settings import Format, RecordRule, Settings
from semanta.links.resume_token import State
from semanta.model.queries.common import DeepenQuery
from semanta.model.queries.parser import QueryTerm, parse_query
from tests.workspaces import PREFIXES, write

pytestmark = pytest.mark.slow


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, database=None, deadline=None)


@pytest.fixture(scope="module")
def ws(tmp_path_factory):
    folder = tmp_path_factory.mktemp("parsers")
    write(folder, "ontologies/a.ttl", ":a a :C ; :p :b, :d . :b :q :c . :d :q :c .")
    write(folder, "documents/a.xml", "<r><name>a</name><to>c</to></r>")
    return semanta.open(folder)


NAMES = st.text(min_size=1).map(str.strip).filter(bool)
PIECES = ["x", "X", "'a'", "'c'", "p", "in", "not", "¬", ",", "(C)", "<a.ttl>", *"'\"“”‘’()<>\\ "]


def quoted(name):
    return "'" + "".join("\\" * (each in "\\'‘’") + each for each in name) + "'"


@seeded(300)
@given(NAMES, NAMES, st.none() | NAMES, st.lists(NAMES, max_size=2), st.lists(NAMES, max_size=2))
def test_a_query_is_read_as_it_was_written(one, other, relation, sources, skipped):
    parts = [quoted(one), "x" if relation is None else quoted(relation), quoted(other)]
    parts += [f"in {quoted(each)}" for each in sources] + [f"not {quoted(s)}" for s in skipped]
    parsed = parse_query(" ".join(parts))
    assert (parsed.entities, parsed.relation) == ((QueryTerm(one), QueryTerm(other)), relation)
    assert (parsed.sources, parsed.skip_sources) == (tuple(sources), tuple(skipped))


@seeded(600)
@given(
    st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=8), st.sampled_from(["", " "])
)
def test_any_other_query_is_answered_or_refused_at_a_column_within_it(ws, pieces, space):
    text, column = space.join(pieces), None
    try:
        ws.query(text)
    except (semanta.InvalidQuery, semanta.UnknownEntity) as error:
        column = getattr(error, "column", None)
    assert column is None or 1 <= column <= len(text) + 1


CHOICES = st.lists(st.none() | st.sets(st.integers(0, 10**6)).map(sorted).map(tuple), max_size=5)
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner),
    max_leaves=5,
)


@seeded(200)
@given(CHOICES, st.integers(1, 6), st.data())
def test_a_token_gives_its_state_back_and_a_changed_one_gives_no_other(choices, span, data):
    state = State(DeepenQuery.of(entity=["a", "é"], span=span), tuple(choices))
    token = state.token("f" * 24)
    assert State.of(token, "f" * 24) == state
    at = data.draw(st.integers(0, len(token) - 1))
    changed = token[:at] + data.draw(st.text(max_size=2)) + token[at + 1 :]
    with suppress(semanta.InvalidQuery):
        assert State.of(changed, "f" * 24) == state


@seeded(200)
@given(
    st.dictionaries(st.sampled_from(list(DeepenQuery.model_fields)), VALUES, max_size=1),
    st.lists(st.none() | st.lists(st.integers(-1, 3) | st.integers(), max_size=3), max_size=7),
)
def test_a_forged_token_is_refused_or_gives_only_true_links(ws, options, gaps):
    real = ws.deepen(":a", ":c", depth=1).token
    stamp, own, _ = json.loads(zlib.decompress(base64.urlsafe_b64decode(real[2:] + "==")))
    data = zlib.compress(json.dumps([stamp, own | options, gaps]).encode())
    with suppress(semanta.InvalidQuery, semanta.UnknownEntity):
        links = ws.deepen(token=real[:2] + base64.urlsafe_b64encode(data).decode()).links
        assert {each.id for each in links} <= {each.id for each in ws.link(":a", ":c").links}


KINDS = ["OrRelation", "AndRelation", "ChainRelation", "DocumentRelation", "Template"]
TERMS = ["members", "inverseOf", "path", "node", "edge", "name", "class", "entity", "atLeast"]
TERMS += ["from", "to", "relation", "subject", "object", "transitive", "sameObject", "equivalent"]
PREDICATES = st.sampled_from(
    ["a", "rdfs:label", "rdf:first", "rdf:rest", *(f"sem:{t}" for t in TERMS)]
)
LEAVES = [":p", ":q", ":r", ":s", ":C", ":a", "_:b", '"x"', '"y"', '"to"', '""', "0", "2", "1e99"]
LEAVES += ["true", '"9"^^xsd:date', "<<( :a :p :b )>>", "9" * 30, *(f"sem:{k}" for k in KINDS)]


def described(objects):
    return st.lists(st.tuples(PREDICATES, objects).map(" ".join), max_size=3).map(" ; ".join)


OBJECTS = st.recursive(
    st.sampled_from(LEAVES),
    lambda inner: (
        st.lists(inner, max_size=3).map(" ".join).map("( {} )".format)
        | described(inner).map("[ {} ]".format)
    ),
    max_leaves=6,
)
SOUND = [
    "a sem:OrRelation ; sem:members ( :p {} )",
    "a sem:ChainRelation ; sem:members ( :p {} )",
    "a sem:AndRelation ; sem:members {}",
    "sem:inverseOf {}",
    "a sem:DocumentRelation ; sem:path {}",
    'a sem:Template ; sem:node [ sem:name "x" ], [ sem:name "y" ; sem:atLeast {} ] ; '
    'sem:edge [ sem:from "x" ; sem:relation :p ; sem:to "y" ]',
    'a sem:Template ; sem:node [ sem:name "x" ], [ sem:name "y" ] ; '
    'sem:edge [ sem:from "x" ; sem:relation {} ; sem:to "y" ]',
]


@seeded(400)
@given(st.sampled_from(SOUND), OBJECTS, st.just("") | described(OBJECTS))
def test_a_definition_is_refused_with_its_line_or_can_be_asked(ws, shape, filling, more):
    turtle = f"{PREFIXES} @prefix sem: <urn:semanta:> .\n:r {shape.format(filling)} ; {more} ."
    write(ws.folder, "relation_ontology/r.ttl", turtle.encode())
    status = next(each for each in ws.status().sources if each.source.endswith("r.ttl"))
    if status.problems:
        assert status.problems[0].line == 2
    else:
        assert ws.match(":r").complete


def toml(value):
    if value is None or isinstance(value, float):
        return repr(value or 0)
    if isinstance(value, dict):
        return "{" + ", ".join(f"{toml(key)} = {toml(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(toml, value))}]"
    return json.dumps(value, ensure_ascii=False)


def tables(model, values):
    return st.dictionaries(st.sampled_from([*model.model_fields, "other"]), values, max_size=2)


PLAUSIBLE = st.sampled_from(
    ["*", "a.xml", "[", "/", "..", "", "\0", ";", "r", "utf-16", "hex", 0.5]
)
PLAUSIBLE |= st.lists(PLAUSIBLE, max_size=2) | st.dictionaries(st.just("a"), PLAUSIBLE) | VALUES
FORMATS = st.lists(tables(Format, PLAUSIBLE | st.lists(tables(RecordRule, PLAUSIBLE), max_size=1)))


@seeded(300)
@given(tables(Settings, PLAUSIBLE) | FORMATS.map(lambda each: {"formats": each[:2]}))
def test_settings_are_refused_by_name_or_the_workspace_opens(tmp_path_factory, chosen):
    folder = tmp_path_factory.mktemp("settings")
    write(
        folder, "semanta.toml", "\n".join(f"{key} = {toml(each)}" for key, each in chosen.items())
    )
    write(folder, "documents/a.xml", "<r><name>a</name></r>")
    write(folder, "documents/b.csv", "name,r\na,b")
    try:
        outcome = len(semanta.open(folder).status().sources)
    except semanta.WorkspaceError as error:
        outcome = str(error)[:12]
    assert outcome in (2, "semanta.toml")
