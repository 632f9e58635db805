from semanta.base import limits
from tests.oracles import check_evidence, selected


def test_an_entity_has_the_facts_of_both_layers_and_its_records(workspace):
    ws = workspace(
        ':ada a :Person ; rdfs:label "Ada Brook" ; :age "041" . :bob :knows :ada .',
        "<person><name>Ada Brook</name><friend>bob</friend><hobby>chess</hobby></person>",
    )
    result = ws.entity("ada brook")
    assert [(fact.label, fact.forward, fact.node.label) for fact in result.facts] == [
        ("is a", True, "Person"),
        ("label", True, "Ada Brook"),
        ("age", True, "041"),
        ("name", True, "Ada Brook"),
        ("hobby", True, "chess"),
        ("friend", True, "bob"),
        ("knows", False, "bob"),
    ]
    for fact in result.facts:
        check_evidence(ws.folder, *fact.evidence)
    (record,) = result.records
    assert (selected(ws.folder, record).tag, record.identified_by) == ("person", "name")


def test_a_hub_says_that_its_facts_are_cut_short(workspace, monkeypatch):
    ws = workspace(" ".join(f":n{i} :in :hub ." for i in range(5)))
    monkeypatch.setattr(limits, "MAX_FACTS", 5)
    assert ws.entity("hub").complete
    monkeypatch.setattr(limits, "MAX_FACTS", 4)
    assert (len(ws.entity("hub").facts), ws.entity("hub").complete) == (4, False)
