"""Scoring the entities that a cell may mean."""

import pytest

from tests.workspaces import EX

PEOPLE = """
    :ann a :Person ; rdfs:label "Ann Marie Ash" ; :passportNumber "X4821377" .
    :bo1 a :Person ; rdfs:label "Bo Beech" ; :state "Ohio" ; :knows :ann .
    :bo2 a :Person ; rdfs:label "Bo Beech" ; :state "Utah" .
    :ship a :Ship ; rdfs:label "Bo Beech" .
"""


def candidates(result):
    return [(each.id.removeprefix(EX), each.score, each.match) for each in result.entities]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("ann marie ash", (100, True)),
        (EX + "ann", (100, True)),
        ("ASH, Ann Marie", (95, True)),
        ("X4821377", (95, True)),
        ("Ann Ash", (85, False)),
        ("A. Ash", (65, False)),
    ],
)
def test_only_a_sure_name_is_a_match(workspace, name, expected):
    assert candidates(workspace(PEOPLE).reconcile(name)) == [("ann", *expected)]


def test_a_misspelt_name_is_a_candidate(workspace):
    ((name, score, match),) = candidates(workspace(PEOPLE).reconcile("Ann Marrie Ash"))
    assert (name, match) == ("ann", False)
    assert 70 < score < 80


def test_namesakes_are_no_match_until_a_type_or_value_parts_them(workspace):
    ws = workspace(PEOPLE)
    assert [each[1:] for each in candidates(ws.reconcile("Bo Beech"))] == [(100, False)] * 3
    assert candidates(ws.reconcile("Bo Beech", classes="Ship")) == [("ship", 100, True)]
    assert candidates(ws.reconcile("Bo Beech", having={"state": "utah"})) == [
        ("bo2", 100, True),
        ("ship", 90, False),
        ("bo1", 60, False),
    ]
    assert candidates(ws.reconcile("Bo Beech", having={"knows": EX + "ann"}))[0] == (
        "bo1",
        100,
        True,
    )


def test_a_value_that_contradicts_all_namesakes_leaves_no_match(workspace):
    result = workspace(PEOPLE).reconcile("Bo Beech", classes="Person", having="state=Iowa")
    assert [each[1:] for each in candidates(result)] == [(60, False)] * 2


def test_without_a_name_the_values_decide(workspace):
    ws = workspace(PEOPLE)
    assert candidates(ws.reconcile("", having={"passportNumber": "X4821377"})) == [
        ("ann", 95, True)
    ]
    assert ws.reconcile("").entities == ws.reconcile("?!").entities == ()


def test_lacking_a_value_does_not_set_a_namesake_apart(workspace):
    result = workspace(PEOPLE).reconcile("Bo Beech", having="state=Iowa")
    assert candidates(result)[0] == ("ship", 90, False)


def test_any_of_a_propertys_values_may_agree(workspace):
    result = workspace(PEOPLE).reconcile("Bo Beech", having=["state=Iowa", "state=Ohio"])
    assert candidates(result)[0] == ("bo1", 100, True)


def test_a_father_is_no_match_while_a_junior_could_be_meant(workspace):
    ws = workspace(
        ':a a :Person ; rdfs:label "Al Ekberg" . :b a :Person ; rdfs:label "Al Ekberg, Jr." .'
    )
    assert candidates(ws.reconcile("Al Ekberg"))[0] == ("a", 100, False)
    assert candidates(ws.reconcile("Al Ekberg Jr"))[0] == ("b", 100, True)


def test_an_identifier_in_another_column_decides_but_a_short_number_does_not(workspace):
    ws = workspace(PEOPLE + ':ann :rowId "7" .')
    known = {"passportNumber": "X4821377"}
    assert candidates(ws.reconcile("Nancy Ash", having=known)) == [("ann", 95, True)]
    assert candidates(ws.reconcile("Zed Zorn", having=known)) == [("ann", 65, False)]
    assert candidates(ws.reconcile("7")) == [("ann", 65, False)]
