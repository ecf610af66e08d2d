"""Bifurcation diagrams in one parameter, and stability maps in two."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb

from analyzer.report.figures import style
from analyzer.report.figures.continuation import STRIDE, equilibria_on, links
from analyzer.report.figures.field import Field

_NO_SINK = "no stable equilibrium"
_MOST_REGIONS = 7


def bifurcation_diagram(panels: Sequence[Axes], field: Field) -> None:
    """One panel for each of the first variables."""
    (values,) = _ranges(field, 36 * STRIDE + 1)
    states = equilibria_on(field, values[:, None])
    stable = _sinks(field, states, values[:, None])
    lasting = _long_run(field, values, states, stable)
    limits = [_limits(field, states, lasting, index) for index in range(field.size)]
    joined = links(states, np.ptp(limits, axis=1))
    for index, axes in enumerate(panels):
        _attractors(axes, field, values, lasting[..., index])
        for is_stable, name in enumerate(("unstable equilibrium", "stable equilibrium")):
            chosen = [link for link in joined if (stable[link[:2]] & stable[link[2:]]) == is_stable]
            for path in _paths(chosen):
                nodes, slots = np.array(path).T
                look = style.curve(1 - is_stable, linewidth=1.5 if is_stable else 0.9)
                heights = states[nodes, slots, index]
                axes.plot(values[nodes], heights, label=name, zorder=3 + is_stable, **look)
        if not joined and np.isnan(lasting).all():
            style.remark(axes, "no isolated equilibrium found")
        axes.set(xlim=_ends(field)[0], ylim=limits[index])
        axes.set_xlabel(style.label(field.scenario.sweep[0].parameter))
        axes.set_ylabel(style.label(field.model.variables[index]))


def stability_map(axes: Axes, field: Field) -> None:
    across, up = _ranges(field, (12 if field.size <= 2 else 6) * STRIDE + 1)
    grid = np.stack(np.meshgrid(across, up), axis=-1)
    states = equilibria_on(field, grid)
    regions = _regions(field, states, _sinks(field, states, grid))
    shades = iter(style.COLOURS)
    for name, _ in Counter(regions.ravel().tolist()).most_common():
        colour = style.PALE if name == _NO_SINK else 0.45 + 0.55 * np.array(to_rgb(next(shades)))
        share = _blurred(regions == name)
        axes.contourf(across, up, share, [0.4, 2], colors=[colour])
        if share.min() < 0.5 < share.max():
            axes.contour(across, up, share, [0.5], colors="black", linewidths=0.5, zorder=3)
        axes.fill([], [], facecolor=colour, edgecolor="black", linewidth=0.4, label=name)
    axes.set(xlim=_ends(field)[0], ylim=_ends(field)[1])
    axes.set_xlabel(style.label(field.scenario.sweep[0].parameter))
    axes.set_ylabel(style.label(field.scenario.sweep[1].parameter))


def _ranges(field: Field, count: int) -> list[np.ndarray]:
    """Nodes just inside each range, and off its round numbers, where models degenerate."""
    return [
        low + (high - low) * np.linspace(inset, 1 - inset / 2, count)
        for (low, high), inset in zip(_ends(field), (3.1e-4, 1.7e-4), strict=False)
    ]


def _ends(field: Field) -> list[tuple[float, float]]:
    return [(field.constant(s.low), field.constant(s.high)) for s in field.scenario.sweep]


def _sinks(field: Field, states: np.ndarray, grid: np.ndarray) -> np.ndarray:
    found = np.isfinite(states[..., 0])
    swept = np.broadcast_to(grid[..., None, :], (*found.shape, grid.shape[-1]))
    stable = np.zeros_like(found)
    stable[found] = field.growth(states[found], swept[found]) < -1e-11
    return stable


def _limits(
    field: Field, states: np.ndarray, lasting: np.ndarray, index: int
) -> tuple[float, float]:
    """Limits for one variable, which leave out the end of a branch that runs off to infinity."""
    values = np.concatenate([states[..., index].ravel(), lasting[..., index].ravel()])
    values = values[np.isfinite(values)]
    if values.any():
        values = values[np.abs(values) <= 4 * np.percentile(np.abs(values[values != 0]), 92)]
    return style.span(values, from_zero=field.bounded[index])


def _paths(joined: list[tuple[int, int, int, int]]) -> list[list[tuple[int, int]]]:
    """Chain the links, so that dashes run on along a branch."""
    finished = []
    open_ended: dict[tuple[int, int], list[tuple[int, int]]] = {}
    for link in joined:
        path = open_ended.pop(link[:2], [link[:2]])
        if link[2:] in open_ended:
            finished.append(open_ended[link[2:]])
        open_ended[link[2:]] = [*path, link[2:]]
    return [*finished, *open_ended.values()]


def _long_run(
    field: Field, values: np.ndarray, states: np.ndarray, stable: np.ndarray
) -> np.ndarray:
    """Late states of one orbit at each node with no stable equilibrium: (samples, nodes, size)."""
    nodes = np.flatnonzero(~stable.any(1))
    swept = values[nodes, None]
    # The orbit starts beside the equilibrium that lies deepest in the domain.
    depth = np.nan_to_num((states[nodes] != 0).sum(-1) + 0 * states[nodes, :, 0], nan=-1)
    centre = states[nodes, depth.argmax(1)]
    centre = np.where(np.isnan(centre), 1.0 if field.start is None else field.start, centre)
    state = centre + 0.2 * field.nudge(centre)
    if field.is_map and field.start is not None:
        state = np.broadcast_to(field.start, state.shape)
    samples = _iterated(field, state, swept) if field.is_map else _flowed(field, state, swept)
    samples[:, ~(field.in_domain(samples) & (np.abs(samples) < 1e12).all(-1)).all(0)] = np.nan
    lasting = np.full((len(samples), len(values), field.size), np.nan)
    lasting[:, nodes] = samples
    return lasting


def _iterated(field: Field, state: np.ndarray, swept: np.ndarray) -> np.ndarray:
    history = [state]
    for _ in range(1000):
        history.append(field(history[-1], swept))
    return np.array(history[-160:])


def _flowed(field: Field, state: np.ndarray, swept: np.ndarray) -> np.ndarray:
    """The least and greatest late values, by Runge–Kutta steps that each orbit sizes for itself."""
    extremes = np.stack([np.full_like(state, np.inf), np.full_like(state, -np.inf)])
    step = np.full((len(state), 1), np.inf)
    for count in range(4000 if len(state) else 0):
        if count % 4 == 0:
            rate = np.linalg.norm(field.jacobian(state, swept), axis=(1, 2))[:, None]
            step = np.minimum(0.4 / rate, 1.3 * step)
        first = field(state, swept)
        second = field(state + step / 2 * first, swept)
        third = field(state + step / 2 * second, swept)
        fourth = field(state + step * third, swept)
        state = state + step / 6 * (first + 2 * second + 2 * third + fourth)
        if count >= 2500:
            extremes = np.stack([np.minimum(extremes[0], state), np.maximum(extremes[1], state)])
    return extremes


def _attractors(axes: Axes, field: Field, values: np.ndarray, lasting: np.ndarray) -> None:
    if np.isnan(lasting).all():
        return
    if field.is_map:
        spread = np.broadcast_to(values, lasting.shape).ravel()
        axes.plot(spread, lasting.ravel(), ".", color="black", ms=0.7, mew=0, rasterized=True)
        axes.plot([], [], ".", color="black", markersize=2, label="long run")
    else:
        shade = (*to_rgb(style.COLOURS[2]), 0.25)
        axes.fill_between(values, *lasting, color=shade, lw=0, label="range in the long run")


def _regions(field: Field, states: np.ndarray, stable: np.ndarray) -> np.ndarray:
    """Name each node by its stable equilibria, and a single one by the variables that survive."""
    counts = stable.sum(-1)
    sink = np.take_along_axis(states, stable.argmax(-1)[..., None, None], axis=-2)[..., 0, :]
    alive = np.abs(sink) > 1e-9
    names = np.empty(counts.shape, dtype=object)
    for count in np.unique(counts):
        names[counts == count] = f"{count} stable equilibria" if count else _NO_SINK
    for pattern in np.unique(alive[counts == 1], axis=0):
        names[(counts == 1) & (alive == pattern).all(-1)] = _survivors(field, pattern)
    for name, _ in Counter(names.ravel().tolist()).most_common()[_MOST_REGIONS:]:
        names[names == name] = "other"
    return names


def _survivors(field: Field, alive: np.ndarray) -> str:
    if alive.all():
        return (
            "stable coexistence" if field.bounded.sum() > 1 else "one stable equilibrium, not zero"
        )
    if not alive.any():
        return "the origin is stable"
    lost = [style.label(n) for n, a in zip(field.model.variables, alive, strict=True) if not a]
    return f"stable with {' = '.join(lost)} = 0"


def _blurred(inside: np.ndarray) -> np.ndarray:
    """An indicator averaged over neighbours, so that its contour shows no steps of the grid."""
    share = inside.astype(float)
    for _ in range(4):
        padded = np.pad(share, ((1, 1), (0, 0)), mode="edge")
        share = ((padded[:-2] + 2 * padded[1:-1] + padded[2:]) / 4).T
    return share
