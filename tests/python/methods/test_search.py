"""max_nash, leximin, fairest, auto, and the properties that need a search, against brute force."""

import itertools
import math

import numpy as np
import pytest
import scipy.sparse as sp

import fairpar as fp
import oracles
from fairpar.checks import domination, maximin
from fairpar.methods import auto
from fairpar.optimum import program
from flow_oracles import draw_cases, held_in, with_item_sets
from helpers import same_on_any_threads
from search_oracles import AllAllocations, draw_small, leximin_rank, nash_rank

SEARCHES = fp.max_nash, fp.leximin, fp.fairest


def confirmed(inst, allocation):
    report = fp.verify(inst, allocation)
    assert all(getattr(report, claim) for claim in allocation.guarantees | {"feasible"})
    return report


def points(n, m, seed):
    random = np.random.default_rng(seed)
    return random.integers(1, 100, m) + random.integers(0, 30, (n, m))


def test_max_nash_and_leximin_match_brute_force(each_thread_count):
    for every, random in draw_small(400, 1):
        inst = every.instance(sp.csr_matrix if random.random() < 0.3 else np.asarray)
        allocation = fp.max_nash(inst)
        utilities = confirmed(inst, allocation).utilities
        assert nash_rank(utilities) == max(map(nash_rank, every.utilities))
        assert allocation.stats["optimal"]
        assert allocation.guarantees >= ({"po"} if every.forced else {"ef1", "po"})
        for levels in None, 1, 2:
            utilities = confirmed(inst, fp.leximin(inst, levels=levels)).utilities
            best = max(leximin_rank(row, levels) for row in np.unique(every.utilities, axis=0))
            assert leximin_rank(utilities, levels) == best


@pytest.mark.parametrize("efficiency", ["po", "fpo"])
def test_fairest_matches_brute_force(efficiency):
    for every, _ in draw_small(500, 2):
        inst = every.instance()
        allocation = fp.fairest(inst, efficiency=efficiency)
        confirmed(inst, allocation)
        assert allocation.guarantees >= {"ef1", efficiency} and allocation.stats["optimal"]
        is_efficient = every.is_po if efficiency == "po" else every.is_fpo
        assert every.fairness(every.index(allocation)) == every.fairest(is_efficient)


def test_po_and_maximin_shares_match_brute_force():
    verdicts = set()
    for every, random in draw_small(400, 3):
        inst = every.instance()
        totals = every.utilities @ random.integers(1, 4, every.n)
        for a in random.integers(len(every.owners)), *np.argsort(totals)[-4:]:
            report = fp.verify(inst, every.owners[a])
            assert (report.po, report.fpo) == (every.is_po(a), every.is_fpo(a))
            if witness := report.witness("po"):
                gains = confirmed(inst, witness.allocation).utilities - report.utilities
                assert gains.min() >= 0 and gains[witness.agent] == witness.amount > 0
            if not every.forced:
                assert report.mms == every.mms[a]
                assert report.maximin_shares.tolist() == every.maximin_shares.tolist()
            verdicts.add((report.po, report.fpo, report.mms))
    assert {(True, False, True), (False, False, False), (True, True, None)} <= verdicts


def test_the_known_answers_of_feige_sapir_and_tauber():
    values = [
        [1, 16, 23, 26, 4, 10, 12, 19, 9],
        [1, 16, 22, 26, 4, 9, 13, 20, 9],
        [1, 15, 23, 25, 4, 10, 13, 20, 9],
    ]
    report = fp.verify(values, fp.leximin(values))
    assert sorted(report.utilities) == [39, 40, 43]
    assert (report.maximin_shares.tolist(), report.mms) == ([40, 40, 40], False)
    assert "short of a maximin share of 40" in str(report.witness("mms"))
    assert math.prod(fp.verify(values, fp.max_nash(values)).utilities) == 67_080
    assert "mms" not in fp.fairest(values).guarantees


def test_products_too_close_for_floats_are_told_apart():
    big = 2**58
    values = np.array([[big, big + 1, 1], [big + 2, big + 2, 1]])
    best = max(map(nash_rank, AllAllocations(values).utilities))
    assert nash_rank(fp.verify(values, fp.max_nash(values)).utilities) == best


def test_like_agents_match_brute_force():
    random = np.random.default_rng(8)
    for _ in range(30):
        n = random.integers(2, 5)
        row = random.integers(1, random.choice([5, 40, 1000]), 12 - 5 * n // 4) ** random.integers(
            1, 3
        )
        every = AllAllocations(np.tile(row, (n, 1)))
        rows = np.unique(np.sort(every.utilities), axis=0)
        for method, rank in (fp.max_nash, nash_rank), (fp.leximin, leximin_rank):
            assert rank(every.utilities[every.index(method(every.values))]) == max(map(rank, rows))
        fairest = every.fairest(lambda _: True)
        assert every.fairness(every.index(fp.fairest(every.values))) == fairest


def test_leximin_matches_an_integer_program_beyond_brute_force():
    for seed in range(3):
        values = np.random.default_rng(seed).integers(0, 100, (7, 19))
        capped = fp.Instance(values, min_copies=1)
        native, by_highs = (fp.leximin(x, levels=1) for x in (values, capped))
        ranks = [leximin_rank(fp.verify(values, x).utilities, 1) for x in (native, by_highs)]
        assert ranks[0] == ranks[1]


@pytest.mark.parametrize("method", SEARCHES)
def test_a_search_that_is_stopped_gives_its_best_and_a_bound(method):
    values = points(6, 17, 1)
    best = fp.verify(values, fp.leximin(values) if method is fp.leximin else fp.max_nash(values))
    optimum = best.utilities.min() if method is fp.leximin else best.nash_welfare
    for budget in {"max_steps": 0}, {"max_steps": 3}, {"time_limit": 0}:
        allocation = method(values, **budget)
        assert confirmed(values, allocation).complete
        assert allocation.stats["optimal"] is False
        assert optimum <= allocation.stats["bound"] <= 1.2 * optimum
    for budget in {"max_steps": -1}, {"time_limit": math.nan}:
        with pytest.raises(ValueError, match="must"):
            method(values, **budget)


@pytest.mark.parametrize("method", SEARCHES)
def test_a_result_does_not_depend_on_the_threads_and_shows_progress(method):
    values, shares = points(20, 60, 2), []
    steps = 2000 if method is fp.leximin else 30_000

    def outcome():
        found = method(values, max_steps=steps, progress=lambda _, done: shares.append(done))
        return found.bundles, found.stats

    same_on_any_threads(outcome)
    assert 0 <= min(shares) <= max(shares) <= 1


@pytest.mark.parametrize("method", SEARCHES)
def test_like_agents_and_ties_are_proved_in_few_steps(method):
    random = np.random.default_rng(0)
    like = np.tile(random.integers(1, 100, 30), (10, 1))
    for values in like, np.ones((7, 40), int), random.integers(0, 3, (5, 20)):
        assert method(values, max_steps=200_000).stats["optimal"]


def test_a_check_that_runs_out_says_so(monkeypatch):
    monkeypatch.setattr(domination, "MOST_WORK", 0)
    monkeypatch.setattr(maximin, "MOST_STEPS", 0)
    values = points(1, 24, 0) + np.random.default_rng(0).integers(0, 3, (6, 24))
    report = fp.verify(values, fp.leximin(values, max_steps=100_000))
    assert (report.po, report.maximin_shares) == (None, None)
    assert all("ran out" in report.undefined[name] for name in ("po", "maximin_shares"))
    like = [[5, 5, 4, 4, 3, 3, 3]] * 3
    assert fp.verify(like, [0, 1, 2, 2, 0, 1, 0]).mms is None


def test_under_other_limits_they_match_brute_force():
    solved = 0
    for case, random in draw_cases(120, 4, 3, 4):
        case = with_item_sets(case, random) if random.random() < 0.3 else case
        inst, feasible = case.instance(), case.all_feasible()
        if not feasible:
            with pytest.raises(fp.Infeasible):
                fp.leximin(inst)
            continue
        rows = [(held * case.values).sum(axis=1) for held in feasible]
        for method, options, rank in [
            (fp.max_nash, {}, nash_rank),
            (fp.leximin, {}, leximin_rank),
            (fp.leximin, {"levels": 1}, lambda row: leximin_rank(row, 1)),
        ]:
            allocation = method(inst, **options)
            assert case.allows(held_in(allocation, case.values.shape))
            assert rank(confirmed(inst, allocation).utilities) == max(map(rank, rows))
            assert allocation.stats["optimal"]
        solved += 1
    assert solved > 60


@pytest.mark.parametrize("method", [fp.max_nash, fp.leximin])
def test_too_large_for_a_program_gives_a_feasible_result_and_a_bound(method, monkeypatch):
    inst = fp.Instance(points(4, 9, 0), copies=2, capacity=3)
    best = fp.verify(inst, method(inst))
    monkeypatch.setattr(program, "MOST_PAIRS", -1)
    allocation = method(inst)
    assert confirmed(inst, allocation).feasible and not allocation.stats["optimal"]
    assert allocation.stats["bound"] >= best.nash_welfare


def test_leximin_lifts_the_worst_paper_at_midl(data):
    with pytest.warns(fp.InputWarning):
        inst = fp.read(
            data / "midl-scores.npy", transpose=True, negatives="zero", copies=4, capacity=3
        )
    report = confirmed(inst, fp.leximin(inst, levels=1))
    assert report.utilities.min() == pytest.approx(0.9448, abs=5e-5)
    assert report.welfare >= 201.7 and not report.short


def holds_best_buys(values, allocation):
    prices, owner = allocation.prices, allocation.owner
    per_coin = np.divide(values, prices, out=np.zeros(values.shape), where=prices > 0)
    wanted = np.flatnonzero(values.any(axis=0))
    best = per_coin.max(axis=1, initial=0)[owner[wanted]]
    return (prices[wanted] > 0).all() and np.allclose(per_coin[owner[wanted], wanted], best)


def test_auto_is_the_fairest_fpo_allocation_on_small_instances_and_has_prices():
    assert fp.allocate([[10, 0], [1, 9]]).bundles == {0: [0], 1: [1]}
    for every, _ in draw_small(300, 5, forced=False):
        allocation, values = fp.allocate(every.instance()), every.values
        is_restricted = ((values == 0) | (values == values.max(axis=0))).all()
        best = every.fairest(every.is_fpo, every.efx_positive if is_restricted else None)
        assert every.fairness(every.index(allocation)) == best
        assert holds_best_buys(values, allocation)


def test_auto_improves_on_the_market_and_keeps_its_guarantees(each_thread_count):
    gains = []
    for seed in range(20):
        values = points(12, 30, seed)
        allocation = fp.allocate(values)
        assert (allocation.method, allocation.guarantees) == ("market", {"ef1", "fpo"})
        assert oracles.is_ef1(values, allocation.owner) and holds_best_buys(values, allocation)
        plain = fp.verify(values, fp.market(values))
        gains.append(confirmed(values, allocation).nash_welfare / plain.nash_welfare)
    assert min(gains) >= 1 and max(gains) > 1.001


def test_auto_leaves_nobody_with_nothing_needlessly(monkeypatch):
    bids = [[1, 0, 1, 0], [0, 1, 0, 1], [1, 1, 0, 0]]
    assert fp.verify(bids, fp.allocate(bids)).utilities.all()
    monkeypatch.setattr(auto, "SMALL_PAIRS", -1)
    for every, _ in draw_small(400, 6, forced=False):
        values = (every.values > np.median([0, *every.values.flat])) * every.values.max(axis=0)
        allocation = fp.allocate(values)
        assert allocation.guarantees == {"ef1", "efx_positive", "fpo"}
        most = np.count_nonzero(AllAllocations(values).utilities, axis=1).max()
        assert np.count_nonzero(confirmed(values, allocation).utilities) == most


@pytest.mark.parametrize("search", ["select", "sort"])
def test_the_balanced_split_is_the_best_of_the_ef1_splits(search):
    random = np.random.default_rng(7)
    for m in itertools.chain(random.integers(1, 9, 300), [3000]):
        values = random.integers(1, 10**6, (2, m)) * random.integers(1, 4, (2, 1))
        order, totals = np.argsort(-values[0] / values[1]), values.sum(axis=1)

        def merit(owner, values=values, totals=totals):
            parts = [values[i, owner == i].sum() / totals[i] for i in (0, 1)]
            return min(parts) >= 0.5, -abs(parts[0] - parts[1])

        splits = (1 * (np.argsort(order) >= cut) for cut in range(m + 1))
        best = max(merit(owner) for owner in splits if oracles.is_ef1(values, owner))
        allocation = fp.adjusted_winner(values, search=search, split="balanced")
        assert confirmed(values, allocation).ef1 and merit(allocation.owner) == best
    assert fp.allocate(values) == allocation


def test_the_command_line_points_to_fairest_only_where_it_helps(run, root, write):
    estate = root / "examples" / "estate.csv"
    assert "--method fairest would" not in run("allocate", estate, "--method", "fairest")
    assert "--method fairest would" not in run("allocate", write("a,x,y\nAnn,9,1\nBo,1,9\n"))
    tried = (points(3, 9, seed) for seed in range(200))
    values = next(
        v
        for v in tried
        if "ef" in fp.fairest(v).guarantees - fp.fairest(v, efficiency="fpo").guarantees
    )
    path = write("\n".join(",".join(map(str, row)) for row in values))
    assert run("allocate", path).count("--method fairest would leave nobody envious") == 1
