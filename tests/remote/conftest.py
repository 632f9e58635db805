import pytest

import semanta
from semanta.remote import http_client


@pytest.fixture(autouse=True)
def short_waits(monkeypatch):
    monkeypatch.setattr(http_client, "LEAST_WAIT", 0.001)


@pytest.fixture
def empty(tmp_path):
    (tmp_path / "case/ontologies").mkdir(parents=True)
    return semanta.open(tmp_path / "case")
