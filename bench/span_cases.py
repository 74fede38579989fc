"""The calls whose work and span are measured, and the targets for how those grow."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

import fairpar as fp
from bench.harness import Job
from fairpar import generate, primitives
from fairpar.methods.table import METHOD_TABLE
from fairpar.model.scale import Array

QUICK_FRACTION = 1 / 64  # of each length, in a run that only checks that the cases work


@dataclass(frozen=True)
class Targets:
    """From the least size to the greatest, with no bound on the processors."""

    span_growth: float | None = None
    steps_growth: float | None = None
    parallelism: float | None = None  # at the greatest size


@dataclass(frozen=True)
class Series:
    """One kernel at growing sizes. ``make(size)`` builds the input, and returns the call."""

    name: str
    sizes: tuple[int, ...]
    unit: str  # of a size
    targets: Targets
    make: Callable[[int], Job]


@dataclass(frozen=True)
class Case:
    """One call at one size. ``make(fraction)`` builds it at that fraction of its length."""

    name: str
    size: str
    make: Callable[[float], Job]


ONE_PASS = Targets(span_growth=4, parallelism=50)
SQUARING = Targets(span_growth=4, steps_growth=2)
POWERS = Targets(steps_growth=3)

_LONG = (1_000_000, 4_000_000, 16_000_000)
_WIDE = (250_000, 1_000_000, 4_000_000)
_SQUARE = (1000, 2000, 4000)
_NODES = (256, 512, 1024)
_SMALL = (8, 16, 32)


def _numbers(*shape: int, high: int = 1_000_000) -> Array:
    return np.random.default_rng(0).integers(0, high, shape)


def _path(n: int) -> Array:
    weights = np.full((n, n), np.inf)
    weights[range(n - 1), range(1, n)] = 1
    return weights


def _verify(n: int, m: int) -> Job:
    inst = fp.Instance(_numbers(n, m))
    return partial(fp.verify, inst, fp.round_robin(inst))


def _verify_to_the_end(m: int) -> Job:
    """Only the last item of a bundle excuses envy of it, so no search ends early."""
    values = np.ones((8, m), dtype=np.int64)
    values[:, -8:] = 100 * np.arange(1, 9)
    inst = fp.Instance(values)
    return partial(fp.verify, inst, fp.Allocation(inst, np.arange(m) % 8))


def _payments(n: int, **choices: Any) -> Job:
    inst = fp.Instance(_numbers(n, 4 * n))
    return partial(fp.payments, inst, fp.max_welfare(inst), **choices)


def _constrained_payments(vertices: int, **choices: Any) -> Job:
    """Four agents who each hold one item, with about so many vertices in the rejection graph."""
    worth = np.array([1, 2, 3, 4]) * max(1, vertices // 16)
    rules = [fp.NoMoreThan(3, 0)]
    return partial(fp.payments, [worth] * 4, [0, 1, 2, 3], rules, **choices)


def _algorithm_one(items: int, **choices: Any) -> Job:
    inst = generate.binary(3, items, density=0.5)
    return partial(fp.restricted_matching, inst, solver="mvv", **choices)


def _matrix_series(name: str, make: Callable[[int, int], Job]) -> Iterator[Series]:
    yield Series(f"`{name}`, 8 agents", _WIDE, "items", ONE_PASS, partial(make, 8))
    yield Series(f"`{name}`, square", _SQUARE, "a side", ONE_PASS, lambda n: make(n, n))


def _on_instance(method: Callable[..., Any], n: int, m: int, **choices: Any) -> Job:
    return partial(method, generate.uniform(n, m), **choices)


def all_series() -> Iterator[Series]:
    for name in "sum", "prefix_sum", "argmax", "bitonic_sort":
        kernel = getattr(primitives, name)
        yield Series(
            f"`{name}`", _LONG, "numbers", ONE_PASS, lambda m, f=kernel: partial(f, _numbers(m))
        )
    yield from _matrix_series("Instance", lambda n, m: partial(fp.Instance, _numbers(n, m)))
    yield from _matrix_series("verify", _verify)
    yield Series("`verify`, 8 agents, at worst", _WIDE, "items", ONE_PASS, _verify_to_the_end)
    yield from _matrix_series("max_welfare", partial(_on_instance, fp.max_welfare))
    for name, n in ("cut_and_choose", 2), ("three_agents", 3), ("adjusted_winner", 2):
        make = partial(_on_instance, getattr(fp, name), n)
        yield Series(f"`{name}`", _LONG, "items", ONE_PASS, make)
    by_sort = partial(_on_instance, fp.adjusted_winner, 2, search="sort")
    yield Series("`adjusted_winner` by sort", _LONG, "items", ONE_PASS, by_sort)
    yield Series(
        "`identical`",
        _LONG,
        "items",
        ONE_PASS,
        lambda m: partial(fp.identical, generate.identical(4, m)),
    )

    closure = partial(primitives.transitive_closure, algorithm="squaring")
    paths = partial(primitives.all_pairs_shortest_paths, algorithm="squaring")
    by_squaring: dict[str, Callable[[int], Job]] = {
        "closure by squaring, a path": lambda n: partial(closure, np.isfinite(_path(n))),
        "closure by squaring, dense": lambda n: partial(closure, _numbers(n, n, high=2) > 0),
        "shortest paths by squaring, a path": lambda n: partial(paths, _path(n)),
        "shortest paths by squaring, dense": lambda n: partial(paths, _numbers(n, n)),
        "`payments` by squaring": partial(_payments, algorithm="squaring"),
        "the rejection graph by squaring": partial(_constrained_payments, algorithm="squaring"),
    }
    for name, make_job in by_squaring.items():
        yield Series(name, _NODES, "nodes", SQUARING, make_job)

    match = partial(primitives.min_weight_perfect_matching, solver="mvv", algorithm="powers")
    yield Series(
        "MVV by powers", _SMALL, "rows", POWERS, lambda n: partial(match, _numbers(n, n, high=8))
    )
    by_powers = partial(_algorithm_one, algorithm="powers")
    yield Series("Algorithm 1 by powers", _SMALL, "items", POWERS, by_powers)


def _case(
    name: str,
    call: Callable[[fp.Instance], Any],
    n: int,
    m: int,
    values: Callable[[int, int], Any] = generate.uniform,
    **limits: int,
) -> Case:
    def make(fraction: float) -> Job:
        agents = n if n < 10 else max(4, round(n * fraction))
        inst = values(agents, max(6, round(m * fraction)))
        return partial(call, fp.Instance(inst, **limits) if limits else inst)

    return Case(name, f"{n:,} × {m:,}", make)


def _two_sided(n: int, m: int) -> fp.Instance:
    return fp.Instance(
        generate.correlated(n, m), item_values=generate.uniform(n, m, seed=1).to_numpy()
    )


def _method_cases() -> Iterator[Case]:
    """Every method, on an input that it is made for."""
    seats = {"capacity": 3, "copies": 4}
    inputs: dict[str, tuple[int, int, Callable[[int, int], Any], dict[str, int]]] = {
        "round_robin": (1000, 20_000, generate.uniform, {}),
        "cut_and_choose": (2, 10_000_000, generate.uniform, {}),
        "adjusted_winner": (2, 10_000_000, generate.uniform, {}),
        "three_agents": (3, 10_000_000, generate.uniform, {}),
        "identical": (8, 4_000_000, generate.identical, {}),
        "restricted": (100, 200_000, generate.restricted, {}),
        "restricted_matching": (20, 500, generate.restricted, {}),
        "max_welfare": (1000, 20_000, generate.uniform, {}),
        "iterated_matching": (500, 5000, generate.uniform, {}),
        "market": (100, 3000, generate.correlated, {}),
        "picking": (2000, 2000, generate.uniform, seats),
        "assign": (2000, 2000, generate.uniform, seats),
        "fairest": (5, 20, generate.correlated, {}),
        "max_nash": (10, 30, generate.correlated, {}),
        "max_mms": (5, 20, generate.correlated, {}),
        "leximin": (1000, 1000, generate.uniform, {"capacity": 1}),
        "round_robin_in_blocks": (4, 5_000_000, generate.uniform, {}),
        "stable": (4000, 1000, _two_sided, {"copies": 4, "capacity": 1}),
        "envy_cycles": (100, 20_000, generate.correlated, {}),
    }
    for name in METHOD_TABLE:
        n, m, values, limits = inputs[name]
        yield _case(f"`{name}`", getattr(fp, name), n, m, values, **limits)
    yield _case("`max_welfare` under limits", fp.max_welfare, 2000, 2000, **seats)
    yield _case("`lottery`", partial(fp.lottery, quality=0.95, max_chance=0.9), 1000, 1000, **seats)
    yield _case("`subsidize`", fp.subsidize, 500, 5000)
    yield _case("`settle`", fp.settle, 100, 1000)


def _scaled(name: str, size: str, n: int, make: Callable[[int], Job]) -> Case:
    return Case(name, size, lambda fraction: make(max(8, round(n * fraction))))


def all_cases() -> Iterator[Case]:
    yield _scaled(
        "`Instance`", "1,000 × 20,000", 1000, lambda n: partial(fp.Instance, _numbers(n, 20 * n))
    )
    yield _scaled("`verify`", "1,000 × 20,000", 1000, lambda n: _verify(n, 20 * n))
    yield _scaled("`verify`", "8 × 4,000,000", 4_000_000, partial(_verify, 8))
    yield from _method_cases()
    yield _scaled("`payments`", "1,000 × 4,000", 1000, _payments)
    yield _scaled(
        "`bitonic_sort`",
        "4,000,000",
        4_000_000,
        lambda m: partial(primitives.bitonic_sort, _numbers(m)),
    )
    for algorithm in "auto", "squaring":
        closure = partial(primitives.transitive_closure, algorithm=algorithm)
        paths = partial(primitives.all_pairs_shortest_paths, algorithm=algorithm)
        yield _scaled(
            f"closure, {algorithm}",
            "a path of 2,048",
            2048,
            lambda n, f=closure: partial(f, np.isfinite(_path(n))),
        )
        yield _scaled(
            f"shortest paths, {algorithm}",
            "768 nodes",
            768,
            lambda n, f=paths: partial(f, _numbers(n, n)),
        )
    for solver, algorithm in ("mvv", "auto"), ("mvv", "powers"), ("exact", "auto"):
        side, high = (32, 50) if solver == "mvv" else (2000, 1_000_000)
        match = partial(primitives.min_weight_perfect_matching, solver=solver, algorithm=algorithm)
        yield _scaled(
            f"matching by MVV, {algorithm}" if solver == "mvv" else "exact matching",
            f"{side:,} × {side:,}",
            side,
            lambda n, f=match, top=high: partial(f, _numbers(n, n, high=top)),
        )
