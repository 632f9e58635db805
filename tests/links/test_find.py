import pytest

import semanta
from semanta.base import limits
from tests.oracles import check_links
from tests.workspaces import EX, evidence_of, routes


def chain(length):
    return " ".join(f":n{i} :next :n{i + 1} ." for i in range(length))


CLIQUE = " ".join(f":n{a} :knows :n{b} ." for a in range(12) for b in range(a))


def test_the_default_span_is_relaxed_just_as_far_as_needed(workspace):
    ws = workspace(chain(9))
    assert [ws.link("n0", f"n{n}").span for n in (1, 4, 5, 8)] == [4, 4, 5, 8]
    assert len(ws.link("n0", "n8").links) == 1
    beyond = ws.link("n0", "n9")
    assert (beyond.links, beyond.span, beyond.complete, beyond.stopped) == ((), 8, True, None)


def test_a_given_span_is_never_relaxed(workspace):
    ws = workspace(chain(9))
    assert ws.link("n0", "n5", span=4).links == ()
    assert len(ws.link("n0", "n9", span=9).links) == 1


def test_running_out_of_time_is_not_the_same_as_no_link(workspace):
    result = workspace(chain(2)).link("n0", "n2", timeout=0)
    assert (result.links, result.complete, result.stopped) == ((), False, "time")


def test_all_links_stop_at_the_cap_and_are_the_best_ones(workspace, monkeypatch):
    ws = workspace(CLIQUE)
    everything = ws.link("n0", "n1", span=3, limit="all")
    assert len(everything.links) == 1 + 10 + 10 * 9
    monkeypatch.setattr(limits, "MAX_LINKS", 101)
    assert ws.link("n0", "n1", span=3, limit=None).complete
    monkeypatch.setattr(limits, "MAX_LINKS", 50)
    capped = ws.link("n0", "n1", span=3, limit=None)
    assert (capped.complete, capped.stopped, capped.links) == (False, "cap", everything.links[:50])


@pytest.mark.parametrize(
    "options",
    [{"span": 0}, {"span": 21}, {"limit": 0}, {"limit": "some"}, {"rank": "x"}, {"timeout": -1}],
)
def test_a_bad_option_is_named(workspace, options):
    with pytest.raises(semanta.InvalidQuery, match=next(iter(options))):
        workspace(chain(1)).link("n0", "n1", **options)


def test_parallel_inverse_and_repeated_statements_make_one_link(workspace):
    ws = workspace(
        ":ada :knows :bob ; :likes :bob . :bob :knows :ada .",
        **{"ontologies/again.ttl": ":ada :knows :bob ."},
    )
    (link,) = check_links(ws, ws.link("ada", "bob")).links
    assert len(link.steps[0].evidence) == 4
    assert (link.cost, link.direct, link.kinds) == (1.0, True, ("linked classes",))


def test_a_step_against_a_statement_says_so(workspace):
    (link,) = workspace(":ada :worksFor :acme . :bob :worksFor :acme .").link("ada", "bob").links
    assert [(s.label, s.forward) for s in link.steps] == [("works for", True), ("works for", False)]
    assert link.explanation == "ada works for acme, as does bob."
    assert (link.kinds, link.direct) == (("co-classes",), False)


def test_a_shared_class_is_no_link_unless_asked_for(workspace):
    ws = workspace(
        ":rex a :Dog . :tom a :Cat . :Dog rdfs:subClassOf :Pet . :Cat rdfs:subClassOf :Pet ."
    )
    assert ws.link("rex", "tom").links == ()
    through = check_links(ws, ws.link("rex", "tom", through_classes=True))
    assert routes(through) == [["rex", "Dog", "Pet", "Cat", "tom"]]


def test_membership_is_a_link_where_the_ends_overlap(workspace):
    ws = workspace(":rex a :Dog . :Dog rdfs:subClassOf :Pet . :Pet rdfs:subClassOf :Animal .")
    (link,) = check_links(ws, ws.link("rex", "Animal")).links
    assert link.explanation == "rex is a Dog; Dog is a kind of Pet; Pet is a kind of Animal."
    assert link.kinds == ("parent-child",)
    assert routes(ws.link("Animal", "Dog")) == [["Animal", "Pet", "Dog"]]


def test_two_names_of_one_thing_are_a_link_without_steps(workspace):
    (link,) = (
        workspace(':a rdfs:label "Ada", "Countess" ; :knows :b .').link("Ada", "countess").links
    )
    assert (link.steps, link.cost) == ((), 0)
    assert link.explanation == "“Ada” and “countess” both name Ada."


def test_a_class_stands_for_instances_by_subclass_domain_and_range(workspace):
    ws = workspace("""
        :Pilot rdfs:subClassOf :Person . :amy a :Pilot ; :visits :oslo .
        :employs rdfs:range :Person . :hires rdfs:subPropertyOf :employs .
        :acme :hires :ben . :ben :visits :oslo .
        :age rdfs:domain :Person . :cy :age 40 ; :visits :oslo .
        :rex :visits :oslo .
    """)
    result = check_links(ws, ws.link("Person", "oslo"))
    reasons = {link.nodes[0].label: link.memberships[0].evidence for link in result.links}
    assert set(reasons) == {"amy", "ben", "cy"}
    said = [(e.predicate.rpartition("#")[2].removeprefix(EX), e.inferred) for e in reasons["ben"]]
    assert said == [("type", True), ("hires", False), ("subPropertyOf", False), ("range", False)]


def test_a_property_stands_for_what_has_it_in_either_layer(workspace):
    ws = workspace(
        ':amy :licence "L-1" ; :visits :oslo . :ben :visits :oslo .',
        "<pilot><name>Cy Dahl</name><licence>L-2</licence><base>oslo</base></pilot>",
    )
    result = check_links(ws, ws.link("licence", "oslo"))
    assert sorted(routes(result)) == [["Cy Dahl", "oslo"], ["amy", "oslo"]]
    assert all("class-attribute" in link.kinds for link in result.links)


SCHEMA = """
    :memberOf rdfs:domain :Person ; rdfs:range :Club .
    :fundedBy rdfs:domain :Club ; rdfs:range :Bank .
    :Judge rdfs:subClassOf :Person .
    :amy a :Judge ; :memberOf :chess . :ben :memberOf :golf . :cy :memberOf :chess .
    :chess :fundedBy :ubank .
"""


def test_links_of_the_schema_come_with_instances_that_bear_them_out(workspace):
    ws = workspace(SCHEMA)
    result = check_links(ws, ws.link("Judge", "Bank"))
    link = result.links[routes(result).index(["Judge", "Person", "Club", "Bank"])]
    assert {each.layer for each in evidence_of(link)} == {"class"}
    assert [[n.label for n in e.nodes] for e in link.examples] == [["amy", "chess", "ubank"]]
    assert ["amy", "chess", "ubank"] in routes(result)


def test_a_class_and_its_property_are_linked_directly(workspace):
    ws = workspace(SCHEMA)
    link = check_links(ws, ws.link("Club", "fundedBy")).links
    (schema_link,) = [each for each in link if len(each.steps) == 1 and each.examples]
    assert schema_link.explanation == "“funded by” is a property of Club."
    assert schema_link.kinds == ("class-attribute",)
    assert schema_link.examples[0].explanation == "chess is funded by ubank."


@pytest.mark.parametrize(
    ("prop", "one", "other", "joins"),
    [
        ("address", '"12 Quay St."', '"12 QUAY ST"', True),
        ("phone", '"555 0142"', '"555-01-42"', True),
        ("registrationNumber", "20481733", '"20481733"', True),
        ("active", "true", "true", False),
        ("note", '"yes"', '"yes"', False),
        ("note", '"N/A"', '"n/a"', False),
        ("founded", '"1999-04-01"', '"1999-04-01"', False),
        ("founded", '"1999"^^xsd:gYear', '"1999"^^xsd:gYear', False),
        ("rank", "17", "17", False),
        ("population", "1284513", "1284513", False),
        ("note", '"40 km"', '"40 km"', False),
        ("note", "51.4821", "51.4821", False),
    ],
)
def test_only_telling_values_join_their_holders(workspace, prop, one, other, joins):
    result = workspace(f":ada :{prop} {one} . :bob :{prop} {other} .").link("ada", "bob")
    assert [link.kinds for link in result.links] == [("shared value",)] * joins


SAME = ":ada :knows :b1 . :b1 owl:sameAs :b2 . :b3 owl:sameAs :b2 . :b3 :knows :cy ."


def test_same_as_costs_no_step_and_shows_in_the_evidence(workspace):
    ws = workspace(SAME)
    (link,) = check_links(ws, ws.link("ada", "cy")).links
    assert len(link.steps) == 2
    same = {(e.subject, e.object) for e in evidence_of(link) if e.predicate.endswith("sameAs")}
    assert same == {(EX + "b1", EX + "b2"), (EX + "b3", EX + "b2")}


@pytest.mark.parametrize("asked", [":twin", "Twin Name"])
def test_an_end_named_by_its_alias_shows_why(workspace, asked):
    ws = workspace(':a :knows :b, :c, :d . :twin owl:sameAs :a ; rdfs:label "Twin Name" .')
    (link,) = ws.link(asked, "b").links
    assert [e.predicate.rpartition("#")[2] for e in evidence_of(link)] == [EX + "knows", "sameAs"]


def test_same_as_can_be_switched_off(workspace):
    ws = workspace(SAME, **{"semanta.toml": "same_as = false"})
    assert routes(ws.link("ada", "cy")) == [["ada", "b1", "b2", "b3", "cy"]]


def test_several_parts_that_name_one_party_are_one_step(workspace):
    gifts = "<gift><from>ada</from><day>1</day></gift>\n<gift><from>ada</from><day>2</day></gift>"
    result = workspace(":ada :is :x .", f"<fund><name>Aid</name>{gifts}</fund>").link("Aid", "ada")
    ((step,),) = (link.steps for link in result.links)
    assert [each.xpath for each in step.evidence if each.text] == [
        "/fund/gift[1]/from",
        "/fund/gift[2]/from",
    ]


@pytest.mark.parametrize(
    "options", [{}, {"span": 5}, {"via": ["Person"]}, {"layers": ["document"]}, {"min_span": 2}]
)
def test_the_count_is_of_the_links_that_stand(sample, options):
    ends = "Meridian Party", "Energy sector"
    listed = sample.link(*ends, limit="all", **options)
    assert (listed.complete, listed.total) == (True, None)
    assert sample.link(*ends, limit=1, count=True, **options).total == len(listed.links) > 0
