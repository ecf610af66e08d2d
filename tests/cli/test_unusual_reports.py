"""Names and functions that the typesetters could trip over, through the whole command."""

import shutil

import pytest

MODEL = """
format = 1
[models.m]
kind = "ode"
parameters = ["скорость", "ǎ"]
equations."ж" = "скорость*(ǎ - ж) + floor(ǎ/2) - ceil(ǎ)"
scenarios.s = { values = { "скорость" = 2, "ǎ" = 3 }, initial = { "ж" = 1 }, until = 3 }
"""


@pytest.mark.parametrize("engine", ["typst", "latex"])
def test_rounding_and_cyrillic_names_reach_formulas_and_captions(command, tmp_path, engine):
    if engine == "latex" and not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")
    (tmp_path / "m.toml").write_text(MODEL, "utf-8")
    run = command("report", tmp_path / "m.toml", "--out", tmp_path, "--engine", engine)
    assert run.status == 0, run.err
    assert (tmp_path / "m" / "report.pdf").read_bytes().startswith(b"%PDF")
    assert r"\lfloor" in (tmp_path / "m" / "report.tex").read_text("utf-8")
