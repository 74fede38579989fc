import json
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse as sp

import fairpar as fp
from flow_oracles import bundles_of, draw_cases, held_in
from helpers import same_on_any_threads


def rank(case, held, prefer):
    ef1 = case.is_ef1(held)
    return prefer == "ef1" and ef1, held.sum(), ef1, case.total(held)


@pytest.mark.parametrize("prefer", ["fill", "ef1"])
def test_tiny_instances_get_the_best_ef1_assignment(prefer):
    repaired = 0
    for case, random in draw_cases(350, 1, 3, 5):
        case.values = (case.values + 1) * random.choice([1, 9], (len(case.values), 1))
        if not (feasible := case.all_feasible()):
            continue
        allocation = fp.assign(case.instance(), prefer=prefer)
        held = held_in(allocation, case.values.shape)
        assert case.allows(held)
        assert rank(case, held, prefer) == max(rank(case, other, prefer) for other in feasible)
        assert ("ef1" in allocation.guarantees) == case.is_ef1(held) != ("note" in allocation.stats)
        repaired += "max_welfare" not in allocation.guarantees
    assert repaired > 5


@pytest.mark.parametrize("prefer", ["fill", "ef1"])
def test_claims_hold_and_it_is_never_worse_than_picking(prefer):
    for case, random in draw_cases(120, 2, 30, 50):
        case.values *= random.choice([1, 2, 9], (len(case.values), 1))
        form, shape = random.choice([np.asarray, sp.csr_array]), case.values.shape
        complete = random.random() < 0.7
        if case.solve(case.values) is not None:
            inst = case.instance(form)
            allocation = fp.assign(inst, prefer=prefer, complete=complete)
            held = held_in(allocation, shape)
            assert case.allows(held) and ("ef1" in allocation.guarantees) == case.is_ef1(held)
            assert all(getattr(fp.verify(inst, allocation), x) for x in allocation.guarantees)
            optimum = held_in(fp.max_welfare(inst), shape)
            if complete and case.is_ef1(optimum):
                assert case.total(held) == case.total(optimum)
        case.forced[:] = False
        inst = case.instance(form, lower_limits=False)
        ours, picked = (
            rank(case, held_in(method(inst, prefer=prefer, complete=complete), shape), prefer)
            for method in (fp.assign, fp.picking)
        )
        assert ours >= picked


def test_results_do_not_depend_on_the_threads():
    inst = fp.Instance(fp.generate.correlated(300, 280), copies=3, capacity=3)
    assert "ef1" in same_on_any_threads(fp.assign, inst).guarantees


def test_ef1_is_not_dropped_needlessly():
    values = [[2, 4, 5, 3, 0, 1], [3, 1, 4, 2, 0, 5], [5, 2, 1, 3, 4, 0]]
    inst = fp.Instance(values, capacity=2, conflicts=[(0, 1), (0, 3), (0, 4), (2, 4)])
    report = fp.verify(inst, fp.allocate(inst))
    assert (report.allocation.method, report.ef1, report.complete) == ("assign", True, True)


def test_a_forced_item_is_no_ground_for_envy():
    for case, random in draw_cases(300, 3, 4, 7):
        held = (random.random(case.values.shape) < 0.4) & ~case.banned
        case.copies[:], case.capacity[:] = 5, np.maximum(case.capacity, held.sum(axis=1))
        case.forced = held & (random.random(held.shape) < 0.4)
        assert fp.verify(case.instance(), bundles_of(held)).ef1 == case.is_ef1(held)
    report = fp.verify(fp.Instance([[1, 1, 1], [9, 4, 3]], forced=[(0, 0)]), [0, 0, 0])
    sentence = "agent 1 envies agent 0 by 3 (forced pairs aside) even without item 1"
    assert str(report.witness("ef1")) == sentence
    assert report.envy_matrix().tolist() == [[0, -3], [7, 0]]


def test_transposing_swaps_the_sides_and_their_limits():
    for case, _ in draw_cases(100, 4, 4, 5):
        for form in np.asarray, sp.csr_array, lambda values: values * Fraction(1, 3):
            inst = case.instance(form)
            swapped = inst.transposed()
            assert np.array_equal(swapped.to_numpy(), inst.to_numpy().T)
            for held in case.all_feasible()[:3] if case.values.size < 9 else ():
                assert fp.verify(swapped, bundles_of(held.T)).feasible
            back = swapped.transposed()
            assert (back.conflicts, back.forced) == (inst.conflicts, inst.forced)
            assert np.array_equal(back.copies, inst.copies.clip(max=inst.n_agents))
            assert np.array_equal(swapped.copies, case.capacity)
            assert np.array_equal(swapped.min_copies, case.min_load)
            assert np.array_equal(swapped.min_load, case.min_copies)


@pytest.mark.parametrize("method", ["round_robin", "identical", "picking"])
def test_a_random_order_is_recorded_and_can_be_repeated(method, tmp_path):
    inst = fp.Instance([list(range(1, 9))] * 8, agents=list("abcdefgh"))
    drawn = fp.allocate(inst, method, order="random")
    assert drawn == fp.allocate(inst, method, order=drawn.stats["order"])
    assert drawn == fp.allocate(inst, method, order="random", seed=drawn.stats["seed"])
    draws = (fp.allocate(inst, method, order="random", seed=seed) for seed in range(60))
    assert {draw.stats["order"][0] for draw in draws} == set(inst.agents)
    fp.save(drawn, tmp_path / "drawn.csv")
    assert fp.load(tmp_path / "drawn.csv").stats == drawn.stats
    with pytest.raises(ValueError, match="seed needs"):
        fp.allocate(inst, method, seed=1)


def test_the_cases_that_a_chair_would_refuse(cases, run, printed):
    def divide(command):
        return printed("allocate", *command.split())

    assert divide("one-each.csv --capacity 1")["welfare"] == 11
    idle = divide("idle-reviewer.csv --capacity 4 --min-load 2")
    assert list(map(len, idle["bundles"].values())) == [2, 2, 2]
    rooms = divide("indifferent.csv --copies 6 --capacity 1")["bundles"].values()
    assert list(rooms).count(["room1"]) == 3
    short = divide("short-supply.csv --copies 2 --capacity 2 --min-copies 1")["bundles"]
    assert {*short["Ada"], *short["Ben"]} == {"p1", "p2", "p3"}
    lottery = divide("one-each.csv --capacity 1 --order random --seed 3")
    assert (lottery["method"], len(lottery["stats"]["order"])) == ("picking", 4)
    assert "need 9 items" in run("allocate", "idle-reviewer.csv", "--min-load", 3, status=1)


def test_lower_limits_are_read_from_every_kind_of_file(write):
    values = write("who,p,q,r\nAnn,1,2,7\nBo,3,2,1")
    loads = write("reviewer,min,max\nBo,2,3\nAnn,0,1", "loads.csv")
    forced = write("paper,reviewer\nr,Bo", "forced.csv")
    with pytest.warns(fp.InputWarning, match="read m"):
        sides = fp.read(values, min_load=loads, capacity=loads, min_copies={"p": 1}, forced=forced)
    document = {"valuations": {"Ann": [1, 2, 3], "Bo": [3, 2, 1]}, "items": list("pqr")}
    document |= {"min_load": {"Bo": 2}, "min_copies": [1, 0, 0], "forced": [["Bo", "r"]]}
    path = write(json.dumps(document), "all.json")
    sheet = write("who,p,q,r,Min load\nAnn,1,2,7,\nBo,3,2,1,2\nMin reviews,1,0,0,", "sheet.csv")
    with pytest.warns(fp.InputWarning, match="fewest"):
        inside = fp.read(sheet, forced=[("Bo", "r")])
    for inst in sides, inside, fp.read(path), fp.read(path, transpose=True).transposed():
        assert (inst.min_load.tolist(), inst.min_copies.tolist()) == ([0, 2], [1, 0, 0])
        assert inst.forced == [("Bo", "r")]
    assert sides.capacity.tolist() == [1, 3]


@pytest.mark.parametrize("name", ["first.csv", "first.json"])
def test_a_saved_allocation_can_be_forced(name, write, run):
    values = write("who,p,q,r\nAnn,1,2,7\nBo,3,4,1")
    run("allocate", values, "--capacity", 1, "-o", values.with_name(name))
    output = run("inspect", values, "--forced", values.with_name(name))
    assert "2 forced pairs" in output
