"""Questions with tens of thousands of instances at one end."""

import pytest

import semanta

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("name", "questions"),
    [
        (
            "congress",
            [("Person", "Party"), ("Person", "bill"), ("Person", "Joint Committee on Taxation")],
        ),
        (
            "hpo",
            [("Phenotype", "Gene"), ("Disease", "FBN1"), ("Phenotypic abnormality", "Disease")],
        ),
    ],
)
def test_class_questions_are_answered_completely_by_steps_between_their_members(
    real_data, name, questions
):
    ws = semanta.open(real_data(name))
    for one, other in questions:
        result = ws.link(one, other, timeout=600)  # how long they take is for the benchmark
        assert (result.complete, len(result.links)) == (True, 10)
        assert all(link.memberships and link.nodes[-1].kind != "property" for link in result.links)
