"""Seeded random instances, for experiments and benchmarks.

Values are whole numbers from 0 to ``high``, but for the three families with house rules. The same
arguments give the same instance. With ``count=``, any but those three gives the values of so many
instances, as one array for `fairpar.batch`.
"""

import math
import operator
from typing import Any, TypeAlias

import numpy as np

from fairpar.model.instance import Instance
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.matrix import MAX_SIDE, Matrix, row_starts
from fairpar.model.scale import Array

__all__ = [
    "binary",
    "correlated",
    "dirichlet",
    "euclidean",
    "identical",
    "mallows",
    "panel",
    "resampling",
    "restricted",
    "shifts",
    "sparse",
    "uniform",
    "workshops",
]

Generated: TypeAlias = Instance | Any  # an array, if a count is given

_ROWS_AT_ONCE = 500  # of a product of doubles, which would take twice the memory of the values


def _start(
    n_agents: int, n_items: int, seed: int, high: int = 1, density: float = 0
) -> "np.random.Generator":
    if not 1 <= operator.index(n_agents) <= MAX_SIDE:
        raise ValueError(f"n_agents must be from 1 to {MAX_SIDE}, not {n_agents}")
    if not 0 <= operator.index(n_items) <= MAX_SIDE:
        raise ValueError(f"n_items must be from 0 to {MAX_SIDE}, not {n_items}")
    if operator.index(high) < 1:
        raise ValueError(f"high must be at least 1, not {high}")
    _require_proportion("density", density)
    return np.random.default_rng(seed)


def _shape(count: int | None, *sizes: int) -> tuple[int, ...]:
    if count is not None and operator.index(count) < 0:
        raise ValueError(f"count must not be negative, and is {count}")
    return sizes if count is None else (count, *sizes)


def _made(values: Array) -> Any:
    return Instance(values) if values.ndim == 2 else values


def _require_proportion(name: str, given: float) -> None:
    if not 0 <= given <= 1:
        raise ValueError(f"{name} must be from 0 to 1, not {given}")


def uniform(
    n_agents: int, n_items: int, *, high: int = 1000, seed: int = 0, count: int | None = None
) -> Generated:
    """Independent, uniform values.

    >>> fp.generate.uniform(3, 10, seed=1), fp.generate.uniform(3, 10, count=500).shape
    (<Instance: 3 agents, 10 items>, (500, 3, 10))
    """
    random = _start(n_agents, n_items, seed, high)
    return _made(random.integers(0, high + 1, _shape(count, n_agents, n_items)))


def correlated(
    n_agents: int,
    n_items: int,
    *,
    noise: float = 0.1,
    high: int = 1000,
    seed: int = 0,
    count: int | None = None,
) -> Generated:
    """A common value for each item, up to ``high``, plus private noise up to ``noise * high``."""
    random = _start(n_agents, n_items, seed, high)
    if not noise >= 0:
        raise ValueError(f"noise must not be negative, and is {noise}")
    values = random.integers(0, round(noise * high) + 1, _shape(count, n_agents, n_items))
    values += random.integers(0, high + 1, _shape(count, 1, n_items))
    return _made(values)


def identical(
    n_agents: int, n_items: int, *, high: int = 1000, seed: int = 0, count: int | None = None
) -> Generated:
    """One uniform row, shared by all the agents."""
    random = _start(n_agents, n_items, seed, high)
    return _made(random.integers(0, high + 1, _shape(count, 1, n_items)).repeat(n_agents, axis=-2))


def _approvals(random: "np.random.Generator", shape: tuple[int, ...], density: float) -> Array:
    return random.random(shape, dtype=np.float32) < density


def binary(
    n_agents: int, n_items: int, *, density: float = 0.5, seed: int = 0, count: int | None = None
) -> Generated:
    """Each value is 1 with probability ``density``, and otherwise 0."""
    random = _start(n_agents, n_items, seed, density=density)
    return _made(_approvals(random, _shape(count, n_agents, n_items), density).view(np.uint8))


def restricted(
    n_agents: int,
    n_items: int,
    *,
    density: float = 0.5,
    n_values: int | None = None,
    high: int = 1000,
    seed: int = 0,
    count: int | None = None,
) -> Generated:
    """Each item has one positive value, which an agent sees with probability ``density``.

    With ``n_values``, the items share that many distinct values at most.
    """
    random, shape = _start(n_agents, n_items, seed, high, density), _shape(count, 1, n_items)
    if n_values is None:
        inherent = random.integers(1, high + 1, shape)
    elif 1 <= n_values <= high:
        inherent = np.empty(shape, np.int64)
        for row in np.ndindex(shape[:-1]):
            inherent[row] = random.choice(random.choice(high, n_values, replace=False) + 1, n_items)
    else:
        raise ValueError(f"n_values must be from 1 to high ({high}), not {n_values}")
    return _made(_approvals(random, _shape(count, n_agents, n_items), density) * inherent)


def sparse(
    n_agents: int,
    n_items: int,
    *,
    density: float = 0.01,
    high: int = 1000,
    seed: int = 0,
    count: int | None = None,
) -> Generated:
    """A share ``density`` of the values is positive and uniform. One instance is stored sparse."""
    random = _start(n_agents, n_items, seed, high, density)
    cells = n_agents * n_items
    if count is not None:
        places = random.permuted(np.broadcast_to(np.arange(cells), _shape(count, cells)), axis=1)
        values = random.integers(1, high + 1, places.shape) * (places < round(density * cells))
        return values.reshape(count, n_agents, n_items)
    chosen = np.sort(random.choice(cells, round(density * cells), replace=False, shuffle=False))
    rows, columns = np.divmod(chosen, max(n_items, 1))
    stored = row_starts(rows, n_agents), columns.astype(np.int32)
    return Instance(Matrix(random.integers(1, high + 1, len(chosen)), (n_agents, n_items), stored))


def mallows(
    n_agents: int, n_items: int, *, dispersion: float = 0.5, seed: int = 0, count: int | None = None
) -> Generated:
    """Rankings near the order of the items (Mallows, 1957), with values from ``n_items`` down to 1.

    Each pair of items that a ranking has out of order multiplies its chance by ``dispersion``. With
    0 all agree, and with 1 every ranking is as likely.
    """
    random, rows = _start(n_agents, n_items, seed), _shape(count, n_agents)
    _require_proportion("dispersion", dispersion)
    places = np.zeros((*rows, n_items), np.int32)
    for item in range(1, n_items):  # each is put into the ranking of those before it
        chances = np.cumsum(float(dispersion) ** np.arange(item + 1))
        own = item - chances[:-1].searchsorted(random.random(rows) * chances[-1], side="right")
        places[..., :item] += places[..., :item] >= own[..., None]
        places[..., item] = own
    return _made(n_items - places)


def dirichlet(
    n_agents: int,
    n_items: int,
    *,
    concentration: float = 1,
    points: int = 1000,
    seed: int = 0,
    count: int | None = None,
) -> Generated:
    """Each agent spreads exactly so many points, in parts from a symmetric Dirichlet distribution.

    With a ``concentration`` of 1 every spread is as likely; with less, the points gather on few
    items.
    """
    random, rows = _start(n_agents, n_items, seed), _shape(count, n_agents)
    if not concentration > 0 or operator.index(points) < 0:
        raise ValueError(
            f"concentration must be above 0 and points from 0, not {concentration} and {points}"
        )
    if n_items == 0:
        return _made(np.zeros((*rows, 0), np.int64))
    ends = np.rint(points * random.dirichlet(np.full(n_items, concentration), rows).cumsum(axis=-1))
    ends[..., -1] = points
    return _made(np.diff(ends.astype(np.int64), prepend=0))


def euclidean(
    n_agents: int,
    n_items: int,
    *,
    dimensions: int = 2,
    high: int = 1000,
    seed: int = 0,
    count: int | None = None,
) -> Generated:
    """Agents and items are uniform points in a cube. A value falls in step with their distance,
    from ``high`` to 0 at the length of the diagonal."""
    random = _start(n_agents, n_items, seed, high)
    if operator.index(dimensions) < 1:
        raise ValueError(f"dimensions must be at least 1, not {dimensions}")
    squares = np.zeros(_shape(count, n_agents, n_items))
    for _ in range(dimensions):
        squares += (
            random.random(_shape(count, n_agents, 1)) - random.random(_shape(count, 1, n_items))
        ) ** 2
    return _made(np.rint(high * (1 - np.sqrt(squares / dimensions))).astype(np.int64))


def resampling(
    n_agents: int,
    n_items: int,
    *,
    density: float = 0.5,
    noise: float = 0.5,
    seed: int = 0,
    count: int | None = None,
) -> Generated:
    """Approvals near a central set (Szufa and others, "How to Sample Approval Elections?", 2022).

    That set has a share ``density`` of the items. With probability ``noise``, an agent draws its
    approval of an item afresh, and then gives it with probability ``density``.
    """
    random, shape = (
        _start(n_agents, n_items, seed, density=density),
        _shape(count, n_agents, n_items),
    )
    _require_proportion("noise", noise)
    places = random.permuted(
        np.broadcast_to(np.arange(n_items), _shape(count, 1, n_items)), axis=-1
    )
    central = places < math.floor(round(density * n_items, 9))
    approvals = np.where(
        _approvals(random, shape, noise), _approvals(random, shape, density), central
    )
    return _made(approvals.view(np.uint8))


def _size(n_agents: int, least: int, seed: int) -> "np.random.Generator":
    if operator.index(n_agents) < least:
        raise ValueError(f"n_agents must be at least {least} for these rules, not {n_agents}")
    return _start(n_agents, 0, seed)


def workshops(n_agents: int, *, seed: int = 0) -> Instance:
    """A project week. Students in classes of 25 rank 6 topics, of which there is one for every 16.

    A topic runs in 2 or 3 of 3 periods, with 15% of seats to spare, and a quarter are for the older
    years. Each run needs 3 girls and 3 boys, and takes 4 of a class; more in a school of under 400.

    >>> fp.generate.workshops(400)
    <Instance: 400 agents, 59 items, 1,395 copies, 6 rules>
    """
    n, random, n_topics = n_agents, _size(n_agents, 100, seed), max(6, n_agents // 16)
    runs = [(t, p) for t in range(n_topics) for p in range(3) if t % 3 == 0 or p != t % 7 % 3]
    topic, period = np.array(runs).T
    keys = random.gumbel(size=(n, n_topics)) + random.normal(0, 0.7, n_topics)
    points = np.zeros((n, n_topics), np.uint8)
    np.put_along_axis(points, np.argsort(-keys, axis=1)[:, :6], np.arange(6, 0, -1)[None], 1)
    classes = np.arange(n) // 25
    return Instance(
        points[:, topic],
        agent_attributes={
            "class": classes,
            "year": 5 + classes % 4,
            "gender": np.where(np.arange(n) % 2, "boy", "girl"),
        },
        item_attributes={
            "topic": topic,
            "period": period,
            "seats": np.ceil(1.15 * n / np.bincount(period)[period]).astype(int),
            "least year": np.where(topic % 4 == 3, 7, 5),
        },
        rules=[
            "exactly 1 per student and period",
            "at most 1 per student and topic",
            "at most seats per workshop",
            f"at most {max(4, -(-1600 // n))} per workshop and class",
            "at least 3 per workshop and gender",
            "only if year >= least year",
        ],
    )


def shifts(n_agents: int, *, seed: int = 0) -> Instance:
    """A rota. People rate shifts of 6, 8 or 12 hours over 28 days from 0 to 4, and can do 70%.

    Each shift needs three, of whom one is senior, as two in five are. Each person works about 8.
    """
    n, m, random = n_agents, 8 * n_agents // 3, _size(n_agents, 20, seed)
    hours = random.choice([6, 8, 12], m)
    mean = round(3 * int(hours.sum()) / n)
    return Instance(
        random.integers(0, 5, (n, m)),
        conflicts=IndexPairs(*np.nonzero(random.random((n, m)) > 0.7)),
        agent_attributes={"grade": np.where(np.arange(n) % 5 < 2, "senior", "junior")},
        item_attributes={"day": np.arange(m) % 28, "hours": hours},
        rules=[
            "exactly 3 per shift",
            "at most 1 per nurse and day",
            f"between {mean - 4} and {mean + 4} hours per nurse",
            "at least 1 per shift where grade is senior",
        ],
    )


def panel(n_agents: int, *, seed: int = 0) -> Instance:
    """Reviewers for papers of 4, 8 or 12 pages, by cosines over 30 topics, in thousandths.

    Each paper needs three from different institutions, which follow the topics, and one of the 35%
    who are senior. Nobody reads more than 40 pages.
    """
    n, m, random = n_agents, 4 * n_agents // 3, _size(n_agents, 20, seed)
    vectors = random.dirichlet(np.full(30, 0.1), n + m)
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
    values = np.empty((n, m), np.int32)
    for first in range(0, n, _ROWS_AT_ONCE):
        rows = slice(first, min(n, first + _ROWS_AT_ONCE))
        values[rows] = np.rint(1000 * vectors[rows] @ vectors[n:].T)
    return Instance(
        values,
        agent_attributes={
            "institution": 2 * vectors[:n].argmax(axis=1) + random.integers(0, 2, n),
            "grade": np.where(np.arange(n) % 20 < 7, "senior", "junior"),
        },
        item_attributes={"pages": random.choice([4, 8, 12], m)},
        rules=[
            "exactly 3 per paper",
            "at most 40 pages per reviewer",
            "at most 1 per paper and institution",
            "at least 1 per paper where grade is senior",
        ],
    )
