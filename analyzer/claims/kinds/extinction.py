"""A variable first reaches zero at a printed time, with the orbit inside the domain until then."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from analyzer.claims.results import ClaimResult
from analyzer.model.data import Claim, Model
from analyzer.model.keys import Form, Key, Shape

if TYPE_CHECKING:
    from analyzer.dynamics.events import Course

FORM = Form(
    {
        "variable": Key(Shape.VARIABLE),
        "time": Key(Shape.PRINTED, choices=("none",)),
        "tolerance": Key(Shape.FORMULA, required=False),
    },
    needs="orbit",
)


def judge(model: Model, claim: Claim) -> ClaimResult:
    from analyzer.claims.instance import Unsettled
    from analyzer.claims.timing import Timing

    name = claim.keys["variable"]
    try:
        timing = Timing.observe(model, claim, {name: 1})
        course = _inside_domain(timing.course)
        timing = replace(timing, course=course)
        agrees = timing.time_agrees()
    except Unsettled as reason:
        return reason.result(claim)
    if course.time is not None:
        finding = f"`{name}` first reaches zero at {timing.moment(course.time)}."
    elif course.leaves_at is not None:
        finding = f"`{name}` does not reach zero while the orbit is in the domain."
    else:
        end = timing.moment(course.ends_at or timing.until)
        finding = f"`{name}` does not reach zero up to {end}."
    return timing.supported(finding) if agrees else timing.refuted(finding)


def _inside_domain(course: Course) -> Course:
    """The course without what befalls the orbit once it has left the domain."""
    left = course.leaves_at
    if left is None or (course.doubt and course.doubt_from <= left):
        return course
    if course.time is not None and course.time <= left + 1e-6 * left:
        return replace(course, leaves_at=None, remarks="")
    return replace(course, time=None, doubt="", ends_at=None)
