"""The Jacobian, and the linear stability of each equilibrium and cycle."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from analyzer.dynamics.results import Orbit, Threshold
from analyzer.model import tree
from analyzer.model.formula import Formula
from analyzer.report.displays import LARGEST_MATRIX, LONGEST
from analyzer.report.document import Block, Math, Rich
from analyzer.report.local_names import used_by, with_point
from analyzer.report.mathematics import atoms
from analyzer.report.prose import (
    PROSE,
    agree,
    capital,
    closed,
    joined,
    listed,
    name,
    numeral,
    paragraph,
    point_name,
    reference,
    say,
)
from analyzer.report.sections import equilibria
from analyzer.report.sections.chapter import MOST_IN_PROSE, Chapter

# In characters: what is longer is left to results.json.
_LONGEST_MATRIX = 300
_LONGEST_SPECTRUM = 700
_LONGEST_VECTORS = 160
_LONGEST_THRESHOLD = 70
_SHORT = 45

_FLOW_EDGES = {"real": "an eigenvalue is zero", "complex": "two eigenvalues sum to zero"}
_MAP_EDGES = {
    "real": "a multiplier is 1",
    "flip": "a multiplier is −1",
    "complex": "two multipliers have the product 1",
}


def stability_section(chapter: Chapter) -> list[Block]:
    if not chapter.derivation.outline.jacobian:
        return []
    orbits = chapter.derivation.equilibria.orbits
    large = "The non-zero entries of the Jacobian of {} are"
    lead = large if len(chapter.model.variables) > LARGEST_MATRIX else "The Jacobian of {} is"
    blocks: list[Block] = [
        chapter.heading("Stability"),
        *paragraph(say(lead, chapter.system)),
        *jacobian(chapter),
    ]
    if len(orbits) > MOST_IN_PROSE:
        blocks += paragraph(_overview(chapter), continues=True)
    else:
        blocks += _linearisations(chapter, orbits)
        for _, alike in groupby(orbits, _linear_facts):
            first, *twins = alike
            same = listed([point_name(twin.name) for twin in twins])
            blocks += _orbit(chapter, first, [], [], same and say("The same holds at {}.", same))
    kinds = ("jacobian", "eigenvalues", "eigenvector", "characteristic", "stability")
    return [*blocks, *paragraph(chapter.verdicts("linearisation and stability", *kinds))]


def jacobian(chapter: Chapter) -> list[Block]:
    if not chapter.derivation.outline.jacobian:
        return []
    sheet = chapter.sheet()
    sheet.matrix(name("J"), chapter.derivation.outline.jacobian)
    return sheet.blocks(chapter.label("jacobian"))


def cycles_section(chapter: Chapter) -> list[Block]:
    found = chapter.derivation.cycles
    if found is None:
        return []
    blocks: list[Block] = [chapter.heading("Cycles of period two")]
    closing = [closed(PROSE.sentence(found.note)), chapter.verdicts("cycles", "cycle")]
    if not found.orbits:
        none = "The map has no 2-cycle in its domain." if found.complete else ""
        none = none or ("" if found.note else "No 2-cycle was found in closed form.")
        return [*blocks, *paragraph(none, equilibria.proviso(found), *closing)]
    shown = sorted(found.orbits, key=lambda orbit: len(str(orbit.points)))
    shown = [orbit for orbit in found.orbits if orbit in shown[:MOST_IN_PROSE]]
    count = equilibria.census(found, "2-cycle", "2-cycles")
    blocks += paragraph(
        say(
            "Beside its fixed points, the map {} has {}.",
            chapter.system,
            count,
        ),
        equilibria.completeness(found),
        f"The {len(shown)} shortest follow." if len(shown) < len(found.orbits) else "",
    )
    for orbit in shown:
        sheet = chapter.sheet()
        for index in range(len(orbit.points)):
            sheet.add(sheet.vector(equilibria.named(orbit, index)))
        definitions = equilibria.where(chapter, [orbit])
        blocks += paragraph(say("The cycle {} alternates between", point_name(orbit.name)))
        blocks += [*sheet.blocks(chapter.label(f"cycle-{len(blocks)}"), ",."[not definitions])]
        blocks += _orbit(chapter, orbit, *equilibria.existence(chapter, [orbit], definitions))
    return [*blocks, *paragraph(*closing)]


def _overview(chapter: Chapter) -> Rich:
    orbits = chapter.derivation.equilibria.orbits
    never = sum(orbit.stable_when == "false" for orbit in orbits)
    missing = sum(orbit.stable_when is None for orbit in orbits)
    return say(
        "Of the {} {}, {} {} ruled out as {}{}. The conditions for the others are in {} or, where "
        "too long, in results.json.",
        str(len(orbits)),
        chapter.rest_points(),
        numeral(never) if never else "none",
        agree(never or 1, "is", "are"),
        agree(never or 1, "a sink", "sinks"),
        f", and for {missing} no condition was derived" if missing else "",
        reference("Table", chapter.label("equilibria")),
    )


def _linearisations(chapter: Chapter, orbits: Sequence[Orbit]) -> list[Block]:
    """The Jacobian at each equilibrium where it is short enough to be of use."""
    sheet, count = chapter.sheet(), 0
    for orbit in orbits:
        rows = orbit.jacobian or ()
        size = sum(len(entry) for row in rows for entry in row)
        if 1 < len(rows) <= LARGEST_MATRIX and size <= _LONGEST_MATRIX:
            label = Math(name("J").run + atoms.fenced(point_name(orbit.name).run))
            sheet.matrix(label, rows)
            count += 1
    if not count:
        return []
    lead = f"At the {chapter.rest_points(len(orbits))} it is"
    if count < len(orbits):
        lead = (
            f"At the {chapter.rest_points()}, with the longer matrices left to results.json, it is"
        )
    return [*paragraph(lead, continues=True), *sheet.blocks()]


def _linear_facts(orbit: Orbit) -> Orbit:
    """All that is said of an orbit's stability, so that mirror images are discussed once."""
    return replace(orbit, name="", points=(), jacobian=None) if orbit.stable_when else orbit


def _orbit(
    chapter: Chapter, orbit: Orbit, said: list[Rich], blocks: list[Block], closing: Rich = ()
) -> list[Block]:
    """Go on from `blocks` and the sentences `said` with the orbit's spectrum and stability."""
    noun = "multiplier" if chapter.is_map else "eigenvalue"
    owner = ("Its",) if len(orbit.points) > 1 else say("At {} the", point_name(orbit.name))
    values = [pair.value for pair in orbit.eigenpairs]
    factors = [_polynomial(chapter, coefficients) for coefficients in orbit.characteristic]
    count = len(values) + 2 * len(factors)
    lead = say("{} {}", owner, agree(count, f"{noun} is", f"{noun}s are"))
    size = sum(map(len, [*values, *factors]))
    if size > _LONGEST_SPECTRUM:
        said = [*said, say("{} too long to print, and left to results.json.", lead)]
    elif count:
        said, blocks = _spectrum(chapter, orbit, [*said, lead], blocks)
    said, blocks = _sink(chapter, orbit, said, blocks)
    printed = (orbit.eigenpairs, orbit.characteristic) if size <= _LONGEST_SPECTRUM else ()
    earlier = with_point(orbit)
    used = used_by(orbit, printed, orbit.stable_when, _short_thresholds(orbit))
    if late := [(short, formula) for short, formula in used.items() if short not in earlier]:
        sheet = chapter.sheet()
        for short, formula in late:
            sheet.equate(name(short), sheet.formula(formula))
        blocks = [*blocks, *paragraph(*said, "Here", continues=bool(blocks)), *sheet.definitions()]
        said = []
    said += [_thresholds(chapter, orbit), closed(PROSE.sentence(orbit.note)), closing]
    return [*blocks, *paragraph(*said, continues=bool(blocks))]


def _spectrum(
    chapter: Chapter, orbit: Orbit, said: list[Rich], blocks: list[Block]
) -> tuple[list[Rich], list[Block]]:
    """Finish the last of `said` with the eigenvalues, displayed unless all is short."""
    values = [pair.value for pair in orbit.eigenpairs]
    vectors = [pair.vector for pair in orbit.eigenpairs if pair.vector]
    size = sum(len(entry) for vector in vectors for entry in vector)
    if len(orbit.points) > 1 or len(vectors) < max(2, len(values)) or size > _LONGEST_VECTORS:
        vectors = []
    roots = ["the roots of"] if orbit.characteristic else []
    if max(map(len, values), default=0) <= _SHORT and (not vectors or size <= _SHORT):
        ending = listed([*map(PROSE.formula, values), *roots])
        if vectors and not roots:
            ending = say(
                "{}, with the eigenvectors {}", ending, listed([*map(PROSE.vector, vectors)])
            )
        said = [*said, ending if roots else closed(ending)]
    else:
        sheet = chapter.sheet()
        for index, value in enumerate(values, 1):
            sheet.equate(name(f"{_unknown(chapter)}{index}"), sheet.formula(value))
        end = "," if roots or vectors else "."
        blocks = [*blocks, *paragraph(*said, continues=bool(blocks)), *sheet.blocks(end=end)]
        said = [("and the roots of",)] if roots else []
        if vectors and not roots:
            sheet = chapter.sheet()
            for vector in vectors:
                sheet.add(sheet.vector(vector))
            blocks += [*paragraph("with the eigenvectors", continues=True), *sheet.blocks()]
    if not roots:
        return said, blocks
    sheet = chapter.sheet()
    for coefficients in orbit.characteristic:
        sheet.state(_polynomial(chapter, coefficients))
    return [], [*blocks, *paragraph(*said, continues=bool(blocks)), *sheet.blocks()]


def _unknown(chapter: Chapter) -> str:
    taken = {*chapter.model.domain, *chapter.model.define}
    free = (n for n in ("lambda", "mu", "xi", "zeta") if not any(t.startswith(n) for t in taken))
    return next(free, "Lambda")


def _polynomial(chapter: Chapter, coefficients: tuple[Formula, ...]) -> Formula:
    """The equation of a monic polynomial, from its other coefficients."""
    if sum(map(len, coefficients)) > LONGEST:
        return Formula(" + ".join(coefficients))
    unknown = tree.Name(_unknown(chapter))
    terms: list[tree.Node] = []
    for index, coefficient in enumerate((Formula("1"), *coefficients)):
        degree, node = len(coefficients) - index, coefficient.tree
        negative = isinstance(node, tree.Negation)
        node = node.operand if isinstance(node, tree.Negation) else node
        power = tree.Power(unknown, tree.Number(str(degree))) if degree > 1 else unknown
        if degree:
            node = power if node == tree.Number("1") else tree.Product((node, power))
        if coefficient != "0":
            terms.append(tree.Negation(node) if negative else node)
    left = tree.Sum(tuple(terms)) if len(terms) > 1 else terms[0]
    return Formula.from_tree(tree.Comparison((left, tree.Number("0")), ("==",)))


def _sink(
    chapter: Chapter, orbit: Orbit, said: list[Rich], blocks: list[Block]
) -> tuple[list[Rich], list[Block]]:
    label, condition = point_name(orbit.name), orbit.stable_when
    sink = "a sink"
    if orbit.free or chapter.derivation.outline.conserved:
        sink = "attracting across the family" if orbit.free else "a sink within its level"
    opening = "So" if orbit.eigenpairs or orbit.characteristic else "The orbit"
    if condition is None:
        return [*said, say("No condition for the stability of {} was derived.", label)], blocks
    if condition == "false":
        return [*said, say("{} {} is never {}.", opening, label, sink)], blocks
    always = orbit.exists_when == "true" and not orbit.roots
    if condition == "true":
        scope = "for all parameters" if always else "wherever it exists"
        return [*said, say("{} {} is {} {}.", opening, label, sink, scope)], blocks
    scope = "" if always else ", where it exists,"
    lead = say("{} {}{} is {} exactly when", opening, label, scope, sink)
    return equilibria.conditional(chapter, said, blocks, lead, condition)


def _short_thresholds(orbit: Orbit) -> list[Threshold]:
    return [edge for edge in orbit.thresholds if len(edge.condition) <= _LONGEST_THRESHOLD][:6]


def _thresholds(chapter: Chapter, orbit: Orbit) -> Rich:
    clauses = []
    for crossing, words in (_MAP_EDGES if chapter.is_map else _FLOW_EDGES).items():
        edges = [edge.condition for edge in _short_thresholds(orbit) if edge.crossing == crossing]
        if edges:
            clauses.append(say("{} when {}", words, joined(map(PROSE.formula, edges), " or when ")))
    return closed(capital(joined(clauses, ", and "))) if clauses else ()
