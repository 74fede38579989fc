"""Rules of every form against brute force, and the routes to their optimum against each other."""

import itertools
import pickle

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.optimize import Bounds, LinearConstraint, milp

import fairpar as fp
import oracles
from fairpar.model.instance import problem_of
from fairpar.optimum import by_network, by_program, one_stage, restricted_master
from fairpar.optimum.program import Program, allowed_pairs, constraints_of
from flow_oracles import bundles_of, held_in
from helpers import same_on_any_threads
from rule_oracles import draw_ruled_case


def feasible_cases(seeds, **options):
    """Each with its feasible assignments. Where there are none, `max_welfare` must say so."""
    for seed in seeds:
        case = draw_ruled_case(seed, **options)
        every = case.all_assignments()
        if len(feasible := every[case.is_feasible(every)]):
            yield case, case.instance(), feasible
            continue
        with pytest.raises(fp.Infeasible):
            fp.max_welfare(case.instance())


def fullest(held):
    return held[held.sum((1, 2)) == held.sum((1, 2)).max()]


def held_by(case, allocation):
    held = held_in(allocation, case.values.shape)
    assert case.is_feasible(held[None])[0]
    return held


def test_verify_agrees_with_the_definitions_in_every_copy_of_an_instance():
    verdicts = set()
    for seed in range(150):
        case = draw_ruled_case(seed, may_be_soft=True)
        inst, some = (
            case.instance(),
            np.random.default_rng(seed).permutation(case.all_assignments())[:12],
        )
        assert case.instance(list(map(str, case.rules))).rules == inst.rules == case.rules
        copies = pickle.loads(pickle.dumps(inst)), fp.Instance(inst)
        for held, keeps, cost in zip(
            some, case.is_feasible(some), case.penalties(some), strict=True
        ):
            for same in inst, *copies:
                report = fp.verify(same, bundles_of(held))
                assert (report.feasible, sum(x.amount for x in report.breaches)) == (keeps, cost)
            verdicts.add(bool(keeps))
            is_symmetric = all(isinstance(x, fp.Quota) or x.relation != "in" for x in case.rules)
            if is_symmetric and not {"apart", "together"} & case.limits.keys():
                assert fp.verify(inst.transposed(), bundles_of(held.T)).feasible == keeps
    assert verdicts == {True, False}


@pytest.mark.parametrize("on_a_core", [False, True])
@pytest.mark.parametrize("may_be_soft", [False, True])
def test_max_welfare_matches_brute_force(may_be_soft, on_a_core, monkeypatch):
    if on_a_core:
        monkeypatch.setattr(one_stage, "_MOST_SOLVED_WHOLE", 0)
        monkeypatch.setattr(restricted_master, "_ADDED_PAIRS", 1)
        monkeypatch.setattr(restricted_master, "_first_count", lambda *_: 1)
    for case, inst, feasible in feasible_cases(
        range(75 * on_a_core, 75 * on_a_core + 45), may_be_soft=may_be_soft
    ):
        for complete, among in (True, fullest(feasible)), (False, feasible):
            allocation = fp.max_welfare(inst, complete=complete, seed=1 if complete else None)
            held = held_by(case, allocation)[None]
            best = max((among * case.values).sum((1, 2)) - case.penalties(among))
            assert (held * case.values).sum() - case.penalties(held)[0] == best
            assert allocation.stats["optimal"] and (not complete or held.sum() == among[0].sum())
            assert allocation.stats.get("penalty", 0) == case.penalties(held)[0]
            assert all(getattr(fp.verify(inst, allocation), x) for x in allocation.guarantees)


def test_assign_finds_ef1_wherever_a_fullest_assignment_has_it():
    outcomes = set()
    for case, inst, feasible in feasible_cases(range(200, 260)):
        allocation, options = fp.assign(inst), fullest(feasible)
        assert held_by(case, allocation).sum() == options[0].sum()
        exists = any(fp.verify(inst, bundles_of(held)).ef1 for held in options)
        assert ("ef1" in allocation.guarantees) == fp.verify(inst, allocation).ef1 == exists
        outcomes.add(exists)
    assert outcomes == {True, False}


def test_tiers_changes_and_leximin_match_brute_force():
    old = np.eye(3, 4, dtype=bool)
    for case, inst, feasible in feasible_cases(range(300, 350)):

        def worth(held, case=case):
            return (held * case.values).sum(1).tolist()

        aims = [
            (
                fp.max_welfare(inst, priority=[[2], [0], [1]]),
                lambda x: [x.sum(), *np.roll(worth(x), 1)],
            ),
            (
                fp.reassign(inst, bundles_of(old)),
                lambda x: [x.sum(), (x & old).sum(), sum(worth(x))],
            ),
        ]
        for allocation, rank in aims:
            assert rank(held_by(case, allocation)) == max(map(rank, feasible))
            assert allocation.stats["optimal"]
        allocation = fp.leximin(inst)
        lowest = sorted(worth(held_by(case, allocation)))
        assert lowest >= max(sorted(worth(x)) for x in fullest(feasible))


def school(n, rules, seed=0):
    random, m = np.random.default_rng(seed), n // 8
    return fp.Instance(
        random.integers(0, 50, (n, m)) + random.integers(0, 50, m),
        agent_attributes={"class": np.arange(n) // 20, "year": np.arange(n) // 80},
        item_attributes={
            "period": np.arange(m) % 3,
            "seats": random.integers(26, 32, m),
            "topic": np.arange(m) // 2,
        },
        rules=["at most seats per item", "exactly 1 per agent and period", *rules],
    )


def test_the_network_the_core_and_the_whole_program_agree(monkeypatch):
    inst = school(240, ["at most 4 per item and class", "between 5 and 11 per item and year"])

    def outcome():
        report = fp.verify(inst, allocation := fp.max_welfare(inst))
        return report.feasible, report.welfare, allocation.stats["optimal"]

    with monkeypatch.context() as patch:
        patch.setattr(by_program, "MOST_PRICED", 0)  # so that only the network can do it
        exact = same_on_any_threads(outcome)
        with pytest.raises(fp.SearchFailed, match="do not fit one network"):
            fp.max_welfare(school(240, ["at most 1 per agent and topic"]))
    monkeypatch.setattr(by_network, "network_sets", lambda problem: None)
    assert outcome() == exact
    monkeypatch.setattr(one_stage, "_MOST_SOLVED_WHOLE", 10**6)
    assert outcome() == exact and exact[0] and exact[2]


def test_a_time_limit_leaves_a_feasible_assignment_that_claims_no_more():
    inst = fp.generate.panel(100)
    allocation = fp.max_welfare(inst, time_limit=0)
    assert fp.verify(inst, allocation).feasible and allocation.guarantees == {"feasible"}
    assert not allocation.stats["optimal"]


@pytest.mark.parametrize("seed", range(8))
def test_sets_within_agents_and_items_match_a_linear_program(seed):
    """At this size an auction starts the flow."""
    random, n, m = np.random.default_rng(seed), 150, 120
    values = random.integers(0, [3, 1000][seed % 2], (n, m)) * (random.random((n, m)) < 0.8)
    classes, periods, least = np.arange(n) // 15, np.arange(m) % 3, seed // 2 % 2
    inst = fp.Instance(
        values + random.integers(0, 300, (10, m))[classes] * (seed // 4),
        copies=4,
        agent_attributes={"class": classes},
        item_attributes={"period": periods},
        rules=["at most 1 per item and class", f"between {least} and 1 per agent and period"],
    )
    of_class, of_period = (sp.csr_array(x == np.unique(x)[:, None]) for x in (classes, periods))
    best = milp(
        -inst.to_numpy().ravel(),
        bounds=Bounds(0, 1),
        constraints=[
            LinearConstraint(sp.kron(of_class, sp.eye(m)), ub=1),
            LinearConstraint(sp.kron(sp.eye(n), of_period), 1, 1),
            LinearConstraint(sp.kron(np.ones((1, n)), sp.eye(m)), ub=4),
        ],
    )
    report = fp.verify(inst, same_on_any_threads(fp.max_welfare, inst))
    assert report.feasible and report.welfare == round(-best.fun)


@pytest.mark.parametrize("make, n", [(fp.generate.workshops, 200), (fp.generate.shifts, 45)])
def test_a_core_proves_what_the_whole_program_does(make, n, monkeypatch):
    inst = make(n)
    found = same_on_any_threads(fp.max_welfare, inst)
    monkeypatch.setattr(one_stage, "_MOST_SOLVED_WHOLE", 10**6)
    ours, whole = fp.verify(inst, found), fp.verify(inst, fp.max_welfare(inst))
    assert ours.feasible and found.stats["optimal"] and ours.welfare == whole.welfare


def best_holdable(case, agent, bundle):
    """By the rules that concern this agent alone."""
    parts = np.array(list(itertools.product([False, True], repeat=len(bundle)))) & bundle
    held = np.zeros((len(parts), *case.values.shape), bool)
    held[:, agent] = parts
    fits = parts.sum(1) <= case.limits["capacity"]
    for rule in case.rules:
        fits &= case.breach(rule, held) == 0
    return (parts[fits] @ case.values[agent]).max()


def test_envy_counts_what_an_agent_could_hold_under_its_own_rules():
    verdicts = set()
    for seed in range(30):
        case, random = draw_ruled_case(seed, m=6), np.random.default_rng(seed)
        own = [
            fp.Quota(["agent"], sum="hours", at_most="load"),
            fp.Quota(["agent", "periods"], where={"class": "a"}, at_most=1),
            fp.Quota(["agent"], distinct="period", at_most="load"),
        ]
        case.rules = [own[seed % 3], own[random.integers(3)]]
        case.limits = {"copies": 3, "capacity": int(random.integers(2, 6))}
        inst, drawn = case.instance(), random.random((60, 3, 6)) < random.random((60, 3, 1))
        for held in drawn[case.is_feasible(drawn) & (drawn.sum(2) <= inst.capacity).all(1)][:4]:
            has, pairs = (held * case.values).sum(1), list(itertools.permutations(range(3), 2))
            ef = all(has[i] >= best_holdable(case, i, held[k]) for i, k in pairs)
            ef1 = all(
                has[i] >= min(best_holdable(case, i, held[k] & ~x) for x in np.eye(6, dtype=bool))
                for i, k in pairs
            )
            report = fp.verify(inst, bundles_of(held))
            assert (report.ef, report.ef1) == (ef, ef1)
            verdicts.add((ef, ef1))
    assert len(verdicts) == 3


def test_fewest_changes_then_tiers_and_nash_welfare_match_brute_force():
    old = np.eye(3, 4, dtype=bool)
    for case, inst, feasible in feasible_cases(range(400, 425)):

        def rank(held, case=case):
            return [held.sum(), (held & old).sum(), *np.roll((held * case.values).sum(1), 1)]

        def product(held, case=case):
            worth = (held * case.values).sum(1)
            return np.count_nonzero(worth), worth[worth > 0].prod()

        found = fp.reassign(inst, bundles_of(old), priority=[[2], [0], [1]])
        assert rank(held_by(case, found)) == max(map(rank, feasible))
        assert product(held_by(case, fp.max_nash(inst))) == max(map(product, feasible))


def test_other_aims_breach_soft_rules_no_further_than_the_best_total_does():
    old = np.eye(3, 4, dtype=bool)
    for case, inst, feasible in feasible_cases(range(500, 512), may_be_soft=True):

        def rank(held, case=case):
            total = (held * case.values).sum() - case.penalties(held[None])[0]
            return [held.sum(), (held & old).sum(), total]

        assert rank(held_by(case, fp.reassign(inst, bundles_of(old)))) == max(map(rank, feasible))
        accepted = fp.max_welfare(inst).stats.get("penalty", 0)
        for found in fp.leximin(inst), fp.max_welfare(inst, priority=[[1]]):
            assert case.penalties(held_by(case, found)[None])[0] <= accepted


def test_alternates_are_those_who_could_replace_a_holder():
    rules = [fp.Quota(["item", "class"], at_most=1), fp.Quota(["agent"], sum="hours", at_most=3)]
    rules += [fp.Quota(["item"], where={"class": "a"}, at_least=1, or_none=True)]
    for seed in range(20):
        case = draw_ruled_case(seed, n=5)
        case.rules, case.limits = rules, {"copies": 2, "capacity": 4}
        held = held_by(case, found := fp.max_welfare(inst := case.instance()))
        for item, agents in fp.alternates(inst, found, 5).items():
            expected = set()
            for agent in np.flatnonzero(~held[:, item]):
                for holder in np.flatnonzero(held[:, item]).tolist() or [agent]:
                    after = held.copy()
                    after[holder, item], after[agent, item] = False, True
                    expected |= {agent} if case.is_feasible(after[None])[0] else set()
            assert set(agents) == expected


@pytest.mark.parametrize("quality", [None, 0.8])
def test_a_lottery_keeps_nested_rules_on_both_sides_in_every_draw(quality):
    random, n, m = np.random.default_rng(3), 24, 12
    inst = fp.Instance(
        random.integers(0, 6, (n, m)),
        agent_attributes={"class": np.arange(n) // 4, "year": np.arange(n) // 12},
        item_attributes={"period": np.arange(m) // 3, "day": np.arange(m) // 6},
        rules=[
            "at most 7 per item",
            "at most 1 per agent and period",
            "between 1 and 2 per agent and day",
            "at most 2 per item and class",
            "between 2 and 4 per item and year",
            "at most 13 per class",
            "at most 19 per period",
            "at most 37 per day",
        ],
    )
    lot = pickle.loads(pickle.dumps(fp.lottery(inst, max_chance=0.75, quality=quality)))
    draws = [lot.draw(seed) for seed in range(300)]
    assert all(fp.verify(inst, draw).feasible for draw in draws)
    seen = np.mean([held_in(draw, (n, m)) for draw in draws], axis=0)
    assert lot.to_numpy().max() <= 0.75 and np.abs(seen - lot.to_numpy()).max() < 0.12

    problem = problem_of(inst)
    program = Program(problem, allowed_pairs(problem), constraints_of(problem, 74))
    model = program.model(program.values)
    rows = sp.csr_array((model.coefficients, model.columns, model.row_starts))
    limits = LinearConstraint(rows, model.at_least, model.at_most)
    best = -milp(-model.gains, bounds=Bounds(0, 0.75), constraints=limits).fun
    assert lot.expected_welfare == pytest.approx(
        quality * lot.best_welfare if quality else best, 1e-4
    )


def test_an_optimum_that_only_a_program_finds_may_be_far_from_ef1():
    for values, _ in oracles.small_instances(30, 5, agents=(2, 3), items=(4, 6)):
        for signed in values, -values:
            inst = fp.Instance(signed, negatives="keep", apart=[[0, 1]])
            for method in fp.assign, fp.leximin:
                alloc = method(inst)
                report = fp.verify(inst, alloc)
                assert report.feasible and all(getattr(report, x) for x in alloc.guarantees)
