"""What must hold of every claim of the five papers, and of the script that rechecks them."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import sympy

from analyzer.claims.judge import judge
from analyzer.report.findings import Findings, ModelFindings
from analyzer.report.recheck import recheck_script

PAPERS = (
    "holling-response",
    "discrete-mortality",
    "immigration-lyapunov",
    "harvested-host",
    "discrete-commensalism",
)


@pytest.fixture(params=PAPERS)
def models(request, papers, checked):
    return [checked(name) for name, model in papers.models.items() if model.paper == request.param]


def test_no_claim_is_undecided_and_each_has_its_place(models):
    assert [name for model in models for name in model.having("undecided")] == []
    assert all(claim.source for model in models for claim in model.model.claims)


def test_each_root_error_has_a_correction_or_a_condition(models):
    refuted = [model[name] for model in models for name in model.having("refuted")]
    roots = [result for result in refuted if result.severity != "inherited"]
    assert roots
    assert [r.id for r in roots if r.correction is None and r.holds_when is None] == []


def test_corrections_pass_when_pasted_back(models):
    verdicts = {}
    for model in models:
        for name, result in model.results.items():
            if result.correction is not None:
                value, key = json.loads(json.dumps(result.correction)), result.correction_key
                claim = model.reread(model.written(name) | ({key: value} if key else value))
                passes = "supported" if result.basis == "numeric" else "proved"
                verdicts[name] = judge(model.bare, claim).verdict == passes
    assert verdicts
    assert [name for name, passed in verdicts.items() if not passed] == []


def test_the_recheck_script_confirms_every_witness(models, tmp_path):
    parts = tuple(ModelFindings(m.model, None, tuple(m.results.values())) for m in models)
    script = tmp_path / "recheck.py"
    script.write_text(recheck_script(Findings("paper", None, parts)))
    # Without `site`, Python finds sympy by this path alone, and not the checkout.
    environment = {**os.environ, "PYTHONPATH": str(Path(sympy.__file__).parents[1])}
    command = [sys.executable, "-S", script]
    run = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
    assert (run.returncode, run.stderr) == (0, ""), run.stdout
    assert run.stdout.count("witness confirmed") == sum(len(m.having("refuted")) for m in models)
