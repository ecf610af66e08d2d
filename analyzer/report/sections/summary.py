"""The summary: what is wrong, whether the conclusions survive, and how the rest fared."""

from __future__ import annotations

from analyzer.claims.results import Severity, Verdict
from analyzer.report.diagnosis import headline, rescuer, subject_of
from analyzer.report.document import Block, Items, Jump, Rich
from analyzer.report.findings import ModelFindings
from analyzer.report.ledger import Entry, Ledger
from analyzer.report.prose import (
    agree,
    capital,
    counted,
    joined,
    listed,
    numeral,
    paragraph,
    reference,
    say,
    strong,
)
from analyzer.report.statements import model_name

_MOST_HEADLINES = 12


def summary(ledger: Ledger) -> list[Block]:
    if not ledger.entries:
        derived = [_derived(part) for part in ledger.findings.models[:6]]
        return [*paragraph("No claims were given, so this report only derives.", *derived)]
    if not ledger.errors:
        return [*paragraph(tally(ledger), conclusions(ledger), _unchecked(ledger))]
    shown = ledger.errors[:_MOST_HEADLINES]
    items = tuple(
        ((Jump(f"error:{number}", f"{number}."),), _item(error, ledger))
        for number, error in enumerate(shown, 1)
    )
    more = len(ledger.errors) - len(shown)
    rest = f" and {counted(more, 'further error')}" if more else ""
    return [
        *paragraph(tally(ledger)),
        Items(items),
        *paragraph(
            conclusions(ledger),
            say("{} of this report gives the evidence{}.", reference("Section", "errors"), rest),
            _unchecked(ledger),
        ),
    ]


def tally(ledger: Ledger) -> Rich:
    """The counts, with each inherited error counted under its origin."""
    total, errors = len(ledger.entries), len(ledger.errors)
    refuted = len(ledger.given(Verdict.REFUTED))
    claims = counted(total, "claim")
    if not refuted:
        return say(
            "{} {}", strong("No error was found."), _others(ledger, f"Of the {claims} checked")
        )
    minor = sum(error.result.severity == Severity.MINOR for error in ledger.errors)
    found = strong(capital(f"{counted(errors, 'error')} {agree(errors, 'was', 'were')} found"))
    small = f", {'all' if minor == errors else numeral(minor)} of them minor" if minor else ""
    small = ", a minor one" if minor == errors == 1 else small
    inherited = refuted - errors
    knock_on = ""
    if inherited:
        failing = counted(inherited, "further claim fails", "further claims fail")
        knock_on = f" {failing.capitalize()} as a result."
    rest = _others(ledger, f"Of the other {total - refuted}") if total > refuted else ""
    return joined([say("{} among the {} checked{}.{}", found, claims, small, knock_on), rest])


def conclusions(ledger: Ledger) -> Rich:
    """Whether what the paper says of the model's behaviour survives."""
    stated = [entry for entry in ledger.entries if entry.is_conclusion]
    rescued = [(e, proof) for e in stated if (proof := rescuer(e, ledger))]
    stated = [entry for entry in stated if entry not in dict(rescued)]
    fallen = [entry for entry in stated if entry.refuted]
    open_ = [entry for entry in stated if not entry.refuted and not entry.upheld]
    kinds = "stability and long-run behaviour"
    said: list[Rich] = []
    if fallen:
        places = listed(list(dict.fromkeys(entry.place for entry in fallen)), 4)
        narrow = all(e.result.severity == Severity.MINOR for e in fallen)
        fate = agree(len(fallen), "fails", "fail") + " on a boundary only" * narrow
        words = "Of {} on {}, {} {} as stated ({})."
        said.append(
            say(
                words,
                f"the {counted(len(stated), 'conclusion')}",
                kinds,
                numeral(len(fallen)),
                fate,
                places,
            )
        )
    elif stated and not open_ and ledger.errors:
        said.append((f"Every conclusion on {kinds} stands.",))
    if open_:
        words = "{} on {} could not be decided ({})."
        said.append(
            say(words, counted(len(open_), "conclusion").capitalize(), kinds, cite_places(open_))
        )
    for failed, proof in rescued[:2]:
        words = "{} fails, but its conclusion holds all the same: {} is proved by another argument."
        said.append(say(words, capital(subject_of(failed)), subject_of(proof)))
    return joined(said)


def cite_places(entries: list[Entry]) -> Rich:
    return listed(list(dict.fromkeys(entry.place for entry in entries)), 4)


def _others(ledger: Ledger, opening: str) -> str:
    words = {
        Verdict.PROVED: "proved",
        Verdict.SUPPORTED: "supported numerically",
        Verdict.UNDECIDED: "undecided",
    }
    counts = {text: len(ledger.given(verdict)) for verdict, text in words.items()}
    counts = {text: count for text, count in counts.items() if count}
    if len(counts) == 1:
        ((text, count),) = counts.items()
        subject = opening.replace("Of the", "The" if count < 3 or "other" in opening else "All")
        return f"{subject.removesuffix(' 1')} {agree(count, 'is', 'are')} {text}."
    clauses = [
        f"{numeral(count)} {agree(count, 'is', 'are')} {text}" for text, count in counts.items()
    ]
    return f"{opening}, {''.join(map(str, listed(clauses)))}."


def _item(error: Entry, ledger: Ledger) -> Rich:
    several = sum(bool(part.model.claims) for part in ledger.findings.models) > 1
    where = say(", in {}", model_name(error.model)) if several else ()
    if error.model.source and error.model.source in error.place:
        where = ()
    minor = " (Minor.)" if error.result.severity == Severity.MINOR else ""
    return say("{}{}. {}{}", strong(error.place), where, headline(error), minor)


def _unchecked(ledger: Ledger) -> Rich:
    paper = ledger.findings.paper
    if not paper or not paper.unchecked:
        return ()
    return say("{} lists what could not be checked.", reference("Table", "unchecked"))


def _derived(part: ModelFindings) -> Rich:
    found = part.derivation.equilibria
    noun = (
        ("fixed point", "fixed points")
        if part.model.kind == "map"
        else ("equilibrium", "equilibria")
    )
    subject = capital(
        say("{}, in {},", model_name(part.model), counted(len(part.model.variables), "variable"))
    )
    if not found.orbits:
        fate = f"has no {noun[0]}" if found.complete else f"gave no {noun[0]} in closed form"
        return say("{} {}.", subject, fate)
    proof = "and the list is proved complete" if found.complete else "and there may be more"
    count = len(found.orbits)
    forms = any(orbit.free or orbit.roots for orbit in found.orbits)
    what = f"{noun[1]} of {counted(count, 'form')}" if forms else counted(count, *noun)
    what = "up to " * (not forms and any(o.exists_when != "true" for o in found.orbits)) + what
    analysed = sum(orbit.stable_when is not None for orbit in found.orbits)
    share = "each" if analysed == count else numeral(analysed) if analysed else "none"
    return say(
        "{} has {}, {}. The condition for stability is derived for {}.", subject, what, proof, share
    )
