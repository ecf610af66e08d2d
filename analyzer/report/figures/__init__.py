"""Figures: which ones a report has, and how each is drawn. matplotlib loads on first use."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analyzer.model.data import Model
from analyzer.report.figures.planning import FigureSpec, plan

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["FigureSpec", "draw", "plan", "plot"]


def draw(spec: FigureSpec) -> bytes:
    """The figure as a PDF as wide as the text. The same spec gives the same bytes."""
    from analyzer.report.figures.drawing import draw_page

    return draw_page(spec)


def plot(model: Model, scenario_name: str, axes: Axes, kind: str = "series") -> Axes:
    """Draw one view of a scenario on `axes`: "series", "phase", "bifurcation" or "stability"."""
    from analyzer.report.figures.drawing import draw_view

    draw_view(model, scenario_name, axes, kind)
    return axes
