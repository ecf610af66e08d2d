"""The look of every figure: the text's font, and colours that colour-blind readers tell apart."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from analyzer.report.mathematics.names import symbol

# The palette of Okabe and Ito, without its yellow. Curves differ in their dashes as well.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#7F7F7F")
DASHES: tuple[Any, ...] = ("-", (0, (5, 1.5)), (0, (6, 1.2, 1, 1.2)), (0, (1.2, 1)))
GREY = "#8C8C8C"
PALE = "#EBEBEB"

SETTINGS: dict[Any, Any] = {
    "font.family": ["cmr10", "STIXGeneral"],
    "font.size": 9,
    "mathtext.fontset": "cm",
    "axes.formatter.use_mathtext": True,
    "axes.linewidth": 0.5,
    "axes.labelpad": 2,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "lines.linewidth": 1.1,
    "legend.fontsize": 8.5,
    "legend.frameon": False,
    "legend.handlelength": 1.8,
    "legend.handletextpad": 0.5,
    "legend.columnspacing": 1.3,
    **{
        f"{axis}tick.{key}": value
        for axis in "xy"
        for key, value in {
            "labelsize": 8,
            "major.size": 2.5,
            "major.width": 0.5,
            "major.pad": 2,
        }.items()
    },
}


def label(name: str) -> str:
    """A declared name for matplotlib. It holds letters, digits and underscores only."""
    if name.isascii() and symbol(name).stem.isalnum():
        return f"${symbol(name).atom().latex}$"
    shown = name if len(name) < 28 else name[:25] + "..."
    text = "".join(c for c in shown if c.isalnum() or c in "_.").replace("_", r"\_")
    return rf"$\mathit{{{text}}}$"


def curve(index: int, **more: Any) -> dict[str, Any]:
    return {
        "color": COLOURS[index % len(COLOURS)],
        "linestyle": DASHES[index % len(DASHES)],
        **more,
    }


def span(values: np.ndarray, *, from_zero: bool = False) -> tuple[float, float]:
    """Limits that hold the finite values, with a margin."""
    finite = np.clip(values[np.isfinite(values)], -1e100, 1e100)
    low, high = (finite.min(), finite.max()) if finite.size else (0.0, 1.0)
    if from_zero:
        low = min(low, 0.0)
    if high - low <= 1e-6 * abs(high):
        size = abs(high) or 1.0
        low, high = low - (0 if from_zero else size / 2), high + size / 2
    return float(low - 0.05 * (high - low)), float(high + 0.08 * (high - low))


def remark(axes: Axes, text: str) -> None:
    """Say, in the middle of the axes, why there is nothing to see."""
    axes.text(0.5, 0.5, text, transform=axes.transAxes, ha="center", va="center", color=GREY)


def tick(value: float) -> str:
    text = f"{value + 0.0:.6g}" if abs(value) < 1e5 else f"{value:.5e}"
    mantissa, _, exponent = text.partition("e")
    return (f"{float(mantissa):g}e{int(exponent)}" if exponent else text).replace("-", "−")


def shown(text: str) -> str:
    """About the characters that a label prints, to judge its width."""
    return re.sub(r"\\math[a-z]+|[${}_^]", "", re.sub(r"\\(?!math)[A-Za-z]+", "x", text))
