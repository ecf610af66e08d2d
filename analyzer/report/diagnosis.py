"""An error in words: what the paper reads, what it should read, the evidence and what follows."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from analyzer.claims.registry import forms
from analyzer.claims.results import Approximation, Severity
from analyzer.model.data import Claim, Point
from analyzer.model.formula import Formula
from analyzer.model.keys import Shape
from analyzer.report.document import Math, Rich
from analyzer.report.ledger import Entry, Ledger
from analyzer.report.prose import (
    PROSE,
    Pen,
    agree,
    capital,
    closed,
    code,
    counted,
    joined,
    listed,
    name,
    number,
    say,
)
from analyzer.report.statements import statement, topic

BRIEF = Pen(longest=70)
_ORDINALS = ("zeroth", "first", "second", "third", "fourth")


def headline(error: Entry) -> Rich:
    """One sentence for the summary."""
    result = error.result
    subject = capital(subject_of(error))
    if result.approximation:
        return say("{} is right only {}.", subject, _order(result.approximation))
    if (printed := printed_number(error)) and result.computed is not None and printed != "none":
        return say("{} is {}, not {}.", subject, Math(number(result.computed)), printed)
    fault = {"equilibria": "incomplete"}.get(error.claim.check, "wrong")
    fault = "false" if str(subject[0]).startswith(("The claim", "The relation")) else fault
    if result.edit and len(result.edit) < 160:
        return closed(say("{} is {}: {}", subject, fault, _lower(PROSE.sentence(result.edit))))
    if result.holds_when and len(result.holds_when) <= BRIEF.longest:
        condition = PROSE.formula(result.holds_when)
        return say("{} is {} in general; it is right when {}.", subject, fault, condition)
    return say("{} is {}.", subject, fault)


def subject_of(entry: Entry) -> Rich:
    """The claim's topic, kept short."""
    subject = topic(entry.model, entry.claim, BRIEF)
    if any(isinstance(part, Math) and "results.json" in str(part.run[:3]) for part in subject):
        return (f"the printed {entry.claim.check}",)
    return subject


def printed_number(entry: Entry) -> str | None:
    keys = forms()[entry.claim.check].keys
    return next((entry.claim.keys[k] for k in keys if keys[k].shape == Shape.PRINTED), None)


def should_read(error: Entry, pen: Pen) -> Rich:
    """The corrected claim, and the condition under which the printed one is true."""
    result, said = error.result, []
    if mended := corrected(error):
        said.append(statement(error.model, mended, pen))
    elif result.computed is not None:
        said.append(say("The computed value is {}.", Math(number(result.computed))))
    if result.edit:
        said.append(closed(say("That is, {}", _lower(PROSE.sentence(result.edit)))))
    if result.holds_when:
        opening = "As printed it" if said else "The statement"
        said.append(say("{} holds when {}.", opening, PROSE.formula(result.holds_when)))
    return joined(said)


def corrected(entry: Entry) -> Claim | None:
    """The claim with its correction pasted in."""
    claim, key, correction = entry.claim, entry.result.correction_key, entry.result.correction
    if key is None or correction is None:
        return None
    if key == "when":
        conditions: Any = (correction,) if isinstance(correction, str) else correction
        return replace(claim, when=tuple(map(Formula, conditions)))
    form = forms()[claim.check].keys
    if key not in form:
        return None
    mended = _typed(entry, form[key].shape, correction)
    return replace(claim, keys=claim.keys | {key: mended})


def evidence(error: Entry) -> Rich:
    result = error.result
    said = [closed(PROSE.sentence(result.explanation))]
    if not all(f"{name} = {value}" in result.explanation for name, value in result.witness.items()):
        said.append(say("The witness is {}.", PROSE.assignments(result.witness.items())))
    if result.approximation:
        said.append(_approximation(result.approximation))
    if result.hidden_in:
        said.append(_hidden(error))
    return joined(said)


def consequence(error: Entry, ledger: Ledger) -> Rich:
    """Which claims inherit the error, and what becomes of the conclusions."""
    heirs, said = ledger.heirs(error), []
    if heirs:
        shown = [say("{} ({})", subject_of(heir), heir.place) for heir in heirs]
        said.append(say("The error carries over to {}.", listed(shown, 5)))
        said.append(_steps(heirs))
    if rescue := rescuer(error, ledger):
        words = "The conclusion holds all the same: {} is proved."
        said.append(say(words, subject_of(rescue)))
    elif error.is_conclusion and error.result.severity != Severity.MINOR:
        said.append(("This is a conclusion about the model's behaviour, and it does not stand.",))
    elif not heirs:
        said.append(("No other claim was found to inherit it.",))
    if error.result.severity == Severity.MINOR:
        small = "within 1%" if printed_number(error) else "confined to a boundary"
        said.insert(0, (f"The error is {small}.",))
    return joined(said)


def rescuer(entry: Entry, ledger: Ledger) -> Entry | None:
    """For a Lyapunov function that fails, a proof of the stability that it was to show."""
    if entry.claim.check != "lyapunov" or not entry.refuted:
        return None
    enough = {"globally stable"} if entry.is_global else {"globally stable", "stable", "sink"}
    proofs = (
        other
        for other in ledger.of(entry.model)
        if other.result.verdict == "proved"
        and other.claim.keys.get("is") in enough
        and other.claim.keys["at"] == entry.claim.keys["at"]
        and other.claim.scenario in (None, entry.claim.scenario)
        and set(other.claim.when) <= set(entry.claim.when)
    )
    return next(proofs, None)


def _steps(heirs: list[Entry]) -> Rich:
    right = [heir for heir in heirs if heir.result.step_right]
    wrong = [heir for heir in heirs if heir.result.step_right is False]
    said: list[Rich] = []
    if len(right) == len(heirs):
        said.append(
            (
                agree(
                    len(right),
                    "That step is right in itself.",
                    "Those steps are right in themselves.",
                ),
            )
        )
    elif right:
        said.append(
            say("The step is right in itself for {}.", listed([subject_of(h) for h in right], 5))
        )
    if wrong:
        said.append(
            say("It also fails on its own terms for {}.", listed([subject_of(h) for h in wrong], 5))
        )
    return joined(said)


def _typed(entry: Entry, shape: Shape, correction: Any) -> Any:
    if shape == Shape.POINTS:
        return tuple(_typed(entry, Shape.POINT, point) for point in correction)
    if shape != Shape.POINT:
        return correction
    if isinstance(correction, str):
        return entry.model.points[correction]
    return Point("", tuple(map(Formula, correction)))


def _order(approximation: Approximation) -> Rich:
    order = approximation.order
    words = f"{_ORDINALS[order]} order" if order < len(_ORDINALS) else f"order {order}"
    return say("to {} in {}", words, listed([name(small) for small in approximation.small]))


def _approximation(approximation: Approximation) -> Rich:
    said = say("The printed formula is right {}", _order(approximation))
    errors = [
        say(
            "{}% in scenario {}", Math(number(100 * error, 2 if error < 0.1 else 4)), code(scenario)
        )
        for scenario, error in approximation.errors.items()
    ]
    return closed(say("{}, and is off by {}", said, listed(errors, 4)) if errors else said)


def _hidden(error: Entry) -> Rich:
    hidden = error.result.hidden_in
    if len(hidden) == len(error.model.scenarios) > 1:
        where: Rich = (f"any of the {counted(len(hidden), 'scenario')}",)
    else:
        where = say("{} {}", agree(len(hidden), "scenario"), listed([code(s) for s in hidden], 5))
    return say("The error does not show with the parameter values of {}.", where)


def _lower(sentence: Rich) -> Rich:
    first, *rest = sentence
    if isinstance(first, str) and first[1:2].islower():
        first = first[0].lower() + first[1:]
    return (first, *rest)
