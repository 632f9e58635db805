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
REFERENCE = (REPOSITORY / "docs/reference.md").read_text()


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page, re.DOTALL)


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
    assert blocks(README, "text")[0] in run("-w", sample.folder, *arguments).stdout


def test_the_readme_python_runs(sample, monkeypatch, capsys):
    monkeypatch.chdir(sample.folder)
    exec(blocks(README, "python")[0], {})
    assert "Norrowan Petroleum" in capsys.readouterr().out


@pytest.mark.slow
def test_the_tutorial_shows_what_its_commands_print(tmp_path):
    page = (REPOSITORY / "docs/tutorial.md").read_text()
    semanta_here = f'semanta() {{ {shlex.quote(sys.executable)} -m semanta "$@"; }}\n'
    done = subprocess.run(
        ["sh", "-e", "-c", semanta_here + "echo ===\n".join(blocks(page, "sh"))],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(REPOSITORY)},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, "Warning" in done.stderr) == (0, False)
    for shown, printed in zip(blocks(page, "text"), done.stdout.split("===\n"), strict=True):
        assert shown.rstrip() in printed


def test_the_examples_of_settings_are_valid():
    (contexts,) = blocks((REPOSITORY / "docs/data.md").read_text(), "toml")
    assert Settings(**tomllib.loads(contexts)).formats[0].contexts
    assert Settings(**tomllib.loads(blocks(REFERENCE, "toml")[0])).same_as is False


@pytest.mark.parametrize(
    ("page", "words"),
    [
        ("steering.md", "Ivo Karsenne owns"),
        ("lookups.md", "('Oil company',) True"),
        ("sparql.md", "Mercantile"),
    ],
)
def test_the_python_in_the_manual_runs(page, words, sample, monkeypatch, capsys):
    monkeypatch.chdir(sample.folder)
    exec(blocks((REPOSITORY / "docs" / page).read_text(), "python")[0], {})
    assert words in capsys.readouterr().out


def test_every_look_up_is_in_the_manual():
    page = (REPOSITORY / "docs/lookups.md").read_text()
    names = [name for layer in (Classes, Objects, DocumentLookups) for name in names_of(layer)]
    assert len(names) > 20
    assert [name for name in names if f"`{name}(" not in page] == []


@pytest.mark.slow
@pytest.mark.parametrize(
    "page",
    [
        "recognition.md",
        "hints.md",
        "steering.md",
        "relations.md",
        "queries.md",
        "lookups.md",
        "export.md",
        "search.md",
        "ranking.md",
        "sparql.md",
    ],
)
def test_the_commands_in_the_manual_work_on_the_sample(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    CliRunner().invoke(app, ["init", "--sample"])
    text = (REPOSITORY / "docs" / page).read_text()
    for settings in blocks(text, "toml"):
        assert Settings(**tomllib.loads(settings)) != Settings()
    for line in blocks(text, "sh")[0].splitlines():
        done = CliRunner().invoke(app, shlex.split(line, comments=True)[1:])
        assert (done.exit_code, done.stderr.count("Warning")) == (0, 0)
        assert not re.search(r"^(0 |Nothing|No link within|Pruned. No)", done.stdout, re.MULTILINE)


@pytest.mark.parametrize("page", [REPOSITORY / "README.md", *(REPOSITORY / "docs").glob("*.md")])
def test_links_between_pages_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([\w/.-]*)#?([\w-]*)\)", page.read_text()):
        text = (page.parent / path if path else page).read_text(errors="ignore")
        headings = re.findall(r"^#+ (.*)", text.lower().replace("`", ""), re.MULTILINE)
        assert not anchor or anchor in [heading.replace(" ", "-") for heading in headings]


def test_the_definitions_in_the_manual_work_on_the_sample(sample):
    (turtle,) = blocks((REPOSITORY / "docs/relations.md").read_text(), "turtle")
    result = sample.define(turtle, dry_run=True)
    assert (len(result.relations), result.warnings) == (5, ())
