"""Public registers, read with no settings, against the pairs that come with them."""

import json

import pytest

import semanta


@pytest.mark.parametrize("name", ["fincen", "gephi"])
def test_true_pairs_come_first_with_their_facts_and_strangers_have_no_link(real_data, name):
    ws = semanta.open(real_data(f"registers/{name}"))
    pairs = json.loads((ws.folder / "pairs.json").read_text())
    assert len(pairs) > 5
    for pair in pairs:
        links = ws.link(pair["a"], pair["b"]).links
        if pair["via"] is None:
            assert links == (), pair
            continue
        passed = [node.label.rstrip(".") for node in links[0].nodes[1:-1]]
        assert passed == [each.rstrip(".") for each in pair["via"]], pair
        assert all(step.facts for step in links[0].steps)
