"""The sample's scenarios, among them each shape of link in the thesis's Figure 4.1."""

import re
import shlex
from itertools import groupby

import pytest

from tests.oracles import check_links
from tests.workspaces import REPOSITORY, evidence_of, routes

QUESTIONS = re.findall(r"`semanta link (.+?)`", (REPOSITORY / "docs/sample.md").read_text())


def layers_of(link):
    """The layers that a link visits, in order, with those that put its last node in its end."""
    evidence = evidence_of(link) + [e for each in link.memberships for e in each.evidence]
    return [layer for layer, _ in groupby(each.layer for each in evidence)]


def test_the_sample_loads_without_a_problem(sample):
    status = sample.status()
    assert status.warnings == ()
    assert len(status.sources) == 52


@pytest.mark.parametrize("question", QUESTIONS)
def test_every_suggested_question_has_proven_links(sample, question):
    assert check_links(sample, sample.link(*shlex.split(question))).links


def test_shape_a_lies_in_the_class_base_alone(sample):
    link = sample.link("Judiciary", "Person").links[0]
    assert layers_of(link) == ["class"]
    assert link.examples[0].explanation == "Financial Crimes Office investigates Fenwick Roake."


def test_shape_b_joins_the_class_and_object_bases(sample):
    link = sample.link("Fenwick Roake", "Judiciary").links[0]
    assert link.nodes[-1].label == "Financial Crimes Office"
    assert layers_of(link) == ["object", "class"]


def test_shape_c_lies_in_documents_alone(sample):
    (link,) = sample.link("Ilse Varnhagen", "Tomas Okonde").links
    assert layers_of(link) == ["document"]
    assert link.explanation == (
        "Ilse Varnhagen has worked for University of Carrow as Professor of marine geology since "
        "2013. Tomas Okonde has worked for University of Carrow as Lecturer in company law since "
        "2017."
    )


def test_shape_d_leaves_and_enters_layers_again(sample):
    (link,) = sample.link("Rosalind Achterby", "Casimir Dovetel").links
    assert layers_of(link) == ["object", "document", "object", "document"]


def test_shape_e_crosses_all_three_layers(sample):
    result = sample.link("Meridian Party", "Energy sector")
    assert [route[-1] for route in routes(result)] == ["Norrowan Petroleum", "Brinmoor Power"]
    assert routes(result)[1][1] == "Gideon Marsk"
    assert [layers_of(link) for link in result.links] == [["document", "object", "class"]] * 2


def test_namesakes_are_told_apart_by_their_other_fields_or_left_open(sample):
    told = sample.link("Anders Corrin", "Hester Lomax").links[0]
    assert told.nodes[0].id.endswith("1971")
    assert "its other fields" in told.steps[0].evidence[0].recognition[0]
    left_open = sample.link("Anders Corrin", "Esk Inshore Fishers", span=3).links
    assert sorted(link.nodes[0].id[-4:] for link in left_open) == ["1971", "1988"]
    assert {link.steps[0].label for link in left_open} == {"possible match"}


def test_thesis_example_1_is_a_direct_link_between_siblings(sample):
    result = check_links(sample, sample.link("Energy", "Lantern League"))
    link = result.links[0]
    assert (link.direct, "sibling" in link.kinds) == (True, True)
    assert evidence_of(link)[0].xpath == "/person/occupation/industry[1]/@type"
    assert evidence_of(link)[-1].xpath == "/person/occupation/industry[2]/company"
    assert result.queries[0].xpath == '//@*:type[lower-case(normalize-space(.)) = "energy"]'


def test_thesis_example_2_is_an_indirect_link_through_a_hint(sample):
    result = sample.link("Energy sector", "Meridian Party", limit=1)
    assert (result.links[0].direct, "through a hint" in result.links[0].kinds) == (False, True)
    assert [hint.label for hint in result.hints] == ["Norrowan Petroleum"]
    assert result.queries[0].sources == ("documents/elections/2024-meridian-party.xml",)


def test_thesis_example_3_is_an_indirect_link_by_a_matching_segment(sample):
    link = check_links(sample, sample.link("oswin", "yunhe")).links[0]
    assert (link.direct, link.kinds) == (False, ("matching segment",))
    assert [each.text for each in evidence_of(link)] == ["Education; Lowmarket College; Reader"] * 2


def test_the_registers_tell_who_gains_from_the_harbour_authority(sample):
    (link,) = sample.link("Marit Oskeland", "Selwick Harbour Authority").links
    assert [step.facts[0].share for step in link.steps] == [1, 0.6, 0.85, None]
    assert "3 payments to Bellbuoy Marine Services Ltd, totalling €635,000" in link.explanation


def test_two_directors_with_unknown_fellow_owners_are_not_linked(sample):
    assert sample.link("Benedikt Straume", "Odile Prendrake").links == ()
