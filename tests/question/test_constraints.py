"""Each constraint gives what filtering all the links would, and then taking the best."""

from itertools import pairwise

import pytest

import semanta
from tests.oracles import check_links
from tests.workspaces import EX, evidence_of, routes
from tests.worlds import World, route

SPAN = 4
TAKEN_IN = {"p": {"p", "sub", "same", "back"}, "q": {"q"}, "within": {"within"}, "sub": {"sub"}}


def constraints_of(world):
    """Each as its options, which facts it lets a step rest on, and which paths it allows."""
    one, other = world.rng.sample(world.others, 2)
    red, degree = world.of_class("Red"), world.rng.randint(4, 7)

    def on_facts(options, usable):
        return options, usable, lambda path: True

    def on_inside(options, allowed):
        return options, lambda fact: True, lambda path: allowed(set(path[1:-1]))

    def is_chain(a, b, c):
        ways = {
            (f.property, f.subject == x) for x, y in ((a, b), (b, c)) for f in world.between(x, y)
        }
        return len(ways) == 1 and ways.pop()[0] == "within"

    return {
        "via a node": on_inside({"via": [one]}, lambda inner: one in inner),
        "via two": on_inside({"via": [one, "Red"]}, lambda inner: one in inner and red & inner),
        "avoid a node": on_inside({"avoid": [other]}, lambda inner: other not in inner),
        "avoid a class": on_inside({"avoid": "Red"}, red.isdisjoint),
        "hubs": on_inside(
            {"max_degree": degree},
            lambda inner: all(world.graph.degree(n) <= degree for n in inner),
        ),
        "relations": on_facts(
            {"relations": ["p", "within"]}, lambda f: f.property in {*TAKEN_IN["p"], "within"}
        ),
        "no inverse": on_facts(
            {"relations": [":p", "q"], "inverse": False},
            lambda f: f.property in ("p", "sub", "same", "q"),
        ),
        "no equivalent": on_facts(
            {"relations": [EX + "p", "q"], "equivalent": False},
            lambda f: f.property in ("p", "sub", "back", "q"),
        ),
        "namespace": on_facts({"relations": EX}, lambda f: f.property != "payee"),
        "skip relations": on_facts(
            {"skip_relations": "p"}, lambda f: f.property not in TAKEN_IN["p"]
        ),
        "sources": on_facts(
            {"sources": ["a.ttl", "mail"]}, lambda f: "a.ttl" in f.source or "/mail/" in f.source
        ),
        "skip sources": on_facts(
            {"skip_sources": ["b", "press/*.xml"]},
            lambda f: "b.ttl" not in f.source and "/press/" not in f.source,
        ),
        "layers": on_facts({"layers": ["object", "class"]}, lambda f: f.layer == "object"),
        "no transitive": (
            {"transitive": False},
            lambda fact: True,
            lambda path: not any(map(is_chain, path, path[1:], path[2:])),
        ),
        "several at once": (
            {"via": "Red", "avoid": other, "skip_relations": "q", "skip_sources": "mail"},
            lambda f: f.property != "q" and "/mail/" not in f.source,
            lambda path: other not in path and red & set(path[1:-1]),
        ),
    }


def filtered(world, every, usable, allowed):
    return {
        path: cost
        for path, cost in every.items()
        if allowed(path) and all(any(map(usable, world.between(*s))) for s in pairwise(path))
    }


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_each_constraint_equals_filtering_the_oracles_list_and_taking_the_best(workspace, seed):
    world = World(seed)
    ws, every = world.open(workspace), world.links(SPAN)
    unconstrained = [route(link) for link in ws.link("Source", "Twin", span=SPAN, limit=None).links]
    for name, (options, usable, allowed) in constraints_of(world).items():
        expected = filtered(world, every, usable, allowed)
        result = ws.link("Source", "Twin", span=SPAN, limit=None, **options)
        found = {route(link): link.cost for link in result.links}
        assert (found, result.complete) == (pytest.approx(expected, abs=1e-4), True), name

        best = check_links(ws, ws.link("Source", "Twin", span=SPAN, limit=3, **options))
        assert [route(link) for link in best.links] == [p for p in unconstrained if p in expected][
            :3
        ]
        for link in best.links:
            for pair, step in zip(pairwise(route(link)), link.steps, strict=True):
                sources = sorted(fact.source for fact in world.between(*pair) if usable(fact))
                assert sorted(each.source for each in step.evidence) == sources, name


def test_in_the_random_worlds_each_constraint_often_drops_a_best_link_and_keeps_another():
    biting = {}
    for world in map(World, range(40)):
        every = world.links(SPAN)
        best = set(sorted(every, key=every.get)[:10])
        for name, (_, usable, allowed) in constraints_of(world).items():
            kept = filtered(world, every, usable, allowed)
            biting[name] = biting.get(name, 0) + bool(kept and best - kept.keys())
    assert min(biting.values()) >= 5, biting


def test_a_constraint_finds_a_link_far_beyond_the_best_thousand(workspace):
    cheap = "".join(f":a :p{n} :m{n} . :m{n} :p{n} :b ." for n in range(1500))
    ws = workspace(cheap + ":a :q :x . :x :q :far . :far :q :y . :y :q :b .")
    assert routes(ws.link("a", "b", via="far", limit=1)) == [["a", "x", "far", "y", "b"]]


def test_the_span_is_relaxed_until_the_constraints_are_met(workspace):
    ws = workspace(":a :p :b . :a :p :c . :c :p :d . :d :p :e . :e :p :f . :f :p :g . :g :p :b .")
    result = ws.link("a", "b", via="e")
    assert (result.span, len(result.links)) == (6, 1)


def test_what_is_avoided_leaves_an_end_that_stands_for_more(workspace):
    ws = workspace(
        """:Bank rdfs:subClassOf :Firm . :orrel a :Bank . :acme a :Firm . :ada a :Person .
        :bob a :Person . :ada :p :orrel, :acme, :bob . :bob :p :acme . :orrel :p :acme ."""
    )
    assert routes(ws.link("Firm", "ada", avoid="Bank")) == [["acme", "ada"], ["acme", "bob", "ada"]]
    assert routes(ws.link("Firm", "ada", avoid=["acme", "Person"])) == [["orrel", "ada"]]


def test_avoiding_a_value_leaves_its_holders(workspace):
    ws = workspace(
        ':a :phone "555 0142" ; :p :c . :b :phone "555 0142" ; :p :c . :c :phone "555 0142" .'
    )
    assert routes(ws.link("a", "b", avoid="555-0142")) == [["a", "c", "b"]]


def test_skipped_hubs_are_named(workspace):
    ws = workspace(":a :p :hub, :x . :b :p :hub, :x . :c :p :hub .")
    result = ws.link("a", "b", max_degree=2)
    assert (routes(result), result.complete) == ([["a", "x", "b"]], True)
    assert result.warnings == ("Links may not pass 1 hub with more than 2 neighbours: hub (3)",)


def test_membership_does_not_rest_on_a_skipped_source(workspace):
    ws = workspace(
        ":Shell a rdfs:Class . :x a :Shell . :x :p :ada . :y :p :ada .",
        **{"ontologies/rumour.ttl": ":y a :Shell ."},
    )
    assert routes(ws.link("Shell", "ada", skip_sources="rumour")) == [["x", "ada"]]
    assert len(ws.link("Shell", "ada", sources="data.ttl").links) == 2


def test_a_link_does_not_rest_on_the_identity_that_a_skipped_source_gives(workspace):
    ws = workspace(
        ":a :p :x1 . :x1 :q :b . :x1 :r :e . :x2 :p :c . :x2 :q :d .",
        **{"ontologies/guess.ttl": ":x1 owl:sameAs :x2 ."},
    )
    assert len(ws.link("a", "c").links) == 1
    assert ws.link("a", "c", skip_sources="guess").links == ()
    (link,) = ws.link("c", "d", skip_sources="guess").links
    assert {each.source for each in evidence_of(link)} == {"ontologies/data.ttl"}


def test_an_end_is_not_what_only_a_skipped_source_says_that_it_is(workspace):
    ws = workspace(
        ':bob rdfs:label "Bob Baker" ; :knows :eve ; :likes :tea . :x1 :owns :shell . :x1 :q :c .',
        **{"ontologies/leak.ttl": ":x1 owl:sameAs :bob ."},
    )
    assert len(ws.link("Bob Baker", "shell").links) == ws.related("Bob Baker", "owns").total == 1
    skip = {"skip_sources": "leak"}
    assert (
        ws.link("Bob Baker", "shell", **skip).links
        == ws.related("Bob Baker", "owns", **skip).entities
        == ()
    )
    assert ws.link("Bob Baker", "eve", "shell", **skip).unjoined == ("shell",)
    (found,) = ws.related(EX + "x1", "owns", **skip).entities
    (link,) = ws.link(EX + "x1", "shell", **skip).links
    assert {each.source for each in (*found.evidence, *evidence_of(link))} == {
        "ontologies/data.ttl"
    }


@pytest.mark.parametrize(
    ("turtle", "chain"),
    [
        (":b :owns :c .", True),
        (":b :controls :c .", True),
        (":c :ownedBy :b .", True),
        (":c :owns :b .", False),
        (":b :owns :c ; :sues :c .", False),
    ],
)
def test_a_transitive_property_is_switched_off_in_all_its_forms(workspace, turtle, chain):
    ws = workspace(
        ":owns a owl:TransitiveProperty ; owl:inverseOf :ownedBy . :a a :Firm ."
        f":controls rdfs:subPropertyOf :owns . {turtle}",
        f'<firm about="{EX}a"><owns>{EX}b</owns></firm>',
    )
    assert (len(ws.link("a", "c").links), len(ws.link("a", "c", transitive=False).links)) == (
        1,
        1 - chain,
    )


def test_what_must_be_passed_leaves_an_end_that_would_swallow_it(workspace):
    ws = workspace(
        ":Bank rdfs:subClassOf :Firm . :orrel a :Bank . :acme a :Firm ."
        ":ada :p :orrel, :acme . :orrel :p :acme ."
    )
    assert routes(ws.link("ada", "Firm", via="Bank")) == [["ada", "orrel", "acme"]]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"via": "a"}, "is an end"),
        ({"via": "m", "avoid": "m"}, "is avoided"),
        ({"via": "leaf"}, "no second way out"),
    ],
)
def test_what_no_link_can_pass_is_named(workspace, options, words):
    result = workspace(":a :p :m . :m :p :b, :leaf .").link("a", "b", **options)
    assert (result.links, words in result.warnings[0]) == ((), True)


def test_a_constraint_that_is_not_a_whole_name_says_what_it_is_taken_for(sample):
    pair = ("Cordelia Thrane", "Ivo Karsenne")
    assert (
        sample.link(*pair, avoid="Greywater").warnings[0].startswith("“Greywater” is taken for “")
    )
    with pytest.raises(semanta.UnknownEntity):
        sample.link(*pair, avoid="Place,Company")


def test_a_record_without_a_name_is_known_by_its_label_or_its_place(workspace):
    guests = "".join(f"<guest>{name}</guest>" for name in ("Al Ek", "Bo Ry", "Cy Holm"))
    ws = workspace("", f'<dinner id="D-17">{guests}</dinner>')
    (link,) = ws.link("Al Ek", "Bo Ry").links
    assert link.explanation == "Al Ek and Bo Ry are both guests at dinner D-17."
    for name in (link.nodes[1], "dinner D-17", "dinner (1.xml:1)"):
        assert ws.link("Al Ek", "Bo Ry", avoid=name).no_link == "ruled out"


def test_a_files_list_is_only_a_weak_link(workspace):
    entries = "".join(f"<firm><name>Firm {word}</name></firm>" for word in map(chr, range(65, 91)))
    ws = workspace("", f"<register>{entries}</register>")
    assert ws.link("Firm A", "Firm B").no_link == "only weak"
    (link,) = ws.link("Firm A", "Firm B", weak=True).links
    assert [link.weak, *(step.weak for step in link.steps)] == [True] * 3


def test_equivalent_classes_can_be_switched_off_at_an_end(workspace):
    ws = workspace(
        ":Firm owl:equivalentClass :Company . :x a :Firm . :y a :Company . :ada :p :x, :y ."
    )
    assert len(ws.link("Firm", "ada").links) == 2
    assert routes(ws.link("Firm", "ada", equivalent=False)) == [["x", "ada"]]


def test_links_between_classes_obey_constraints(workspace):
    ws = workspace(
        """:employs rdfs:domain :Firm ; rdfs:range :Person .
        :owns rdfs:domain :Person ; rdfs:range :Firm .
        :acme :employs :ada . :ada :owns :zed ."""
    )
    assert routes(ws.link("Firm", "Person", layers="class")) == [["Firm", "Person"]]
    assert ["Firm", "Person"] not in routes(ws.link("Firm", "Person", layers="object"))
    schema, instances = ws.link("Firm", "Person", relations="owns").links
    assert [link.steps[0].label for link in (schema, instances)] == ["owns", "owns"]
    assert [each.explanation for each in schema.examples] == ["ada owns zed."]


def test_a_tag_takes_in_the_way_to_it_through_records_without_a_name(sample):
    pair = ("Ilse Varnhagen", "Tomas Okonde")
    for relation in ("employer", "occupation", "occupation/employer"):
        assert routes(sample.link(*pair, relations=relation))[0][1] == "University of Carrow"
        left = sample.link(*pair, skip_relations=relation, span=4)
        assert all("University of Carrow" not in each for each in routes(left))


def test_a_skipped_field_does_not_come_back_within_a_segment(sample):
    pair = ("Oswin", "Yunhe")
    assert "; Lowmarket College;" in sample.link(*pair).links[0].explanation
    assert not any(
        "Lowmarket College" in link.explanation
        for link in sample.link(*pair, skip_relations="company").links
    )


def test_every_label_of_a_step_can_be_given_as_a_relation(sample):
    for pair in [
        ("Oswin", "Yunhe"),
        ("Anders Corrin", "Esk Inshore Fishers"),
        ("Energy", "Person"),
    ]:
        for link in sample.link(*pair, limit=20).links:
            labels = [step.label for step in link.steps]
            again = sample.link(*pair, relations=labels, span=len(labels), limit=None)
            assert link.id in [each.id for each in again.links], labels


SOURCES = {
    "ontologies/one.ttl": "<http://one.org/o> a owl:Ontology . :a :p :x . :x :p :b .",
    "ontologies/two.trig": "<http://two.org/g> { :a :p :y . :y :p :b } :a :p :z . :z :p :b .",
    "ontologies/three.ttl": "<http://three.org/r> a rdf:Property . :a :p :w . :w :p :b .",
    "documents/four.xml": f'<m xmlns="urn:four"><name>Memo Vier</name>'
    f"<to>{EX}a</to><cc>{EX}b</cc></m>",
    "semanta.toml": '[aliases]\nOdd = ["one.ttl", "three"]\nbroken = "nowhere.ttl"',
}


@pytest.mark.parametrize(
    ("source", "passed"),
    [
        ("http://one.org/o", {"x"}),
        ("<http://one.org/o#>", {"x"}),
        ("http://two.org/g", {"y"}),
        ("two", {"y", "z"}),
        ("http://three.org/", {"w"}),
        ("urn:four", {"Memo Vier"}),
        ("file:///documents/four.xml", {"Memo Vier"}),
        ("odd", {"x", "w"}),
    ],
)
def test_sources_are_named_by_path_alias_graph_ontology_or_namespace(workspace, source, passed):
    ws = workspace(**SOURCES)
    assert {each[1] for each in routes(ws.link("a", "b", sources=source))} == passed
    left = {each[1] for each in routes(ws.link("a", "b", skip_sources=source))}
    assert left == {"x", "y", "z", "w", "Memo Vier"} - passed


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"skip_sources": "thre.ttl"}, semanta.InvalidQuery, "Did you mean “ontologies/three.ttl”"),
        ({"sources": "broken"}, semanta.InvalidQuery, "alias “broken”: no source matches “nowhere"),
        ({"relations": "nonesuch"}, semanta.UnknownEntity, "Unknown relation “nonesuch”"),
        ({"avoid": "nonesuch"}, semanta.UnknownEntity, "Unknown entity “nonesuch”"),
        ({"layers": "documents"}, semanta.InvalidQuery, "'class', 'object' or 'document'"),
        ({"via": list("xyzwa")}, semanta.InvalidQuery, "at most 4"),
        ({"max_degree": 0}, semanta.InvalidQuery, "max_degree 0"),
        ({"interest": {"x": 2}}, semanta.InvalidQuery, "less than or equal to 1"),
        ({"interest": ["x"]}, semanta.InvalidQuery, "NAME=WEIGHT"),
    ],
)
def test_a_constraint_that_matches_nothing_is_an_error(workspace, options, error, words):
    with pytest.raises(error, match=words):
        workspace(**SOURCES).link("a", "b", **options)
