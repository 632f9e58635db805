import json
import shutil

import pytest

from tests.web.test_options import fits, post
from tests.workspaces import PREFIXES, get, run, serving, write

KIN = f"""{PREFIXES} @prefix sem: <urn:semanta:> .
    :kin a sem:OrRelation ; sem:members ( "is a sibling of" "is married to" ) ."""


@pytest.mark.slow
def test_matches_and_reasons_are_the_same_in_all_three_forms(served):
    url, ws = served
    openapi, name = get(f"{url}/api/v1/openapi.json")[2], "money-laundering"
    for route, query, command, result in [
        (
            "matches",
            {"relation": name, "near": True},
            ["match", name, "--near"],
            ws.match(name, near=True),
        ),
        (
            "why-not",
            {"entity": "Colm Pettifer", "relation": name},
            ["why-not", "Colm Pettifer", name],
            ws.why_not("Colm Pettifer", name),
        ),
        ("relations", {}, ["relations"], ws.relations()),
    ]:
        body = get(f"{url}/api/v1/{route}", **query)[2]
        assert (body, fits(openapi, route, "get", body)) == (result.to_dict(), True)
        assert json.loads(run("-w", ws.folder, *command, "--format", "json").stdout) == body


@pytest.mark.slow
def test_definitions_are_checked_added_shown_and_removed_over_http(sample, tmp_path):
    with serving(shutil.copytree(sample.folder, tmp_path / "copy")) as url:
        relations, broken = f"{url}/api/v1/relations", KIN.replace("married", "marred")
        assert post(relations, turtle=broken, dry_run=True)[2]["valid"] is False
        assert post(relations, turtle=broken)[0] == 400
        assert post(relations, {"Origin": "http://example.org"}, turtle=KIN)[0] == 403
        assert get(relations, name="kin")[0] == 404
        assert (
            post(relations, turtle=KIN)[2]["relations"][0]["source"] == "relation_ontology/kin.ttl"
        )
        assert get(f"{url}/api/v1/related", entity="Philippa Vey", relation="kin")[2]["total"] == 2
        assert get(relations, None, "DELETE", name="kin")[0] == 200
        assert len(get(relations)[2]["relations"]) == 5


@pytest.mark.slow
def test_definitions_are_checked_added_shown_and_removed_by_commands(sample, tmp_path):
    folder, file = shutil.copytree(sample.folder, tmp_path / "copy"), write(tmp_path, "my.txt", KIN)
    assert "“kin” can be used" in run("-w", folder, "define", file, "--dry-run").stdout
    assert "in relation_ontology/my.ttl" in run("-w", folder, "define", file).stdout
    assert ":kin a sem:OrRelation" in run("-w", folder, "relations", "kin").stdout
    write(folder, "relation_ontology/my.ttl", KIN.replace("married", "marred").encode())
    checked = run("-w", folder, "relations", "--check")
    assert (checked.returncode, "Is it “is married to”?" in checked.stderr) == (1, True)
    assert "is marred to" in run("-w", folder, "undefine", "kin").stdout
    assert run("-w", folder, "relations", "--check").returncode == 0
