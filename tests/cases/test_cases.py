"""Small invented workspaces with their right answers, from the TOML files beside this one.

A question has `link` or `match`, and perhaps `options`. Of the first link, `passes` gives the
labels between its ends, `facts` part of one fact for each step, and `says` and `never_says` what
its sentence has. All are regular expressions. `none` is for no link, and `none_certain` for none
without a possible match. A match has the `names` of some variables and what they `are`.
"""

import re
import tomllib
from pathlib import Path

import pytest

import semanta

FILE_TALK = re.compile(r"\b(record|row|segment|unnamed)\b|\.(csv|tsv|xml|jsonl?)\b|under “")
CASES = [
    pytest.param(case, id=f"{file.stem}: {case['name']}")
    for file in sorted(Path(__file__).parent.glob("*.toml"))
    for case in tomllib.loads(file.read_text("utf-8"))["case"]
]


def agrees(wanted, given):
    if isinstance(wanted, bool) or isinstance(given, bool) or given is None:
        return wanted == given
    if isinstance(wanted, int | float):
        return abs(float(given) - wanted) < 1e-3
    return re.fullmatch(wanted, str(given), re.IGNORECASE) is not None


def is_certain(link):
    cited = (each for step in link["steps"] for each in step["evidence"])
    return all(each.get("identified_by") != "possible match" for each in cited)


def check_first(link, question):
    sentence, labels = link["explanation"], {node["id"]: node["label"] for node in link["nodes"]}
    if "passes" in question:
        inner = [node["label"] for node in link["nodes"][1:-1]]
        assert len(inner) == len(question["passes"]), sentence
        assert all(map(agrees, question["passes"], inner)), sentence
    assert is_certain(link) or not question.get("certain"), sentence
    assert len(link["steps"]) >= len(question.get("facts", [])), sentence
    for wanted, step in zip(question.get("facts", []), link["steps"], strict=False):
        facts = [fact | {"subject": labels[fact["subject"]]} for fact in step["facts"]]
        assert any(all(agrees(v, fact[key]) for key, v in wanted.items()) for fact in facts), (
            sentence,
            wanted,
        )
    assert "facts" not in question or not FILE_TALK.search(sentence), sentence
    assert [w for w in question.get("says", []) if not re.search(w, sentence)] == [], sentence
    assert [w for w in question.get("never_says", []) if re.search(w, sentence)] == [], sentence


def check(ws, question):
    if "match" in question:
        matches = ws.match(question["match"]).matches
        found = {tuple(m.bindings[name][0].label for name in question["names"]) for m in matches}
        assert found == set(map(tuple, question["are"]))
        return
    links = ws.link(*question["link"], **question.get("options", {})).to_dict()["links"]
    if question.get("none") or question.get("none_certain"):
        assert [x["explanation"] for x in links if question.get("none") or is_certain(x)] == []
    else:
        assert links, f"no link between {question['link']}"
        check_first(links[0], question)


@pytest.mark.parametrize("case", CASES)
def test_each_question_is_answered_rightly(case, tmp_path):
    for name, text in case["files"].items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, encoding=case.get("encoding", "utf-8"))
    ws = semanta.open(tmp_path)
    for question in case["ask"]:
        check(ws, question)
