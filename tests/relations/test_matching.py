"""Templates across RDF and documents, near misses, and why a relation fails."""

import pytest

import semanta
from semanta.relations import pairs
from tests.oracles import check_evidence, check_links
from tests.workspaces import EX, evidence_of, routes

SEM = "@prefix sem: <urn:semanta:> .\n"
DECOYS = {
    "Anouk Zerrin": "at least 2 of deposit",
    "Colm Pettifer": "depositor –has-immigrated→ anything",
    "Yelka Moravin": "agency –investigates→ suspect",
}


def names(match):
    return {name: [node.label for node in nodes] for name, nodes in match.bindings.items()}


def defining(turtle):
    return {"relation_ontology/r.ttl": SEM + turtle}


def test_the_money_laundering_template_has_one_match_with_its_whole_proof(sample):
    (match,) = sample.match("money-laundering").matches
    assert names(match) == {
        "depositor": ["Teodor Brasko"],
        "deposit": ["Deposit 4101", "Deposit 4102", "Deposit 4103"],
        "bank": ["Selwick Mercantile Bank"],
        "business": ["Quayside Amusements"],
        "owner": ["Mirela Dastin"],
        "associate": ["Goran Dastin"],
        "second business": ["Tern Logistics"],
        "suspect": ["Fenwick Roake"],
        "agency": ["Financial Crimes Office"],
    }
    assert (match.counts, len(match.edges)) == ({"deposit": 3}, 12)
    for cited in match.evidence:
        check_evidence(sample.folder, cited)
    cited = {
        each.predicate.rpartition("#")[2] for each in match.evidence if each.layer != "document"
    }
    assert cited >= {"requiresWorkPermit", "paidInto", "inverseOf", "siblingOf", "investigates"}


def test_each_decoy_is_a_near_miss_by_its_one_condition(sample):
    near = sample.match("money-laundering", near=True).matches
    assert {names(match)["depositor"][0]: match.missing for match in near} == DECOYS


@pytest.mark.parametrize(
    ("decoy", "failing"), (DECOYS | {"Colm Pettifer": "requires a work permit for"}).items()
)
def test_why_not_names_the_one_condition_that_fails(sample, decoy, failing):
    result = sample.why_not(decoy, "money-laundering")
    assert (result.holds, result.failing) == (False, (failing,))
    assert [part.holds for part in result.condition.parts].count(False) == 1


def test_why_not_for_or_and_and_chain(workspace):
    ws = workspace(
        ":a :p :m ; :q :n . :m :r :z . :x :s :y .",
        **defining(
            """:any a sem:OrRelation ; sem:members ( :r :s ) .
            :same a sem:AndRelation ; sem:members ( :p :q ) ; sem:sameObject true .
            :way a sem:ChainRelation ; sem:members ( :p :s :r ) ."""
        ),
    )
    assert ws.why_not("a", "any").failing == ("r", "s")
    assert ws.why_not("a", "same").failing == ("one object for all members",)
    assert ws.why_not("a", "same", "m").failing == ("q",)
    parts = ws.why_not("a", "way").condition.parts
    assert [(p.what, p.holds, p.detail) for p in parts] == [
        ("p", True, "a: m"),
        ("s", False, "m: nothing"),
        ("r", None, "not reached"),
    ]
    holding = ws.why_not("m", "any")
    assert (holding.holds, holding.failing, len(holding.condition.evidence)) == (True, (), 1)


def test_an_and_relation_lists_a_subjects_objects_together_and_has_near_misses(sample):
    result = sample.match("has-immigrated", entity="Teodor Brasko")
    assert sorted(names(result.matches[0])["object"]) == ["Halvenia", "Ondrasse", "Port Selwick"]
    (near,) = sample.match("has-immigrated", entity="Colm Pettifer", near=True).matches
    assert near.missing == "subject –requires a work permit for→ anything"
    with pytest.raises(semanta.InvalidQuery, match="Only templates and AND"):
        sample.match("positive-associate", near=True)


REPEAT = """:repeat a sem:Template ; sem:subject "person" ; sem:object "bank" ;
    sem:node [ sem:name "person" ; sem:class :Person ], [ sem:name "bank" ; sem:class :Bank ],
             [ sem:name "deposit" ; sem:atLeast 3 ] ;
    sem:edge [ sem:from "person" ; sem:relation :makesDeposit ; sem:to "deposit" ],
             [ sem:from "deposit" ; sem:relation :paidInto ; sem:to "bank" ] ."""


def test_a_match_may_be_half_rdf_and_half_records_without_names(workspace):
    deposits = "".join(
        f"<makesDeposit><paidInto>Orrel Private</paidInto><sum>{n}</sum></makesDeposit>"
        for n in (5, 6)
    )
    ws = workspace(
        """:ada a :Person ; rdfs:label "Ada Brook" ; :makesDeposit :d1 . :d1 :paidInto :orrel .
        :orrel a :Bank ; rdfs:label "Orrel Private" .""",
        f"<person><name>Ada Brook</name>{deposits}</person>",
        **defining(REPEAT),
    )
    (match,) = ws.match("repeat").matches
    assert sorted(node.kind for node in match.bindings["deposit"]) == [
        "instance",
        "record",
        "record",
    ]
    assert {each.layer for each in match.evidence} == {"object", "document"}
    assert ws.match("repeat", layers="object").total == 0
    assert [
        each.label for each in ws.related("Orrel Private", "repeat", backward=True).entities
    ] == ["Ada Brook"]


CLUB = """<club>
    <person id="p1"><name>Ada Brook</name>
        <knows ref="p2" since="1999"/><knows ref="p3" since="2004"/>
        <job><at>p3</at><boss ref="p2"/></job><job><from>1990</from><boss ref="p3"/></job>
        <friends><item ref="p3"/></friends><motto>Never again</motto></person>
    <person id="p2"><name>Bob Stone</name></person><person id="p3"><name>Eve Elm</name></person>
</club>"""


@pytest.mark.parametrize(
    ("path", "objects"),
    [
        ("knows", {"Bob Stone", "Eve Elm"}),
        ("knows/@ref", {"Bob Stone", "Eve Elm"}),
        ("job/boss", {"Bob Stone", "Eve Elm"}),
        ("job", {"job"}),
        ("boss", set()),
        ("friends", {"Eve Elm"}),
        ("friends/item", {"Eve Elm"}),
        ("motto", {"Never again"}),
    ],
)
def test_a_document_relation_is_a_field_of_the_record_where_its_path_begins(
    workspace, path, objects
):
    ws = workspace("", CLUB, **defining(f':r a sem:DocumentRelation ; sem:path "{path}" .'))
    assert {each.label for each in ws.related("Ada Brook", "r").entities} == objects


REGISTER = """<register>
    <company><name>Dune Shipping</name><seat>c1</seat><address><street>Quay 4</street></address>
        <officers><officer role="secretary"><name>Dan Drake</name></officer>
            <officer role="director"><name>Eve Elm</name></officer></officers>
        <filing><year>1</year><auditor>Old Audit Ltd</auditor></filing>
        <filing><year>2</year><auditor>Mid Audit Ltd</auditor></filing>
        <auditor>New Audit Ltd</auditor>
    </company>
    <company><name>Core Mining</name>
        <officers><officer role="director"><name>Dan Drake</name></officer></officers></company>
</register>"""


@pytest.mark.parametrize(
    ("path", "objects"),
    [
        ("officer[@role='director']", {"Eve Elm"}),
        ("officers/officer[role='Secretary']", {"Dan Drake"}),
        ("//company/officers/officer", {"Dan Drake", "Eve Elm"}),
        ("officer/name", set()),
        ("officers/officer/name", {"Dan Drake", "Eve Elm"}),
        ("company/auditor", {"New Audit Ltd"}),
        ("auditor", {"New Audit Ltd"}),
        ("address", {"Quay 4"}),
    ],
)
def test_a_path_may_pass_named_records_and_test_its_last(workspace, path, objects):
    ws = workspace("", REGISTER, **defining(f':r a sem:DocumentRelation ; sem:path "{path}" .'))
    for relation in ("r", path):
        assert {each.label for each in ws.related("Dune Shipping", relation).entities} == objects


def test_a_path_with_a_test_is_a_constraint_on_links(workspace):
    ws, directs = workspace("", REGISTER), "officer[role='director']"
    assert routes(ws.link("Dune Shipping", "Core Mining", relations="officer"))[0][1] == "Dan Drake"
    assert ws.link("Dune Shipping", "Core Mining", relations=directs).links == ()


def test_rows_are_of_the_class_that_their_file_names(workspace):
    template = """:r a sem:Template ; sem:node [ sem:name "row" ; sem:class "payment" ] ."""
    ws = workspace(**{"documents/payments.csv": "sum,day\n1,2\n3,4\n"}, **defining(template))
    assert ws.match("r").total == 2


def test_a_prefix_of_the_definitions_names_a_property_and_an_unknown_one_no_tag(workspace):
    ws = workspace(
        ":a :owns :b .",
        f'<m about="{EX}c"><owns>{EX}b</owns></m>',
        **defining(f"@prefix my: <{EX}> ."),
    )
    assert ws.match("my:owns").total == 2
    with pytest.raises(semanta.UnknownEntity):
        ws.match("nobodys:owns")


def test_sure_matches_with_more_values_and_no_hubs_come_first(workspace):
    ws = workspace(
        ":a :p :x, :y . :b :p :x, :y, :z . :c :p :x, :y . :a :q :e, :f, :g .",
        **defining(
            """:r a sem:Template ; sem:node [ sem:name "s" ], [ sem:name "o" ; sem:atLeast 2 ] ;
            sem:edge [ sem:from "s" ; sem:relation :p ; sem:to "o" ] ."""
        ),
    )
    assert [names(match)["s"] for match in ws.match("r").matches] == [["b"], ["c"], ["a"]]
    assert ws.match("r", limit=1).complete is False


def test_a_stopped_match_says_so(sample, workspace, monkeypatch):
    for result in (
        sample.match("money-laundering", timeout=0),
        sample.related("Person", "colleague of", timeout=0),
    ):
        assert (result.complete, result.stopped, "time limit" in result.warnings[-1]) == (
            False,
            "time",
            True,
        )
    star = "".join(f":n{n} :at :hub ." for n in range(30))
    ws = workspace(
        star, **defining(":r a sem:ChainRelation ; sem:members ( :at [ sem:inverseOf :at ] ) .")
    )
    monkeypatch.setattr(pairs, "MOST_PAIRS", 100)
    assert (ws.match("r").stopped, ws.related("n0", "r").total) == ("cap", 30)


FIRM = """:a :worksFor :firm ; :sails :boat .
    :b :worksFor :firm ; :sails :boat ; :marries :c . :c :knows :d ."""
IN_LINKS = defining(
    """:colleague a sem:ChainRelation ; sem:members ( :worksFor [ sem:inverseOf :worksFor ] ) .
    :close a sem:OrRelation ; sem:members ( :marries [ sem:inverseOf :knows ] ) .
    :either a sem:OrRelation ; sem:members ( :close :colleague ) .
    :crew a sem:Template ; sem:subject "x" ; sem:object "y" ;
        sem:node [ sem:name "x" ], [ sem:name "y" ], [ sem:name "ship" ] ;
        sem:edge [ sem:from "x" ; sem:relation :sails ; sem:to "ship" ],
                 [ sem:from "y" ; sem:relation :sails ; sem:to "ship" ] ."""
)


def test_a_complex_relation_is_one_step_with_all_its_evidence(workspace):
    ws = workspace(FIRM, **IN_LINKS)
    (link,) = check_links(ws, ws.link("a", "c", span=2, steps="colleague")).links
    assert link.explanation == "a is related by “colleague” to b; b marries c."
    assert [each.predicate for each in evidence_of(link)] == [EX + "worksFor"] * 2 + [
        EX + "marries"
    ]
    assert ws.link("a", "c", span=2).links == ()
    assert (
        len(ws.link("a", "c", steps="crew", rank="shortest", diverse=True, transitive=False).links)
        == 3
    )


@pytest.mark.parametrize(
    ("options", "links"),
    [
        ({"relations": "either"}, ["a b c d"]),
        ({"relations": ["close", "sails"]}, ["a boat b c d"]),
        ({"relations": "close"}, []),
        ({"skip_relations": "close"}, []),
        ({"skip_relations": "colleague"}, ["a boat b c d"]),
        ({"skip_relations": "crew"}, ["a firm b c d"]),
    ],
)
def test_a_complex_relation_is_a_constraint(workspace, options, links):
    assert (
        list(map(" ".join, routes(workspace(FIRM, **IN_LINKS).link("a", "d", **options)))) == links
    )


def test_the_query_language_takes_complex_relations(sample):
    result = sample.query("'Person' 'positive-associate' x")
    assert "Goran Dastin" in [each.label for each in result.entities]
    assert sample.query("x 'money-laundering' 'Fenwick Roake'").entities[0].label == "Teodor Brasko"
