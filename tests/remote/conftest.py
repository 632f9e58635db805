import pytest

import semanta
from semanta.remote import http_client as connection


@pytest.fixture(autouse=True)
def short_waits(monkeypatch):
    monkeypatch.setattr(connection, "LEAST_WAIT", 0.001)


@pytest.fixture
def empty(tmp_path):
    (tmp_path / "case/ontologies").mkdir(parents=True)
    return semanta.open(tmp_path / "case")
