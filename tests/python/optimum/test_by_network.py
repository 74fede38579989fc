import numpy as np
import pytest
import scipy.sparse as sp
from scipy.optimize import linear_sum_assignment

import fairpar as fp
from flow_oracles import bundles_of, draw_cases, held_in
from helpers import same_on_any_threads

FORMS = np.asarray, sp.csr_array, lambda values: values / 4


@pytest.mark.parametrize(("count", "agents", "items"), [(400, 5, 7), (70, 40, 60), (20, 4, 300)])
def test_totals_and_infeasibility_match_a_linear_program(count, agents, items):
    verdicts = set()
    for case, _ in draw_cases(count, 1, agents, items):
        fullest = case.solve(np.ones_like(case.values))
        verdicts.add(fullest is None)
        if fullest is None:
            for method in fp.max_welfare, fp.assign:
                with pytest.raises(fp.Infeasible) as refusal:
                    method(case.instance())
                assert refusal.value.agents or refusal.value.items
            assert fp.verify(case.instance(), {}).best_welfare is None
            continue
        for complete in True, False:
            best = case.total(case.solve(case.values, fullest.sum() * complete))
            for form in FORMS:
                allocation = fp.max_welfare(case.instance(form), complete=complete)
                held = held_in(allocation, case.values.shape)
                assert case.allows(held) and case.total(held) == best
                assert held.sum() == fullest.sum() or not complete
    assert verdicts == {True, False}


def test_values_near_the_overflow_limit_are_compared_exactly():
    for case, random in draw_cases(300, 2, 3, 4):
        shape = case.values.shape
        case.values = random.integers(0, 2, shape) * (2**62 // shape[1] - 9)
        case.values += random.integers(0, 4, shape)
        if feasible := case.all_feasible():
            best = max((held.sum(), case.total(held)) for held in feasible)
            for form in FORMS[:2]:
                held = held_in(fp.max_welfare(case.instance(form)), shape)
                assert (held.sum(), case.total(held)) == best
                assert case.allows(held_in(fp.assign(case.instance(form)), shape))


def test_ties_go_to_even_counts_and_then_to_willing_holders():
    def rank(case, held):
        squares = (held.sum(axis=0) ** 2).sum() + (held.sum(axis=1) ** 2).sum()
        willing = held & (case.values > 0)
        wanted = willing.any(axis=0).sum(), willing.any(axis=1).sum()
        return held.sum(), case.total(held), -squares, *wanted

    for case, _ in draw_cases(300, 3, 4, 4):
        case.values %= 3
        case.copies[0] = 2  # with conflicts alone, ties go to the first agent
        if feasible := case.all_feasible():
            best = max(rank(case, other) for other in feasible)
            for form in FORMS[:2]:
                held = held_in(fp.max_welfare(case.instance(form)), case.values.shape)
                assert rank(case, held) == best


@pytest.mark.parametrize("form", FORMS[:2])
def test_loads_are_even_where_most_pairs_are_tied(form):
    values = (np.random.default_rng(4).random((300, 900)) < 0.002) * 1
    inst = fp.Instance(form(values), copies=2, capacity=50)
    report = fp.verify(inst, fp.max_welfare(inst))
    loads = report.to_pandas()["n_items"]
    assert report.welfare == values.sum(axis=0).clip(max=2).sum()
    assert (loads[report.utilities <= 6] <= 6).all() and loads.min() >= 5


@pytest.mark.parametrize("kind", ["floats", "product", "bids"])
def test_larger_matchings_agree_with_scipy_on_any_threads(kind):
    random = np.random.default_rng(5)
    values = {
        "floats": random.random((500, 500)),
        "product": np.outer(random.integers(1, 999, 450), random.integers(1, 999, 500)),
        "bids": random.choice(3, (500, 480), p=[0.994, 0.003, 0.003]),
    }[kind]
    inst = fp.Instance(values, capacity=1)
    allocation = same_on_any_threads(fp.max_welfare, inst)
    best = values[linear_sum_assignment(values, maximize=True)].sum()
    assert fp.verify(inst, allocation).welfare == pytest.approx(best, rel=1e-12)


def test_the_report_finds_the_best_total_and_an_exchange_toward_it():
    verdicts = set()
    for case, random in draw_cases(400, 6, 6, 8):
        held = case.solve(random.normal(size=case.values.shape))
        if held is None:
            continue
        report = fp.verify(case.instance(), bundles_of(held))
        best = case.total(case.solve(case.values, held.sum()))
        assert (report.best_welfare, report.max_welfare) == (best, case.total(held) == best)
        verdicts.add(report.max_welfare)
        if witness := report.witness("max_welfare"):
            after = held.copy()
            for agent, gives, takes in witness.cycle:
                for item, holds in (gives, False), (takes, True):
                    if item is not None:
                        assert after[agent, item] != holds
                        after[agent, item] = holds
            assert case.allows(after) and after.sum() >= held.sum()
            assert case.total(after) - case.total(held) == witness.amount > 0
    assert verdicts == {True, False}


def test_worthless_pairs_are_made_only_to_fill_or_to_meet_a_minimum():
    inst = fp.Instance([[4, 0, 0], [3, 0, 0]], capacity=2, min_copies=[0, 1, 0])
    for method in fp.max_welfare, fp.assign:
        assert method(inst, complete=False).bundles == {0: [0], 1: [1]}
        assert fp.verify(inst, method(inst)).complete
        assert method(np.zeros((2, 0))).bundles == {0: [], 1: []}


def test_an_allocation_that_breaks_a_limit_is_no_optimum():
    report = fp.verify(fp.Instance([[5, 5], [1, 1]], min_load=1), [0, 0])
    assert (report.max_welfare, report.best_welfare) == (False, 6)
    assert "agent 1 has 0 items, and must have 1" in str(report.witness("max_welfare"))


def test_a_shortage_names_those_who_compete():
    conflicts = {agent: range(12) for agent in range(9, 20)}
    least = dict.fromkeys(range(12), 3)
    inst = fp.Instance(np.ones((20, 30)), None, None, 3, 3, conflicts, min_copies=least)
    with pytest.raises(fp.Infeasible, match=r"holders in all, .* 9 agents .* room for 27") as error:
        fp.assign(inst)
    assert set(error.value.items) <= set(range(12)) and error.value.agents == tuple(range(9))


@pytest.mark.parametrize(
    ("limits", "reason"),
    [
        ({"min_load": 2}, "the 2 agents need 4 items in all, but there is room for only 3"),
        ({"min_load": 2, "capacity": 1}, "Ann has a min_load of 2, and a capacity of only 1"),
        ({"min_copies": 2}, "item 0 has a min_copies of 2, and only 1 copy"),
        ({"forced": {"Ann": [0], "Bo": [0]}}, "item 0 has 2 in forced pairs, and only 1 copy"),
        ({"forced": [("Bo", 1)], "conflicts": [("Bo", 1)]}, "item 1 is forced on Bo, despite a"),
        ({"min_copies": 1, "conflicts": [(0, 2), (1, 2)]}, "item 2 needs 1 holder, but may go to"),
    ],
)
def test_limits_that_cannot_be_met_say_why(limits, reason):
    with pytest.raises(fp.Infeasible, match=reason):
        fp.allocate(fp.Instance(np.ones((2, 3)), agents=["Ann", "Bo"], **limits))


def test_progress_rises_and_can_cancel():
    inst, seen = fp.Instance(fp.generate.uniform(30, 40), capacity=1), []
    fp.max_welfare(inst, progress=lambda steps, done: seen.append(done))
    assert len(seen) > 1 and seen == sorted(seen) and 0 < seen[0] < seen[-1] <= 1
    with pytest.raises(ZeroDivisionError):
        fp.assign(inst, progress=lambda steps, done: 1 / 0)
