"""Rules of every form against brute force, and the routes to their optimum against each other."""

import pickle

import numpy as np
import pytest

import fairpar as fp
from fairpar.optimum import restricted_master, under_quotas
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
        for name, count in ("_MOST_SOLVED_WHOLE", 0), ("_FIRST_PAIRS", 1), ("_SPARE_PAIRS", 1):
            monkeypatch.setattr(restricted_master, name, count)
    for case, inst, feasible in feasible_cases(range(75), may_be_soft=may_be_soft):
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
        patch.setattr(under_quotas, "MOST_QUOTA_PAIRS", 0)  # so that only the network can do it
        by_network = same_on_any_threads(outcome)
        with pytest.raises(fp.SearchFailed, match="do not fit one network"):
            fp.max_welfare(school(240, ["at most 1 per agent and topic"]))
    monkeypatch.setattr(under_quotas, "families_for", lambda problem: None)
    assert outcome() == by_network
    monkeypatch.setattr(restricted_master, "_MOST_SOLVED_WHOLE", 10**6)
    assert outcome() == by_network and by_network[0] and by_network[2]


def test_a_time_limit_leaves_a_feasible_assignment_that_claims_no_more():
    inst = school(240, ["at most 1 per agent and topic"])
    allocation = fp.max_welfare(inst, time_limit=0)
    assert fp.verify(inst, allocation).feasible and allocation.guarantees == {"feasible"}
    assert not allocation.stats["optimal"]
