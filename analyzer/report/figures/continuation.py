"""Equilibria over a grid of parameter values, and the branches that they form."""

from __future__ import annotations

import itertools

import numpy as np

from analyzer.report.figures.field import Field

# A wide search runs at every so-manieth node. Its finds are continued to the nodes between.
STRIDE = 12
_MOST_EQUILIBRIA = 40
_LONGEST_LINK = 0.12


def search(field: Field, swept: np.ndarray) -> np.ndarray:
    """The equilibria that many starts find for each row of `swept`, padded with NaN."""
    seeds = field.seeds(min(24 + 24 * field.size, 160))
    return _solve(field, np.broadcast_to(seeds, (len(swept), *seeds.shape)), swept)


def equilibria_on(field: Field, grid: np.ndarray) -> np.ndarray:
    """The equilibria in the domain at each node: (*nodes, slots, variables), padded with NaN.

    `grid` is (*nodes, parameters), with one more than a multiple of `STRIDE` nodes each way.
    Equilibria outside the domain are continued too, since they may enter it.
    """
    *shape, dimension = grid.shape
    coarse = grid[(slice(None, None, STRIDE),) * dimension]
    found = _spread(field, coarse)
    nodes = [np.arange(count) / STRIDE for count in shape]
    corners = itertools.product(*((np.floor(n).astype(int), np.ceil(n).astype(int)) for n in nodes))
    seeds = np.concatenate([found[np.ix_(*corner)] for corner in corners], axis=-2)
    states = _solve(field, seeds.reshape(-1, *seeds.shape[-2:]), grid.reshape(-1, dimension))
    states[~field.in_domain(states)] = np.nan
    return states.reshape(*shape, *states.shape[1:])


def _spread(field: Field, grid: np.ndarray) -> np.ndarray:
    """Search at each node, and then try each node's finds at its neighbours until none is new."""
    *shape, dimension = grid.shape
    swept = grid.reshape(-1, dimension)
    found = search(field, swept)
    for _ in range(max(shape)):
        spread = found.reshape(*shape, *found.shape[1:])
        shifted = [np.roll(spread, by, axis) for axis in range(dimension) for by in (-1, 1)]
        seeds = np.concatenate([spread, *shifted], axis=-2)
        before, found = found, _solve(field, seeds.reshape(len(swept), -1, field.size), swept)
        if np.isfinite(found).sum() <= np.isfinite(before).sum():
            break
    return found.reshape(*shape, *found.shape[1:])


def links(states: np.ndarray, scale: np.ndarray) -> list[tuple[int, int, int, int]]:
    """Which equilibria lie on one branch, as (node, slot, node, slot).

    Neighbouring nodes are joined where each point is the other's nearest, and two branches that
    end side by side are joined as a fold.
    """
    points = states / scale
    joined = []
    for node in range(len(points) - 1):
        pairs = _nearest_pairs(points[node], points[node + 1])
        joined += [(node, here, node + 1, there) for here, there in pairs]
        for side, column in ((node, 0), (node + 1, 1)):
            loose = points[side].copy()
            loose[[pair[column] for pair in pairs]] = np.nan
            joined += [(side, a, side, b) for a, b in _nearest_pairs(loose, loose) if a < b]
    return joined


def _nearest_pairs(first: np.ndarray, second: np.ndarray) -> list[tuple[int, int]]:
    gaps = np.nan_to_num(np.abs(first[:, None] - second[None]).max(-1), nan=np.inf)
    if first is second:
        np.fill_diagonal(gaps, np.inf)
    return [
        (here, int(there))
        for here, there in enumerate(gaps.argmin(1))
        if gaps[here, there] < _LONGEST_LINK and gaps[:, there].argmin() == here
    ]


def _solve(field: Field, seeds: np.ndarray, swept: np.ndarray) -> np.ndarray:
    """Newton's method from (nodes, starts, variables), keeping each equilibrium once."""
    rest = field.newton(seeds.reshape(-1, field.size), np.repeat(swept, seeds.shape[1], axis=0))
    rest = rest.reshape(seeds.shape)
    slots: list[np.ndarray] = []
    while len(slots) < _MOST_EQUILIBRIA and not (slots and np.isnan(rest).all()):
        # Those in the domain come first, in case the slots run out.
        rank = np.isfinite(rest[..., 0]).astype(int) + field.in_domain(rest)
        slots.append(rest[np.arange(len(rest)), rank.argmax(1)])
        rest[np.isclose(rest, slots[-1][:, None], rtol=1e-6, atol=1e-9).all(-1)] = np.nan
    return np.stack(slots, axis=1)
