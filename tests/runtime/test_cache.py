import errno
import json
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from analyzer.runtime import cache, fingerprint


@pytest.fixture
def log(tmp_path):
    (tmp_path / "log").touch()
    return tmp_path / "log"


@pytest.fixture
def square(run_all, task, log):
    return lambda n, **settings: run_all(task("logged_square", n, str(log)), **settings)[0]


def entries(folder):
    return [path for path in folder.rglob("*") if path.is_file()]


def test_only_new_content_is_computed(square, log):
    assert [square(3), square(3), square(4), square(3, timeout=5, jobs=1)] == [9, 9, 16, 9]
    assert log.read_text().split() == ["3", "4"]


def test_no_cache_neither_reads_nor_writes(square, log, cache_folder):
    square(3, cache=False)
    assert not cache_folder.exists()
    square(3)
    square(3, cache=False)
    assert log.read_text().split() == ["3", "3", "3"]


def test_an_entry_is_json(square, cache_folder):
    square(12)
    (entry,) = entries(cache_folder)
    assert json.loads(entry.read_text().splitlines()[1]) == 144


def test_a_time_out_is_not_final(run_all, task):
    assert run_all(task("sleep", 0.4), timeout=0.05)[0].cause == "time"
    assert run_all(task("sleep", 0.4)) == ["woke"]


def test_what_the_clock_cut_short_is_not_final_even_if_memoised(run_all, task, square, log):
    for _ in range(3):
        assert run_all(task("hurried_square", 2, str(log))) == [4]
        assert square(3) == 9
    assert log.read_text().split() == ["2", "3", "2", "2"]


@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda old: old[:-1], lambda old: old[:-1] + b"5", lambda _: b"\xff\x00\n\xfe"],
)
def test_a_damaged_entry_is_computed_again_and_mended(square, log, cache_folder, damage):
    square(12)
    (entry,) = entries(cache_folder)
    entry.write_bytes(damage(entry.read_bytes()))
    assert [square(12), square(12)] == [144, 144]
    assert log.read_text().split() == ["12", "12"]


def test_an_entry_under_another_name_is_not_believed(square, cache_folder):
    square(2), square(3)
    first, second = entries(cache_folder)
    first.write_bytes(second.read_bytes())
    assert [square(2), square(3)] == [4, 9]


def test_a_full_disk_loses_only_the_entry(square, cache_folder, monkeypatch):
    def write_half(path, content):
        with path.open("wb") as file:
            file.write(content[:10])
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", write_half)
    assert square(5) == 25
    assert entries(cache_folder) == []


def test_a_file_in_place_of_the_folder_is_harmless(square, cache_folder):
    cache_folder.write_text("not a folder")
    assert square(5) == 25


def test_two_runs_at_once_agree(run_all, task, cache_folder):
    steps = [task("square", n) for n in range(60)]
    with ThreadPoolExecutor(2) as threads:
        results = list(threads.map(lambda _: run_all(*steps, jobs=1), range(2)))
    assert results == [[n**2 for n in range(60)]] * 2
    assert len(entries(cache_folder)) == 60


def test_another_solver_version_is_another_cache(square, log, monkeypatch):
    square(3)
    monkeypatch.setattr(fingerprint, "_version", lambda _: "0.0")
    monkeypatch.setattr(cache, "fingerprint", fingerprint.fingerprint.__wrapped__)
    square(3)
    assert log.read_text().split() == ["3", "3"]


def test_only_long_unused_results_are_dropped(square, cache_folder):
    old, recent, foreign = (cache_folder / f"results-{end}" for end in ("0" * 16, "1" * 16, "mine"))
    for folder in (old, recent, foreign):
        folder.mkdir(parents=True)
    for folder in (old, foreign):
        os.utime(folder, (0, 0))
    square(3)
    assert [old.exists(), recent.exists(), foreign.exists()] == [False, True, True]
