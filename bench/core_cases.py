"""The main job: build, allocate by round robin, and verify; on large inputs of every kind."""

import functools
import sys
from typing import Any

import numpy as np

import fairpar as fp
from bench import baselines
from bench.harness import READ, Baseline, Bench, Job, Target, peak_memory, require
from fairpar.model.scale import Array

HIGH = 10**6


def independent(n: int, m: int) -> Array:
    return np.random.default_rng(0).integers(1, HIGH, (n, m))


def correlated(n: int, m: int) -> Array:
    """A common value, and noise of a tenth of its range."""
    random = np.random.default_rng(0)
    values = random.integers(1, HIGH // 10, (n, m))
    values += random.integers(0, HIGH, m)
    return values


def verdicts(inst: fp.Instance, allocation: Any) -> baselines.Verdicts:
    report = fp.verify(inst, allocation)
    return report.ef, report.ef1, report.efx


def topics(n: int, m: int) -> Array:
    """Affinities of low rank."""
    random = np.random.default_rng(0)
    return random.random((n, 8), np.float32) ** 3 @ random.random((8, m), np.float32) ** 3


def full_shape(bench: Bench) -> tuple[int, int]:
    return bench.size(1000, 40), bench.size(100_000, 4000)


def a_read(values: Array, within: float | None = None) -> Baseline:
    """The fastest parallel sum of an int64 matrix."""
    flat = values.ravel()
    ways: dict[str, Job] = {
        "Numba's sum": lambda: baselines.numba_read(flat),
        "OpenMP's sum": lambda: baselines.openmp_read(flat),
        "OpenMP's sum in four streams": lambda: baselines.openmp_read_in_streams(flat),
        "fairpar's sum": lambda: fp.primitives.sum(flat),
    }
    for way in ways.values():
        way()  # compiles it
    return Baseline(ways, Target("within", within) if within else None, name=READ)


def _round_robin_and_verify(
    bench: Bench, name: str, values: Array, faster: int, within: int
) -> None:
    inst = fp.Instance(values)
    allocation = bench.compare(
        f"round_robin, {name}",
        lambda: fp.round_robin(inst),
        {
            "NumPy sort": lambda: baselines.round_robin_argsort(values),
            "NumPy argmax": lambda: baselines.round_robin_argmax(values),
        },
        Target("faster", faster),
        lambda ours, theirs: np.array_equal(ours.owner, theirs),
        also=[a_read(values, within)],
    ).result
    owner = allocation.owner

    def check() -> baselines.Verdicts:
        return verdicts(inst, allocation)

    baselines.numba_verify(values, owner)
    numba = {"parallel Numba": lambda: baselines.numba_verify(values, owner)}
    bench.compare(
        f"verify, {name}",
        check,
        {"NumPy": lambda: baselines.numpy_verify(values, owner)},
        Target("faster", 8),
        tuple.__eq__,
        also=[Baseline(numba, Target("faster", 1), tuple.__eq__), a_read(values, 1.3)],
    )
    for what, job, limit in [
        ("verify", check, 5),
        ("round_robin", lambda: fp.round_robin(inst), 50),
    ]:
        if sys.platform == "linux" and not bench.quick:
            share = 100 * peak_memory(job) / values.nbytes
            bench.fact(
                f"Memory beyond the input: {what}, {name}",
                f"{share:.1f}%",
                f"under {limit}%",
                share < limit,
            )


def main_job(bench: Bench) -> None:
    """Build, allocate and verify: 1,000 × 100,000 int64"""
    shape = full_shape(bench)
    values = independent(*shape)
    bench.compare("Instance", lambda: fp.Instance(values), also=[a_read(values, 2)])
    _round_robin_and_verify(bench, "independent", values, 25, 5)
    _round_robin_and_verify(bench, "correlated", correlated(*shape), 4, 25)
    inst = fp.Instance(values)
    bench.compare(
        "max_welfare",
        lambda: fp.max_welfare(inst),
        {"NumPy argmax": lambda: values.argmax(axis=0)},
        agree=lambda ours, theirs: np.array_equal(ours.owner, theirs),
    )


def _compare_in_reads(
    bench: Bench,
    name: str,
    values: Array,
    read_of: Array,
    round_robin: float | None = None,
    verify: float | None = None,
) -> None:
    """``round_robin`` and ``verify`` are the targets, in reads."""
    inst = fp.Instance(values)
    allocation = bench.compare(
        f"round_robin, {name}", lambda: fp.round_robin(inst), also=[a_read(read_of, round_robin)]
    ).result
    _, ef1, _ = bench.compare(
        f"verify, {name}", lambda: verdicts(inst, allocation), also=[a_read(read_of, verify)]
    ).result
    require(ef1, name)


def narrow_types(bench: Bench) -> None:
    """Floats and bytes: 1,000 × 100,000"""
    whole = independent(*full_shape(bench))
    integers = fp.Instance(whole)
    allocation = fp.round_robin(integers)

    def compare_floats(name: str, scaled: Array, verify: float) -> None:
        inst = fp.Instance(scaled)
        steps: dict[str, tuple[Job, Job]] = {
            "Instance": (lambda: fp.Instance(scaled), lambda: fp.Instance(whole)),
            "round_robin": (lambda: fp.round_robin(inst), lambda: fp.round_robin(integers)),
            "verify": (lambda: verdicts(inst, allocation), lambda: verdicts(integers, allocation)),
        }
        for step, (ours, theirs) in steps.items():
            bench.compare(
                f"{step}, {name}",
                ours,
                {"on int64": theirs},
                Target("within", 1.5),
                None if step == "Instance" else lambda a, b: a == b,
                also=[a_read(whole, verify if step == "verify" else None)],
            )

    compare_floats("float64", whole / np.pi, verify=1.6)
    compare_floats("float64 decimals", whole / 100, verify=1.6)
    compare_floats("float32", (whole / np.pi).astype(np.float32), verify=1.2)
    _compare_in_reads(bench, "float32 topics", topics(*whole.shape), whole, round_robin=10)
    bids = (whole % 6).astype(np.uint8)
    _compare_in_reads(bench, "uint8 from 0 to 5", bids, whole, round_robin=3, verify=0.5)


def shapes(bench: Bench) -> None:
    """Other shapes"""
    n, m = full_shape(bench)
    values = independent(n, m)

    def compare(name: str, matrix: Array, **targets: float) -> None:
        _compare_in_reads(bench, name, matrix, matrix, **targets)

    compare("2 × 50 million", values.reshape(2, -1), round_robin=45, verify=3)
    compare("20 × 5 million", values.reshape(20, -1))
    compare("20,000 × 5,000", values.reshape(20 * n, -1), verify=4)
    compare("all values tied", np.ones((n, m), np.int64))
    scales = 1 + np.arange(n)[:, None] % 8
    compare("correlated, with unlike scales", correlated(n, m) * scales, round_robin=8)
    compare("100 × 100,000", independent(n // 10, m))
    compare("1,000 × 10,000", independent(n, m // 10))

    inst = fp.Instance(values)
    for name, owner in [
        ("a random allocation", np.random.default_rng(0).integers(0, n, m)),
        ("one agent holds nearly all", np.where(np.arange(m) < 30, np.arange(m), 0)),
    ]:
        job = functools.partial(verdicts, inst, fp.Allocation(inst, owner))
        bench.compare(f"verify, {name}", job, also=[a_read(values, 1.3)])
    columns = np.asfortranarray(values)
    bench.compare(
        "Instance, Fortran order",
        lambda: fp.Instance(columns),
        {"NumPy's copy to C order": lambda: np.ascontiguousarray(columns)},
    )

    def crowded() -> fp.Allocation:
        with fp.threads(8 * fp.thread_count()):
            return fp.round_robin(inst)

    bench.compare(
        "round_robin, 8 times the threads",
        crowded,
        {"a thread a core": lambda: fp.round_robin(inst)},
        agree=lambda a, b: a == b,
    )

    def compare_sparse(name: str, n: int) -> None:
        thin = fp.generate.sparse(n, 10 * n, density=10 / n)
        allocation = bench.compare(
            f"round_robin, sparse, {name}", lambda: fp.round_robin(thin)
        ).result
        row = bench.compare(f"verify, sparse, {name}", lambda: verdicts(thin, allocation))
        _, ef1, _ = row.result
        require(ef1, name)

    compare_sparse("1 million values", bench.size(10_000, 100))
    compare_sparse("10 million values", bench.size(100_000, 1000))
