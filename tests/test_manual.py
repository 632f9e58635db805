"""The manual names everything that users can rely on, and its examples are true."""

import dataclasses
import os
import re
import shlex
import subprocess
import sys
import tomllib

import pytest
from typer.main import get_command
from typer.testing import CliRunner

import semanta
from semanta.cli.app import app
from semanta.ingest.files.settings import Format, RecordRule, Settings
from semanta.lookups.classes import Classes
from semanta.lookups.dispatch import names_of
from semanta.lookups.documents import DocumentLookups
from semanta.lookups.objects import Objects
from semanta.model import results
from semanta.web.operations import OPERATIONS
from tests.workspaces import REPOSITORY, run

README = (REPOSITORY / "README.md").read_text()
DOCS = REPOSITORY / "docs"
REFERENCE = (DOCS / "reference.md").read_text()
PAGES = sorted(each.relative_to(DOCS).as_posix() for each in DOCS.rglob("*.md"))
# Their examples write files or pass an id on, and so need a shell.
SCRIPTS = ["tutorial.md", "relations.md", "screening.md", "sharing.md"]
IDS = re.compile(r"\bid [0-9a-f]{12,}|\b(?:name|record):[^\s']+")
NO_ANSWER = re.compile(r"^(0 |Nothing|No link within|Pruned. No)", re.MULTILINE)


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page, re.DOTALL)


def examples(page):
    """Each block of commands, with the output that is shown for it, if any."""
    parts = (DOCS / page).read_text().split("```sh\n")[1:]
    return [(part.partition("```")[0], "".join(blocks(part, "text")[:1])) for part in parts]


def check_output(shown, printed):
    """Ids may differ, and "…" stands for whatever is left out."""
    assert not NO_ANSWER.search(printed) or NO_ANSWER.search(shown)
    rest = IDS.sub("ID", printed)
    for piece in IDS.sub("ID", shown).split("…"):
        assert piece.strip("\n") in rest
        rest = rest[rest.index(piece.strip("\n")) + len(piece.strip("\n")) :]


def public_names():
    main = get_command(app)
    for command in (main, *main.commands.values()):
        yield from (flag for each in command.params for flag in each.opts if flag[0] == "-")
    yield from main.commands
    yield from semanta.__all__
    yield from (name for name in dir(semanta.Workspace) if name[0] != "_")
    for table in (Settings, Format, RecordRule):
        yield from table.model_fields
    for operation in OPERATIONS:
        yield f"/{operation.name}"
        yield from operation.query.model_fields
    for result in (*results.Answer.__subclasses__(), results.Link, results.DocumentEvidence):
        yield from (field.name for field in dataclasses.fields(result))


def test_every_command_option_route_and_setting_is_in_the_reference():
    code = " ".join(re.findall(r"`([^`\n]+)`", REFERENCE))
    assert [name for name in public_names() if not re.search(rf"(?<![\w-]){name}\b", code)] == []


@pytest.mark.slow
def test_the_readme_shows_what_its_command_prints(sample):
    arguments = shlex.split(re.search(r"^semanta (link .*)", README, re.MULTILINE)[1], True)
    check_output(blocks(README, "text")[0], run("-w", sample.folder, *arguments).stdout)


def test_the_readme_python_runs(sample, monkeypatch, capsys):
    monkeypatch.chdir(sample.folder)
    exec(blocks(README, "python")[0], {})
    assert "paid €48,000 to Wrenna Galloway" in capsys.readouterr().out


@pytest.mark.slow
@pytest.mark.parametrize("page", SCRIPTS)
def test_the_scripts_in_the_manual_print_what_is_shown(page, tmp_path):
    if page != "tutorial.md":
        CliRunner().invoke(app, ["init", str(tmp_path), "--sample"])
    last = shlex.quote(str(tmp_path / "last.txt"))
    functions = f"""
        semanta() {{ {shlex.quote(sys.executable)} -m semanta "$@" > {last}; cat {last}; }}
        last_id() {{ sed -n 's/.*[( ]id \\([0-9a-f]*\\).*/\\1/p' {last} | head -n 1; }}
    """
    commands, outputs = zip(*examples(page), strict=True)
    script = re.sub(r"\bID\b", "$(last_id)", "echo ===\n".join(commands))
    done = subprocess.run(
        ["sh", "-e", "-c", functions + script],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(REPOSITORY)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert all("Nils Ek" in each for each in re.findall("Warning.*", done.stderr))
    for shown, printed in zip(outputs, done.stdout.split("===\n"), strict=True):
        check_output(shown, printed)


def test_the_examples_of_settings_are_valid():
    (contexts,) = blocks((DOCS / "reference/files.md").read_text(), "toml")
    assert Settings(**tomllib.loads(contexts)).formats[0].contexts
    assert Settings(**tomllib.loads(blocks(REFERENCE, "toml")[0])).same_as is False
    for page in (DOCS / "reference").glob("*.md"):
        for settings in blocks(page.read_text(), "toml"):
            assert Settings(**tomllib.loads(settings)) != Settings()


@pytest.mark.parametrize(
    ("page", "number", "words"),
    [
        ("reference/links.md", 0, "Ivo Karsenne owns"),
        ("reference/queries.md", 0, "Mercantile"),
        ("reference/queries.md", 1, "('Oil company',) True"),
    ],
)
def test_the_python_in_the_manual_runs(page, number, words, sample, monkeypatch, capsys):
    monkeypatch.chdir(sample.folder)
    exec(blocks((DOCS / page).read_text(), "python")[number], {})
    assert words in capsys.readouterr().out


def test_every_look_up_is_in_the_manual():
    page = (DOCS / "reference/queries.md").read_text()
    names = [name for layer in (Classes, Objects, DocumentLookups) for name in names_of(layer)]
    assert len(names) > 20
    assert [name for name in names if f"`{name}(" not in page] == []


@pytest.mark.slow
@pytest.mark.parametrize("page", [each for each in PAGES if each not in SCRIPTS and examples(each)])
def test_the_commands_in_the_manual_work_on_the_sample(page, tmp_path, monkeypatch):
    """Commands that need a network or never end are marked `shell` instead of `sh`."""
    monkeypatch.chdir(tmp_path)
    CliRunner().invoke(app, ["init", "--sample"])
    for commands, shown in examples(page):
        printed = ""
        for line in commands.splitlines():
            done = CliRunner().invoke(app, shlex.split(line, comments=True)[1:])
            assert (done.exit_code, done.stderr.count("Warning")) == (0, 0)
            printed += done.stdout
        check_output(shown, printed)


@pytest.mark.parametrize("page", ["../README.md", "../benchmarks/README.md", *PAGES])
def test_links_between_pages_lead_somewhere(page):
    page = DOCS / page
    for path, anchor in re.findall(r"\]\(([\w/.-]*)#?([\w-]*)\)", page.read_text()):
        text = (page.parent / path if path else page).read_text(errors="ignore")
        headings = re.findall(r"^#+ (.*)", text.lower().replace("`", ""), re.MULTILINE)
        assert not anchor or anchor in [heading.replace(" ", "-") for heading in headings]


def test_the_definitions_in_the_manual_work_on_the_sample(sample):
    (turtle,) = blocks((DOCS / "reference/relations.md").read_text(), "turtle")
    result = sample.define(turtle, dry_run=True)
    assert (len(result.relations), result.warnings) == (5, ())


def test_every_page_is_listed_in_the_readme_or_the_reference():
    assert [e for e in PAGES if f"(docs/{e})" not in README and f"({e})" not in REFERENCE] == []
