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


def check_model(model: Model) -> Job[tuple[ClaimResult, ...]]:
    """Give a result for each claim, in order."""
    # A task sees no other claim and no mark, so an edit to those cannot change it or its key.
    bare = replace(model, claims=())
    claims = [replace(claim, note="", known_erratum=False) for claim in model.claims]
    outcomes = yield [
        Task("analyzer.claims.judge:judge", (bare, claim), f"{model.id}: {claim.id}")
        for claim in claims
    ]
    results = {
        claim.id: undecided(claim.id, outcome.message) if isinstance(outcome, Failure) else outcome
        for claim, outcome in zip(claims, outcomes, strict=True)
    }
    refuted = {claim.id: claim for claim in claims if results[claim.id].verdict is Verdict.REFUTED}
    if refuted:
        results |= yield from _diagnose(bare, refuted, results)
    return tuple(results.values())


def _diagnose(
    model: Model, refuted: dict[str, Claim], results: dict[str, ClaimResult]
) -> Job[dict[str, ClaimResult]]:
    claims = tuple(refuted.values())
    (relations,) = yield [
        Task("analyzer.api.chores:relate", (claims,), model.id, least_seconds=CHORE_SECONDS)
    ]
    if isinstance(relations, Failure):
        return {name: _undiagnosed(results[name], relations) for name in refuted}
    outcomes = yield [
        Task(
            "analyzer.claims.diagnosis:diagnose",
            (model, claim, results[claim.id], tuple(refuted[name] for name in earlier)),
            f"{model.id}: diagnosis of {claim.id}",
        )
        for claim, earlier in zip(claims, relations, strict=True)
    ]
    return {
        name: _undiagnosed(results[name], outcome) if isinstance(outcome, Failure) else outcome
        for name, outcome in zip(refuted, outcomes, strict=True)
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
