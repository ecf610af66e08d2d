"""Fixtures for every test: a cache of their own, and the command."""

import json
from dataclasses import dataclass

import pytest


@pytest.fixture(scope="session", autouse=True)
def _private_cache(tmp_path_factory):
    """Start empty and leave the user's cache alone. Parallel test processes share it."""
    with pytest.MonkeyPatch.context() as patch:
        base = tmp_path_factory.getbasetemp()
        shared = base.parent if base.name.startswith("popen-gw") else base
        patch.setenv("ANALYZER_CACHE_DIR", str(shared / "cache"))
        yield


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def command(capsys):
    """Run `analyzer` in this process, whose workers stay warm from test to test."""
    from analyzer.cli import main

    def run(*words):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return run
