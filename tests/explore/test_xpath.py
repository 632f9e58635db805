"""A user's own XPath: what it gives, what stops it, and what it may not do."""

import pytest
from lxml import etree

import semanta
from tests.oracles import selected

FIRMS = '<firms xmlns="urn:f" xmlns:x="urn:x">\n<firm x:id="7" xml:lang="en">Acme</firm></firms>'


def texts(result):
    return [hit.text for hit in result.results]


@pytest.mark.slow
@pytest.mark.parametrize("expression", ["//donation[amount > 100000]/donor", "//@*", "//*[last()]"])
def test_results_are_those_of_libxml2(sample, expression):
    hits = sample.xpath(expression, sources=["elections"]).results
    expected = [
        node if isinstance(node, str) else "".join(node.itertext()).strip()
        for path in sorted((sample.folder / "documents/elections").iterdir())
        for node in etree.parse(path).xpath(expression)
    ]
    assert [hit.text.split() for hit in hits] == [text.split() for text in expected] != []
    assert all(selected(sample.folder, hit) is not None for hit in hits)


@pytest.mark.slow
def test_prefixes_are_bound_and_a_plain_tag_takes_the_default_namespace(workspace):
    ws = workspace("", FIRMS, "<firms><firm>Zenith</firm></firms>")
    assert texts(ws.xpath("//firm")) == ["Acme", "Zenith"]
    assert (
        texts(ws.xpath("//ns:firm"))
        == texts(ws.xpath("//f:firm", namespaces={"f": "urn:f"}))
        == ["Acme"]
    )
    hits = ws.xpath("//@*").results
    assert [(hit.line, selected(ws.folder, hit)) for hit in hits] == [(2, "7"), (2, "en")]


@pytest.mark.slow
def test_tables_are_queried_and_values_are_computed_for_each_document(workspace):
    ws = workspace("", FIRMS, **{"documents/pay.csv": "Paid to,Sum\nAda,5\n\nBo,70"})
    (hit,) = ws.xpath("//row[Sum > 9]/Paid_to").results
    assert (hit.text, hit.row, hit.column) == ("Bo", 4, "Paid to")
    assert [(hit.xpath, hit.text) for hit in ws.xpath("sum(//Sum)").results] == [
        (None, "0"),
        (None, "75"),
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    "endless",
    [
        "every $a in 1 to 99999, $b in 1 to 99999 satisfies $a + $b > 0",
        f"matches('{'a' * 60}!', '^(a+)+$')",
    ],
)
def test_the_time_limit_stops_it_and_keeps_the_results_so_far(workspace, endless):
    result = workspace("", "<a/>", "<b/>").xpath(f"if (/a) then 'first' else {endless}", timeout=2)
    assert (texts(result), result.complete, result.stopped) == (["first"], False, "time")


@pytest.mark.slow
def test_the_limit_says_whether_there_was_more(workspace):
    ws = workspace("", "<a/>")
    assert [ws.xpath("1 to 3", limit=n).stopped for n in (2, 3)] == ["cap", None]


@pytest.mark.slow
@pytest.mark.parametrize(
    "expression",
    [
        "doc('{}')",
        "fn:unparsed-text ('{}')",
        "'{}' => unparsed-text-lines()",
        "for-each('{}', unparsed-text#1)",
        "Q{{http://www.w3.org/2005/xpath-functions}}json-doc('{}')",
        "doc-available(: hidden :)('{}')",
        "function-lookup(xs:QName('fn:doc'), 1)('{}')",
        "environment-variable('HOME')",
        "collection()",
        "parse-xml('<a/>')",
    ],
)
def test_functions_that_reach_outside_are_refused(workspace, tmp_path, expression):
    (tmp_path / "canary.xml").write_text("<canary/>")
    with pytest.raises(semanta.InvalidQuery, match="refused"):
        workspace("", "<a/>").xpath(expression.format((tmp_path / "canary.xml").as_uri()))


def test_a_tag_or_text_may_be_spelt_like_a_refused_function(workspace):
    assert texts(
        workspace("", "<collection><doc>doc(x)</doc></collection>").xpath(
            "/collection/doc[. = 'doc(x)']"
        )
    ) == ["doc(x)"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("expression", "options", "words"),
    [
        ("//a[", {}, "Invalid XPath.*column"),
        ("//q:a", {}, "Invalid XPath.*q"),
        ("/a", {"sources": ["b.xml"]}, "b.xml"),
    ],
)
def test_a_faulty_question_is_named(workspace, expression, options, words):
    with pytest.raises(semanta.InvalidQuery, match=words):
        workspace("", "<a/>").xpath(expression, **options)


def test_a_failure_in_one_document_spares_the_others(workspace):
    result = workspace("", "<a>x</a>", "<a>4</a>").xpath("xs:integer(/a) + 1")
    assert (texts(result), "documents/1.xml" in result.warnings[0]) == (["5"], True)
