"""Reading, checking, adding and removing definitions."""

import random

import pytest

import semanta
from tests.workspaces import EX, PREFIXES, write

SEM = "@prefix sem: <urn:semanta:> .\n"
DATA = ":a :p :b . :b :q :c . :a a :Person ."
GOOD = ":good a sem:OrRelation ; sem:members ( :p :q ) .\n"
FILE = "relation_ontology/mine.ttl"
NODES = 'a sem:Template ; sem:node [ sem:name "x" ], [ sem:name "y" ]'
EDGE = 'sem:edge [ sem:from "x" ; sem:relation :p ; sem:to "y" ]'


@pytest.mark.parametrize(
    ("turtle", "words"),
    [
        ("a sem:OrRelation ; sem:members ( :p :bad )", "it refers to itself."),
        (
            "a sem:OrRelation ; sem:members ( :b2 ) . :b2 sem:inverseOf :bad",
            "refers to itself, through “b2”",
        ),
        (
            "a sem:OrRelation ; sem:members ( _:l ) . _:l sem:inverseOf _:l",
            "without an IRI refers to itself",
        ),
        ("a sem:ChainRelation ; sem:members ( :p :qq )", f"unknown property “{EX}qq”. Is it “q”?"),
        (f"{NODES} ; {EDGE.replace('y', 'z')}", "an edge is to “z”, which no sem:node declares"),
        (f'{NODES}, [ sem:name "z" ] ; {EDGE}', "unconnected parts: no edge joins “z” to “x”"),
        (f'{NODES} ; {EDGE} ; sem:subject "w"', "its subject is “w”"),
        (f'{NODES}, [ sem:name "x" ] ; {EDGE}', "two nodes are named “x”"),
        (f"{NODES[:-1]}; sem:class :Persn ] ; {EDGE}", "unknown class"),
        (f"{NODES[:-1]}; sem:entity :nobody ] ; {EDGE}", "pinned to the unknown entity"),
        (f"{NODES[:-1]}; sem:atleast 2 ] ; {EDGE}", "cannot have sem:atleast. Is it sem:atLeast?"),
        (f"{NODES[:-1]}; sem:atLeast 0 ] ; {EDGE}", "a whole number from 1"),
        (f'{NODES} ; {EDGE[:-1]}; sem:transitive "yes" ]', "Write true or false"),
        (f'{NODES} ; sem:edge [ sem:from "x" ; sem:to "y" ]', "an edge has no sem:relation"),
        ("a sem:AndRelation ; sem:members ()", "lists nothing"),
        ("a sem:AndRelation", "has no sem:members"),
        ("a sem:OrRelation ; sem:members ( :Person )", "“Person” is a class"),
        ("a sem:OrRelation ; sem:members ( [ owl:inverseOf :p ] )", "Write sem:inverseOf"),
        (f"{NODES[:-1]}; a :Person ] ; {EDGE}", "write sem:class"),
        (f"{NODES[:-1]}; :class :Person ] ; {EDGE}", "Write sem:class"),
        (f"{NODES[:-1]}; sem:entity :Person ] ; {EDGE}", "pinned to a class"),
        (f"{NODES} ; {EDGE[:-1]}; sem:inverse true ]", "swap its ends"),
        ("a sem:XorRelation ; sem:members ( :p )", "must be exactly one of"),
        ("sem:members ( :p )", "must be exactly one of"),
        ('a sem:DocumentRelation ; sem:path "no/such"', "no document has the path"),
        (
            "a sem:OrRelation ; sem:members ( :b2 ) . :b2 sem:inverseOf :nothing",
            "needs “b2”, which has a problem",
        ),
    ],
)
def test_a_bad_definition_is_reported_with_its_place_and_the_others_work(workspace, turtle, words):
    ws = workspace(DATA, **{FILE: f"{SEM}{GOOD}\n# Why\n:bad {turtle} ."})
    with pytest.raises(semanta.WorkspaceError) as error:
        ws.match("bad")
    assert str(error.value).startswith(f"{FILE}, line 5: The relation “bad” cannot be used: ")
    assert words in str(error.value)
    assert (ws.match("good").total, ws.relations().valid, ws.relations("good").valid) == (
        2,
        False,
        True,
    )
    assert str(error.value) == ws.relations("bad").relations[0].problem
    assert str(error.value) in ws.status().warnings


def test_a_file_that_cannot_be_read_spoils_no_other_and_is_named(workspace):
    ws = workspace(
        DATA, **{FILE: SEM + GOOD, "relation_ontology/x.ttl": "\n:lost a sem:Template ."}
    )
    assert ws.match("good").total == 2
    with pytest.raises(semanta.UnknownEntity) as error:
        ws.match("lost")
    assert error.value.warnings[0].startswith("relation_ontology/x.ttl, line 2: Not valid Turtle")
    assert [each.loaded for each in ws.status().sources] == [True, True, False]


def test_a_vocabulary_that_is_nearly_ours_is_reported(workspace):
    ws = workspace(DATA, **{FILE: SEM.replace("semanta:", "semanta#") + GOOD})
    assert "the vocabulary is <urn:semanta:>" in ws.relations().warnings[0]


def test_a_template_whose_parts_have_iris_can_be_removed(workspace):
    parts = f':t {NODES} ; sem:edge :e .\n:e sem:from "x" ; sem:relation :p ; sem:to "y" .'
    ws = workspace(DATA, **{FILE: SEM + parts})
    assert (ws.match("t").total, ws.undefine("t").valid, ws.relations().relations) == (1, True, ())


def test_one_defined_in_two_files_is_a_problem(workspace):
    ws = workspace(DATA, **{FILE: SEM + GOOD, "relation_ontology/too.ttl": SEM + GOOD})
    assert "too.ttl defines it too" in ws.relations().warnings[0]


def test_a_change_to_a_definition_counts_at_once(workspace):
    ws = workspace(DATA, **{FILE: SEM + GOOD})
    assert ws.match(":good").total == 2
    write(ws.folder, FILE, SEM + GOOD.replace(":q", "  "))
    assert ws.match(EX + "good").total == 1


def test_definitions_nest_far_and_without_names(workspace):
    named = "".join(
        f":d{n + 1} a sem:OrRelation ; sem:members ( :d{n} :d{n} ) .\n" for n in range(60)
    )
    nameless = "[ a sem:ChainRelation ; sem:members ( " * 30 + ":p" + " ) ]" * 30
    ws = workspace(
        DATA, **{FILE: f"{SEM}:d0 a sem:AndRelation ; sem:members ( {nameless} ) .\n{named}"}
    )
    assert [each.label for each in ws.related("a", "d60").entities] == ["b"]


def test_a_definition_is_added_replaced_and_removed_and_the_rest_keeps_its_layout(workspace):
    kept = f"{PREFIXES}{SEM}\n# Mine\n{GOOD}\n"
    other = '# About it.\n:other a sem:ChainRelation ; rdfs:label "a . b" ; # here\n'
    other += "  sem:members ( :p :q ) . # end"
    ws = workspace(DATA, **{FILE: f"{kept}{other}\n".encode()})
    assert ws.relations("A.B").relations[0].turtle == other
    new = f"{PREFIXES}{SEM}:other sem:inverseOf :good ."
    with pytest.raises(semanta.InvalidQuery, match="already defines"):
        ws.define(new)
    assert ws.define(new, dry_run=True).valid
    assert ws.match("other").total == 1
    assert ws.define(new, replace=True).relations[0].source == "relation_ontology/other.ttl"
    assert ((ws.folder / FILE).read_text(), ws.match("other").total) == (kept, 2)
    with pytest.raises(semanta.InvalidQuery, match="needed by “other”"):
        ws.undefine("good")
    assert ws.undefine("other").relations[0].turtle == ":other sem:inverseOf :good ."
    assert [path.name for path in (ws.folder / "relation_ontology").iterdir()] == ["mine.ttl"]


@pytest.mark.parametrize(
    ("turtle", "name", "words"),
    [
        (GOOD.replace(":q", ":nothing"), None, "unknown property"),
        (":x :y", None, "line 2: Not valid Turtle"),
        (":x :y :z .", None, "defines no relation"),
        (GOOD, "../out", "cannot be the name"),
    ],
)
def test_what_cannot_be_used_is_not_added(workspace, turtle, name, words):
    ws = workspace(DATA)
    with pytest.raises(semanta.SemantaError, match=words):
        ws.define(PREFIXES + SEM + turtle, name=name)
    assert not (ws.folder / "relation_ontology").exists()


def test_adding_a_file_of_definitions_puts_it_in_their_folder_beside_its_namesake(
    workspace, tmp_path
):
    ws = workspace(DATA, **{FILE: SEM + GOOD})
    added = ws.add(write(tmp_path, "mine.ttl", SEM + GOOD.replace("good", "fine")))
    assert (added.source, added.status.loaded) == ("relation_ontology/mine-2.ttl", True)
    assert [each.name for each in ws.relations().relations] == ["fine", "good"]


@pytest.mark.slow
def test_any_damage_to_the_samples_definitions_is_reported_or_works(sample, workspace):
    text = (sample.folder / "relation_ontology/halvenia.ttl").read_text()
    rng, tokens, outcomes = random.Random(1), text.split(" "), set()
    for _ in range(300):
        changed = list(tokens)
        for _ in range(rng.randint(1, 2)):
            at = rng.choice([n for n, token in enumerate(tokens) if token.strip() and n > 60])
            changed[at] = rng.choice([rng.choice(tokens), "", "[]", "()", "1", '"bank"', "_:x"])
        outcomes.add(sample.define(" ".join(changed), dry_run=True).valid)
    assert outcomes == {True, False}
