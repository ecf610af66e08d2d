"""The table of claims as they were understood, with their verdicts, and what was not checked."""

from __future__ import annotations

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
from analyzer.report.escaping import split_word
from analyzer.report.ledger import Entry, Ledger
from analyzer.report.prose import (
    PROSE,
    Pen,
    capital,
    closed,
    code,
    joined,
    number,
    paragraph,
    reference,
    say,
    strong,
)
from analyzer.report.statements import model_name, statement

_STATEMENT = Pen(stacked=True, limit=25)
_REMARK = Pen(limit=20, longest=200)
_POINT = Pen(stacked=True, limit=20)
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
        rows = tuple(((item.source,), closed(item.reason)) for item in paper.unchecked)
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
    rows: list[tuple[Rich, ...]] = []
    for part in ledger.findings.models:
        if part.model.claims and part.model.points:
            rows += [*_band(ledger, part.model), *map(_point_row, part.model.points.values())]
    columns: tuple[Column, ...] = (
        Column("Point", 0.14),
        Column("Coordinates", 0.53),
        Column("Condition", 0.33),
    )
    if not any(len(row) > 1 and row[2] for row in rows):
        rows, columns = [row[:2] for row in rows], (columns[0], Column("Coordinates", 0.86))
    caption = ("The named points, as the model file gives them.",)
    return [Table(caption, "points", columns, tuple(rows))] if rows else []


def _band(ledger: Ledger, model: Model) -> list[tuple[Rich, ...]]:
    if len(ledger.findings.models) == 1:
        return []
    title = f"{model.title}: " if model.title and model.source else ""
    return [((strong(capital(say("{}{}", title, model_name(model)))),),)]


def _point_row(point: Point) -> tuple[Rich, ...]:
    coordinates: Rich = (_POINT.vector(point.at),)
    if point.unknowns:
        coordinates = say("any equilibrium {}", coordinates)
    note = (Break(), Styled("aside", closed(point.note))) if point.note else ()
    return (_short_name(point), (*coordinates, *note), _CONDITION.conditions(point.when))


def _short_name(point: Point) -> Rich:
    return (PROSE.point(point),) if len(point.name) <= 9 else (split_word(point.name),)


def _row(entry: Entry, ledger: Ledger) -> tuple[Rich, ...]:
    claim = entry.claim
    identifier = Styled("aside", (code(claim.id),))
    place = (claim.source, Break(), identifier) if claim.source else (identifier,)
    remark = joined([_remark(entry), closed(claim.note)])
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
        return closed(_REMARK.sentence(result.explanation))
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
