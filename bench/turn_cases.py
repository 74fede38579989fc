"""EF1 in blocks, envy cycles, and searches in a batch."""

from functools import partial

import numpy as np

import fairpar as fp
from bench.core_cases import correlated, independent
from bench.harness import Bench, Target, require
from fairpar.model.scale import Array


def envy_cycles_by_numpy(values: Array) -> Array:
    """With the items in order, and the envy graph kept from one to the next."""
    n, m = values.shape
    worth, envies = np.zeros((n, n), np.int64), np.zeros((n, n), bool)  # by agent, then by bundle
    own, enviers = np.zeros(n, np.int64), np.zeros(n, np.int64)
    bundle_of, bundle_with = np.arange(n), np.empty(m, np.int64)

    def settle(agents: Array) -> None:
        own[agents] = worth[agents, bundle_of[agents]]
        now = worth[agents] > own[agents, None]
        enviers[:] += now.sum(axis=0) - envies[agents].sum(axis=0)
        envies[agents] = now

    for item, column in enumerate(np.ascontiguousarray(values.T)):
        agent = np.argmax(np.where(enviers[bundle_of] == 0, column, -1))
        bundle = bundle_with[item] = bundle_of[agent]
        worth[:, bundle] += column
        settle(np.array([agent]))
        envies[:, bundle] = worth[:, bundle] > own
        enviers[bundle] = envies[:, bundle].sum()
        while enviers.all():
            places, agent = {}, 0
            while agent not in places:
                places[agent] = len(places)
                agent = int(np.argmax(envies[:, bundle_of[agent]]))
            cycle = np.array(list(places)[places[agent] :])
            bundle_of[np.roll(cycle, -1)] = bundle_of[cycle]
            settle(cycle)
    return np.argsort(bundle_of)[bundle_with]


def _in_blocks(bench: Bench, kind: str, values: Array, times: float) -> None:
    inst, name = fp.Instance(values), f"{values.shape[0]} × {values.shape[1]:,}, {kind}"
    row = bench.compare(
        f"round_robin_in_blocks, {name}",
        partial(fp.round_robin_in_blocks, inst),
        {"round_robin": partial(fp.round_robin, inst)},
        Target("faster", times),
    )
    report = fp.verify(inst, row.result)
    require(report.ef1 and not row.result.stats["fell_back"], name)
    share = report.welfare / fp.verify(inst, fp.round_robin(inst)).welfare
    serial_share = row.serial_share()
    figure = f"{share:.2%} of round robin's welfare; serial share {serial_share:.1%}"
    is_met = share >= 0.99 and serial_share < 0.03
    bench.fact(f"In blocks, {name}", figure, "99%; under 3%", is_met)


def more_turns(bench: Bench) -> None:
    """EF1 in blocks, envy cycles, and searches in a batch"""
    for n, times in (2, 4), (4, 4), (20, 2):
        m = bench.size(100_000_000, 400_000) // n
        _in_blocks(bench, "independent", independent(n, m), times)
        _in_blocks(bench, "correlated", correlated(n, m), times)
    for n, m in (
        (bench.size(100, 4), bench.size(20_000, 30)),
        (bench.size(3000, 9), bench.size(9000, 20)),
    ):
        values = correlated(n, m) + 1
        bench.compare(
            f"envy_cycles, {n:,} × {m:,}, correlated",
            partial(fp.envy_cycles, fp.Instance(values)),
            {"NumPy": partial(envy_cycles_by_numpy, values)},
            agree=lambda ours, theirs: np.array_equal(ours.owner, theirs),
        )
    many = np.random.default_rng(0).integers(0, 100, (bench.size(100_000, 50), 4, 10))
    row = bench.compare(
        "batch, max_nash, 100,000 instances of 4 × 10",
        partial(fp.batch.allocate, many, "max_nash"),
        {"a call for each": lambda: [fp.max_nash(one).owner for one in many]},
        Target("faster", 8),
        np.array_equal,
    )
    gain = row.seconds.get(1, row.best) / row.seconds.get(2, row.best)
    bench.fact("Gain from the second core: that batch", f"{gain:.2f} times", "1.8", gain >= 1.8)
