"""Beyond the paper: the market, and reading files."""

import tempfile
from pathlib import Path

import numpy as np
import polars as pl

import fairpar as fp
from bench import baselines
from bench.core_cases import correlated, independent
from bench.harness import Bench, Target, require
from fairpar.model.scale import Array

NASH_TIME_LIMIT = 60


def _nash_welfare(bench: Bench, inst: fp.Instance, owner: Array, bound: float) -> None:
    for name, allocation in (
        ("HiGHS", owner),
        ("market", fp.market(inst)),
        ("round_robin", fp.round_robin(inst)),
    ):
        share = fp.verify(inst, allocation).nash_welfare / bound
        require(share < 1.0001, "the bound on Nash welfare")
        bench.fact(f"Nash welfare on 10 × 100, of HiGHS's upper bound: {name}", f"{share:.2%}")


def market(bench: Bench) -> None:
    """EF1 and fPO by the market"""

    def compare(name: str, values: Array, headline: bool) -> None:
        inst = fp.Instance(values)
        case = f"market, {name}, {inst.n_agents:,} × {inst.n_items:,}"
        target = Target("seconds", 10) if headline else None
        row = bench.compare(case, lambda: fp.market(inst), target=target)
        require(row.result.guarantees == {"ef1", "fpo"}, case)

    for n in bench.sizes([100, 300, 1000, 2000]):
        compare("uniform", independent(n, 20 * n), n == 1000)
    for n in bench.sizes([30, 100, 300, 1000]):
        compare("correlated", correlated(n, 30 * n), n == 100)
    compare("values 0, 1 and 2", independent(3, bench.size(100_000, 900)) % 3, False)

    inst = fp.generate.uniform(bench.size(10, 3), bench.size(100, 9), high=100)
    solved = []

    def integer_program() -> None:
        solved.append(baselines.max_nash_welfare(inst.to_numpy(), NASH_TIME_LIMIT))

    rival = f"max Nash welfare by HiGHS ({NASH_TIME_LIMIT} s limit)"
    bench.compare(
        "market, uniform, 10 × 100",
        lambda: fp.market(inst),
        {rival: integer_program},
        Target("faster", 100),
    )
    if solved:
        _nash_welfare(bench, inst, *solved[0])

    def compare_fpo(name: str, values: Array) -> None:
        large = fp.Instance(values)
        weights = np.random.default_rng(0).integers(10**4, 10**4 + 30, (len(values), 1))
        allocation = fp.Allocation(large, fp.max_welfare(values * weights).owner)
        row = bench.compare(
            f"report.fpo, {name}, 1,000 × 100,000",
            lambda: fp.verify(large, allocation).fpo,
            {"the EF1 check": lambda: fp.verify(large, allocation).ef1},
            Target("within", 10),
        )
        require(row.result, "a weighted maximum is fPO")

    shape = bench.size(1000, 40), bench.size(100_000, 4000)
    compare_fpo("independent", independent(*shape))
    compare_fpo("correlated", correlated(*shape))


def files(bench: Bench) -> None:
    """Files"""
    random, count = np.random.default_rng(0), bench.size(5_000_000, 5000)
    n_papers = bench.size(10_000, 100)
    reviewers, papers = np.divmod(random.choice(4 * count, count, replace=False), n_papers)
    scores = random.integers(0, 10**4, count) / 10**4
    frame = pl.DataFrame({"reviewer": reviewers, "paper": papers, "score": scores})
    frame = frame.with_columns(pl.format(f"{k}{{}}", k).alias(k) for k in ("reviewer", "paper"))
    names = dict.fromkeys(["reviewer", "paper"], pl.Categorical)
    wide = independent(2, bench.size(300_000, 300))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "values.csv"
        frame.write_csv(path, float_precision=4)
        bench.compare(
            "read, long CSV, 5 million rows in random order",
            lambda: fp.read(path),
            {"Polars, with categorical names": lambda: pl.read_csv(path, schema_overrides=names)},
            Target("within", 1.5),
            lambda ours, theirs: (
                ours.agents == theirs["reviewer"].unique(maintain_order=True).to_list()
                and np.isclose(ours.to_numpy().sum(), theirs["score"].sum())
            ),
        )
        rows = [["agent", *(f"item{j}" for j in range(wide.shape[1]))]]
        rows += [[name, *map(str, row)] for name, row in zip("ab", wide.tolist(), strict=True)]
        path.write_text("".join(",".join(row) + "\n" for row in rows))
        row = bench.compare(
            "read, wide CSV, 2 × 300,000", lambda: fp.read(path), target=Target("seconds", 1)
        )
        require(np.array_equal(row.result.to_numpy(), wide), "the wide CSV reads back")
