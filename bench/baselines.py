"""The best that we can write without fairpar: in NumPy, Numba, SciPy and plain Python."""

import ctypes
import functools
import os
import subprocess
import tempfile
from pathlib import Path

import numba
import numpy as np
import scipy.sparse as sp
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse.csgraph import csgraph_from_dense, floyd_warshall

from fairpar.model.scale import Array

Verdicts = tuple[bool, bool, bool]  # EF, EF1, EFX
_BLOCK_CELLS = 400_000  # a block of rows that stays in cache


@numba.njit(parallel=True)
def numba_read(flat: Array) -> int:
    """A sum with four streams a thread, which keeps more memory requests in flight than one."""
    quarter, total = len(flat) // 4, 0
    a, b, c, d = flat[:quarter], flat[quarter:], flat[2 * quarter :], flat[3 * quarter :]
    for k in numba.prange(quarter):
        total += a[k] + b[k] + c[k] + d[k]
    return total + flat[4 * quarter :].sum()


def _by_bundle(owner: Array) -> tuple[Array, Array, Array]:
    order = np.argsort(owner, kind="stable")
    return order, *np.unique(owner[order], return_index=True)


def numpy_verify(values: Array, owner: Array) -> Verdicts:
    order, _, starts = _by_bundle(owner)
    own = np.zeros(len(values), values.dtype)
    np.add.at(own, owner, values[owner, np.arange(len(owner))])
    ef = ef1 = efx = True
    step = max(1, _BLOCK_CELLS // len(owner))
    for top in range(0, len(values), step):
        block = values[top : top + step].take(order, axis=1)
        envy = np.add.reduceat(block, starts, axis=1) - own[top : top + step, None]
        ef &= bool((envy <= 0).all())
        ef1 &= bool((envy <= np.maximum.reduceat(block, starts, axis=1)).all())
        efx &= bool((envy <= np.minimum.reduceat(block, starts, axis=1)).all())
    return ef, ef1, efx


@numba.njit(parallel=True)
def numba_verify(values: Array, owner: Array) -> Verdicts:
    n, m = values.shape
    broken = np.zeros((n, 3), np.bool_)
    for i in numba.prange(n):
        total, best, least = np.zeros(n, np.int64), np.zeros(n, np.int64), np.full(n, 2**62)
        for j in range(m):
            k, value = np.uint32(owner[j]), values[i, j]
            total[k] += value
            best[k] = max(best[k], value)
            least[k] = min(least[k], value)
        envy = total - total[i]
        broken[i] = envy.max() > 0, (envy - best).max() > 0, (envy - least).max() > 0
    return not broken[:, 0].any(), not broken[:, 1].any(), not broken[:, 2].any()


def round_robin_argsort(values: Array) -> Array:
    """Sorts value and index as one word: a stable argsort at the speed of NumPy's vector sort."""
    n, m = values.shape
    bits = m.bit_length()
    tags, ranking = np.arange(m), np.empty((n, m), np.int32)
    for i in range(n):
        ranking[i] = np.sort(tags - (values[i] << bits)) & (2**bits - 1)
    owner, taken, pointer = np.full(m, -1), np.zeros(m, bool), [0] * n
    for turn in range(m):
        i, width = turn % n, 64
        while (window := taken[ranking[i, pointer[i] : pointer[i] + width]]).all():
            pointer[i] += width
            width *= 4
        pointer[i] += int(window.argmin())
        item = ranking[i, pointer[i]]
        owner[item], taken[item] = i, True
    return owner


def round_robin_argmax(values: Array) -> Array:
    n, m = values.shape
    owner, mask, row = np.full(m, -1), np.full(m, -1), np.empty(m, np.int64)
    for turn in range(m):
        item = np.bitwise_and(values[turn % n], mask, out=row).argmax()
        owner[item], mask[item] = turn % n, 0
    return owner


def python_allocate_and_verify(values: Array) -> tuple[list[list[int]], bool]:
    rows = values.tolist()
    left = list(range(len(rows[0])))
    bundles: list[list[int]] = [[] for _ in rows]
    for turn in range(len(left)):
        item = max(left, key=rows[turn % len(rows)].__getitem__)
        left.remove(item)
        bundles[turn % len(rows)].append(item)
    ef1 = True
    for row, mine in zip(rows, bundles, strict=True):
        own = sum([row[j] for j in mine])
        for bundle in bundles:
            worth = [row[j] for j in bundle]
            ef1 &= own >= sum(worth) - max(worth, default=0)
    return bundles, ef1


def numpy_adjusted_winner(values: Array) -> Array:
    """Inexact: ratios are floats, and ties fall in any order."""
    order = np.argsort(values[1] / values[0])
    prefix = np.cumsum(values[0][order])
    owner = np.ones(len(order), np.int32)
    owner[order[: np.searchsorted(prefix, prefix[-1] // 2) + 1]] = 0
    return owner


@functools.cache
def _compiled() -> ctypes.CDLL:
    with tempfile.TemporaryDirectory() as folder:
        library, source = Path(folder) / "baselines.so", Path(__file__).with_suffix(".cpp")
        flags = ["-O3", "-march=native", "-fopenmp", "-shared", "-fPIC"]
        subprocess.run([os.environ.get("CXX", "c++"), *flags, source, "-o", library], check=True)
        return ctypes.CDLL(str(library))


def std_sort(values: Array) -> Array:
    copy = values.copy()
    _compiled().std_sort(ctypes.c_void_p(copy.ctypes.data), ctypes.c_int64(len(copy)))
    return copy


def openmp_read(flat: Array) -> None:
    _compiled().openmp_sum(ctypes.c_void_p(flat.ctypes.data), ctypes.c_int64(len(flat)))


def openmp_read_in_streams(flat: Array) -> None:
    _compiled().openmp_sum_in_streams(ctypes.c_void_p(flat.ctypes.data), ctypes.c_int64(len(flat)))


def numpy_closure(edges: Array) -> Array:
    reach = edges
    while True:
        square = reach.astype(np.float32)
        grown = reach | (square @ square > 0)
        if np.array_equal(grown, reach):
            return reach
        reach = grown


def scipy_payments(values: Array, owner: Array) -> Array:
    order, holders, starts = _by_bundle(owner)
    worth = np.zeros((len(values), len(values)))
    worth[:, holders] = np.add.reduceat(values.take(order, axis=1), starts, axis=1)
    graph = csgraph_from_dense(np.diag(worth)[:, None] - worth, null_value=np.inf)
    return -floyd_warshall(graph).min(axis=1)


def max_nash_welfare(values: Array, time_limit: float) -> tuple[Array, float]:
    """The owners, and a bound on the optimum, by the program of Caragiannis and others (2016).

    Each agent's log utility lies under the chords of the logarithm between whole numbers.
    """
    n, m = values.shape
    size = n * m  # then come the n utilities and their n logarithms
    rows = [
        LinearConstraint(sp.hstack([sp.hstack([sp.eye(m)] * n), sp.csr_array((m, 2 * n))]), 1, 1),
        LinearConstraint(
            sp.hstack([sp.block_diag(values[:, None]), -sp.eye(n), sp.csr_array((n, n))]), 0, 0
        ),
    ]
    points = np.arange(1, values.sum(axis=1).max() + 1, 2)
    slopes = np.log1p(1 / points)
    chords = [
        sp.csr_array((n * len(points), size)),
        *(sp.kron(sp.eye(n), c[:, None]) for c in (-slopes, np.ones_like(slopes))),
    ]
    rows.append(
        LinearConstraint(sp.hstack(chords), ub=np.tile(np.log(points) - slopes * points, n))
    )
    found = milp(
        np.r_[np.zeros(size + n), -np.ones(n)],
        constraints=rows,
        integrality=np.r_[np.ones(size), np.zeros(2 * n)],
        bounds=Bounds(0, np.r_[np.ones(size), np.full(2 * n, np.inf)]),
        options={"time_limit": time_limit},
    )
    return found.x[:size].reshape(n, m).argmax(axis=0), float(np.exp(-found.mip_dual_bound / n))


def best_for_the_worst(values: Array, time_limit: float) -> float:
    """The least utility that HiGHS reaches, with every item given out."""
    n, m = values.shape
    rows = [
        LinearConstraint(sp.hstack([sp.block_diag(values[:, None]), -np.ones((n, 1))]), 0),
        LinearConstraint(sp.hstack([*[sp.eye(m)] * n, sp.csr_array((m, 1))]), 1, 1),
    ]
    found = milp(
        np.r_[np.zeros(n * m), -1],
        constraints=rows,
        integrality=np.ones(n * m + 1),
        bounds=Bounds(np.r_[np.zeros(n * m), -np.inf], np.r_[np.ones(n * m), np.inf]),
        options={"time_limit": time_limit},
    )
    return float(-found.fun)


def fairness_within_reach(values: Array) -> tuple[bool, bool]:
    """Is some allocation envy-free and Pareto optimal? Does some give all their maximin shares?"""
    n, m = values.shape
    owners = np.indices((n,) * m).reshape(m, -1).T
    worth = np.einsum("ij,akj->aik", values, owners[:, None, :] == np.arange(n)[:, None])
    own = np.einsum("aii->ai", worth)
    envy_free = own[(worth.max(axis=2) == own).all(axis=1)]
    has_ef = any(
        not ((own >= row).all(axis=1) & (own > row).any(axis=1)).any() for row in envy_free
    )
    return has_ef, bool((own >= worth.min(axis=2).max(axis=0)).all(axis=1).any())
