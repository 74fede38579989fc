"""Small instances: one at a time, in batches, and in a pool of processes."""

import multiprocessing
import subprocess
import sys
from functools import partial

import numpy as np

import fairpar as fp
from bench import baselines
from bench.core_cases import correlated, independent
from bench.harness import Bench, Target
from fairpar.model.scale import Array


def small(bench: Bench) -> None:
    """Small instances"""
    matrices = list(independent(5 * bench.size(1000, 20), 20).reshape(-1, 5, 20))

    def ours() -> list[tuple[fp.Allocation, bool]]:
        return [(a := fp.allocate(v, "round_robin"), fp.verify(v, a).ef1) for v in matrices]

    bench.compare(
        "allocate and verify, 1,000 raw 5 × 20 arrays",
        ours,
        {"plain Python": lambda: [baselines.python_allocate_and_verify(v) for v in matrices]},
        Target("faster", 1),
        lambda a, b: (
            [(list(x.bundles.values()), ef1) for x, ef1 in a]
            == [(list(map(sorted, x)), ef1) for x, ef1 in b]
        ),
    )
    stack = independent(5 * bench.size(100_000, 200), 20).reshape(-1, 5, 20)

    def together() -> tuple[Array, Array]:
        owners = fp.batch.allocate(stack)
        return owners, fp.batch.verify(stack, owners).ef1

    def one_by_one() -> tuple[list[Array], list[bool]]:
        owners, ef1 = [], []
        for inst in map(fp.Instance, stack):
            allocation = fp.round_robin(inst)
            owners.append(allocation.owner)
            ef1.append(fp.verify(inst, allocation).ef1)
        return owners, ef1

    bench.compare(
        "batch.allocate and batch.verify, 100,000 × 5 × 20",
        together,
        {"a call for each": one_by_one},
        Target("faster", 20),
        lambda ours, theirs: all(map(np.array_equal, ours, theirs)),
    )
    # Distinct values, since fairpyx breaks ties in no set order.
    values = np.random.default_rng(0).permutation(500_000).reshape(100, 5000) + 1
    inst = fp.Instance(values)
    bench.compare(
        "round_robin, 100 × 5,000",
        lambda: fp.round_robin(inst),
        bench.fairpyx(values, 5000, 1),
        Target("faster", 500),
        lambda a, b: list(a.bundles.values()) == b,
    )


def starting(bench: Bench) -> None:
    """A fresh process"""

    def running(code: str) -> partial[int]:
        return partial(subprocess.check_call, [sys.executable, "-c", code])

    numpy = {"import numpy": running("import numpy")}
    bench.compare("import fairpar", running("import fairpar"), numpy, Target("within", 1.3))
    first_call = "import fairpar as fp; fp.verify([[1, 2]], fp.round_robin([[1, 2]])).ef1"
    bench.compare("import, round_robin and verify", running(first_call), numpy)


def _market_on_one_thread(inst: fp.Instance) -> fp.Allocation:
    with fp.threads(1):
        return fp.market(inst)


def busy_machine(bench: Bench) -> None:
    """A busy machine, and an idle one"""
    cores, n = fp.thread_count(), bench.size(100, 10)
    inst = fp.Instance(correlated(n, 30 * n))
    sweep = [inst] * (cores * bench.size(10, 1))
    with multiprocessing.get_context("spawn").Pool(cores) as pool:
        pool.map(_market_on_one_thread, sweep[: 2 * cores])  # starts the processes
        bench.compare(
            "market, 100 × 3,000, ten times in each process of a pool that fills the cores",
            lambda: pool.map(fp.market, sweep),
            {"one thread a process": lambda: pool.map(_market_on_one_thread, sweep)},
            Target("within", 1.3),
            list.__eq__,
        )

    def on_every_core() -> list[fp.Allocation]:
        with fp.threads(cores):  # a number that is asked for is never cut
            return list(map(fp.market, sweep))

    bench.compare(
        "the same in one process",
        lambda: list(map(fp.market, sweep)),
        {"a fixed thread a core": on_every_core},
        Target("within", 1.1),
        list.__eq__,
    )
