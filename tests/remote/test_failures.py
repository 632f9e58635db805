"""A server plays each way in which real ones limit and fail. No result may be silently short."""

import base64
import json
import random
import signal
import subprocess
import sys
import threading
import time
from functools import partial
from itertools import count

import pytest

import semanta
from semanta.remote import http_client
from tests.remote.cuts import files_of, statements_of
from tests.remote.servers import JSON, free_port, honestly, serving_by, store_of
from tests.workspaces import EX, PREFIXES

TEXT = {"Content-Type": "text/plain"}
TURTLE = (
    PREFIXES
    + ":a :knows :hub, :odd . :odd :knows :beyond . "
    + " ".join(f":n{n} :in :hub ; rdfs:label 'N {n}' ." for n in range(90))
)
STORE = store_of(TURTLE)
EVERYTHING = {tuple(term.value.removeprefix(EX) for term in quad.triple) for quad in STORE}
truth = partial(honestly, STORE)


def with_rows(reply, change, headers=None, status=200):
    whole = json.loads(reply[2])
    if "results" in whole:
        whole["results"]["bindings"] = change(whole["results"]["bindings"])
    return status, JSON | (headers or {}), json.dumps(whole)


def rows_of(reply):
    return json.loads(reply[2]).get("results", {}).get("bindings", [])


def halved(reply, headers=None, status=200):
    return with_rows(reply, lambda rows: rows[: len(rows) // 2], headers, status)


def trickling(reply):
    for _ in range(100):
        time.sleep(0.02)
        yield " "
    yield reply[2]


S1TAT = {"X-SQL-State": "S1TAT"}
FAILURES = {
    "Virtuoso times out with 206": lambda reply: halved(reply, S1TAT, 206),
    "Virtuoso times out with 200": lambda reply: halved(reply, S1TAT),
    "Virtuoso times out with 500": lambda reply: halved(reply, S1TAT, 500),
    "Virtuoso refuses to sort": lambda _: (500, TEXT, "Virtuoso 22023 Error SR353: Sorted TOP"),
    "an old Virtuoso times out without a word": halved,
    "Wikidata appends a trace": lambda r: (200, JSON, r[2][:-3] + b"\njava.util.TimeoutException"),
    "QLever times out with 429": lambda _: (429, JSON, '{"exception": "Operation timed out"}'),
    "QLever appends an error": lambda reply: (200, JSON, reply[2] + b"\n!!!!>># An error"),
    "Fuseki times out with 503": lambda _: (503, TEXT, "Query timed out"),
    "Fuseki cancels": lambda r: (200, JSON, r[2][: len(r[2]) // 2] + b"\n## Query cancelled ##"),
    "the query is too long": lambda _: (414, TEXT, ""),
    "the connection drops": lambda _: None,
    "the body is cut": lambda r: (200, JSON | {"Content-Length": str(len(r[2]))}, r[2][:-9]),
    "a proxy gives a page": lambda _: (200, {"Content-Type": "text/html"}, "<html>Busy</html>"),
    "the timeout is ignored": lambda reply: (200, JSON, trickling(reply)),
}
each_failure = pytest.mark.parametrize("failure", FAILURES)


def pull(ws, answer, **options):
    with serving_by(answer) as (url, requests):
        pulled = ws.pull(url, **{"around": EX + "a", "timeout": 0.3} | options)
    assert not any("timeout" in each.fields for each in requests)
    return pulled, statements_of(ws, pulled), requests


@pytest.mark.slow
@each_failure
def test_what_fails_for_large_answers_is_asked_in_smaller_parts(empty, failure):
    def answer(request):
        reply = truth(request)
        return FAILURES[failure](reply) if len(rows_of(reply)) > 60 else reply

    pulled, said, _ = pull(empty, answer)
    assert (pulled.gaps, said) == ((), EVERYTHING)


@pytest.mark.slow
@each_failure
def test_what_always_fails_for_one_node_is_a_gap_that_names_it(empty, failure):
    def answer(request):
        reply = with_rows(truth(request), lambda rows: sorted(rows, key=lambda r: "odd" in str(r)))
        reply = (*reply[:2], reply[2].encode())
        is_odd = (
            "/odd>" in request.query and "?x ?in" in request.query and "COUNT" not in request.query
        )
        return FAILURES[failure](reply) if is_odd else reply

    pulled, said, _ = pull(empty, answer)
    assert {(gap.reason, gap.nodes) for gap in pulled.gaps} == {("server", (EX + "odd",))}
    assert (pulled.complete, EVERYTHING - said) == (False, {("odd", "knows", "beyond")})
    assert "/odd>" in empty.status().warnings[0]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(15))
def test_failures_at_random_leave_a_whole_result_or_say_that_it_is_not(empty, seed):
    rng, failures = random.Random(seed), list(FAILURES.values())[:-1]

    def answer(request):
        is_failing = rng.random() < 0.25 and request.query != "ASK {}"
        return rng.choice(failures)(truth(request)) if is_failing else truth(request)

    pulled, said, _ = pull(empty, answer, parallel=1 + seed % 2)
    assert said == EVERYTHING if pulled.complete else said <= EVERYTHING


@pytest.mark.parametrize("cap", [7, 45, 91])
@pytest.mark.parametrize("says_so", [True, False])
def test_a_row_cap_is_learnt_whether_or_not_the_server_tells(empty, cap, says_so):
    def answer(request):
        reply = truth(request)
        is_cut = says_so and len(rows_of(reply)) >= cap
        return with_rows(
            reply, lambda rows: rows[:cap], {"X-SPARQL-MaxRows": cap} if is_cut else {}
        )

    pulled, said, requests = pull(empty, answer)
    assert (pulled.gaps, said) == ((), EVERYTHING)
    assert not any("OFFSET" in each.query or "ORDER" in each.query for each in requests)


def test_a_repeated_page_is_noticed(empty):
    pages = []

    def answer(request):
        reply = with_rows(truth(request), lambda rows: rows[:40])
        pages.extend([reply] * ("MD5" in request.query))
        return pages[0] if "MD5" in request.query else reply

    pulled, _, _ = pull(empty, answer)
    assert [(gap.nodes, "repeats a page" in gap.detail) for gap in pulled.gaps] == [
        ((EX + "hub",), True)
    ]


def test_a_hub_that_is_too_large_to_count_is_still_known_for_one(empty):
    def answer(request):
        is_hard = "/hub>" in request.query and "?others" in request.query
        return (500, TEXT, "TimeoutException") if is_hard else truth(request)

    pulled, _, _ = pull(empty, answer, max_degree=50)
    assert [(gap.reason, gap.nodes) for gap in pulled.gaps] == [("hub", (EX + "hub",))]
    assert empty.suggest("hub").entities[0].degree == 51


def test_data_that_changes_after_the_count_is_counted_again(empty):
    grown, numbers = store_of(TURTLE + ":a :knows :new ."), count()
    pulled, said, _ = pull(empty, lambda r: honestly(STORE if next(numbers) < 2 else grown, r))
    assert (pulled.complete, said - EVERYTHING) == (True, {("a", "knows", "new")})


def test_a_term_that_rdf_forbids_is_a_gap_and_never_enters_a_query(empty):
    def answer(request):
        status, headers, body = truth(request)
        return status, headers, body.replace(b"/beyond", b"/x> } DROP ALL {")

    pulled, _, requests = pull(empty, answer, span=3)
    assert [(gap.reason, gap.nodes) for gap in pulled.gaps] == [("invalid", (EX + "odd",))]
    assert not any("DROP" in each.query for each in requests)


@pytest.mark.parametrize(("said", "least"), [("0", 0.1), ("1", 1), ("soon", 0.1)])
def test_retry_after_is_obeyed_with_a_least_wait(empty, monkeypatch, said, least):
    monkeypatch.setattr(http_client, "LEAST_WAIT", 0.1)
    numbers = count()
    busy = 429, {"Retry-After": said}, ""
    _, got, requests = pull(empty, lambda r: busy if next(numbers) == 3 else truth(r))
    assert (got, requests[4].query) == (EVERYTHING, requests[3].query)
    assert requests[4].time - requests[3].time >= least
    assert requests[0].headers["User-Agent"].startswith("Semanta/")


@pytest.mark.parametrize(
    ("reply", "words", "most"),
    [
        ((429, {"Retry-After": "0"}, ""), "left alone", 5),
        ((429, {"Retry-After": "86400"}, ""), "86,400 s", 1),
        ((403, TEXT, "Banned"), "refuses access.*Banned", 1),
        ((502, TEXT, ""), "20 times in a row", 20),
    ],
)
def test_a_failed_pull_gives_up_soon_changes_nothing_and_resumes(empty, reply, words, most):
    before, numbers, is_down = files_of(empty), count(), True

    def answer(request):
        return reply if is_down and next(numbers) >= 5 else truth(request)

    with serving_by(answer) as (url, requests):
        with pytest.raises(semanta.RemoteError, match=f"{words}.*goes on"):
            empty.pull(url, around=EX + "a")
        assert (files_of(empty), len(requests)) == (before, 5 + most)
        is_down = False
        pulled = empty.pull(url, around=EX + "a")
    assert statements_of(empty, pulled) == EVERYTHING
    assert not {each.query for each in requests[1:5]} & {each.query for each in requests[5:]}


@pytest.mark.slow
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_killed_pull_resumes(empty, how):
    numbers, is_reached, is_over = count(), threading.Event(), threading.Event()

    def answer(request):
        if next(numbers) == 6:
            is_reached.set()
            is_over.wait(60)
        return truth(request)

    before = files_of(empty)
    with serving_by(answer) as (url, requests):
        command = [sys.executable, "-m", "semanta", "-w", empty.folder, "pull", url]
        allow = partial(signal.signal, signal.SIGINT, signal.default_int_handler)
        with subprocess.Popen([*command, "--around", EX + "a"], preexec_fn=allow) as process:
            assert is_reached.wait(60)
            process.send_signal(how)
        is_over.set()
        assert files_of(empty) == before
        pulled = empty.pull(url, around=EX + "a")
    assert (statements_of(empty, pulled), pulled.complete) == (EVERYTHING, True)
    assert not {each.query for each in requests[1:5]} & {each.query for each in requests[7:]}


def test_an_address_that_is_no_endpoint_is_named(empty):
    with pytest.raises(semanta.RemoteError, match="cannot be reached"):
        empty.pull(f"http://127.0.0.1:{free_port()}/", around=EX + "a")
    for reply, words in (
        ((404, TEXT, ""), "no SPARQL endpoint"),
        ((200, TEXT, "Hi"), "not answer"),
    ):
        with pytest.raises(semanta.RemoteError, match=words):
            pull(empty, lambda _, reply=reply: reply)
    for url in ("file:///etc/passwd", "http://me:secret@127.0.0.1/"):
        with pytest.raises(semanta.InvalidQuery) as raised:
            empty.pull(url, around=EX + "a")
        assert "secret" not in str(raised.value)


def test_a_server_that_takes_only_get_gets_short_queries(empty):
    _, said, requests = pull(empty, lambda r: truth(r) if r.method == "GET" else (405, TEXT, ""))
    assert said == EVERYTHING
    assert max(len(each.query) for each in requests) < 4_000


@pytest.mark.parametrize(
    ("settings", "header"),
    [
        ({"TOKEN": "s3cret"}, "Bearer s3cret"),
        ({"USER": "me", "PASSWORD": "s3cret"}, f"Basic {base64.b64encode(b'me:s3cret').decode()}"),
    ],
)
def test_credentials_stay_with_their_host_and_are_not_stored(empty, monkeypatch, settings, header):
    for name, value in settings.items():
        monkeypatch.setenv(f"SEMANTA_PULL_{name}", value)
    with serving_by(truth) as (other, elsewhere):

        def moved(request):
            return 302, {"Location": "/moved" if request.path == "/" else other}, ""

        with serving_by(moved) as (url, at_home):
            pulled = empty.pull(f"{url}/?key=s3cret", around=EX + "a", max_requests=30)
    assert {each.headers["Authorization"] for each in at_home} == {header}
    assert {each.headers["Authorization"] for each in elsewhere} == {None}
    stored = [path.read_bytes() for path in empty.folder.rglob("*") if path.is_file()]
    assert not any(b"s3cret" in each for each in stored)
    assert "s3cret" not in repr(pulled)


def test_a_server_that_shortens_even_its_counts_is_asked_again_or_reported(empty):
    def answer(request):
        return halved(truth(request)) if "/odd>" in request.query else truth(request)

    pulled, said, _ = pull(empty, answer)
    assert pulled.complete == (said == EVERYTHING)
