"""Keyword search and type-ahead."""

import random
import shutil
import unicodedata

import pytest

import semanta
from tests.oracles import check_evidence
from tests.workspaces import EX, write

TEXTS = """
    :runner :note "She was running the Société Générale's desk" .
    :bank :note "The Bank of Carrow" .  :carrow :note "Carrow has a bank" .
    :horses :note "Les chevaux de l'Université"@fr .  :houses :note "Die Häuser"@de-AT .
    :books :note "Новые книги"@ru .  :tokyo :note "東京都の大学"@ja .  :kyoto :note "京都"@ja .
    :thai :note "กรุงเทพมหานคร"@th .  :seoul :note "서울은 크다"@ko .  :who :note "The Who" .
    :code :note "Account 48213" .  :plural :note "Reunions of Societes" .
    :dial :note "(+999) 555-01-42" .  :dial2 :note "call +999 555 0142" .
    :usa :note "The U.S.A." .
    :feb :note "1809-02-12" .  :dec :note "1809-12-02" .
    :iban :note "GB29 NWBK 6016 1331 9268 19" .
    :arabic :note "عَلِيّ كريم" .  :hebrew :note "שָׁלוֹם" .  :gas :note "ｶﾞｽ" .
"""


def found(result):
    return [each.id.removeprefix(EX) for each in result.entities]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("runs", ["runner"]),
        ("SOCIETE generale", ["runner"]),
        (unicodedata.normalize("NFD", "générale"), ["runner"]),
        ("the desk of", ["runner"]),
        ("bank carrow", ["bank", "carrow"]),
        ('"bank of carrow"', ["bank"]),
        ("“of Carrow”", ["bank"]),
        ("soc*", ["plural", "runner"]),
        ("société réunion", ["plural"]),
        ('"bank of car*"', ["bank"]),
        ('bank -"of carrow"', ["carrow"]),
        ("société NOT desks", ["plural"]),
        ("+999 555 0142", ["dial", "dial2"]),
        ("9995550142", ["dial", "dial2"]),
        ("GB29NWBK60161331926819", ["iban"]),
        ("1809-02-12", ["feb"]),
        ("1809", ["dec", "feb"]),
        ("USA", ["usa"]),
        ("علی کریم", ["arabic"]),
        ("שלום", ["hebrew"]),
        ("ガス", ["gas"]),
        ("cheval université", ["horses"]),
        ("haus", ["houses"]),
        ("книга", ["books"]),
        ("東京", ["tokyo"]),
        ("京都", ["kyoto", "tokyo"]),
        ("มหานคร", ["thai"]),
        (unicodedata.normalize("NFD", "서울"), ["seoul"]),
        ("the who", ["who"]),
        (EX + "code", ["code"]),
    ],
)
def test_words_are_found_in_their_other_forms(workspace, words, expected):
    result = workspace(TEXTS).search(words)
    assert (sorted(found(result)), result.warnings) == (expected, ())
    assert all(snippet.marks for hit in result.entities for snippet in hit.snippets)


@pytest.mark.parametrize(
    ("words", "expected", "warning"),
    [
        ("runnign desk", ["runner"], "misspelt"),
        ("genreal", [], "Nothing has “genreal”"),
        ("univ", ["horses"], "misspelt"),
        ("48214", [], "Nothing has “48214”"),
        ('"carow"', [], "Nothing has “carow”"),
        ("desk carrow", [], "no entity has them all"),
        ("desk OR carrow", [], "no operator"),
    ],
)
def test_words_are_widened_only_if_nothing_has_them(workspace, words, expected, warning):
    result = workspace(TEXTS).search(words)
    assert found(result) == expected
    assert warning in result.warnings[0]


def test_a_language_leaves_out_the_texts_with_another_tag(workspace):
    xml = '<n xml:lang="de"><name>Vier</name><a>Gifte</a><b xml:lang="en">ship</b></n>'
    ws = workspace(':a :n "gift"@en-GB . :b :n "Gift"@de . :c :n "gift" .', xml)
    assert sorted(each.label for each in ws.search("gift", language="de").entities) == [
        "Vier",
        "b",
        "c",
    ]
    assert sorted(found(ws.search("gift", language="EN"))) == ["a", "c"]
    assert (ws.search("ship", language="de").total, ws.search("ship", language="en").total) == (
        0,
        1,
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_hits_pages_and_facets_are_those_of_reading_every_text(workspace, seed):
    rng, vocabulary = random.Random(seed), ["amber", "basalt", "cedar", "dune", "elm"]
    said = [
        (f"n{rng.randrange(25)}", rng.choice("abc"), rng.sample(vocabulary, 2)) for _ in range(70)
    ]
    classes = {node: rng.choice(["Red", "Crimson", "Blue"]) for node, _, _ in said}
    files = {"ontologies/s.ttl": "".join(f":{n} a :{c} ." for n, c in classes.items())}
    files["ontologies/s.ttl"] += ":Crimson rdfs:subClassOf :Red ."
    for number, (node, file, words) in enumerate(said):
        if file == "c":
            files[f"documents/c/{number}.xml"] = (
                f'<m about="{EX}{node}"><t>{" ".join(words)}</t></m>'
            )
        else:
            name = f"ontologies/{file}.ttl"
            files[name] = files.get(name, "") + f':{node} :note "{" ".join(words)}" .'
    ws = workspace(**files)

    def having(*words, among="abc"):
        return set.intersection(
            *({n for n, f, own in said if w in own and f in among} for w in words)
        )

    whole = ws.search("amber cedar", limit=None)
    assert set(found(whole)) == having("amber", "cedar")
    assert [e.score for e in whole.entities] == sorted(
        (e.score for e in whole.entities), reverse=True
    )
    pages = [ws.search("amber cedar", limit=4, offset=at) for at in range(0, whole.total, 4)]
    assert [each for page in pages for each in found(page)] == found(whole)
    assert set(found(ws.search("dune", layers="document", limit=None))) == having("dune", among="c")
    assert set(found(ws.search("dune", skip_sources="a", limit=None))) == having("dune", among="bc")
    red = {node for node in found(whole) if classes[node] != "Blue"}
    assert set(found(ws.search("amber cedar", classes="Red", limit=None))) == red
    assert all(vars(whole.facets).values())
    for name, facets in vars(whole.facets).items():
        assert all(ws.search("amber cedar", **{name: f.id}).total == f.count for f in facets)
    for snippet in (snippet for hit in whole.entities for snippet in hit.snippets):
        assert {snippet.text[a:b] for a, b in snippet.marks} == {"amber", "cedar"} & {
            *snippet.text.split()
        }
        check_evidence(ws.folder, snippet.evidence[0])


def test_a_whole_name_comes_before_part_of_one_and_that_before_other_text(workspace):
    ws = workspace(""":a :note "Corrin" . :b rdfs:label "Corrin Bank" . :c rdfs:label "Corrin" .
        :d rdfs:label "Mac Lean" .""")
    assert found(ws.search("corrin")) == ["c", "b", "a"]
    assert found(ws.search("maclean")) == ["d"]


@pytest.mark.parametrize("rank", ["pagerank", "cluster", "resource", "reconrank"])
def test_importance_may_outweigh_relevance(workspace, rank):
    fans = "".join(f":f{n} :cites :famous ." for n in range(9))
    ws = workspace(f':exact rdfs:label "Oil" . :famous :note "Of oil, in passing" . {fans}')
    assert found(ws.search("oil", rank=rank)) == ["exact", "famous"]
    best, _ = ws.search("oil", rank=rank, importance=0.9).entities
    assert (best.label, best.importance) == ("famous", 1)
    assert best.score == pytest.approx(0.9 + 0.1 * best.relevance, abs=1e-6)


def test_entities_are_filtered_by_property_and_value_in_either_layer(workspace):
    ws = workspace(
        ':a :owner :ann ; :flag "Red" . :b :owner :bo ; :flag "red" .'
        ':ann a :Spy ; rdfs:label "Ann Ash" .',
        "<ship><name>Tern</name><owner>Ann Ash</owner><flag>Blue</flag></ship>",
    )

    def labels(**options):
        return sorted(each.label for each in ws.search(**options).entities)

    assert labels(having="owner=Ann Ash") == labels(having={"owner": "Spy"}) == ["Tern", "a"]
    assert labels(having=["flag = red", "owner"]) == ["a", "b"]
    assert labels(having="flag=blue") == labels(classes="ship") == ["Tern"]


def test_text_in_a_record_without_a_name_counts_for_the_one_around_it(workspace):
    jobs = "".join(f"<job><at>{at}</at><year>2001</year></job>" for at in ("a mine", "a mill"))
    (hit,) = (
        workspace("", f"<person><name>Ann Ash</name>{jobs}</person>").search("ash mill").entities
    )
    assert (hit.label, [each.text for each in hit.snippets]) == ("Ann Ash", ["Ann Ash", "a mill"])


def test_a_snippet_is_the_stretch_with_the_most_words(workspace):
    text = "oil " + "filler " * 80 + "𝒳 the oil and gas fields " + "filler " * 80
    (snippet,) = workspace(f':a :note "{text}" .').search("gas oil").entities[0].snippets
    assert [snippet.text[a:b] for a, b in snippet.marks] == ["oil", "gas"]
    assert (snippet.text[:7], snippet.text[-7:]) == ("…filler", "filler…")
    assert len(snippet.text) <= 202


def test_words_are_indexed_on_first_use_and_the_rdfs_outlive_a_new_document(workspace):
    ws = workspace(':a :note "oil" ; :p :b .')
    ws.link("a", "b")
    home = ws.folder / ".semanta"
    assert not list(home.glob("*.words"))
    assert ws.search("oil").total == 1
    stated = next(home.glob("ontologies-*.words"))
    written = (stated / "whole").stat().st_mtime_ns
    write(ws.folder, "documents/1.xml", "<a><name>Oil Co</name></a>")
    assert ws.search("oil").total == 2
    assert ((stated / "whole").stat().st_mtime_ns, len(list(home.glob("*.words")))) == (written, 2)


@pytest.mark.parametrize("lost", ["meta.json", "texts", "whole", "*.term"])
def test_a_damaged_index_of_words_is_built_again(workspace, lost):
    ws = workspace(':a :note "oil" .')
    ws.search("oil")
    next((ws.folder / ".semanta").glob(f"ontologies-*.words/{lost}")).unlink()
    assert found(semanta.open(ws.folder).search("oil")) == ["a"]


def test_a_link_in_the_index_is_not_followed(workspace, tmp_path):
    ws = workspace(':a :note "oil" .')
    ws.search("oil")
    words = next((ws.folder / ".semanta").glob("ontologies-*.words"))
    shutil.move(words, outside := tmp_path / "outside")
    words.symlink_to(outside)
    assert found(semanta.open(ws.folder).search("oil")) == ["a"]
    assert not words.is_symlink()
    assert (outside / "whole").exists()


@pytest.mark.parametrize(
    ("words", "options", "error", "message"),
    [
        ("", {}, semanta.InvalidQuery, "Give some words"),
        ("***", {}, semanta.InvalidQuery, "no word"),
        (" ".join(f"w{n}" for n in range(40)), {}, semanta.InvalidQuery, "over 32 words"),
        ("-oil", {}, semanta.InvalidQuery, "no word to look for"),
        ("a", {"having": "type!=Kind"}, semanta.InvalidQuery, "Only “=” is known"),
        ("a", {"language": "en us"}, semanta.InvalidQuery, "language"),
        ("a", {"classes": "Kinde"}, semanta.UnknownEntity, "class “Kinde”. Did you mean “Kind”"),
        ("a", {"having": "nonesuch=1"}, semanta.UnknownEntity, "relation “nonesuch”"),
    ],
)
def test_a_bad_search_is_refused_with_its_cause(workspace, words, options, error, message):
    with pytest.raises(error, match=message):
        workspace(":a a :Kind .").search(words, **options)


NAMESAKES = """
    :city a :City ; rdfs:label "Luxembourg" ; :in :land .  :a :in :land .
    :land a :Country ; rdfs:label "Luxembourg" ; :altLabel "Lëtzebuerg" .
    :rosa rdfs:label "Rosa Luxemburg" ; :in :a, :b, :c .  :lux rdfs:label "Lux" .
    :note :text "luxury" .
"""


def test_type_ahead_tells_namesakes_apart_by_type_and_degree(workspace):
    ws = workspace(NAMESAKES)
    result = ws.suggest("LUX")
    assert found(result) == ["lux", "land", "city", "rosa"]
    assert [(e.types, e.degree) for e in result.entities[1:3]] == [
        ((EX + "Country",), 2),
        ((EX + "City",), 1),
    ]
    assert [(e.label, e.name) for e in ws.suggest("letz").entities] == [
        ("Luxembourg", "Lëtzebuerg")
    ]


@pytest.mark.parametrize(
    ("prefix", "options", "expected"),
    [
        ("lux ro", {}, ["rosa"]),
        ("rosa luxme", {}, ["rosa"]),
        ("lux", {"classes": "City"}, ["city"]),
        ("c", {"kind": "class"}, ["City", "Country"]),
        ("lux", {"limit": 1}, ["lux"]),
        (" ", {}, []),
    ],
)
def test_type_ahead_takes_words_in_any_order_a_slip_and_filters(
    workspace, prefix, options, expected
):
    assert found(workspace(NAMESAKES).suggest(prefix, **options)) == expected


def test_a_name_that_no_source_has_as_written_still_has_evidence_and_facets(workspace):
    parts = "<person><first>Ann</first><last>Foxglove</last><knows>Bo Foxglove</knows></person>"
    ws = workspace(":a :p :foxglove .", parts, **{"ontologies/b.ttl": ":foxglove :p :b ."})
    result = ws.search("foxglove")
    assert all(snippet.evidence for hit in result.entities for snippet in hit.snippets)
    assert len(result.facets.sources) == 3
    assert all(ws.search("foxglove", sources=f.id).total == f.count for f in result.facets.sources)


def test_a_class_filter_keeps_instances_and_not_subclasses_or_whole_tables(workspace):
    table = {"documents/person.csv": "name,town\nBo Beech,York\nCy Cedar,Leeds\n"}
    ws = workspace(":Judge rdfs:subClassOf :Person . :ann a :Judge .", **table)
    labels = sorted(each.label for each in ws.search(classes="Person").entities)
    assert labels == ["Bo Beech", "Cy Cedar", "ann"]


def test_tags_are_suggested_as_classes_and_properties_that_filters_take(workspace):
    ws = workspace("", "<ship><name>Red Tern</name><shipper>Ann Ash</shipper></ship>")
    (kind,), (field,) = (ws.suggest("shi", kind=each).entities for each in ("class", "property"))
    assert [e.label for e in ws.search(classes=kind, having={field.id: None}).entities] == [
        "Red Tern"
    ]
