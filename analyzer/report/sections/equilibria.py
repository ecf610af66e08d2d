"""A model's equilibria: written out where there are few, and tabulated where there are many."""

from __future__ import annotations

from collections.abc import Sequence

from analyzer.dynamics.results import Orbit, Orbits
from analyzer.model.formula import Formula
from analyzer.model.tree import names_in
from analyzer.report.displays import LINE, LONGEST, Sheet
from analyzer.report.document import Block, Column, Math, Rich, Styled, Table
from analyzer.report.mathematics.atoms import width
from analyzer.report.prose import (
    PROSE,
    Pen,
    Text,
    agree,
    capital,
    closed,
    counted,
    equation,
    joined,
    listed,
    name,
    numeral,
    paragraph,
    point_name,
    reference,
    say,
)
from analyzer.report.sections.chapter import Chapter

MOST_IN_PROSE = 9
_MOST_ROWS = 32
_MOST_NAMES = 24
_CELL = Pen(limit=11, longest=150)
_SHORT_CONDITION = 110


def equilibria_section(chapter: Chapter) -> list[Block]:
    found = chapter.derivation.equilibria
    verdicts = chapter.verdicts(
        f"the {chapter.rest_points()}", "equilibrium", "equilibria", "count", "distinct"
    )
    blocks: list[Block] = [chapter.heading(chapter.rest_points().capitalize())]
    note = closed(PROSE.sentence(found.note or chapter.derivation.outline.note))
    if not found.orbits:
        if found.complete:
            none = say("The model has no {} in its domain.", chapter.rest_points(1))
            return [*blocks, *paragraph(none, proviso(found), note, verdicts)]
        none = say("No {} was found in closed form.", chapter.rest_points(1))
        return [*blocks, *paragraph(note or none, verdicts)]
    if len(found.orbits) > MOST_IN_PROSE:
        lead = say("{}.", _opening(chapter, found))
        closing = paragraph(lead, completeness(found), note, _table_lead(chapter), verdicts)
        return [*blocks, *closing, *listing(chapter)]
    blocks += [*paragraph(say("{}:", _opening(chapter, found))), *listing(chapter)]
    said, blocks = existence(chapter, found.orbits, blocks)
    return [*blocks, *paragraph(*said, completeness(found), note, verdicts, continues=True)]


def listing(chapter: Chapter) -> list[Block]:
    """The equilibria alone, as a display or a table."""
    orbits = chapter.derivation.equilibria.orbits
    if not 0 < len(orbits) <= MOST_IN_PROSE:
        return [_table(chapter)] if orbits else []
    sheet = chapter.sheet()
    for orbit in orbits:
        _add_point(sheet, point_name(orbit.name), named(orbit, 0), chapter.model.variables)
    definitions = where(chapter, orbits)
    return [*sheet.blocks(chapter.label("equilibria"), "," if definitions else "."), *definitions]


def named(orbit: Orbit, index: int) -> list[str]:
    """A point's coordinates, each by its name where it is about to be given one."""
    names = {formula: short for short, formula in orbit.where.items()}
    return [names.get(coordinate, coordinate) for coordinate in orbit.points[index]]


def _add_point(sheet: Sheet, label: Math, point: Sequence[str], variables: Sequence[str]) -> None:
    """The point as a tuple or, where that is very long, coordinate by coordinate."""
    if len(point) == 1 or sum(width(PROSE.formula(entry).run) for entry in point) < 3.5 * LINE:
        sheet.equate(label, sheet.vector(point))
        return
    sheet.equate(label, PROSE.vector(variables).run)
    for variable, coordinate in zip(variables, point, strict=True):
        sheet.equate(name(variable), sheet.formula(coordinate))


def where(chapter: Chapter, orbits: Sequence[Orbit]) -> list[Block]:
    """Define the names and the roots that the orbits' formulas use."""
    names = list(dict.fromkeys(item for orbit in orbits for item in orbit.where.items()))
    roots = list(dict.fromkeys(root for orbit in orbits for root in orbit.roots))
    blocks: list[Block] = []
    if names:
        sheet = chapter.sheet()
        for short, formula in names[:_MOST_NAMES]:
            sheet.equate(name(short), sheet.formula(formula))
        blocks += [*paragraph("where", continues=True), *sheet.blocks(end="," if roots else ".")]
    for root in roots:
        sheet = chapter.sheet()
        sheet.state(f"{root.polynomial} == 0")
        lead = say("{} {} is a real root of", "and" if blocks else "where", name(root.name))
        blocks += paragraph(lead, continues=True)
        blocks += sheet.blocks(end="." if root is roots[-1] else ",")
    if len(names) > _MOST_NAMES:
        rest = f"The other {len(names) - _MOST_NAMES} names are defined in results.json."
        blocks += paragraph(rest, continues=True)
    return blocks


def existence(
    chapter: Chapter, orbits: Sequence[Orbit], blocks: list[Block]
) -> tuple[list[Rich], list[Block]]:
    """Say after `blocks` when each orbit lies in the domain, and leave the paragraph open."""
    always = [point_name(orbit.name) for orbit in orbits if orbit.exists_when == "true"]
    said: list[Rich] = []
    if always:
        words = agree(len(always), "The point {} lies", "The points {} lie")
        if len(orbits[0].points) > 1:
            words = agree(len(always), "The cycle {} lies", "The cycles {} lie")
        subject = say(words, listed(always))
        if len(always) == len(orbits):
            subject = (agree(len(always), "It lies", "Each of them lies"),)
        said.append(say("{} in the domain for all parameters.", subject))
    for orbit in orbits:
        label = point_name(orbit.name)
        if orbit.free:
            free = listed([name(variable) for variable in orbit.free])
            said.append(say("The set {} is a family, along which {} may vary.", label, free))
        if orbit.exists_when != "true":
            noun = "cycle" if len(orbit.points) > 1 else "point"
            lead = say("The {} {} lies in the domain exactly when", noun, label)
            if len(orbits) == 1:
                lead = ("It lies in the domain exactly when",)
            said, blocks = conditional(chapter, said, blocks, lead, orbit.exists_when)
    return said, blocks


def conditional(
    chapter: Chapter, said: list[Rich], blocks: list[Block], lead: Rich, condition: Formula
) -> tuple[list[Rich], list[Block]]:
    """Finish a sentence with a condition, which is displayed if it is long."""
    if len(condition) > LONGEST:
        words = f"{{}} a condition of {len(condition):,} characters holds; results.json has it."
        return [*said, say(words, lead)], blocks
    if len(condition) <= _SHORT_CONDITION:
        return [*said, say("{} {}.", lead, PROSE.formula(condition))], blocks
    sheet = chapter.sheet()
    sheet.state(condition)
    return [], [*blocks, *paragraph(*said, lead, continues=True), *sheet.blocks()]


def completeness(found: Orbits) -> Rich:
    if not found.complete:
        return ("This list is not proved to be complete.",)
    return joined([("The list is proved to be complete.",), proviso(found)])


def proviso(found: Orbits) -> Rich:
    if not found.provided:
        return ()
    if len(found.provided) > 6 or sum(map(len, found.provided)) > 300:
        count = len(found.provided)
        vanishing = f"one of {numeral(count)} expressions" if count > 1 else "an expression"
        return (
            f"The proof leaves out the parameters at which {vanishing} in results.json vanishes.",
        )
    return say("The proof assumes that {}.", PROSE.conditions(found.provided))


def _opening(chapter: Chapter, found: Orbits) -> Rich:
    count = len(found.orbits)
    families = sum(bool(orbit.free) for orbit in found.orbits)
    rooted = any(orbit.roots for orbit in found.orbits)
    if families or rooted:
        what = f"{chapter.rest_points()} of {counted(count, 'form')}"
    else:
        bound = "up to " if any(o.exists_when != "true" for o in found.orbits) and count > 1 else ""
        what = f"{bound}{numeral(count)} {chapter.rest_points(count)}"
    noun = "map" if chapter.is_map else "model"
    return capital(say("the {} {} has {}", noun, chapter.system, what))


def _table_lead(chapter: Chapter) -> Rich:
    count = len(chapter.derivation.equilibria.orbits)
    table = reference("Table", chapter.label("equilibria"))
    if count <= _MOST_ROWS:
        return say("{} lists them.", table)
    return say("{} lists the {} shortest, and results.json has them all.", table, str(_MOST_ROWS))


def _table(chapter: Chapter) -> Table:
    orbits = chapter.derivation.equilibria.orbits
    shortest = sorted(orbits, key=lambda orbit: sum(map(len, _formulas(orbit))))[:_MOST_ROWS]
    rows = tuple(
        (
            (point_name(orbit.name),),
            _coordinates(chapter, orbit),
            _condition(orbit, orbit.exists_when),
            _condition(orbit, orbit.stable_when),
        )
        for orbit in orbits
        if orbit in shortest
    )
    caption = say(
        "The {} of {}. Coordinates that are not listed are zero, and a dagger stands for a formula "
        "that is too long to print and is kept whole in results.json.",
        chapter.rest_points(),
        chapter.system,
    )
    titles = ("", "Coordinates", "In the domain when", "A sink when")
    columns = tuple(map(Column, titles, (0.08, 0.34, 0.27, 0.31)))
    return Table(caption, chapter.label("equilibria"), columns, rows)


def _formulas(orbit: Orbit) -> list[str]:
    return [*orbit.points[0], *orbit.where.values(), *(root.polynomial for root in orbit.roots)]


def _printable(orbit: Orbit, formula: Formula) -> bool:
    """Whether it is short, and needs no name that the table would leave undefined."""
    own = {*orbit.where, *(root.name for root in orbit.roots)}
    return len(formula) <= _CELL.longest and not own & names_in(formula.tree)


def _coordinates(chapter: Chapter, orbit: Orbit) -> Rich:
    pairs = [p for p in zip(chapter.model.variables, orbit.points[0], strict=True) if p[1] != "0"]
    shown = [
        equation(name(v), _CELL.formula(f)) for v, f in pairs if _printable(orbit, f) and v != f
    ]
    free = [name(variable) for variable in orbit.free]
    hidden = [name(variable) for variable, formula in pairs if not _printable(orbit, formula)]
    parts: list[Text] = [
        *shown,
        say("any {}", listed(free)) if free else (),
        say("{}\xa0†", joined(hidden, ", ")) if hidden else (),
    ]
    return joined(parts, ", ") or ("the origin",)


def _condition(orbit: Orbit, condition: Formula | None) -> Rich:
    if condition is None:
        return (Styled("aside", ("not derived",)),)
    if condition in ("true", "false"):
        return ("always" if condition == "true" else "never",)
    return (_CELL.formula(condition),) if _printable(orbit, condition) else ("†",)
