"""The paper's algorithms: few agents, restricted values, matching and payments."""

import sys

import numpy as np
import scipy.sparse as sp
from scipy.optimize import linear_sum_assignment
from scipy.sparse.csgraph import floyd_warshall

import fairpar as fp
from bench import baselines
from bench.core_cases import HIGH, independent
from bench.harness import Baseline, Bench, Target, peak_memory, require
from fairpar import primitives
from fairpar.model.scale import Array


def few_agents(bench: Bench) -> None:
    """Sorting, and few agents"""
    words = np.random.default_rng(0).integers(-(2**63), 2**63, bench.size(2**22, 2**16))
    baselines.std_sort(words[:2])  # compiles it
    bench.compare(
        "bitonic_sort, 2^22 int64",
        lambda: primitives.bitonic_sort(words),
        {"numpy.sort": lambda: np.sort(words)},
        Target("within", 3),
        np.array_equal,
        also=[
            Baseline(
                {"std::sort": lambda: baselines.std_sort(words)},
                Target("faster", 1),
                np.array_equal,
            )
        ],
    )
    bench.compare(
        "bitonic_argsort, 2^22 int64",
        lambda: primitives.bitonic_argsort(words),
        {"NumPy stable argsort": lambda: np.argsort(words, kind="stable")},
        Target("faster", 2),
        np.array_equal,
    )

    values = independent(3, bench.size(10**7, 10**5))
    two, three = fp.Instance(values[:2]), fp.Instance(values)
    numpy = {"NumPy argsort and cumsum": lambda: baselines.numpy_adjusted_winner(values)}

    def nearly_equal(ours: fp.Allocation, theirs: Array) -> bool:
        return bool(np.count_nonzero(ours.owner != theirs) <= 3)

    bench.compare(
        "adjusted_winner, 2 × 10 million",
        lambda: fp.adjusted_winner(two),
        numpy,
        Target("faster", 8),
        nearly_equal,
    )
    bench.compare(
        "the same, search=sort",
        lambda: fp.adjusted_winner(two, search="sort"),
        numpy,
        agree=nearly_equal,
    )
    for method, inst in ("cut_and_choose", two), ("three_agents", three):
        row = bench.compare(
            f"{method}, 10 million items",
            lambda method=method, inst=inst: fp.allocate(inst, method),
            {"NumPy cumsum": lambda inst=inst: np.cumsum(values[: inst.n_agents], axis=1)},
            Target("within", 2),
        )
        require(fp.verify(inst, row.result).ef1, method)
    same = fp.Instance(np.tile(values[0, : len(words)], (8, 1)))
    bench.compare(
        "identical, 8 × 2^22",
        lambda: fp.identical(same),
        {"round_robin": lambda: fp.round_robin(same)},
        agree=lambda a, b: a == b,
    )


def matching(bench: Bench) -> None:
    """Matching, and restricted values"""
    random = np.random.default_rng(0)

    def compare_solvers(n: int, high: int) -> None:
        weights = random.integers(1, high + 1, (n, n))
        headline = (n, high) == (64, 100)
        bench.compare(
            f"MVV, {n} × {n}, weights to {high:,}",
            lambda: primitives.min_weight_perfect_matching(weights, "mvv"),
            {"exact solver": lambda: primitives.min_weight_perfect_matching(weights)},
            Target("seconds", 10) if headline else None,
            lambda a, b: weights[range(n), a].sum() == weights[range(n), b].sum(),
        )

    for n, high in bench.sizes([(16, 100), (32, 100), (64, 10), (64, 100), (64, 400), (128, 25)]):
        compare_solvers(n, high)
    tiny = fp.generate.restricted(4, 12, n_values=2, density=0.8)
    bench.compare(
        "restricted_matching by MVV, 4 × 12, 2 values",
        lambda: fp.restricted_matching(tiny, solver="mvv"),
        {"exact solver": lambda: fp.restricted_matching(tiny)},
        Target("seconds", 10),
        lambda a, b: a.stats == b.stats,
    )

    n = bench.size(2000, 100)
    weights = independent(n, n)
    bench.compare(
        "exact solver, 2,000 × 2,000",
        lambda: primitives.min_weight_perfect_matching(weights),
        {"SciPy": lambda: linear_sum_assignment(weights)[1]},
        Target("faster", 1),
        lambda a, b: weights[range(n), a].sum() == weights[range(n), b].sum(),
    )

    n = bench.size(100_000, 1000)
    matrix = sp.csr_array(
        (
            np.ones(100 * n, bool),
            (random.integers(0, n, 100 * n), random.integers(0, 10 * n, 100 * n)),
        ),
        (n, 10 * n),
    )
    indices, starts = matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32)
    matrix = sp.csr_array(
        (random.integers(1, HIGH, 10 * n)[indices], indices, starts), matrix.shape
    )
    inst = fp.Instance(matrix)
    allocation = bench.compare(
        "restricted, sparse, 10 million values",
        lambda: fp.restricted(inst),
        {"SciPy tocsc": matrix.tocsc},
        Target("within", 3),
    ).result
    require(fp.verify(inst, allocation).efx_positive, "restricted")
    if sys.platform == "linux" and not bench.quick:
        used = peak_memory(lambda: fp.verify(inst, allocation).ef1) / matrix.nnz
        bench.fact("Memory beyond the input: verify, sparse", f"{used:.1f} bytes an entry")


def payments(bench: Bench) -> None:
    """Graphs, and payments"""
    n = bench.size(1000, 100)
    weights = independent(n, n).astype(float)
    bench.compare(
        "shortest paths, 1,000 nodes",
        lambda: primitives.all_pairs_shortest_paths(weights),
        {"SciPy": lambda: floyd_warshall(weights)},
        Target("faster", 8),
        np.array_equal,
    )

    def compare_closure(name: str, edges: Array) -> None:
        bench.compare(
            f"closure, 4,096 nodes, {name}",
            lambda: primitives.transitive_closure(edges),
            {"NumPy matmul": lambda: baselines.numpy_closure(edges)},
            Target("faster", 10),
            np.array_equal,
        )

    n = bench.size(4096, 200)
    draws = np.random.default_rng(0).random((n, n))
    compare_closure("2 edges a node", draws < 2 / n)
    compare_closure("half of all edges", draws < 0.5)

    values = np.random.default_rng(0).integers(
        0, 1000, (bench.size(2000, 100), bench.size(20_000, 1000))
    )
    # Some agents value everything more, so that there is envy.
    values += np.arange(len(values))[:, None] // 100
    inst, larger = fp.Instance(values), fp.Instance(values * 10**6)
    allocation = bench.compare(
        "iterated_matching, 2,000 × 20,000",
        lambda: fp.iterated_matching(inst),
    ).result

    def ours() -> Array:
        return fp.payments(inst, allocation)

    bench.compare(
        "payments, 2,000 × 20,000",
        ours,
        {"NumPy and SciPy": lambda: baselines.scipy_payments(values, allocation.owner)},
        Target("faster", 50),
        np.array_equal,
    )
    bench.compare(
        "the same, values a million times larger",
        lambda: fp.payments(larger, allocation),
        {"the small values": ours},
        Target("within", 1.1),
        lambda a, b: np.array_equal(a, b * 10**6),
    )
