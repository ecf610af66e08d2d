import json

import pytest

from analyzer.api import publishing


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_folder_for_each_paper_and_each_model_without_one(command, folder):
    outcome = command("report", "wrong.toml", "map.toml", "--out", "out")
    assert outcome.status == 0
    names = {path.name for path in (folder / "out").iterdir()}
    assert names == {"fishery", "quadratic", "summary.csv", "summary.json"}
    paper = folder / "out/fishery"
    assert (paper / "report.pdf").read_bytes().startswith(b"%PDF")
    assert (paper / "report.tex").exists() and any(paper.glob("figures/*.pdf"))
    (model,) = json.loads((paper / "results.json").read_text())["models"]
    (checked,) = command("check", "wrong.toml", "--json").json["models"]
    (derived,) = command("derive", "wrong.toml", "--json").json["models"]
    assert model == derived | checked


def test_a_new_report_drops_its_stale_files_and_keeps_the_users(command, folder, variant):
    command("report", "wrong.toml")
    paper = folder / "output/fishery"
    assert any(paper.glob("figures/*.pdf"))
    (paper / "figures/mine.txt").write_text("notes")
    command(
        "report",
        variant(
            {
                "initial = { x = 1 }\nuntil = 4": "",
                "[models.harvest.scenarios.light]\nvalues = { r = 2, K = 10, h = 1 }": "",
            }
        ),
    )
    assert [path.name for path in paper.glob("figures/*")] == ["mine.txt"]


def test_the_same_input_gives_the_same_bytes(command, folder):
    command("report", "wrong.toml")
    first = snapshot(folder / "output")
    command("report", "wrong.toml", "--no-cache", "--jobs", 1)
    assert snapshot(folder / "output") == first


def test_a_failed_run_leaves_the_last_report_whole(command, folder, variant, monkeypatch):
    command("report", "wrong.toml")
    before = snapshot(folder / "output")
    assert command("report", variant({"- h*x": "- q*x"})).status == 2

    (folder / "mine/typst").mkdir(parents=True)
    (folder / "mine/typst/document.typ.j2").write_text("#broken(")
    assert command("report", "right.toml", "--template", "mine").status == 2

    for error, status in ((OSError(28, "No space left on device"), 4), (KeyboardInterrupt(), 130)):

        def fail(*_, error=error):
            raise error

        monkeypatch.setattr(publishing, "_write_results", fail)
        assert command("report", "right.toml").status == status
    assert snapshot(folder / "output") == before
    assert [path.name for path in (folder / "output").iterdir()] == ["fishery"]


def test_a_folder_that_is_no_report_is_left_alone(command, folder):
    (folder / "fishery").mkdir()
    (folder / "fishery/report.tex").write_text("my manuscript")
    outcome = command("report", "right.toml", "--out", ".")
    assert outcome.status == 2 and "left alone" in outcome.err
    assert list(snapshot(folder / "fishery").values()) == [b"my manuscript"]


def test_no_id_writes_outside_the_output_folder(command, folder, variant):
    file = variant({"papers.fishery": 'papers."../up"', '"fishery"': '"../up"'})
    before = set(folder.iterdir())
    assert command("report", file, "--out", "deep/out").status in (0, 2)
    assert set(folder.iterdir()) - before <= {folder / "deep"}
    assert {path.name for path in folder.glob("deep/*")} <= {"out"}


def test_papers_of_one_id_in_two_files_do_not_overwrite_each_other(command, folder):
    assert command("report", "right.toml", "wrong.toml").status == 0
    rows = json.loads((folder / "output/summary.json").read_text())["models"]
    assert [(row["report"], row["refuted"]) for row in rows] == [
        ("output/fishery/report.pdf", 0),
        ("output/fishery-2/report.pdf", 1),
    ]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--out", "map.toml"], "cannot be written"),
        (["--template", "absent"], "no such folder"),
        (["--engine", "latex"], "needs pdflatex"),
    ],
)
def test_bad_options(command, monkeypatch, words, message):
    monkeypatch.setenv("PATH", "")
    outcome = command("report", "right.toml", *words)
    assert outcome.status == 2 and message in outcome.err
