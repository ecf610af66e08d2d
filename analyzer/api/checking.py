"""The job that judges a model's claims and diagnoses the refuted ones."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from analyzer.api.running import CHORE_SECONDS
from analyzer.claims.results import ClaimResult, Step, Verdict, undecided
from analyzer.model.data import Claim, Model
from analyzer.runtime.runner import Job
from analyzer.runtime.tasks import Failure, Task

Results = dict[str, ClaimResult]


def check_model(model: Model) -> Job[tuple[ClaimResult, ...]]:
    """Give a result for each claim, in order."""
    results = yield from _judge(model, model.claims)
    results |= yield from _diagnose(model, results, list(results))
    return tuple(results.values())


def check_claim(model: Model, claim: Claim) -> Job[ClaimResult]:
    """Give what `check_model` would for one claim. Only a refuted one needs the others judged."""
    results = yield from _judge(model, [claim])
    if results[claim.id].verdict is Verdict.REFUTED:
        results |= yield from _judge(model, [other for other in model.claims if other is not claim])
        results |= yield from _diagnose(model, results, [claim.id])
    return results[claim.id]


def _bare(claim: Claim) -> Claim:
    """A task sees no mark and no note, so they change neither its result nor its key."""
    return replace(claim, note="", known_erratum=False)


def _judge(model: Model, claims: Sequence[Claim]) -> Job[Results]:
    model = replace(model, claims=())
    outcomes = yield [
        Task("analyzer.claims.judge:judge", (model, _bare(claim)), f"{model.id}: {claim.id}")
        for claim in claims
    ]
    return {
        claim.id: undecided(claim.id, outcome.message) if isinstance(outcome, Failure) else outcome
        for claim, outcome in zip(claims, outcomes, strict=True)
    }


def _diagnose(model: Model, results: Results, wanted: Sequence[str]) -> Job[Results]:
    refuted = {c.id: _bare(c) for c in model.claims if results[c.id].verdict is Verdict.REFUTED}
    if not refuted:
        return {}
    model, wanted = replace(model, claims=()), [name for name in wanted if name in refuted]
    arguments = (tuple(refuted.values()), tuple(model.define))
    (sources,) = yield [
        Task("analyzer.api.chores:relate", arguments, model.id, least_seconds=CHORE_SECONDS)
    ]
    if isinstance(sources, Failure):
        return {name: _undiagnosed(results[name], sources) for name in wanted}
    outcomes = yield [
        Task(
            "analyzer.claims.diagnosis:diagnose",
            (model, refuted[name], results[name], tuple(refuted[other] for other in sources[name])),
            f"{model.id}: diagnosis of {name}",
        )
        for name in wanted
    ]
    return {
        name: _undiagnosed(results[name], outcome) if isinstance(outcome, Failure) else outcome
        for name, outcome in zip(wanted, outcomes, strict=True)
    }


def _undiagnosed(result: ClaimResult, failure: Failure) -> ClaimResult:
    excuse = f"The search for a correction did not finish. {failure.message}"
    return replace(
        result,
        explanation=f"{result.explanation} {excuse}",
        argument=result.argument and (*result.argument, Step(excuse)),
    )


def is_news(claim: Claim, result: ClaimResult) -> bool:
    """Whether it is a new error, or a known erratum that turns out to hold."""
    if claim.known_erratum:
        return result.verdict in (Verdict.PROVED, Verdict.SUPPORTED)
    return result.verdict is Verdict.REFUTED


def check_status(checked: Sequence[tuple[Claim, ClaimResult]]) -> int:
    """The exit status of `analyzer check`."""
    if any(is_news(claim, result) for claim, result in checked):
        return 1
    return 3 if any(result.verdict is Verdict.UNDECIDED for _, result in checked) else 0


def verdict_counts(results: Iterable[ClaimResult]) -> dict[str, int]:
    counts = Counter(result.verdict for result in results)
    return {verdict.value: counts[verdict] for verdict in Verdict}
