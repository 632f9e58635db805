"""Work that is killed, or finds the disk full, in a forked process; and what is then found.

python -m tests.faults.victim FAULT WORK FOLDER TIMES

A fork has the code loaded, so hundreds take seconds. Each trial is one line of JSON.
"""

import json
import os
import random
import resource
import shutil
import signal
import sys
import traceback
from itertools import count
from pathlib import Path

import semanta
from semanta.web.app import create_app
from tests.workspaces import routes, write

PEOPLE = ":ada :knows :bob . :cyd :age 3 . " + " ".join(f":n{n} :p :n{n + 1} ." for n in range(99))
MEMO = "<memo><name>Memo</name><from>bob</from><to>{}</to>" + "<!-- padding -->" * 999 + "</memo>"
_WRITING = {"open", "write", "writelines", "flush", "fsync", "replace", "unlink", "mkdir", "close"}


def prepare(folder, work):
    write(folder, "ontologies/people.ttl", PEOPLE)
    write(folder, "documents/memo.xml", MEMO.format("n0" if work == "upload" else "cyd"))
    if work != "index":
        semanta.open(folder).refresh()
    if work == "reindex":
        write(folder, "ontologies/people.ttl", PEOPLE + ":ada :knows :cyd .")


def upload(ws):
    client = create_app(ws).test_client()

    def send():
        reply = client.post("/api/v1/sources?name=memo.xml&replace=true", data=MEMO.format("cyd"))
        if reply.status_code != 200:
            assert "a fault in Semanta" not in reply.json["detail"]
            raise semanta.WorkspaceError(reply.json["detail"])

    return send


def accept(ws):
    link = ws.link("ada", "cyd").links[0]
    return lambda: ws.accept(link, note="Seen")


WORKS = {
    "index": lambda ws: ws.refresh,
    "reindex": lambda ws: ws.refresh,
    "upload": upload,
    "accept": accept,
    "words": lambda ws: lambda: ws.search("memo"),
    "sparql": lambda ws: lambda: ws.sparql("ASK { ?s ?p ?o }"),
}


def state(folder, work):
    """The user's files, and what the next command answers."""
    ws = semanta.open(folder)
    files = {
        path.relative_to(folder).as_posix(): path.read_text()
        for top in ("ontologies", "documents")
        for path in (folder / top).glob("[!.]*")
    }
    result, accepted = ws.link("ada", "cyd"), ws.accepted()
    return {
        "files": files,
        "links": routes(result),
        "accepted": [(each.id, each.note, each.holds) for each in accepted.links],
        "warnings": result.warnings + accepted.warnings,
        "found": work == "words" and [each.label for each in ws.search("memo").entities],
        "rows": work == "sparql" and len(ws.sparql("SELECT * { ?s ?p ?o }").results.bindings),
    }


def forked(job, *arguments):
    """What the job gives, or how its process ended."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            try:
                outcome = job(*arguments)
            except semanta.SemantaError as error:
                outcome = f"refused: {error}"
            except BaseException:
                outcome = traceback.format_exc()
            with os.fdopen(writing, "w") as pipe:
                json.dump(outcome, pipe)
        finally:
            os._exit(0)
    os.close(writing)
    with os.fdopen(reading) as pipe:
        said = pipe.read()
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    return signal.Signals(-status).name if status else json.loads(said)


def killed(folder, work, moment):
    """Dies at this call of a function written in C. Without one, lists those that touch files."""
    job, calls, touching = WORKS[work](semanta.open(folder)), count(), []

    def watch(_, event, function):
        if event in ("c_call", "c_return"):
            if (number := next(calls)) == moment:
                os.kill(os.getpid(), signal.SIGKILL)
            if function.__name__ in _WRITING:
                touching.append(number)

    sys.setprofile(watch)
    job()
    sys.setprofile(None)
    return touching


def cramped(folder, work, size):
    """No file can grow beyond the size, so the kernel refuses a write as on a full disk."""
    job = WORKS[work](semanta.open(folder))
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
    job()
    return "done"


def main(fault, work, root, times):
    root, rng = Path(root), random.Random(work)

    def trial(job, *arguments):
        shutil.rmtree(folder := root / "case", ignore_errors=True)
        prepare(folder, work)
        return forked(job, folder, work, *arguments), forked(state, folder, work)

    prepare(warm := root / "warm", "upload")
    upload(semanta.open(warm))()
    accept(semanta.open(warm))()
    state(warm, "")
    print(json.dumps(trial(lambda *_: "nothing")), flush=True)
    touching, after = trial(killed, None)
    print(json.dumps(["done", after]), flush=True)
    for number in range(int(times)):
        if fault == "disk":
            outcome = trial(cramped, int(2 ** (17 * number / int(times))) - 1)
        else:
            outcome = trial(killed, rng.choice(touching if number % 3 else range(touching[-1])))
        print(json.dumps(outcome), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
