"""Recognition on public files, whose own identifiers and structure are the answer keys."""

import pytest

import semanta
from benchmarks import congress, untidy

pytestmark = pytest.mark.slow


def test_sponsors_are_recognised_without_their_identifiers(real_data):
    folder = real_data("congress")
    score = congress.score(folder, congress.withhold_identifiers(folder))
    assert score.sponsors == 437
    assert score.recognised >= 0.97 * score.sponsors
    assert score.wrong <= 0.005 * score.certain


def test_sponsors_are_recognised_across_bills_without_rdf(real_data):
    folder = real_data("congress")
    key = congress.withhold_identifiers(folder, "identifiers")
    precision, recall = congress.score_without_rdf(folder, key)
    assert precision >= 0.995
    assert recall >= 0.97


@pytest.mark.parametrize(
    ("task", "share"), [*zip(untidy.TASKS, (0.99, 1, 1, 1, 0.75), strict=True)]
)
def test_the_link_that_the_file_states_comes_first(real_data, task, share):
    name, read = untidy.TASKS[task]
    folder = real_data(f"untidy/{name}", "documents")
    missed, count = untidy.misses(folder, list(read(folder / "documents")))
    assert count > 20
    assert count - len(missed) >= share * count, missed


def test_json_files_join_by_their_keys(real_data):
    folder = real_data("untidy/tables", "documents")
    (folder / "documents/legislators-historical.csv").unlink()
    result = semanta.open(folder).link(
        "John Boozman", "Senate Committee on Agriculture, Nutrition, and Forestry"
    )
    (step,) = result.links[0].steps
    assert [(fact.kind, fact.role) for fact in step.facts] == [("directorship", "Chairman")]
    assert {each.pointer for each in step.evidence} == {"/SSAF/0", "/SSAF"}
