"""The parallel building blocks of the PRAM model, on NumPy arrays.

Integers are worked on as int64 and floats as float64. Reductions, scans and sorts flatten their
input. No result depends on the number of threads, not even a floating-point sum.
Reductions skip masked entries, and in a graph a masked edge is missing; scans and sorts refuse
them. The graph kernels take ``algorithm=``: ``"auto"`` is the quickest on real threads, and the
other choice has polylogarithmic depth, which `work_span` shows.
"""

import builtins
import math
import operator
import sys
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from fairpar import _core
from fairpar.errors import NegativeCycle, NoPerfectMatching, require_choice
from fairpar.messages.phrases import listing
from fairpar.model.containers import is_sparse
from fairpar.model.edge_weights import FloatWeights, read_edges
from fairpar.model.numbers import as_numbers, is_ready, long_integers, mask_of
from fairpar.model.scale import Array, Number

__all__ = [
    "NegativeCycle",
    "NoPerfectMatching",
    "all",
    "all_pairs_shortest_paths",
    "any",
    "argmax",
    "argmin",
    "bitonic_argsort",
    "bitonic_sort",
    "max",
    "min",
    "min_weight_perfect_matching",
    "prefix_sum",
    "sum",
    "transitive_closure",
]


def _unmasked(values: Any) -> Any:
    return values if mask_of(values) is None else values.compressed()


def _place(values: Any, unmasked_place: int) -> int:
    """Where an entry stands among all the entries, from where it stands among the unmasked."""
    mask = mask_of(values)
    return unmasked_place if mask is None else int(np.flatnonzero(~mask)[unmasked_place])


def _flags(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=bool, order="C").view(np.uint8)


def _require_square(matrix: Array) -> int:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"a graph needs a square matrix, not one of shape {matrix.shape}")
    return len(matrix)


def sum(values: ArrayLike) -> Number:
    """The total. For integers it is exact, however large.

    >>> fp.primitives.sum([2**62, 2**62])
    9223372036854775808
    """
    if is_ready(values):
        return _core.sum(as_numbers(values))
    entries = _unmasked(values)
    array = np.asarray(entries)
    if (integers := long_integers(entries, array)) is not None:
        return builtins.sum(integers)
    return _core.sum(as_numbers(array))


def prefix_sum(values: ArrayLike) -> Array:
    """Running totals, each including its own entry. Integer overflow raises OverflowError.

    >>> fp.primitives.prefix_sum([1, 2, 3]).tolist()
    [1, 3, 6]
    """
    return _core.prefix_sum(as_numbers(values))


def argmin(values: ArrayLike) -> int:
    """The lowest index of the least entry. Empty input and NaN are refused."""
    return _place(values, _core.argmin(as_numbers(_unmasked(values))))


def argmax(values: ArrayLike) -> int:
    """The lowest index of the greatest entry. Empty input and NaN are refused.

    >>> fp.primitives.argmax([1, 7, 7])
    1
    """
    return _place(values, _core.argmax(as_numbers(_unmasked(values))))


def min(values: ArrayLike) -> Number:
    """The least entry."""
    array = as_numbers(_unmasked(values))
    least: Number = array.item(argmin(array))
    return least


def max(values: ArrayLike) -> Number:
    """The greatest entry."""
    array = as_numbers(_unmasked(values))
    greatest: Number = array.item(argmax(array))
    return greatest


def all(values: ArrayLike) -> bool:
    """Whether no entry is zero."""
    return _core.all(_flags(_unmasked(values)))


def any(values: ArrayLike) -> bool:
    """Whether some entry is not zero."""
    return _core.any(_flags(_unmasked(values)))


def bitonic_sort(values: ArrayLike, descending: bool = False) -> Array:
    """A sorted copy, of the same type, by a bitonic network. NaN is refused.

    >>> fp.primitives.bitonic_sort([2.5, -1.0, 7.0], descending=True).tolist()
    [7.0, 2.5, -1.0]
    """
    numbers, given = as_numbers(values), np.asarray(values).dtype
    ordered = _core.bitonic_sort(numbers, descending)
    listed_integers = numbers.dtype.kind == "i" and given.kind in "fO"  # that NumPy would round
    return ordered if listed_integers else ordered.astype(given, copy=False)


def bitonic_argsort(values: ArrayLike, descending: bool = False) -> Array:
    """The indices that sort the values. Equal values keep their order, in either direction.

    >>> fp.primitives.bitonic_argsort([5, 9, 5], descending=True).tolist()
    [1, 0, 2]
    """
    return _core.bitonic_argsort(as_numbers(values), descending)


def algorithm_for(algorithm: str, polylogarithmic: str) -> _core.Algorithm:
    """The choice as the kernels take it, given the name of the route with polylogarithmic depth."""
    require_choice("algorithm", algorithm, ("auto", polylogarithmic))
    return _core.Algorithm.QUICKEST if algorithm == "auto" else _core.Algorithm.POLYLOG


def transitive_closure(
    adjacency: Any, reflexive: bool = False, *, algorithm: Literal["auto", "squaring"] = "auto"
) -> Array:
    """A boolean matrix: does a path lead from i to j? Any entry other than zero is an edge.

    A node reaches itself only by a cycle, unless ``reflexive``. ``"squaring"`` gives the same
    result at depth O(log² N).

    >>> fp.primitives.transitive_closure([[0, 1, 0], [0, 0, 1], [0, 0, 0]])[0].tolist()
    [False, True, True]
    """
    chosen = algorithm_for(algorithm, "squaring")
    if is_sparse(adjacency):
        adjacency = adjacency.astype(bool).toarray()
    edges = np.asarray(adjacency if mask_of(adjacency) is None else adjacency.filled(0), order="C")
    if edges.dtype.kind in "iu" and edges.itemsize == 1:
        edges = edges.view(np.uint8)
    elif edges.dtype not in (np.int64, np.float64):  # the kernel reads those as they are
        edges = _flags(edges)
    n = _require_square(edges)
    reach = _core.transitive_closure(edges, chosen).view(bool).reshape(n, n)
    if reflexive:
        np.fill_diagonal(reach, True)
    return reach


def _scaled_up(distance: Array, shift: int) -> Array:
    too_long = np.isfinite(distance) & (abs(distance) > math.ldexp(sys.float_info.max, -shift))
    if too_long.any():
        i, j = np.argwhere(too_long)[0]
        raise ValueError(f"the weight of the path from {i} to {j} overflows a float")
    return np.asarray(np.ldexp(distance, shift))


def all_pairs_shortest_paths(
    weights: Any, *, algorithm: Literal["auto", "squaring"] = "auto"
) -> Array:
    """The least weight of a path from i to j, or infinity if there is none.

    Weights may be negative, and 0 is an edge like any other. A missing edge is infinite, None,
    masked, or not stored in a sparse matrix. Integers and short decimals are added exactly. The
    result is int64 for a complete graph of integers, and otherwise float64.

    Args:
        algorithm: ``"auto"`` is Floyd-Warshall, at depth O(N). ``"squaring"`` has depth O(log² N),
            and up to log N times the work. It adds other floats in another order, so their last
            digits can differ.

    Raises:
        NegativeCycle: With the nodes of one.

    >>> fp.primitives.all_pairs_shortest_paths([[0, 4, 1], [9, 0, 9], [9, -2, 0]])[0].tolist()
    [0, -1, 1]
    """
    chosen = algorithm_for(algorithm, "squaring")
    graph = read_edges(weights)
    n = _require_square(graph.weights)
    lengths, factor, largest = graph.weights, None, graph.largest()
    if isinstance(graph, FloatWeights):
        factor = graph.decimal_factor()
        if factor and factor > 1:
            lengths = _core.to_whole(lengths, factor).reshape(n, n)
    elif graph.missing is not None:
        if largest * n > 2**53:
            raise ValueError("with missing edges, integer paths must weigh at most 2^53 in size")
        lengths = np.where(graph.missing, np.inf, lengths)
    # A sum that overflowed would pass for a missing path, so huge weights are scaled down first.
    shift = n.bit_length() + 2 if largest > sys.float_info.max / (4 * n + 1) else 0
    paths = _core.shortest_paths(np.ldexp(lengths, -shift) if shift else lengths, chosen)
    if cycle := paths.negative_cycle:
        error = NegativeCycle(f"there is a negative cycle through the nodes {listing(cycle, 12)}")
        error.cycle = tuple(cycle)
        raise error
    distance = paths.distance.reshape(n, n)
    if factor and factor > 1:
        _core.divide(distance, factor)
    return _scaled_up(distance, shift) if shift else distance


def solver_for(solver: str, seed: int, algorithm: str) -> tuple[int | None, _core.Algorithm]:
    """The seed and the algorithm as the kernels take them. No seed selects the exact solver."""
    require_choice("solver", solver, ("exact", "mvv"))
    chosen = algorithm_for(algorithm, "powers")
    if solver == "mvv":
        return operator.index(seed) % 2**64, chosen
    if algorithm != "auto":
        raise ValueError(
            'algorithm="powers" is a route of the MVV solver, so it needs solver="mvv"'
        )
    return None, chosen


def min_weight_perfect_matching(
    weights: Any,
    solver: Literal["exact", "mvv"] = "exact",
    seed: int = 0,
    *,
    algorithm: Literal["auto", "powers"] = "auto",
) -> Array:
    """The column of each row, in a lightest matching that covers the smaller side.

    Where there are more rows than columns, the rows left over get -1. Weights may be negative,
    and edges missing as in `all_pairs_shortest_paths`. Integers and short decimals are exact;
    other floats are first rounded to 58 bits (fewer by log2 of the size if edges are missing).

    Args:
        solver: ``"exact"`` finds augmenting paths, or holds an auction if the graph is large and
            complete. ``"mvv"`` is the parallel algorithm of Mulmuley, Vazirani and Vazirani:
            just as exact, but only for small whole weights.
        seed: For ``"mvv"``. It bears on the time, and on the choice among equal optima.
        algorithm: For ``"mvv"``. ``"auto"`` finds each determinant by elimination, at depth O(N).
            ``"powers"`` takes O(log N) matrix products in place of that, for more work. It may
            choose another of equal optima.

    Raises:
        NoPerfectMatching: With a set of nodes that has too few neighbours.

    >>> fp.primitives.min_weight_perfect_matching([[4, 1], [2, None]], solver="mvv").tolist()
    [1, 0]
    """
    mvv_seed, chosen = solver_for(solver, seed, algorithm)
    graph = read_edges(weights)
    tall = graph.weights.shape[0] > graph.weights.shape[1]
    covered = builtins.min(graph.weights.shape)
    costs = graph.as_integers(_core.max_matching_weight(covered, graph.missing is not None))
    if graph.missing is not None:
        costs = np.where(graph.missing, np.iinfo(np.int64).max, costs)
    matching = _core.match(_core.row_major(costs.T) if tall else costs, mvv_seed, chosen)
    if crowded := matching.crowded:
        error = NoPerfectMatching(
            f"there is no perfect matching: the {'columns' if tall else 'rows'}"
            f" {listing(crowded, 12)} have too few neighbours between them"
        )
        error.crowded = tuple(crowded)
        raise error
    if not tall:
        return matching.column.astype(np.int64)
    column = np.full(len(costs), -1)
    column[matching.column] = np.arange(covered)
    return column
