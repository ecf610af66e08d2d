import time

import psutil
import pytest

from analyzer.runtime.runner import run, together
from analyzer.runtime.settings import Settings
from analyzer.runtime.tasks import Task


@pytest.fixture(autouse=True)
def cache_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("ANALYZER_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def task():
    return lambda name, *arguments, **options: Task(
        f"tests.runtime.sample_tasks:{name}", arguments, **options
    )


@pytest.fixture
def run_all():
    return lambda *steps, **settings: run(together(steps), Settings(**settings), {})


@pytest.fixture
def eventually():
    def wait(condition, seconds=60):
        deadline = time.monotonic() + seconds
        while not (value := condition()) and time.monotonic() < deadline:
            time.sleep(0.02)
        return value

    return wait


@pytest.fixture
def has_ended():
    def ended(pid):
        try:
            return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return ended
