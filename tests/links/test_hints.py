"""Hints, the queries made from them, and the steps that those queries contribute."""

import json
import random
from xml.sax.saxutils import escape, quoteattr

import elementpath
import pytest

from semanta.graph.edge_kinds import SHORTLISTED
from semanta.links.hints import build_xpath
from semanta.links.hints.probes import Probes
from semanta.links.hints.run_xpath import Runner
from tests.oracles import check_links, selected, tree
from tests.workspaces import evidence_of, routes

WORLD = """
    :Energy rdfs:subClassOf :Industry . :Oil rdfs:subClassOf :Energy .
    :permit rdfs:domain :Industry .
    :quay a :Oil ; rdfs:label "Quay Oil Co." ; :basedIn :riga ; :registrationNumber "HC-204817" .
    :ada a :Person ; rdfs:label "Ada Lund" ; :livesIn :riga .
    :riga rdfs:label "Riga" .
"""


def memo(text):
    return f"<memo><name>Memo</name><body>{escape(text)}</body></memo>"


def rerun(ws, query, source):
    """The query on the whole file, as an analyst's own tool would run it."""
    return elementpath.select(tree(ws.folder, source), query.xpath)


def spans(hints):
    return {hint.label: hint.span for hint in hints}


def test_hints_are_what_lies_around_an_entity_by_span(workspace):
    ws = workspace(WORLD)
    near, far = ws.hints("Energy"), ws.hints("Energy", span=3)
    assert spans(near.classes) == {"Industry": 1, "Oil": 1}
    assert spans(near.properties) == {"permit": 1}
    assert spans(near.instances) == {"Quay Oil Co.": 1}
    assert spans(far.instances) == {"Quay Oil Co.": 1, "Riga": 2, "Ada Lund": 3}
    assert (far.complete, ws.hints("Energy", span=3, limit=1).complete) == (True, False)


@pytest.mark.slow
def test_every_query_of_the_sample_finds_something_in_the_files_that_it_lists(sample):
    queries = sample.hints("Energy sector", span=3).queries
    assert len(queries) > 40
    for query in queries:
        hits = sample.xpath(query.xpath).results if "csv" in str(query.sources) else ()
        for source in query.sources:
            assert source in [h.source for h in hits] if hits else rerun(sample, query, source)


@pytest.mark.parametrize(
    ("text", "entity", "how"),
    [
        ("We met Ada Lund, who left early.", ":ada", "name"),
        ("It was Senator Ada M.\n Lünd's idea all along.", ":ada", "name"),
        ("PAID TO ADA LUND ON THE QUAY", ":ada", "name"),
        ("The cargo went to Quay Oil Company in May.", ":quay", "name"),
        ("The cargo went to Quay Oil, as agreed.", ":quay", "name"),
        ("A firm (HC-204817) took the cargo.", ":quay", "identifier"),
        ("The cargo went to Quay Oil GmbH in May.", ":quay", "possible match"),
        ("We met Ada Lund Jr. in the hall.", ":ada", "possible match"),
        ("They sailed for Riga at dawn.", ":riga", "name"),
        ("We gave to the Ada Lund Foundation that year.", ":ada", None),
        ("We met Ada Lundgren in the hall.", ":ada", None),
        ("They thanked Ada. Lund came later on.", ":ada", None),
        ("(Linked To: QUAY OIL CO)", ":quay", "name"),
        ("We met Ada; Lund came later on.", ":ada", None),
        ("They sailed for New Riga at dawn.", ":riga", None),
    ],
)
def test_running_text_names_an_entity(workspace, text, entity, how):
    ws = workspace(WORLD, memo(text))
    result = check_links(ws, ws.link("Memo", entity, span=1))
    assert [e.identified_by for link in result.links for e in evidence_of(link)] == [how] * bool(
        how
    )
    assert len(result.queries) == bool(how)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ['Al "Red" O\'Neil', "Straße & Söhne (Nord) Ltd", "Émile\u00a0Zoë"]
)
@pytest.mark.parametrize(
    "holder", ["<n:body>We saw {} at noon.</n:body>", '<at n:note="We saw {} at noon."/>']
)
def test_a_listed_query_selects_the_cited_node_whatever_its_quotes_and_namespace(
    workspace, name, holder
):
    text = holder.format(escape(name.upper(), {'"': "&quot;"}))
    ws = workspace(
        f":x rdfs:label '''{name}''' .",
        f'<memo xmlns="urn:m" xmlns:n="urn:n" name="Memo">{text}</memo>',
    )
    result = ws.link("Memo", ":x")
    (cited,), (query,) = evidence_of(result.links[0]), result.queries
    assert rerun(ws, query, cited.source) == [selected(ws.folder, cited)]
    assert [hit.xpath for hit in ws.xpath(query.xpath).results] == [cited.xpath]


NEIGHBOURS = [*"|+=~^$_-\\/[]()<>&'\"*€©°²在가ーا7", ""]
NEIGHBOURS += " \t\n\u00a0\u2003\u200b\u00ad\u0301\u0085\u2028"
WRITTEN = ["Ada Lund", "ADA\u00a0LUND", "Ada\n Lu\u0308nd", "Ada M. Lund", "Ａda Lund", "HC-204817"]
WRITTEN += ["Quay Oil Co.", "Quay Oil (Co)", "Energy", "ENERGY\u2003", "İris Straße", "ΟΔΟΣ ΑΘΗΝΑΣ"]


def odd_texts(rng, count):
    for _ in range(count):
        before, after = ("".join(rng.choices(NEIGHBOURS, k=rng.randint(1, 2))) for _ in "ab")
        frame = rng.choice(["it went to {} in the spring", "{} came in the spring", "{}"])
        yield frame.format(before + rng.choice(WRITTEN) + after)


@pytest.mark.slow
@pytest.mark.parametrize("form", ["element", "attribute", "markup", "json"])
def test_whatever_the_index_shortlists_is_found_by_its_query(workspace, form):
    """Counts rely on this: they run no query."""
    rng = random.Random(form)
    texts = list(odd_texts(rng, 600))
    fields = {
        "element": lambda text: f"<note>{escape(text)}</note>",
        "attribute": lambda text: f"<on note={quoteattr(text)}/>",
        "markup": lambda text: f"<note>{escape(text)}<br/>so<sup>1</sup> on</note>".replace(
            " ", rng.choice([" ", "<br/>", " <b/>"])
        ),
    }
    if form == "json":
        rows = [{"name": f"Memo {n}", "1st note?": text + "\x01"} for n, text in enumerate(texts)]
        files = {"documents/memos.json": json.dumps(rows)}
    else:
        memos = (
            f"<memo><name>Memo {n}</name>{fields[form](t)}</memo>" for n, t in enumerate(texts)
        )
        files = {"documents/memos.xml": f"<memos>{''.join(memos)}</memos>"}
    names = ':i a :Person ; rdfs:label "İris Straße" . :o rdfs:label "Οδος Αθηνας" .'
    layers = workspace(WORLD + names, **files)._snapshot().layers
    network, runner = layers.generation.network, Runner(layers)
    probes = [Probes(network).of_edge(t) for t in network.document_edges if t.kind in SHORTLISTED]
    assert len(probes) > 100
    assert [probe.xpath for probe in probes if not runner.finds(probe)] == []


def test_a_shortlisted_step_that_its_query_does_not_find_is_dropped(workspace, monkeypatch):
    ws = workspace(WORLD, memo("We met Ada Lund, who left early."))
    assert ws.link("Memo", ":ada").links
    monkeypatch.setattr(build_xpath, "for_passage", lambda *_: "//nothing")
    assert ws.link("Memo", ":ada").links == ()


def test_a_name_in_text_may_lie_deep_inside_a_link_as_the_span_is_relaxed(workspace):
    chain = ":a :to :b . :b :to :c . :c :to :ada . :quay :to :d . :d :to :e ."
    ws = workspace(
        WORLD.replace(":basedIn :riga ;", "") + chain,
        memo("So Ada Lund wrote to Quay Oil Co. again."),
    )
    result = check_links(ws, ws.link(":a", ":e"))
    assert (result.span, spans(result.hints)) == (7, {"Ada Lund": 3, "Quay Oil Co.": 2})


@pytest.mark.parametrize(
    ("inner", "xpath"),
    [
        ('<job sector="ENERGY"/>', "/person/job/@sector"),
        ("<sector>oil</sector>", "/person/sector"),
        ("<Energy><since>1990</since></Energy>", "/person/Energy"),
        (
            '<job xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:type="x:Oil"/>',
            "/person/job/@i:type",
        ),
    ],
)
def test_a_value_or_tag_that_names_a_class_is_a_step_to_it(workspace, inner, xpath):
    ws = workspace(WORLD, f"<person><name>Bo Ry</name>{inner}</person>")
    result = check_links(ws, ws.link("Bo Ry", "Industry", span=1))
    (cited,) = evidence_of(result.links[0])
    assert cited.xpath == xpath
    assert rerun(ws, result.queries[0], cited.source) == [selected(ws.folder, cited)]


def test_naming_the_same_class_is_no_link(workspace):
    ws = workspace(WORLD, *(f'<firm name="{name}" type="Oil"/>' for name in ("Acme", "Zenith")))
    assert ws.link("Acme", "Zenith").links == ()
    assert routes(ws.link("Acme", "Zenith", through_classes=True)) == [["Acme", "Oil", "Zenith"]]


def test_depth_in_a_document_decides_between_direct_and_indirect(workspace):
    unit = "<unit><name>{}</name><member><name>{}</name></member></unit>"
    ws = workspace(
        "",
        f"<firm name='Acme'>{unit.format('North', 'Al Ek')}{unit.format('South', 'Bo Ry')}</firm>",
    )
    links = [
        ws.link(*pair).links[0]
        for pair in (("North", "Al Ek"), ("North", "South"), ("Al Ek", "Bo Ry"))
    ]
    assert [(link.kinds[-1], link.direct) for link in links] == [
        ("parent-child", True),
        ("sibling", True),
        ("common parent", False),
    ]
