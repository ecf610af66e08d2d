import pytest

HARVEST = """
format = 1

[papers.fishery]
title = "A fishery"

[models.harvest]
paper = "fishery"
kind = "ode"
parameters = ["r", "K", "h"]
equations = { x = "r*x*(1 - x/K) - h*x" }
define = { take = "h*x" }
points = { E = ["K*(1 - h/r)"] }

[models.harvest.scenarios.light]
values = { r = 2, K = 10, h = 1 }
initial = { x = 1 }
until = 4

[[models.harvest.claims]]
id = "rest"
check = "equilibrium"
at = "E"
when = ["h < r"]
"""
SLIP = """
[[models.harvest.claims]]
id = "slope"
source = "Eq. 3"
check = "jacobian"
matrix = [["r - 2*r*x/K + h"]]
"""
QUADRATIC_MAP = """
format = 1

[models.quadratic]
kind = "map"
parameters = ["r"]
equations = { x = "r*x*(1 - x)" }
scenarios.five = { values = { r = 5 }, periods = [3] }
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """A working folder with a true claim, a false claim and a map in three files."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "right.toml").write_text(HARVEST)
    (tmp_path / "wrong.toml").write_text(HARVEST + SLIP)
    (tmp_path / "map.toml").write_text(QUADRATIC_MAP)
    return tmp_path


@pytest.fixture
def variant(folder):
    """Write `wrong.toml` with some text replaced, and give the new file's name."""

    def write(replacements, name="variant.toml"):
        text = HARVEST + SLIP
        for old, new in replacements.items():
            assert old in text
            text = text.replace(old, new)
        (folder / name).write_text(text, encoding="utf-8")
        return name

    return write
