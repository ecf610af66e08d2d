from pathlib import Path, PurePosixPath, PureWindowsPath

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from analyzer.runtime.files import folder_names, staged, swap_in


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.lists(st.text(), max_size=4))
@example(["..", ".", "", "../up", "/root", "C:\\x", "a/b", "a_b", "A_B", "é" * 300, "x\0"])
def test_every_id_gives_its_own_folder_directly_inside(ids):
    names = folder_names(ids)
    assert len({name.casefold() for name in names}) == len(ids)
    for name in names:
        assert PurePosixPath(name).parts == PureWindowsPath(name).parts == (name,)
        assert name[0] not in ".-" and len(name.encode()) < 200


def test_ordinary_ids_are_kept_and_reserved_names_are_not():
    ids = ["holling-1.4", "Müller_2020", "NUL", "summary.csv"]
    assert folder_names(ids, ["summary.csv"]) == [*ids[:2], "_NUL", "summary.csv-2"]


@pytest.fixture
def target(tmp_path):
    (tmp_path / "out/paper").mkdir(parents=True)
    (tmp_path / "out/paper/old").touch()
    return tmp_path / "out/paper"


def contents(target):
    return sorted(path.relative_to(target.parent).as_posix() for path in target.parent.rglob("*"))


def test_a_swap_replaces_the_folder(target):
    with staged(target) as staging:
        (staging / "new").touch()
        swap_in(staging, target)
    assert contents(target) == ["paper", "paper/new"]


def test_an_interrupted_swap_puts_the_old_folder_back(target, monkeypatch):
    rename = Path.rename
    with pytest.raises(KeyboardInterrupt), staged(target) as staging:

        def interrupted(path, destination):
            if path == staging:
                raise KeyboardInterrupt
            return rename(path, destination)

        monkeypatch.setattr(Path, "rename", interrupted)
        (staging / "new").touch()
        swap_in(staging, target)
    assert contents(target) == ["paper", "paper/old"]
