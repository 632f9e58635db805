"""How alike two written names are. The expected values are model-labelled."""

import pytest

from semanta.base.names.blocking_keys import block_keys, search_keys
from semanta.base.names.compare import Similarity, similarity
from semanta.base.names.parser import Sort, read_name

PEOPLE = [
    ("Ada Lund", "LÜND, Ada", "SAME"),
    ("Ada Lund", "Prof. Dr. Ada Lund, PhD", "SAME"),
    ("Ada Lund", "Rep. Lund, Ada [D-NH-2]", "SAME"),
    ("Ada Lund", "/s/ Ada Lund", "SAME"),
    ("Ada M. Lund", "LUND ADA M", "SAME"),
    ("Al Ek Jr.", "Ek, Al, Junior", "SAME"),
    ("Al Ek Jr.", "Ek Jr., Al", "SAME"),
    ("Ida van der Berg", "Van Der Berg, Ida", "SAME"),
    ("Ida Hyde-Ek", "Hyde Ek, Ida", "SAME"),
    ("Ada Lund", "Ada Marie Lund", "CLOSE"),
    ("Ada M. Lund", "Lund, Ada Marie", "CLOSE"),
    ("Ada Lund", "Lund Ada", "CLOSE"),
    ("Ada Lund", "LUND ADA MARIE", "CLOSE"),
    ("Hank Lund", 'Henry C. "Hank" Lund', "CLOSE"),
    ("Ada Lund", "A. Lund", "LOOSE"),
    ("Ada Lund", "Lund A.", "LOOSE"),
    ("Ada M. Lund", "Lund AM", "LOOSE"),
    ("José López", "José García López", "LOOSE"),
    ("Robert Lund", "Bob Lund", "LOOSE"),
    ("Scott Lund", "C. Scott Lund", "LOOSE"),
    ("Inés Ruiz", "Inés Ruiz Vidal", "DOUBTFUL"),
    ("Omar Said", "Omar Ali Hassan Said", "LOOSE"),
    ("Thomas James", "James Thomas", "LOOSE"),
    ("Al Ek", "Al Ek Jr.", "DOUBTFUL"),
    ("Al Ek (b. 1950)", "Al Ek (b. 1981)", "DOUBTFUL"),
    ("Al Ek Sr.", "Al Ek Jr.", "NONE"),
    ("Mr John Lund", "Mrs John Lund", "NONE"),
    ("Ada M. Lund", "Ada K. Lund", "NONE"),
    ("Ada Marie Lund", "Ada Mona Lund", "NONE"),
    ("Ada Lund", "Eva Lund", "NONE"),
    ("Ada Lund", "Ada Lunde", "NONE"),
    ("Ida Hyde-Ek", "Ida Ek", "NONE"),
    ("Ada Lund", "Ada Lund Ltd", "NONE"),
    ("Stewart Martin", "Martin S. Olivier", "NONE"),
]
THINGS = [
    ("Quay Tools Inc.", "QUAY TOOLS, INCORPORATED", "SAME"),
    ("The Quay Oil Company", "Quay Oil Co.", "SAME"),
    ("Quay Tools L.L.C.", "Quay Tools Limited Liability Company", "SAME"),
    ("Quay LLC", 'Limited Liability Company "Quay"', "SAME"),
    ("PJSC Quay", "Public Joint Stock Company Quay", "SAME"),
    ("Navy, Dept of", "Dept. of Navy", "SAME"),
    ("Quay Tools", "Quay Tools GmbH & Co. KG", "CLOSE"),
    ("Quay Tools", "OOO Quay Tools", "CLOSE"),
    ("Ek & Lund Bros. Ltd", "Ek and Lund Brothers Limited", "CLOSE"),
    ("Univ of Carrow", "The University of Carrow", "CLOSE"),
    ("Harbour Safety Agency", "Harbour Safety Agency (HSA)", "CLOSE"),
    ("Quay Tools Ltd", "Quay Tools GmbH", "DOUBTFUL"),
    ("Quay Tools Ltd", "Quay Tools (UK) Ltd", "DOUBTFUL"),
    ("Frankfurt (Oder)", "Frankfurt (Main)", "DOUBTFUL"),
    ("Oslo", "Oslo AS", "DOUBTFUL"),
    ("Quay Tools Ltd", "Quay Tools Holdings Ltd", "NONE"),
    ("Lake Como", "Lake Upper Como", "NONE"),
    ("Ocean Star", "Ocean Star II", "NONE"),
    ("Meridian Party", "Meridian Youth Party", "NONE"),
    ("Leamington", "Leamington Spa", "NONE"),
]
CASES = [(*each, Sort.PERSON) for each in PEOPLE] + [(*each, Sort.OPEN) for each in THINGS]


@pytest.mark.parametrize(("one", "other", "expected", "sort"), CASES)
def test_likeness_is_the_same_both_ways_and_blocking_loses_none(one, other, expected, sort):
    for a, b in ((one, other), (other, one)):
        a, b = read_name(a), read_name(b)
        assert similarity(a, b, sort, sort) == Similarity[expected]
        assert expected == "NONE" or set(search_keys(a)) & set(block_keys(b))


@pytest.mark.parametrize("text", ["", ",", "()", "Dr.", "Inc.", '"', ", Jr.", "Mr, , Ltd", "李 明"])
def test_a_fragment_is_like_no_real_name(text):
    ada = read_name("Ada Lund")
    assert similarity(read_name(text), ada, Sort.PERSON) == Similarity.NONE
    assert set(search_keys(read_name(text))).isdisjoint(block_keys(ada))
