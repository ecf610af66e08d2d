"""The library from a notebook, and from a built wheel in a script with no `__main__` guard."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

import nbclient
import nbformat
import pytest
from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).parents[2]
UNGUARDED = """
import multiprocessing
multiprocessing.set_start_method("spawn")
import analyzer
print(analyzer.__file__)
claim = {"id": "rest", "check": "equilibrium", "at": ["K"]}
print(analyzer.check(analyzer.build_model({"x": "K - x"}, "K", claims=[claim]))["rest"].verdict)
"""


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "site")
    return folder / "site"


def python(installed, folder, *words):
    environment = os.environ | {"PYTHONPATH": str(installed)}
    words = [sys.executable, *words]
    return subprocess.run(words, cwd=folder, env=environment, capture_output=True, text=True)


def test_a_script_needs_no_guard_under_spawn(installed, tmp_path):
    (tmp_path / "script.py").write_text(UNGUARDED)
    run = python(installed, tmp_path, "script.py")
    assert (run.stdout, run.stderr) == (f"{installed / 'analyzer/__init__.py'}\nproved\n", "")


def test_the_wheel_reports_on_a_bundled_paper_in_an_empty_folder(installed, tmp_path):
    run = python(installed, tmp_path, "-m", "analyzer", "report", "--paper", "harvested-host")
    assert run.returncode == 0 and "bundled" in run.stderr
    assert (tmp_path / "output/harvested-host/report.pdf").read_bytes().startswith(b"%PDF")


def test_the_notebook_runs(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(ROOT / "examples/tour.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=tmp_path, timeout=300)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = {kind for output in outputs for kind in output.get("data", {})}
    assert {"text/markdown", "text/latex", "image/png"} <= shown
    assert not [output for output in outputs if output.get("name") == "stderr"]
    assert any(tmp_path.glob("output/*/report.pdf"))


def test_the_manuals_example_runs_outside_the_checkout(installed, tmp_path):
    manual = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    (tmp_path / "example.py").write_text(manual.split("```python\n")[1].split("```")[0])
    run = python(installed, tmp_path, "example.py")
    assert run.returncode == 0, run.stderr
    assert (tmp_path / "stock.png").exists()
