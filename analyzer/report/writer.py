"""Writes the files of one paper's folder."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from analyzer.model.errors import InputError, quoted, suggestion
from analyzer.report import composition
from analyzer.report.engines.latex import LatexEngine
from analyzer.report.engines.typst import TypstEngine
from analyzer.report.figures import plan
from analyzer.report.findings import Findings
from analyzer.report.fragments import bibtex, fragments
from analyzer.report.recheck import recheck_script

ENGINES = ("typst", "latex")


def write_report(
    findings: Findings,
    figures: Mapping[str, bytes],
    folder: Path,
    engine: str = "typst",
    templates: Path | None = None,
) -> None:
    """Write everything but results.json into `folder`.

    `figures` holds a PDF under the name of each planned figure; one that is absent is shown as
    missing. A file in `templates` replaces the bundled template of the same name.
    """
    if engine not in ENGINES:
        raise InputError(f"There is no engine {quoted(engine)}{suggestion(engine, ENGINES)}")
    latex = LatexEngine(templates)
    specs = plan(findings)
    for name in ("figures", "fragments"):
        (folder / name).mkdir(parents=True, exist_ok=True)
    for spec in specs:
        if spec.name in figures:
            (folder / "figures" / f"{spec.name}.pdf").write_bytes(figures[spec.name])
    documents = {
        "report": composition.report(findings, specs, figures),
        "errata": composition.errata(findings),
    }
    for name, document in documents.items():
        latex.write(document, folder / name, pdf=engine == "latex")
        if engine == "typst":
            TypstEngine(templates).write(document, folder / name)
    texts = {f"fragments/{n}.tex": latex.fragment(blocks) for n, blocks in fragments(findings)}
    texts["recheck.py"] = recheck_script(findings)
    if findings.paper:
        texts["reference.bib"] = bibtex(findings.paper)
    for name, text in texts.items():
        (folder / name).write_text(text, encoding="utf-8", newline="\n")
