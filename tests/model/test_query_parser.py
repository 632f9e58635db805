import random

import pytest

from semanta.base.errors import InvalidQuery
from semanta.model.queries.parser import ParsedQuery, QueryTerm, parse_query


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("'O'Brien' x ‘D’Arcy’", ["O'Brien", "D’Arcy"]),
        ("\"Farmers' Union\" x 'Farmers\\' Union'", ["Farmers' Union"] * 2),
        ("'A'x'B'", ["A", "B"]),
        ("’A’ × „B“", ["A", "B"]),
        ("'x' x 'not'", ["x", "not"]),
        ("  ex:a\n x\t<http://b/c,d>", ["ex:a", "http://b/c,d"]),
        ("Xavier x xenon", ["Xavier", "xenon"]),
        ("'東京' x 'a (b)'", ["東京", "a (b)"]),
    ],
)
def test_names(text, names):
    assert [term.name for term in parse_query(text).entities] == names


def test_not_leaves_out_only_the_source_after_it():
    parsed = parse_query("A (B) r x in a, ¬ b in <c> NOT in 'd e'")
    assert parsed == ParsedQuery((QueryTerm("A", "B"), None), "r", ("a", "c"), ("b", "d e"))


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ("^", "the query ends"),
        ("'A' x ^'B", "never closed"),
        ("'A' x^", "expected a name in quotes or x"),
        ("'A' 'B'^", "the query ends"),
        ("^x x x", "every part is x"),
        ("'A' x ^''", "empty"),
        ("Ada Brook x ^Acme", "Put a name of several words in quotes"),
        ("'A' x 'B' ¬^", "expected a source"),
        ("'A' x 'B' ^<leaks", "never closed by “>”"),
        ("'A' x 'B'  ^)", "closes nothing"),
        ("'A' x 'B' x ^x", "expected a name in quotes, but found “x”"),
        ("A x B not a, ^b", "write “not” or “in” before “b” too"),
        ("'A' x ^not <b>", "found “not”"),
    ],
)
def test_a_syntax_error_points_at_its_column(marked, words):
    with pytest.raises(InvalidQuery, match=words) as error:
        parse_query(marked.replace("^", ""))
    assert error.value.column == marked.index("^") + 1
    assert f"column {error.value.column}:" in str(error.value)


def test_any_text_is_parsed_or_refused_at_a_place_within_it():
    rng, pieces = random.Random(1), [*"'\"‘’“”<>⟨⟩(),¬\\ x", " x ", "not ", "in ", "'a'", "b "]
    parsed, columns = 0, []
    for _ in range(20_000):
        text = "".join(rng.choices(pieces, k=rng.randint(0, 9)))
        try:
            parsed += bool(parse_query(text))
        except InvalidQuery as error:
            columns.append(1 <= error.column <= len(text) + 1)
    assert (all(columns), parsed > 200) == (True, True)


def test_any_name_survives_being_quoted():
    rng = random.Random(2)
    for _ in range(2_000):
        name = "a" + "".join(rng.choices("'\"‘’ x\\,(¬<é", k=rng.randint(0, 6))) + "z"
        quoted = "".join(f"\\{each}" if each in "'‘’\\" else each for each in name)
        assert parse_query(f"'{quoted}' x '{quoted}'").entities == (
            QueryTerm(name),
            QueryTerm(name),
        )
