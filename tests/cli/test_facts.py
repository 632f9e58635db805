"""Facts, weak links and the reasons for no link, as the commands print them."""

import pytest
from typer.testing import CliRunner

from semanta.cli.app import app
from tests.registers import CHAIN, COMPATRIOTS, PAYMENTS, write_registers
from tests.workspaces import write


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_registers(tmp_path_factory.mktemp("registers"))


def printed(folder, *arguments):
    done = CliRunner().invoke(app, ["-w", str(folder), *map(str, arguments)])
    assert done.exit_code == 0, done.output
    return done.stdout


def test_the_sentence_comes_first_and_the_cost_only_when_asked_for(folder):
    text = printed(folder, "link", *CHAIN)
    assert text.startswith("1. Dmitri Volkonsky has owned 100% of Aurum Trust since 2014. ")
    assert ("cost" in text, "Strength 0." in text) == (False, True)
    assert "   cost: steps 4.00 + " in printed(folder, "link", *CHAIN, "--costs")


def test_each_payment_is_shown_in_order_above_its_line(folder):
    lines = [line.strip() for line in printed(folder, "link", *CHAIN).splitlines()]
    at = lines.index("Vantor Trading GmbH --paid €250,000.50--> Mirador Consulting SL")
    assert [lines[at + 1], lines[at + 4]] == PAYMENTS
    assert lines[at + 2].startswith("documents/payments.csv:3 ")


def test_many_payments_are_cut_short(tmp_path):
    rows = "".join(f"2020-01-{day:02},Acme Ltd,Birch GmbH,€10\n" for day in range(1, 21))
    write(tmp_path, "documents/a.csv", "Date,Payer,Payee,Amount\n" + rows)
    text = printed(tmp_path, "link", "Acme Ltd", "Birch GmbH")
    assert (text.count("paid €10 to"), "… and 8 more facts" in text) == (12, True)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["Ivo Brandt", "castor"], "or any other. Nothing in the sources connects them."),
        ([*CHAIN, "--span", "2"], "further apart than that. A larger span may find one."),
        (COMPATRIOTS, "such as a city or a role. Add --weak to see how."),
        ([*CHAIN, "--avoid", "Aurum Trust"], "the constraints rule it out. Loosen them."),
    ],
)
def test_no_link_comes_with_its_cause_and_remedy(folder, arguments, words):
    assert printed(folder, "link", *arguments).splitlines()[0].endswith(words)


def test_every_search_takes_weak_and_marks_what_it_finds(folder, tmp_path):
    lists = [write(tmp_path, f"{name}.txt", name) for name in COMPATRIOTS]
    for arguments in (
        ["link", *COMPATRIOTS],
        ["query", "'{}' x '{}'".format(*COMPATRIOTS)],
        ["deepen", *COMPATRIOTS, "--span", "2"],
        ["screen", *lists, "--format", "text"],
    ):
        assert "German" not in printed(folder, *arguments)
        text = printed(folder, *arguments, "--weak")
        assert ("German" in text, "weak  (id " in text) == (True, True)
    assert "Hannes" not in printed(folder, "explore", "Ivo Brandt")
    assert "Hannes" in printed(folder, "explore", "Ivo Brandt", "--weak")


def test_an_entity_its_relations_and_its_surroundings_show_their_figures(folder):
    text = printed(folder, "entity", "Mirador Consulting SL")
    assert text.startswith("Mirador Consulting SL (Company)")
    assert all(each in text for each in PAYMENTS)
    assert "has owned 60% of" in printed(folder, "related", "Aurum Trust", "ownership")
    assert "--owns 60%--> Nordlys" in printed(folder, "explore", "Aurum Trust")
    assert "--director of (until 2011)--> Vantor" in printed(folder, "entity", "Ivo Brandt")
