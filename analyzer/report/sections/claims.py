"""The table of claims as they were understood, with their verdicts, and what was not checked."""

from __future__ import annotations

from itertools import groupby

from analyzer.claims.results import Verdict
from analyzer.model.data import Model, Point
from analyzer.report.document import (
    Anchor,
    Block,
    Break,
    Column,
    Heading,
    Math,
    Rich,
    Styled,
    Table,
)
from analyzer.report.ledger import Entry, Ledger
from analyzer.report.prose import (
    PROSE,
    Pen,
    capital,
    clipped,
    closed,
    code,
    equation,
    joined,
    number,
    paragraph,
    reference,
    say,
    strong,
)
from analyzer.report.statements import model_name, statement

_STATEMENT = Pen(stacked=True, limit=25, kept_in="the model file")
_REMARK = Pen(limit=20, longest=200)
_POINT = Pen(stacked=True, limit=20, longest=300, kept_in="the model file")
_CONDITION = Pen(limit=12)


def claims_section(ledger: Ledger) -> list[Block]:
    paper = ledger.findings.paper
    blocks: list[Block] = []
    if ledger.entries:
        points = points_table(ledger)
        blocks += paragraph(
            say("{} shows each claim as it was understood.", reference("Table", "claims")),
            "A claim with no scenario or condition speaks of all admissible parameters.",
            say("The points that it names are in {}.", reference("Table", "points"))
            if points
            else "",
            closed(paper.note) if paper else "",
        )
        blocks += [*points, claims_table(ledger)]
    if paper and paper.unchecked:
        rows = tuple(((item.source,), clipped(item.reason)) for item in paper.unchecked)
        columns = (Column("Place", 0.27), Column("Reason", 0.73))
        blocks.append(Table(("What could not be checked.",), "unchecked", columns, rows))
    return [Heading(1, "Claims and verdicts", "verdicts"), *blocks] if blocks else []


def claims_table(ledger: Ledger) -> Table:
    rows: list[tuple[Rich, ...]] = []
    for part in ledger.findings.models:
        if part.model.claims:
            rows += _band(ledger, part.model)
            rows += [_row(entry, ledger) for entry in ledger.of(part.model)]
    titles = ("No.", "Place", "Claim", "Verdict")
    columns = tuple(map(Column, titles, (0.055, 0.245, 0.57, 0.13)))
    caption = (
        "The claims and their verdicts. Below each place is the claim's id in the model file.",
    )
    return Table(caption, "claims", columns, tuple(rows))


def points_table(ledger: Ledger) -> list[Table]:
    """Points under the same conditions share a row."""
    rows: list[tuple[Rich, ...]] = []
    for model in (part.model for part in ledger.findings.models):
        if model.claims and model.points:
            rows += _band(ledger, model)
            groups = groupby(model.points.values(), lambda point: (point.when, point.note))
            for alike in (list(points) for _, points in groups):
                rows += [_point_row(alike[i : i + 4]) for i in range(0, len(alike), 4)]
    columns = (Column("Points", 0.7), Column("Condition", 0.3))
    caption = ("The named points, as the model file gives them.",)
    return [Table(caption, "points", columns, tuple(rows))] if rows else []


def _band(ledger: Ledger, model: Model) -> list[tuple[Rich, ...]]:
    if len(ledger.findings.models) == 1:
        return []
    title = f"{model.title}: " if model.title and model.source else ""
    return [((strong(capital(say("{}{}", title, model_name(model)))),),)]


def _point_row(points: list[Point]) -> tuple[Rich, ...]:
    shown = [
        joined(
            [equation(PROSE.point(p), _POINT.vector(p.at)), "any equilibrium" * bool(p.unknowns)],
            ", ",
        )
        for p in points
    ]
    note = (Break(), Styled("aside", clipped(points[0].note))) if points[0].note else ()
    return ((*joined(shown, ",\xa0 "), *note), _CONDITION.conditions(points[0].when) or ("none",))


def _row(entry: Entry, ledger: Ledger) -> tuple[Rich, ...]:
    claim = entry.claim
    identifier = Styled("aside", (code(claim.id),))
    place = (claim.source, Break(), identifier) if claim.source else (identifier,)
    remark = joined([_remark(entry), clipped(claim.note)])
    below = (Break(), Styled("aside", remark)) if remark else ()
    return (
        (Anchor(entry.label), str(entry.number)),
        place,
        (*statement(entry.model, claim, _STATEMENT), *below),
        (entry.badge, *_ground(entry, ledger)),
    )


def _remark(entry: Entry) -> Rich:
    result = entry.result
    if result.verdict == Verdict.UNDECIDED:
        return closed(_REMARK.sentence(result.explanation, entry.model.points))
    if result.computed is not None:
        return say("Computed: {}.", Math(number(result.computed)))
    if result.holds_when and not entry.refuted:
        return say("Provided that {}.", _REMARK.formula(result.holds_when))
    return ()


def _ground(entry: Entry, ledger: Ledger) -> Rich:
    if entry.refuted:
        origins = ledger.origins(entry)
        words = say("{}" if origins == [entry] else "from {}", ledger.cite_errors(origins))
        return (Break(), Styled("aside", words))
    interval = entry.result.verdict == Verdict.PROVED and entry.result.basis == "interval"
    return (Break(), Styled("aside", ("by intervals",))) if interval else ()
