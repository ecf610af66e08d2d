"""The scenarios: their equilibria and cycles in numbers, and their figures."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from analyzer.dynamics.results import NumericOrbit, ScenarioDerivation
from analyzer.model.data import Scenario
from analyzer.report.captions import caption, common_values
from analyzer.report.document import (
    Block,
    Break,
    Column,
    Figure,
    Heading,
    Math,
    Ref,
    Rich,
    Styled,
    Table,
)
from analyzer.report.figures import FigureSpec
from analyzer.report.mathematics import atoms
from analyzer.report.prose import (
    PROSE,
    Pen,
    agree,
    closed,
    code,
    counted,
    joined,
    listed,
    number,
    paragraph,
    reference,
    say,
)
from analyzer.report.sections.chapter import Chapter

_MOST_POINTS = 6
_MOST_COORDINATES = 12
_VALUES = Pen(limit=12, longest=60)


def numerics_section(
    chapters: Sequence[Chapter], specs: Sequence[FigureSpec], drawn: Collection[str]
) -> list[Block]:
    blocks: list[Block] = []
    for chapter in (chapter for chapter in chapters if chapter.model.scenarios):
        model = chapter.model
        own = [spec for spec in specs if spec.model.id == model.id]
        if not chapter.alone:
            blocks.append(Heading(2, model.title or f"Model {model.id}"))
        table = scenario_table(chapter)
        blocks += paragraph(_lead(chapter, bool(table), own))
        blocks += table
        for spec in own:
            file = f"figures/{spec.name}.pdf" if spec.name in drawn else None
            blocks.append(Figure(caption(spec, chapter.system), spec.name, file))
    return [Heading(1, "Numerical results", "numerics"), *blocks] if blocks else []


def scenario_table(chapter: Chapter) -> list[Table]:
    """One row for each set of parameter values."""
    model, derived = chapter.model, chapter.derivation.scenarios
    alike: dict[object, list[Scenario]] = {}
    for scenario in model.scenarios.values():
        if scenario.name in derived and chapter.derivation.outline.autonomous:
            alike.setdefault(frozenset(scenario.values.items()), []).append(scenario)
    if not alike:
        return []
    common = common_values([group[0] for group in alike.values()])
    rows = tuple(_row(group, common, derived[group[0].name]) for group in alike.values())
    what = chapter.rest_points() + " and cycles" * chapter.is_map
    variables = PROSE.vector(model.variables) if len(model.variables) <= _MOST_COORDINATES else ""
    text = joined(
        [
            closed(
                say(
                    "The {} of {} in the domain{}",
                    what,
                    chapter.system,
                    say(", as {}", variables) if variables else "",
                )
            ),
            say("Throughout, {}.", _VALUES.assignments(common.items())) if common else (),
        ]
    )
    columns = (Column("Scenario", 0.36), Column("Stable", 0.27), Column("Not a sink", 0.37))
    return [Table(text, chapter.label("scenarios"), columns, rows)]


def _lead(chapter: Chapter, tabulated: bool, specs: Sequence[FigureSpec]) -> Rich:
    count = counted(len(chapter.model.scenarios), "scenario")
    said = [say("The model {} has {}.", chapter.system, count)]
    if tabulated:
        table = reference("Table", chapter.label("scenarios"))
        said.append(say("{} gives the {} there and their stability.", table, chapter.rest_points()))
    if specs:
        ends = [Ref(spec.name) for spec in (specs if len(specs) < 3 else (specs[0], specs[-1]))]
        numbers = joined(ends, "–" if len(specs) > 2 else " and ")
        words = agree(len(specs), "Figure\xa0{} is", "Figures\xa0{} are")
        said.append(
            say(words + " computed from the equations, with the values in each caption.", numbers)
        )
    return joined(said)


def _row(
    group: list[Scenario], common: Collection[str], derived: ScenarioDerivation
) -> tuple[Rich, ...]:
    own = [(name, value) for name, value in group[0].values.items() if name not in common]
    names = listed([code(scenario.name) for scenario in group], 4)
    place = (*names, Break(), *_VALUES.assignments(own)) if own else names
    found = [derived.equilibria, *derived.cycles.values()]
    orbits = [orbit for period in found for orbit in period.orbits]
    families = sum(len(period.families) for period in found)
    remarks = [
        f"Also {counted(families, 'family', 'families')} of such points." if families else "",
        "" if all(period.complete for period in found) else "There may be others.",
        *dict.fromkeys(closed(_VALUES.sentence(p.note)) for p in found if not p.orbits),
    ]
    others = _points([orbit for orbit in orbits if orbit.stability != "stable"])
    if remark := joined(remarks):
        others += (Break(), Styled("aside", remark))
    return (place, _points([orbit for orbit in orbits if orbit.stability == "stable"]), others)


def _points(orbits: list[NumericOrbit]) -> Rich:
    shown = [
        joined(
            [
                joined(map(_point, orbit.points[:8]), " ↔ " if len(orbit.points) == 2 else " → "),
                _tag(orbit),
            ]
        )
        for orbit in orbits[:_MOST_POINTS]
    ]
    more = f"and {len(orbits) - len(shown)} more" if len(orbits) > len(shown) else ""
    return joined([*shown, more], ", ") or ("none",)


def _tag(orbit: NumericOrbit) -> Rich:
    words = [f"period {len(orbit.points)}"] * (len(orbit.points) > 2)
    words += ["non-hyperbolic"] * (orbit.stability == "nonhyperbolic")
    return (Styled("aside", (f"({', '.join(words)})",)),) if words else ()


def _point(point: tuple[float, ...]) -> Math:
    runs = [number(value, 4) for value in point[:_MOST_COORDINATES]]
    if len(point) > _MOST_COORDINATES:
        runs.append((atoms.word("…"),))
    return Math(atoms.fenced(atoms.separated(runs)) if len(runs) > 1 else runs[0])
