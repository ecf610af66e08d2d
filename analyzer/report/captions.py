"""Captions, which say what a figure shows and give every value that is needed to redraw it."""

from __future__ import annotations

from collections.abc import Sequence
from string import ascii_lowercase

from analyzer.model.data import Model, Scenario
from analyzer.model.formula import Formula
from analyzer.report.document import Math, Rich
from analyzer.report.figures.planning import MOST_CURVES, FigureSpec, Mark, Panel, names_used
from analyzer.report.prose import (
    Pen,
    capital,
    closed,
    code,
    equation,
    joined,
    listed,
    name,
    number,
    say,
    strong,
)

_VALUES = Pen(limit=12, longest=60)
_EVENTS = {"crossing": "reversal"}


def caption(spec: FigureSpec, system: Rich) -> Rich:
    scenarios = [panel.scenario for panel in spec.panels]
    swept = {
        sweep.parameter for sweep in scenarios[0].sweep if spec.views[0] not in ("series", "phase")
    }
    common = {k: v for k, v in common_values(scenarios).items() if k not in swept}
    shared = [_VALUES.assignments(common.items())]
    same_start = all(s.initial == scenarios[0].initial for s in scenarios)
    if same_start and "series" in spec.views:
        shared.append(_start(spec.model, scenarios[0]))
    opening = say("{} of {}", _subject(spec), system)
    said = [
        closed(joined([opening, say("for {}", shared[0]) if common else (), *shared[1:]], ", "))
    ]
    same_note = len({s.note for s in scenarios}) == 1
    for letter, panel in zip(ascii_lowercase, spec.panels, strict=False):
        own = [
            (k, v) for k, v in panel.scenario.values.items() if k not in common and k not in swept
        ]
        details = [
            _VALUES.assignments(own),
            () if same_start else _start(spec.model, panel.scenario),
        ]
        text = joined([_origin(panel), joined(details, ", ")], ": ")
        text = closed(joined([text, *map(_mark, panel.marks)], "; "))
        text = joined([text, "" if same_note else closed(panel.scenario.note)])
        said.append(
            say("{}\xa0{}", strong(f"({letter})"), text) if len(scenarios) > 1 else capital(text)
        )
    return joined([*said, closed(scenarios[0].note) if same_note else ""])


def common_values(scenarios: Sequence[Scenario]) -> dict[str, Formula]:
    first, *rest = scenarios
    return {k: v for k, v in first.values.items() if all(s.values.get(k) == v for s in rest)}


def _subject(spec: FigureSpec) -> Rich:
    model, many = spec.model, len(spec.panels) > 1
    swept = listed([name(sweep.parameter) for sweep in spec.panels[0].scenario.sweep])
    if spec.views == ("bifurcation",):
        return say("Bifurcation diagram in {}, by Newton's method and continuation,", swept)
    if spec.views == ("stability",):
        return say("The stable equilibria over a grid in {}, by Newton's method,", swept)
    series = "orbit" if model.kind == "map" else "time series"
    if len(model.variables) > MOST_CURVES:
        series += f" in the first {MOST_CURVES} variables"
    if len(spec.views) == 1:
        return capital(series if spec.views == ("series",) else _state_space(model))
    places = ("top", "bottom") if many else ("left", "right")
    return capital(say("{} ({}) and {} ({})", series, places[0], _state_space(model), places[1]))


def _state_space(model: Model) -> Rich:
    if len(model.variables) == 1:
        return ("cobweb diagram" if model.kind == "map" else "phase line",)
    if len(model.variables) == 2:
        return ("phase plane" if model.time in names_used(model) else "phase portrait",)
    plane = _VALUES.vector([model.variables[0], model.variables[-1]])
    return say("projection on the {} plane", plane)


def _start(model: Model, scenario: Scenario) -> Rich:
    if set(scenario.initial) != set(model.variables) or len(model.variables) > 16:
        return ()
    start = _VALUES.vector([scenario.initial[variable] for variable in model.variables])
    return say("from {}", equation(_VALUES.vector(model.variables), start))


def _origin(panel: Panel) -> Rich:
    names = listed([code(scenario.name) for scenario in panel.scenarios], 4)
    sources = listed(list(dict.fromkeys(s.source for s in panel.scenarios if s.source)), 4)
    return (
        say("scenario {}, after the source's {}", names, sources)
        if sources
        else say("scenario {}", names)
    )


def _mark(mark: Mark) -> Rich:
    printed = f"printed at {mark.printed}" if mark.printed else "not printed"
    found = (
        say("computed at {}", Math(number(mark.computed)))
        if mark.computed is not None
        else ("none computed",)
    )
    return say("{} {}, {}", _EVENTS.get(mark.event, mark.event), printed, found)
