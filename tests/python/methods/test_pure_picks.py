"""`round_robin` under limits, against picks made one at a time in plain Python."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse as sp

import fairpar as fp
from flow_oracles import draw_cases, held_in, with_item_sets
from helpers import same_on_any_threads


def upper_limits_only(case):
    none = {
        name: np.zeros_like(getattr(case, name)) for name in ("min_load", "min_copies", "forced")
    }
    return replace(case, **none, groups=[replace(group, at_least=0) for group in case.groups])


def plain_picks(case, order, shares):
    held, values = np.zeros(case.values.shape, bool), np.where(case.banned, 0, case.values)

    def fits(agent, item):
        tried = held.copy()
        tried[agent, item] = True
        return not held[agent, item] and case.allows(tried)

    def play(turns, is_wanted):
        playing = list(order)
        while playing:
            agent = min(playing, key=lambda i: Fraction(int(turns[i]), shares[i]))
            items = [j for j, x in enumerate(values[agent]) if is_wanted(x) and fits(agent, j)]
            if items:
                held[agent, max(items, key=lambda j: values[agent, j])] = True
                turns[agent] += 1
            else:
                playing.remove(agent)

    play([0] * len(order), lambda value: value > 0)
    play(held.sum(axis=1) * (case.values >= 0).all(), lambda value: True)
    return held


def test_every_pick_is_the_best_that_fits_and_stands():
    claims = set()
    for case, random in draw_cases(400, 1, 5, 8):
        case = upper_limits_only(with_item_sets(case, random) if random.random() < 0.6 else case)
        n, m = case.values.shape
        case = replace(case, capacity=case.capacity.clip(max=m - 1))
        if random.random() < 0.3:
            case = replace(case, values=(case.values - 2) * ~case.banned)
        shares = random.integers(1, 4, n).tolist() if random.random() < 0.3 else [1] * n
        order = random.permutation(n).tolist()
        form = sp.csr_matrix if random.random() < 0.3 else np.asarray
        limits = {name: getattr(case, name) for name in ("copies", "capacity", "clashes", "groups")}
        conflicts = np.argwhere(case.banned).tolist()
        inst = fp.Instance(
            form(case.values), conflicts=conflicts, shares=shares, negatives="keep", **limits
        )
        found = fp.round_robin(inst, order=order)
        assert (held_in(found, (n, m)) == plain_picks(case, order, shares)).all()
        is_ef1 = fp.verify(inst, found).ef1
        assert found.guarantees == ({"feasible", "ef1"} if is_ef1 else {"feasible"})
        assert ("not EF1" in found.stats.get("note", "")) != is_ef1
        claims.add(is_ef1)
    assert claims == {True, False}


def test_the_student_drawn_first_always_has_their_first_choice():
    random = np.random.default_rng(0)
    values = random.integers(1, 50, 12) + random.integers(1, 1000, (40, 12))
    inst = fp.Instance(values, copies=4, capacity=1)
    for seed in range(100):
        found = fp.round_robin(inst, order="random", seed=seed)
        first = found.stats["order"][0]
        assert found.bundles[first] == [values[first].argmax()]


def test_a_groups_minimum_is_met_or_else_refused():
    outcomes = set()
    for case, random in draw_cases(400, 2, 3, 4):
        with_minimums = with_item_sets(case, random)
        case = replace(upper_limits_only(with_minimums), groups=with_minimums.groups)
        for complete in True, False:
            try:
                found = fp.round_robin(case.instance(), complete=complete)
            except (fp.Infeasible, fp.SearchFailed) as error:
                assert isinstance(error, fp.SearchFailed) == bool(case.all_feasible())
                outcomes.add(type(error))
            else:
                assert case.allows(held_in(found, case.values.shape))
    assert fp.Infeasible in outcomes
    science = fp.Group("science", [0, 1], at_least=1)
    keen = fp.Instance([[9, 8, 1, 1], [0, 0, 5, 4]], capacity=2, groups=[science])
    assert fp.round_robin(keen).bundles == {0: [0, 3], 1: [1, 2]}
    blocked = fp.Instance([[1, 9]], clashes=[(0, 1)], groups=[fp.Group("core", [0], at_least=1)])
    with pytest.raises(fp.SearchFailed, match="after the picks in this order.*use assign"):
        fp.round_robin(blocked)


def test_it_is_the_same_on_any_threads():
    inst = fp.Instance(fp.generate.correlated(300, 900), copies=3, capacity=8, clashes=[(0, 1)])
    assert fp.verify(inst, same_on_any_threads(fp.round_robin, inst)).feasible


def test_the_command_line_tells_the_two_ways_of_picking_apart(cases, run, printed):
    words = "allocate", "picks.csv", "--capacity", 1, "--order", "Ann,Cy,Bo", "--method"
    expected = {"Ann": ["Robots"], "Bo": ["Maps"], "Cy": ["Bees"]}
    assert printed(*words, "round_robin")["bundles"] == expected
    assert "For picks that stand, use round_robin" in run(*words, "picking")
