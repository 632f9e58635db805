"""A dump with a few faults loads without them, and says so. Strict reading refuses it."""

import json
import random

import pytest
import rdflib
from elementpath.datatypes import builtin_atomic_types

import semanta
from semanta.ingest.readers.rdf import ntriples_fast
from tests.workspaces import EX, routes, run, write

XSD = str(rdflib.XSD)


def lines(*objects):
    return "".join(f"<{EX}a> <{EX}p> {each} .\n" for each in objects)


def turtle(*objects):
    return f"<{EX}a> <{EX}p> " + " ,\n".join(objects) + " ."


OBJECTS = [f"<{EX}b>", f"<{EX}c d>", '"x"@en_US', f"<{EX}e>", f"<{EX}%zz>", '"<f g>"@en']
RDF_XML = f"""<r:RDF xmlns:r="{rdflib.RDF}" xmlns="{EX}"><r:Description r:about="{EX}a"><p r:resource="{EX}b"/>
<p r:resource="{EX}c d"/>
<p xml:lang="en_US">x</p>
<p r:resource="{EX}e"/>
<p r:resource="{EX}%zz"/>
<p xml:lang="">&lt;f g></p></r:Description></r:RDF>"""  # noqa: E501
JSON_LD = f"""{{"@id": "{EX}a", "{EX}p": [{{"@id": "{EX}b"}},
{{"@id": "{EX}c d"}},
{{"@value": "x", "@language": "en_US"}},
{{"@id": "{EX}e"}},
{{"@id": "{EX}%zz"}},
"<f g>"]}}"""
DUMPS = {
    "a.nt": lines(*OBJECTS),
    "a.nq": lines(*(f"{each} <{EX}g>" for each in OBJECTS)),
    "a.ttl": turtle(*OBJECTS),
    "a.n3": turtle(*OBJECTS),
    "a.trig": f"<{EX}g> {{ {turtle(*OBJECTS)} }}",
    "a.rdf": RDF_XML,
    "a.jsonld": JSON_LD,
}


def stated(ws):
    return sorted(
        str(o).removeprefix(EX) for o in ws.to_rdflib().objects(None, rdflib.URIRef(EX + "p"))
    )


@pytest.mark.parametrize("name", DUMPS)
def test_bad_terms_cost_only_their_statements_and_are_counted_with_their_lines(workspace, name):
    ws = workspace(**{f"ontologies/{name}": DUMPS[name]})
    assert stated(ws) == ["<f g>", "b", "e"]
    (warning,) = ws.link("b", "e").warnings
    assert warning.startswith(
        f"ontologies/{name}, line 2: 3 statements with a bad IRI or language tag (lines 2, 3, 5)"
    )
    assert f"{EX}c d" in warning


@pytest.mark.parametrize("name", DUMPS)
def test_strict_reading_refuses_them(workspace, name):
    folder = workspace(**{f"ontologies/{name}": DUMPS[name]}).folder
    for strict in (True, False, True):
        (source,) = semanta.open(folder, strict=strict).status().sources
        assert (source.loaded, source.problems[0].line) == (not strict, 2)
    write(folder, "semanta.toml", "[[formats]]\nstrict = true")
    assert semanta.open(folder).status().statements == 0


@pytest.mark.slow
def test_the_commands_take_strict(workspace, tmp_path):
    folder, dump = workspace().folder, write(tmp_path, "a.nt", DUMPS["a.nt"])
    refused = run("-w", folder, "add", "--strict", dump)
    assert (refused.returncode, "Nothing was added" in refused.stderr) == (1, True)
    added = run("-w", folder, "add", dump)
    assert (added.returncode, "lines 2, 3, 5" in added.stderr) == (0, True)
    assert run("-w", folder, "index", "--strict").returncode == 1


def test_an_export_that_came_out_empty_is_warned_of(workspace):
    warnings = workspace(**{"ontologies/a.nt": b""}).status().warnings
    assert warnings == ("ontologies/a.nt: It has no statements.",)


def test_a_large_dump_is_mended_too(workspace, monkeypatch):
    monkeypatch.setattr(ntriples_fast, "_LEAST_SCANNED", 10)
    objects = [f"<{EX}{' ' * (n % 40 == 39)}n{n}>" for n in range(2_000)]
    (source,) = workspace(**{"ontologies/a.nt": lines(*objects)}).status().sources
    assert source.statements == 1_950
    assert source.problems[0].message.startswith("50 statements with a bad IRI or language tag (")
    assert "760, 800 and others)" in source.problems[0].message


def test_a_bad_prefix_costs_the_statements_that_use_it(workspace):
    ws = workspace("@prefix x: <http://a b/> .\n:a :p :b, x:c . x:d :p :e .")
    assert (stated(ws), ws.status().warnings[0].count("2 statements")) == (["b"], 1)
    assert len(ws.sparql("SELECT * { ?s :p ?o }").results.bindings) == 1


GOOD = [f"<{EX}n{n}>" for n in range(200)]


@pytest.mark.parametrize("broken", [b'"a "quoted" word"', b'"open', b"<open", b'"\xe9"'])
def test_a_broken_line_takes_no_other_with_it(workspace, broken):
    data = lines(*GOOD[:99], "@", '"é"', *GOOD[99:]).encode().replace(b"@", broken)
    (source,) = workspace(**{"ontologies/a.nt": data}).status().sources
    assert (source.statements, source.problems[0].line) == (201, 100)
    assert "1 line with a syntax error (line 100)" in source.problems[0].message


def test_a_broken_passage_of_turtle_is_left_out_whole(workspace):
    ws = workspace(
        lines(*GOOD[:9]) + ":a :p :lost ;\n :p :Bo_(band) ;\n :p :gone .\n" + lines(*GOOD)
    )
    assert stated(ws) == sorted(f"n{n}" for n in range(200))
    assert "1 passage with a syntax error (lines 10–12)" in ws.status().warnings[0]


def test_a_broken_prefix_refuses_the_file_lest_an_earlier_one_be_used(workspace):
    ws = workspace(lines(*GOOD) + "@prefix : <urn:other:>\n:x :y :z .\n:a :p :b .")
    (source,) = ws.status().sources
    assert (source.loaded, source.problems[0].line) == (False, 202)


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["nt", "ttl"])
def test_random_damage_never_loses_a_statement_without_naming_its_line(workspace, suffix):
    rng, loaded = random.Random(suffix), 0
    rows = [f'<{EX}a> <{EX}p> "n{n}" .' for n in range(400)]
    for _ in range(40):
        damaged, at = list(rows), rng.randrange(len(rows))
        cut = rng.randrange(len(rows[at]))
        damaged[at] = rows[at][:cut] + rng.choice('<>". ;[\\@^') + rows[at][cut + 1 :]
        ws = workspace(**{f"ontologies/a.{suffix}": "\n".join(damaged).encode()})
        (source,) = ws.status().sources
        if source.statements < len(rows):
            assert abs(source.problems[0].line - (at + 1)) <= 1, damaged[at]
        if source.loaded:
            loaded += 1
            assert source.statements >= len(rows) - 2, damaged[at]
    assert loaded > 35


@pytest.mark.parametrize("name", ["a.nt", "a.ttl"])
def test_an_ill_typed_literal_is_kept_as_written_and_noted(workspace, name):
    values = [("7", "int"), ("1,5", "decimal"), ("2023-02-29", "date"), ("2024-02-29", "date")]
    ws = workspace(**{f"ontologies/{name}": lines(*(f'"{v}"^^<{XSD}{t}>' for v, t in values))})
    (source,) = ws.status().sources
    assert source.statements == 4
    assert source.problems[0].message.startswith(
        "2 statements with an ill-typed literal (lines 2, 3)"
    )
    assert not semanta.open(ws.folder, strict=True).status().sources[0].loaded


TEXTS = ["", "0", "-0", "+7", "-1", "128", "256", "1.5", ".5", "1e3", "INF", "NaN", "1,5", "true"]
TEXTS += ["True", "9" * 30, "2024", "24", "2024-02", "2024-13", "2024-02-29", "2023-02-29", "P1Y"]
TEXTS += ["2024-04-31", "2024-4-1", "2024-01-01Z", "2024-01-01T10:00:00", "2024-01-01 10:00:00"]
TEXTS += ["2024-01-01T10:00", "2024-01-01T10:00:00.5+01:00", "10:00:00", "25:00:00", "P", "PT5M"]
TYPES = ["boolean", "decimal", "double", "integer", "byte", "unsignedByte", "long", "date", "time"]
TYPES += ["positiveInteger", "nonPositiveInteger", "dateTime", "gYear", "gYearMonth", "duration"]


def test_what_is_ill_typed_is_what_elementpath_refuses(workspace):
    def is_valid(text, name):
        try:
            kind = builtin_atomic_types[f"{{{XSD[:-1]}}}{name}"]
            kind.validate(text)
            getattr(kind, "fromstring", kind)(text)
        except (ValueError, OverflowError):
            return False
        return True

    cases = [
        (text, name) for text in TEXTS for name in TYPES if text != "9" * 30 or name != "gYear"
    ]
    files = {f"ontologies/{n:03}.nt": lines(f'"{t}"^^<{XSD}{k}>') for n, (t, k) in enumerate(cases)}
    sources = workspace(**files).status().sources
    found = {case: not source.problems for case, source in zip(cases, sources, strict=True)}
    assert [case for case in cases if found[case] != is_valid(*case)] == []


def test_a_key_that_no_context_defines_is_not_dropped_in_silence(workspace):
    text = json.dumps({"@context": {"p": EX + "p"}, "@id": EX + "a", "p": 1, "q": 2}, indent=1)
    (warning,) = workspace(**{"ontologies/a.jsonld": text}).status().warnings
    assert ("line 7" in warning, "“q”: It is no IRI" in warning) == (True, True)


@pytest.mark.parametrize("context", ['"{}"', '["{}/", {{}}]', '{{"@import": "{}"}}'])
def test_a_context_is_never_fetched_but_the_error_says_how_to_supply_it(
    workspace, listener, context
):
    url, visits = listener
    text = f'{{"@context": {context.format(url)}, "@id": "urn:x:ada", "knows": "urn:x:bob"}}'
    ws = workspace(**{"ontologies/a.jsonld": text})
    (source,) = ws.status().sources
    assert (source.loaded, source.problems[0].line) == (False, 1)
    write(ws.folder, "semanta.toml", "[[formats]]\n" + source.problems[0].message.split("]]: ")[1])
    assert "not a .jsonld or .json file in schemas/" in ws.status().warnings[0]
    stored = {"@context": {"knows": {"@id": EX + "knows", "@type": "@id"}}}
    write(ws.folder, "schemas/context.jsonld", json.dumps(stored))
    assert (routes(ws.link("ada", "bob")), visits) == ([["ada", "bob"]], [])
