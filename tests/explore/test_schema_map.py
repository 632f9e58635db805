"""The map of classes, counted by hand."""


def test_relations_are_counted_between_classes_in_both_layers(workspace):
    ws = workspace(
        """:Judge rdfs:subClassOf :Person . :ann a :Person ; rdfs:label "Ann Ash" ; :livesIn :york .
        :bo a :Person ; :livesIn :york . :cy a :Person, :Judge ; :livesIn :york .
        :york a :City .""",
        "<ship><name>Red Tern</name><owner>Ann Ash</owner></ship>",
        **{"ontologies/again.ttl": ":ann :livesIn :york ."},
    )
    result = ws.schema()
    labels = {each.id: each.label for each in result.classes}
    assert {each.label: each.count for each in result.classes} == {
        "City": 1,
        "Person": 3,
        "Judge": 1,
        "ship": 1,
    }
    assert {(labels[e.start], e.label, labels[e.end], e.layer, e.count) for e in result.edges} == {
        ("Person", "lives in", "City", "object", 2),
        ("Judge", "lives in", "City", "object", 1),
        ("Person", "owns", "ship", "document", 1),
        ("Judge", "is a kind of", "Person", "class", 0),
    }
    assert ([each.label for each in ws.schema(limit=1).classes], result.total) == (["City"], 4)


def test_an_empty_workspace_has_an_empty_map(workspace):
    assert workspace().schema().to_dict() == {
        "classes": [],
        "edges": [],
        "total": 0,
        "warnings": [],
    }
