"""Seeded random instances, for experiments and benchmarks.

Values are whole numbers from 0 to ``high``. The same arguments give the same instance.
"""

import operator

import numpy as np

from fairpar.model.instance import Instance
from fairpar.model.matrix import MAX_SIDE, Matrix, row_starts
from fairpar.model.scale import Array

__all__ = ["binary", "correlated", "identical", "restricted", "sparse", "uniform"]


def _start(
    n_agents: int, n_items: int, seed: int, high: int = 1, density: float = 0
) -> "np.random.Generator":
    if not 1 <= operator.index(n_agents) <= MAX_SIDE:
        raise ValueError(f"n_agents must be from 1 to {MAX_SIDE}, not {n_agents}")
    if not 0 <= operator.index(n_items) <= MAX_SIDE:
        raise ValueError(f"n_items must be from 0 to {MAX_SIDE}, not {n_items}")
    if operator.index(high) < 1:
        raise ValueError(f"high must be at least 1, not {high}")
    if not 0 <= density <= 1:
        raise ValueError(f"density must be from 0 to 1, not {density}")
    return np.random.default_rng(seed)


def uniform(n_agents: int, n_items: int, *, high: int = 1000, seed: int = 0) -> Instance:
    """Independent, uniform values.

    >>> fp.generate.uniform(3, 10, seed=1)
    <Instance: 3 agents, 10 items>
    """
    random = _start(n_agents, n_items, seed, high)
    return Instance(random.integers(0, high + 1, (n_agents, n_items)))


def correlated(
    n_agents: int, n_items: int, *, noise: float = 0.1, high: int = 1000, seed: int = 0
) -> Instance:
    """A common value for each item, up to ``high``, plus private noise up to ``noise * high``."""
    random = _start(n_agents, n_items, seed, high)
    if not noise >= 0:
        raise ValueError(f"noise must not be negative, and is {noise}")
    values = random.integers(0, round(noise * high) + 1, (n_agents, n_items))
    values += random.integers(0, high + 1, n_items)
    return Instance(values)


def identical(n_agents: int, n_items: int, *, high: int = 1000, seed: int = 0) -> Instance:
    """One uniform row, shared by all the agents."""
    random = _start(n_agents, n_items, seed, high)
    return Instance(np.tile(random.integers(0, high + 1, n_items), (n_agents, 1)))


def _approvals(random: "np.random.Generator", n_agents: int, n_items: int, density: float) -> Array:
    return random.random((n_agents, n_items), dtype=np.float32) < density


def binary(n_agents: int, n_items: int, *, density: float = 0.5, seed: int = 0) -> Instance:
    """Each value is 1 with probability ``density``, and otherwise 0."""
    random = _start(n_agents, n_items, seed, density=density)
    return Instance(_approvals(random, n_agents, n_items, density))


def restricted(
    n_agents: int,
    n_items: int,
    *,
    density: float = 0.5,
    n_values: int | None = None,
    high: int = 1000,
    seed: int = 0,
) -> Instance:
    """Each item has one positive value, which an agent sees with probability ``density``.

    With ``n_values``, the items share that many distinct values at most.
    """
    random = _start(n_agents, n_items, seed, high, density)
    if n_values is None:
        inherent = random.integers(1, high + 1, n_items)
    elif 1 <= n_values <= high:
        inherent = random.choice(random.choice(high, n_values, replace=False) + 1, n_items)
    else:
        raise ValueError(f"n_values must be from 1 to high ({high}), not {n_values}")
    return Instance(_approvals(random, n_agents, n_items, density) * inherent)


def sparse(
    n_agents: int, n_items: int, *, density: float = 0.01, high: int = 1000, seed: int = 0
) -> Instance:
    """A share ``density`` of the values is positive and uniform. Stored sparse."""
    random = _start(n_agents, n_items, seed, high, density)
    cells = n_agents * n_items
    chosen = np.sort(random.choice(cells, round(density * cells), replace=False, shuffle=False))
    rows, columns = np.divmod(chosen, max(n_items, 1))
    stored = row_starts(rows, n_agents), columns.astype(np.int32)
    return Instance(Matrix(random.integers(1, high + 1, len(chosen)), (n_agents, n_items), stored))
