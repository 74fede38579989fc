"""Ties by lot."""

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.stats import chisquare

import fairpar as fp
from flow_oracles import draw_cases, with_item_sets
from search_oracles import leximin_rank, nash_rank

BY_LOT = "auto", "assign", "max_welfare", "fairest", "max_nash", "leximin"


def named(case, form, agents, items):
    """The instance with its rows, columns and groups in another order."""

    def pairs(mask):
        return [(f"a{i}", f"g{j}") for i, j in np.argwhere(mask)]

    groups = [
        fp.Group(g.name, [f"g{j}" for j in g.items], g.at_most, g.at_least, g.total)
        for g in case.groups
    ]
    return fp.Instance(
        form(case.values[np.ix_(agents, items)]),
        [f"a{i}" for i in agents],
        [f"g{j}" for j in items],
        case.copies[items],
        case.capacity[agents],
        pairs(case.banned),
        min_load=case.min_load[agents],
        min_copies=case.min_copies[items],
        forced=pairs(case.forced),
        clashes=[(f"g{a}", f"g{b}") for a, b in case.clashes],
        groups=groups[:: 1 if agents[0] else -1],
    )


def as_sets(allocation):
    return {agent: set(items) for agent, items in allocation.bundles.items()}


@pytest.mark.parametrize("method", BY_LOT)
def test_lots_go_by_name_and_keep_the_guarantees(method):
    ranks = {"max_welfare": sum, "max_nash": nash_rank, "leximin": leximin_rank}
    solved = 0
    for case, random in draw_cases(120, 1, 4, 5):
        case = with_item_sets(case, random) if random.random() < 0.25 else case
        form, (n, m) = sp.csr_matrix if random.random() < 0.3 else np.asarray, case.values.shape
        inst, other = (
            named(case, form, random.permutation(n), random.permutation(m)) for _ in "ab"
        )
        try:
            plain = fp.allocate(inst, method)
        except ValueError as refusal:
            with pytest.raises(type(refusal)):
                fp.allocate(inst, method, seed=3)
            continue
        drawn = (fp.allocate if method == "auto" else fp.METHODS[method])(inst, seed=3)
        assert as_sets(drawn) == as_sets(fp.allocate(other, method, seed=3))
        report = fp.verify(inst, drawn)
        assert all(getattr(report, name) for name in drawn.guarantees | {"feasible"})
        assert drawn.stats["seed"] == 3 and "seed" not in plain.stats
        if rank := ranks.get(method):
            assert rank(report.utilities) == rank(fp.verify(inst, plain).utilities)
        solved += 1
    assert solved > 10


@pytest.mark.parametrize("method", BY_LOT)
@pytest.mark.parametrize("agents", [None, ["Ann", "Bo", "Cy", "Dee"]])
def test_agents_who_are_alike_fare_alike(method, agents):
    inst = fp.Instance([[9, 5, 3, 1]] * 4, agents, capacity=1)
    counts = np.zeros((4, 4))
    for seed in range(300):
        counts[fp.allocate(inst, method, seed=seed).owner, range(4)] += 1
    assert chisquare(counts).pvalue.min() > 1e-4


def test_prices_and_shares_follow_their_names():
    values = np.random.default_rng(0).integers(1, 50, (12, 30))
    inst = fp.Instance(values / 8, shares=np.arange(1, 13))
    drawn = fp.allocate(inst, seed=1)
    per_coin = values / drawn.prices
    assert np.allclose(per_coin[drawn.owner, range(30)], per_coin.max(axis=1)[drawn.owner])
    assert fp.verify(inst, drawn).ef1 and fp.allocate(inst, "market", seed=1).stats["seed"] == 1
    with pytest.raises(ValueError, match="seed must not be negative"):
        fp.assign(inst, seed=-1)


def test_the_lots_never_change():
    inst = fp.Instance([[3, 2, 1]] * 3, ["Ann", "Bo", "Cy"], capacity=1)
    assert [fp.max_welfare(inst, seed=seed).owner.tolist() for seed in range(3)] == [
        [1, 0, 2],
        [2, 0, 1],
        [0, 1, 2],
    ]


def test_the_summary_says_what_decided_the_ties(run, write, tmp_path):
    path = write("name,first choice,second choice\nAnn,Maps,Bees\nBo,Maps,Bees\nCy,Tides,Bees\n")
    shown = run("allocate", path, "--capacity=1")
    assert "gave the same answers" in shown and "--seed" in shown and "Cy gave" not in shown
    saved = tmp_path / "saved.csv"
    shown = run("allocate", path, "--capacity=1", "--seed=7", "-o", saved)
    assert "Ties were broken by lot, with seed 7." in shown and "same answers" not in shown
    assert fp.load(saved).stats["seed"] == 7
    assert "--seed" not in run("allocate", path, "--capacity=1", "--copies=2")
    assert "--seed" not in run(
        "allocate", path, "--capacity", write("Ann,1\nBo,2\nCy,1\n", "c.csv")
    )
