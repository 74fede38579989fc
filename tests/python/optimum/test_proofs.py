"""`stats["optimal"]` and `stats["bound"]` under limits, against exact brute force."""

import math
from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import highspy
import numpy as np
import pytest

import fairpar as fp
from fairpar.methods import under_limits
from fairpar.optimum import highs
from flow_oracles import draw_cases, held_in, with_item_sets
from search_oracles import leximin_rank, nash_rank


@pytest.fixture
def highs_alone(monkeypatch):
    """Takes away the exact searches, which would settle all that brute force can."""
    monkeypatch.setattr(under_limits, "suits_native_search", lambda problem: False)
    monkeypatch.setattr(under_limits, "_by_enumeration", lambda task, so_far, steps: so_far)


def hard_values(random, shape):
    """From 1 to 10^15: a few huge among small, all sizes mixed, or near ties."""
    top, small = 10 ** int(random.integers(0, 15)), random.integers(1, 10, shape)
    kind = random.integers(4)
    if kind == 0:
        return small * np.where(random.random(shape) < 0.3, top, 1)
    if kind == 1:
        return (top ** random.random(shape)).astype(np.int64) * small
    if kind == 2:
        return top * random.integers(1, 4, shape[1]) + small
    return random.integers(1, 10 * top + 1, shape)


def hard_cases(count, seed):
    """Each with its instance, any shares, and the utilities of every feasible assignment."""
    for case, random in draw_cases(count, seed, 3, 5):
        case = with_item_sets(case, random) if random.random() < 0.6 else case
        values = hard_values(random, case.values.shape) * (random.random(case.values.shape) < 0.9)
        capacity = case.capacity.clip(max=max(1, values.shape[1] - 1))
        case = replace(case, values=values, capacity=capacity)
        if not (feasible := case.all_feasible()):
            continue
        shares = random.integers(1, 4, len(values)).tolist() if random.random() < 0.3 else None
        if shares:  # in lowest terms, as fairpar holds them
            shares = [share // math.gcd(*shares) for share in shares]
        inst = fp.Instance(case.instance(), shares=shares)
        yield case, inst, shares, {tuple((held * values).sum(axis=1).tolist()) for held in feasible}


def geometric_mean(utilities, shares):
    pairs = [(u, s) for u, s in zip(utilities, shares or [1] * len(utilities)) if u > 0]
    logs = math.fsum(share * math.log(utility) for utility, share in pairs)
    return math.exp(logs / sum(share for _, share in pairs)) if pairs else 0


def least_level(utilities, shares):
    shares = shares or [1] * len(utilities)
    return min(map(Fraction, utilities, shares)) * Fraction(sum(shares), len(shares))


def count_proofs(cases):
    """Checks every claim, and returns how many results were proved, and how many were not."""
    counts = {True: 0, False: 0}
    for case, inst, shares, rows in cases:
        for method, options, rank, bounded in [
            (fp.max_nash, {}, lambda u, s: nash_rank(u, s), geometric_mean),
            (fp.leximin, {}, lambda u, s: leximin_rank(u, None, s), least_level),
            (fp.leximin, {"levels": 1}, lambda u, s: leximin_rank(u, 1, s), least_level),
        ]:
            found = method(inst, **options)
            held = held_in(found, case.values.shape)
            assert case.allows(held)
            _, best = max((rank(row, shares), row) for row in rows)
            if found.stats["optimal"]:
                assert rank((held * case.values).sum(axis=1), shares) == rank(best, shares)
            else:
                assert found.stats["bound"] >= bounded(best, shares) * (1 - 1e-14)
            counts[found.stats["optimal"]] += 1
    return counts[True], counts[False]


def test_small_instances_are_proved_whatever_the_size_of_the_values():
    proved, unproved = count_proofs(hard_cases(150, 1))
    assert proved > 250 and unproved == 0


@pytest.mark.parametrize("seed", [2, 3])
def test_what_rests_on_highs_alone_is_never_false(seed, highs_alone):
    proved, unproved = count_proofs(hard_cases(120, seed))
    assert proved > 100 and unproved > 10


def test_the_greatest_total_under_clashes_is_never_falsely_proved():
    verdicts = set()
    for case, inst, _, rows in hard_cases(300, 4):
        found, best = fp.max_welfare(inst, complete=False), max(map(sum, rows))
        total = case.total(held_in(found, case.values.shape))
        is_optimal = found.stats.get("optimal", True)
        assert total == best if is_optimal else total <= best <= found.stats["bound"]
        assert "max_welfare" not in found.guarantees or total == best
        verdicts.add(is_optimal)
    assert verdicts == {True, False}


def test_a_few_huge_values_do_not_hide_the_small_ones():
    k = 10**7
    inst = fp.Instance([[3 * k, 5 * k, 1, 6, 5], [1, 1, 9 * k, 9, 4]], clashes=[(1, 4), (2, 4)])
    found = fp.max_nash(inst)
    assert found.bundles == {0: [0, 1], 1: [2, 3]} and found.stats["optimal"]


@pytest.mark.parametrize("method", [fp.max_nash, fp.leximin])
def test_ordinary_values_are_proved_beyond_enumeration(method):
    values = np.random.default_rng(0).integers(1, 100, (6, 36))
    limited, free = method(fp.Instance(values, capacity=30)), method(values)
    assert limited.stats["optimal"] and free.stats["optimal"]
    rank = nash_rank if method is fp.max_nash else leximin_rank
    assert rank(fp.verify(values, limited).utilities) == rank(fp.verify(values, free).utilities)


def test_a_result_that_highs_cannot_prove_says_why(highs_alone):
    values = np.random.default_rng(0).integers(10**8, 10**9, (3, 7))
    for method in fp.max_nash, fp.leximin:
        assert "too close for its solver" in method(fp.Instance(values, capacity=3)).stats["note"]


@pytest.mark.parametrize("status", highspy.HighsModelStatus.__members__.values(), ids=str)
@pytest.mark.parametrize("is_valid", [True, False])
def test_only_an_orderly_stop_of_highs_gives_a_bound(status, is_valid, monkeypatch):
    class Stopped(highspy.Highs):
        def getModelStatus(self):
            return status

        def getInfo(self):
            return SimpleNamespace(
                valid=is_valid, mip_dual_bound=7.0, mip_node_count=0, primal_solution_status=0
            )

    monkeypatch.setattr(highspy, "Highs", Stopped)
    one, none = np.ones(1), np.zeros(0)
    bound = highs.solve(highs.Model(one, 0 * one, one, one, 0 * one, none, none, none, none)).bound
    limits = {"kOptimal", "kTimeLimit", "kIterationLimit", "kSolutionLimit", "kInterrupt"}
    known = dict.fromkeys(limits, 7) | {"kInfeasible": -math.inf}
    assert bound == (known.get(status.name, math.inf) if is_valid else math.inf)


@pytest.mark.parametrize("answer", [highs.NOTHING_KNOWN, highs.Finding(None, 0)], ids=str)
def test_no_bound_or_an_absurd_one_proves_nothing(answer, highs_alone, monkeypatch):
    values = np.random.default_rng(1).integers(1, 50, (4, 9))
    inst = fp.Instance(values, capacity=3, clashes=[(0, 1), (1, 2)])
    worst = fp.verify(inst, fp.leximin(inst)).utilities.min()
    monkeypatch.setattr(highs, "solve", lambda *_, **__: answer)
    assert fp.max_nash(inst).stats["optimal"] is False
    stats = fp.leximin(inst).stats
    assert stats["optimal"] is False and stats["bound"] >= worst
