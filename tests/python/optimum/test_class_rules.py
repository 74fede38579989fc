"""Minimums to run, teams and priorities, against brute force and an integer program."""

import pickle

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.optimize import Bounds, LinearConstraint, milp

import fairpar as fp
from fairpar.optimum import one_stage
from flow_oracles import draw_ruled, held_in, is_among
from search_oracles import leximin_rank


def test_the_methods_that_honour_the_rules_match_brute_force():
    solved = 0
    for inst, values, feasible, _ in draw_ruled(300, 1):
        if not feasible:
            with pytest.raises(fp.Infeasible):
                fp.max_welfare(inst)
            continue
        best = max((held.sum(), values[held].sum()) for held in feasible)
        for method in fp.max_welfare, fp.assign, fp.leximin:
            allocation = method(inst)
            held, report = held_in(allocation, values.shape), fp.verify(inst, allocation)
            assert is_among(held, feasible)
            assert all(getattr(report, name) for name in allocation.guarantees)
            if method is fp.max_welfare:
                assert (
                    held.sum(),
                    values[held].sum(),
                ) == best and allocation.stats.get("optimal", True)
            if method is fp.leximin:
                rivals = [x for x in feasible if x.sum() == best[0] or values.min() >= 0]
                most = max(leximin_rank((x * values).sum(axis=1)) for x in rivals)
                assert leximin_rank(report.utilities) == most and allocation.stats["optimal"]
        held = held_in(fp.max_welfare(inst, complete=False), values.shape)
        assert values[held].sum() == max(values[x].sum() for x in feasible)
        worst = min(feasible, key=lambda x: values[x].sum())
        is_best = all(
            values[x].sum() == values[worst].sum() for x in feasible if x.sum() >= worst.sum()
        )
        bundles = {i: np.flatnonzero(row).tolist() for i, row in enumerate(worst)}
        assert fp.verify(inst, bundles).max_welfare == is_best
        solved += 1
    assert solved > 120


@pytest.mark.parametrize("has_rules", [False, True])
def test_priority_matches_brute_force(has_rules):
    for inst, values, feasible, random in draw_ruled(200, 2, has_rules):
        tiers = random.integers(1, 4, len(values))

        def rank(held, values=values, tiers=tiers):
            return [held.sum(), *((held * values)[tiers == tier].sum() for tier in range(4))]

        if feasible:
            allocation = fp.max_welfare(inst, priority=tiers, seed=random.choice([None, 1]))
            held = held_in(allocation, values.shape)
            assert is_among(held, feasible) and rank(held) == max(map(rank, feasible))
            assert allocation.stats["optimal"]


def test_any_number_of_tiers_takes_values_of_any_size():
    values = np.random.default_rng(0).random((60, 70))
    allocation = fp.max_welfare(fp.Instance(values, capacity=1), priority=[[i] for i in range(60)])
    left = list(range(70))
    for i, row in enumerate(values):  # with a tier each, they pick in turn
        assert allocation.bundles[i] == [left.pop(np.argmax(row[left]))]
    with pytest.raises(ValueError, match="agent 0 is in two tiers"):
        fp.max_welfare(values, priority=[[0], [0, 1]])


def a_class(n, m, seed):
    """Five ranked choices each, of projects that differ in popularity; a third are in pairs."""
    random = np.random.default_rng(seed)
    ranks = (random.gumbel(size=(n, m)) + random.normal(size=m)).argsort(axis=1).argsort(axis=1)
    teams = [[i, i + 1] for i in range(0, n // 3, 2)]
    return (ranks - (m - 6)).clip(min=0), teams


def best_by_milp(values, teams, least, most):
    n, m = values.shape
    holders, runs = sp.kron(np.ones(n), sp.eye(m)), sp.eye(m)
    apart = [sp.kron(np.eye(n)[a] - np.eye(n)[b], sp.eye(m)) for a, b in teams]
    rows = [
        (sp.kron(sp.eye(n), np.ones(m)), sp.csr_matrix((n, m)), 1, 1),
        (holders, -least * runs, 0, np.inf),
        (holders, -most * runs, -np.inf, 0),
        *((row, 0 * runs, 0, 0) for row in apart),
    ]
    found = milp(
        -np.r_[values.ravel(), np.zeros(m)],
        constraints=[LinearConstraint(sp.hstack(row[:2]), *row[2:]) for row in rows],
        integrality=1,
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    return round(-found.fun)


@pytest.mark.parametrize("seed", range(3))
def test_a_class_matches_an_integer_program_and_the_bound_of_the_dives_holds(seed, monkeypatch):
    values, teams = a_class(60, 18, seed)
    inst = fp.Instance(values, capacity=1, copies=5, min_if_open=4, together=teams)
    best, allocation = best_by_milp(values, teams, 4, 5), fp.max_welfare(inst)
    assert fp.verify(inst, allocation).welfare == best and allocation.stats["optimal"]
    for name in "_MOST_SOLVED_WHOLE", "_MOST_AT_ONCE", "_MOST_FOR_A_PROOF", "_MOST_FOR_A_GAP":
        monkeypatch.setattr(one_stage, name, 0)
    dived = fp.max_welfare(inst)
    report = fp.verify(inst, dived)
    assert report.feasible and not report.short
    assert (
        0.93 * best
        <= report.welfare
        <= best
        <= dived.stats.get("bound", report.welfare)
        <= 1.05 * best
    )


def test_rules_that_cannot_be_met_name_who_is_at_fault():
    names = {"agents": ["Ann", "Bo", "Cy", "Dee", "Eve", "Flo"], "items": ["Maps", "Bees", "Tides"]}
    inst = fp.Instance(np.ones((6, 3)), **names, capacity=1, min_load=1, copies=2)
    with pytest.raises(fp.Infeasible, match="no way to keep Cy, Dee and Eve together") as refusal:
        fp.assign(fp.Instance(inst, together=[["Ann", "Bo"], ["Cy", "Dee"], ["Dee", "Eve"]]))
    assert refusal.value.agents == ("Cy", "Dee", "Eve")
    with pytest.raises(fp.Infeasible, match="give Bees 3 holders or none") as refusal:
        fp.leximin(fp.Instance(inst, min_if_open=[2, 3, 2]))
    assert refusal.value.items == ("Bees",)
    with pytest.raises(fp.Infeasible, match="keep .* together"):
        fp.max_welfare(
            fp.Instance(inst, copies=[3, 3, 0], together=np.reshape(inst.agents, (3, 2)))
        )


def test_the_rules_have_witnesses_survive_a_pickle_and_are_refused_elsewhere():
    inst = fp.Instance(
        np.ones((3, 2)),
        ["Ann", "Bo", "Cy"],
        ["x", "y"],
        3,
        min_if_open=[2, 0],
        together=[["Bo", "Cy"]],
    )
    inst = pickle.loads(pickle.dumps(inst))
    assert (inst.min_if_open.tolist(), inst.together) == ([2, 0], [["Bo", "Cy"]])
    assert (
        str(fp.verify(inst, {"Ann": ["x"]}).witness("feasible"))
        == "x has 1 holder, and needs 2 or none"
    )
    assert "their partner Bo has not" in str(fp.verify(inst, {"Cy": ["y"]}).witness("feasible"))
    for method in fp.picking, fp.round_robin, fp.fairest, fp.lottery:
        with pytest.raises(ValueError, match="cannot honour .*teams"):
            method(inst)


CLASS = """name,first choice,second choice,partner,tier
Ann,Maps,Bees,Bo,2
Bo,Bees,Maps,,2
Cy,Maps,Tides,,1
Dee,Tides,Maps,none,1
Eve,Maps,Bees,,2
"""


@pytest.mark.parametrize(
    "teams",
    [
        "Ann,Bo\n",
        "members\nAnn and Bo\n",
        "name,team\nAnn,red\nBo,Red\nCy,blue\n",
        '[["Ann", "Bo"]]',
        None,
    ],
)
def test_teams_are_read_from_side_files(teams, write):
    together = ":partner" if teams is None else write(teams, "teams.csv")
    assert fp.read(write(CLASS), choices="B:C", together=together).together == [["Ann", "Bo"]]


def test_a_slip_in_a_partners_name_is_no_label(write):
    with pytest.raises(ValueError, match="unknown agent 'Anne'"):
        fp.read(write(CLASS), choices="B:C", together=write("Bo,Anne\n", "teams.csv"))


def test_the_summary_names_what_does_not_run_and_tells_the_tiers_apart(run, write):
    words = "allocate", write(CLASS), "--choices=B:C", "--capacity=1"
    shown = run(*words, "--copies=3", "--min-if-open=2", "--together=:partner")
    assert "Items that do not run (1): Tides." in shown
    shown = run(*words, "--copies=2", "--priority=:tier", "--explain", "Cy")
    assert (
        "Cy gets Maps (1st choice)" in shown and "Within tier 1, of 2 agents, none envies" in shown
    )
    assert (
        "Across the tiers, 1 envies someone in an earlier one, and none envies anyone in a later"
        in shown
    )
    assert "does not apply to assign" in run(*words, "--priority=:tier", "-m", "assign", status=2)
