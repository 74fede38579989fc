"""Clashes and groups, against brute force and SciPy's integer programs."""

import json
import os
import pickle
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest
import scipy.sparse as sp

import fairpar as fp
from fairpar.optimum import by_program
from flow_oracles import bundles_of, draw_cases, held_in, with_item_sets
from helpers import same_on_any_threads


def draw(count, seed, most_agents, most_items, disjoint=False):
    for case, random in draw_cases(count, seed, most_agents, most_items):
        case = with_item_sets(case, random, disjoint)
        yield case, case.instance(sp.csr_matrix if random.random() < 0.3 else np.asarray), random


@pytest.fixture
def no_program(monkeypatch):
    """Every instance counts as too large for an integer program."""
    monkeypatch.setattr(by_program, "MOST_PRICED", -1)


@pytest.mark.parametrize("disjoint", [False, True])
def test_max_welfare_and_the_verdicts_match_brute_force(disjoint):
    outcomes = set()
    for case, inst, random in draw(250, 1, 3, 4, disjoint):
        feasible = case.all_feasible()
        outcomes.add(bool(feasible))
        anything = (random.random(case.values.shape) < 0.4) & (case.copies > 1).any()
        assert fp.verify(inst, bundles_of(anything)).feasible == case.allows(anything)
        if not feasible:
            for method in fp.max_welfare, fp.assign:
                with pytest.raises(fp.Infeasible):
                    method(inst)
            continue
        for complete in True, False:
            allocation = fp.max_welfare(inst, complete=complete)
            held = held_in(allocation, case.values.shape)
            ranks = [(complete * x.sum(), case.total(x)) for x in [held, *feasible]]
            assert case.allows(held) and ranks[0] == max(ranks)
            assert allocation.guarantees & {"max_welfare", "fpo"}  # the latter with no limits

        given = feasible[random.integers(len(feasible))]
        best = max(case.total(x) for x in feasible if x.sum() >= given.sum())
        report = fp.verify(inst, bundles_of(given))
        assert (report.feasible, report.ef1) == (True, case.is_ef1(given))
        assert (report.best_welfare, report.max_welfare) == (best, best == case.total(given))
        if witness := report.witness("max_welfare"):
            after = given.copy()
            for agent, *items in witness.cycle:
                after[agent, [item for item in items if item is not None]] ^= True
            assert case.allows(after) and after.sum() >= given.sum()
            assert case.total(after) - case.total(given) == witness.amount > 0
    assert outcomes == {True, False}


def test_assign_finds_the_best_ef1_assignment_of_a_tiny_instance():
    for case, inst, _ in draw(150, 2, 3, 4):
        fair = [(x.sum(), case.total(x)) for x in case.all_feasible() if case.is_ef1(x)]
        if fair:
            held = held_in(fp.assign(inst, prefer="ef1"), case.values.shape)
            assert case.allows(held) and case.is_ef1(held)
            assert (held.sum(), case.total(held)) == max(fair)


@pytest.mark.parametrize("disjoint", [False, True])
def test_larger_optima_match_scipy(disjoint):
    for case, inst, _ in draw(100 if disjoint else 30, 3, 25, 40 if disjoint else 12, disjoint):
        fullest = case.solve(np.ones(case.values.shape))
        if fullest is None:
            with pytest.raises(fp.Infeasible):
                fp.max_welfare(inst)
            continue
        held = held_in(fp.max_welfare(inst), case.values.shape)
        best = case.solve(case.values, fullest.sum())
        assert case.allows(held)
        assert (held.sum(), case.total(held)) == (best.sum(), case.total(best))


def test_picking_and_assign_keep_the_limits_and_claim_only_what_holds():
    for case, _, _ in draw(80, 4, 14, 14):
        for array in case.min_load, case.min_copies, case.forced:
            array[:] = 0
        inst = case.instance()
        if case.solve(np.zeros(case.values.shape)) is None:
            with pytest.raises(fp.Infeasible):
                fp.picking(inst)
            continue
        for method in fp.picking, fp.assign:
            for options in {}, {"prefer": "ef1"}, {"complete": False}:
                allocation = method(inst, **options)
                held = held_in(allocation, case.values.shape)
                assert case.allows(held)
                assert ("ef1" in allocation.guarantees) == case.is_ef1(held)


def test_without_a_program_results_are_feasible_bounded_and_never_wrongly_refused(no_program):
    reached = possible = 0
    for case, inst, _ in draw(80, 5, 20, 12):
        best = case.solve(case.values)
        try:
            allocation = fp.max_welfare(inst, complete=False)
        except fp.Infeasible:
            assert best is None
        except fp.SearchFailed as error:
            assert "gave up" in str(error)
        else:
            held = held_in(allocation, case.values.shape)
            total = case.total(held)
            assert case.allows(held)
            assert total <= case.total(best) <= allocation.stats.get("bound", total)
            assert ("max_welfare" in allocation.guarantees) == ("bound" not in allocation.stats)
            reached += total / max(1, case.total(best)) + (case.total(best) == 0)
        possible += best is not None
    assert reached > 0.97 * possible


def test_a_search_that_cannot_prove_says_so(no_program):
    ring = [(j, (j + 1) % 5) for j in range(5)]
    with pytest.raises(fp.SearchFailed, match="gave up.*has 2 items, and must have 3"):
        fp.assign(fp.Instance(np.ones((1, 5)), clashes=ring, min_load=3))
    inst = fp.Instance(
        [[9, 1, 0, 0, 0], [9, 8, 0, 0, 0]], clashes=ring, min_load=[2, 0], forced=[(0, 1)]
    )
    report = fp.verify(inst, fp.max_welfare(inst))
    assert report.max_welfare is None and report.best_welfare is None
    assert "could not be proved" in report.undefined["max_welfare"]


def test_infeasible_limits_are_named():
    values = {"Ann": {"art": 1, "bio": 1}, "Bo": {"art": 1, "bio": 2}}
    both = {"copies": 2, "clashes": [("art", "bio")]}
    with pytest.raises(fp.Infeasible, match="clashes leave too little.*Bo has 1 item") as error:
        fp.assign(fp.Instance(values, **both, min_load={"Bo": 2}))
    assert error.value.agents == ("Bo",)
    with pytest.raises(fp.Infeasible, match="forced pairs alone, Ann has art and bio, which clash"):
        fp.assign(fp.Instance(values, **both, forced={"Ann": ["art", "bio"]}))
    with pytest.raises(fp.Infeasible, match="0 items of group core, and must have 1"):
        fp.assign(fp.Instance(values, groups=[fp.Group("core", ["art"], at_least=1)]))


def timetable(n, m, seed=0):
    random = np.random.default_rng(seed)
    clashes = np.argwhere(np.triu(random.random((m, m)) < 0.2, 1)).tolist()
    values = random.integers(0, 100, (n, m)) + random.integers(0, 50, m)
    return fp.Instance(values, copies=4 * n // m, capacity=4, clashes=clashes)


def test_results_do_not_depend_on_the_threads(monkeypatch):
    groups = [fp.Group(g, range(g, 60, 6), at_most=1, total=300) for g in range(6)]
    for inst, most_pairs in [
        (timetable(20, 10), by_program.MOST_PRICED),
        (timetable(600, 40), -1),
        (fp.Instance(timetable(600, 60), clashes=[], groups=groups), -1),
    ]:
        monkeypatch.setattr(by_program, "MOST_PRICED", most_pairs)
        for method in fp.max_welfare, fp.assign, fp.picking:
            assert fp.verify(inst, same_on_any_threads(method, inst)).feasible


def test_ctrl_c_stops_the_integer_program():
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts without it
    before = threading.active_count()
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        fp.max_welfare(timetable(1500, 70))
    assert threading.active_count() <= before + 1


def test_highs_is_imported_on_first_use():
    lines = "import sys, fairpar as fp", "fp.assign([[1, 2]])", "print('highspy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", "; ".join(lines)], text=True) == "False\n"


def test_the_limits_read_back_and_survive_a_pickle():
    group = fp.Group("lab", ["c", "a"], at_most=1, total=2)
    inst = fp.Instance(
        [[1, 2, 3]], items=["a", "b", "c"], clashes={"b": ["a", "b"]}, groups=[group]
    )
    for same in inst, pickle.loads(pickle.dumps(inst)), fp.Instance(inst, capacity=2):
        assert same.clashes == [("a", "b")]
        assert same.groups == [fp.Group("lab", ["a", "c"], at_most=1, total=2)]
        assert fp.max_welfare(same).bundles == {0: ["b", "c"]}
    assert fp.Instance(inst, groups=[]).groups == []
    with pytest.raises(ValueError, match="cannot change places"):
        inst.transposed()
    with pytest.raises(ValueError, match="group 'lab': unknown item 'z'"):
        fp.Instance(inst, groups=[fp.Group("lab", ["z"], total=1)])


@pytest.mark.parametrize(
    "text",
    [
        "code,supervisor,total\nA0,A,\nG2,G,1\nP1,G,\n",
        "Quotas\nMax per supervisor;Group;Project;Notes\n1;g;G2;new\n1;G;p1;\n",
        'group,items,in all\nG,"G2, P1",1\n',
        "item,group,total\nG2,G,\nP1,G,\n,G,1\n",
        '[{"name": "G", "items": ["G2", "P1"], "total": 1}]\n',
    ],
)
def test_a_supervisor_takes_one_student_in_all(cases, printed, write, text):
    words = ["allocate", "supervised-students.csv", "--capacity", 1, "--copies", "supervisors.csv"]
    bundles = printed(*words, "--groups", write(text, "groups.txt"))["bundles"]
    assert sorted(item for bundle in bundles.values() for item in bundle)[:2] == ["A0", "A0"]
    assert sum(item != "A0" for bundle in bundles.values() for item in bundle) == 1


@pytest.mark.parametrize(
    ("option", "text", "message"),
    [
        ("--groups", "supervisors.csv", "gives the groups no limit; add a column headed"),
        ("--groups", "item,group,total\nG2,G,1\nP1,G,2\n", "line 3.*total 2 here, and 1 above"),
        ("--groups", "item,lab,year,total\nG2,G,1,1\n", "head the right one 'group'"),
        ("--groups", "item,group,total\nG2,G,1\nP1,G,1\nQ9,G,1\n", "line 4.*unknown item 'Q9'"),
        ("--groups", "item,group,total\nG2,G,\n,H,1\n", "group 'H' has no items"),
        ("--clashes", "course,time\nG2,Mon\nP1,Mon\n", "give it as --groups"),
        ("--clashes", "G2,P1\nA0,Q9\n", "line 2.*unknown item 'Q9'"),
    ],
)
def test_a_doubtful_side_file_is_refused(cases, file, option, text, message):
    with pytest.raises(ValueError, match=message):
        fp.read("supervised-students.csv", ranks=False, **{option[2:]: file(text)})


@pytest.mark.filterwarnings("ignore::fairpar.InputWarning")
@pytest.mark.parametrize(
    "text",
    [
        "G2,A0\nG2,P1\n",
        'Course,Clashes with,Reason\ng2,"A0; P1",same hour\nA0,,\n',
        "course 1,course 2\nA0,G2\nP1,G2\nG2,P1\n",
        "G2,A0,P1\n",
        '{"G2": ["A0", "P1"]}\n',
    ],
)
def test_clashes_from_a_file(cases, write, text):
    inst = fp.read("supervised-students.csv", clashes=write(text))
    assert inst.clashes == [("A0", "G2"), ("G2", "P1")]


def test_json_has_both_and_they_follow_a_roster(write):
    document = {
        "valuations": {"a": {"x": 3, "y": 1, "z": 1}},
        "item_conflicts": {"x": ["y", "z"]},
        "groups": [{"name": "late", "items": ["y", "z"], "at_least": 1}],
    }
    path = write(json.dumps(document), "values.json")
    inst = fp.read(path, ignore=["y"], items=["z", "x"])
    assert (inst.clashes, inst.groups) == ([("z", "x")], [fp.Group("late", ["z"], at_least=1)])


@pytest.mark.filterwarnings("ignore::fairpar.InputWarning")
@pytest.mark.parametrize(
    ("name", "best", "share"),
    [("umass-2024", 14_658, 0.998), ("ariel-219", 180_082, 0.998), ("ariel-5783", 21_942, 1)],
)
def test_real_course_surveys(root, name, best, share):
    path = root.parent / "shared" / "courses" / f"{name}.json"
    if not path.exists():
        pytest.skip("the course surveys are not in ../shared/courses")
    inst = fp.read(path)
    assert fp.verify(inst, fp.max_welfare(inst, complete=False)).welfare == best
    allocation = fp.allocate(inst, prefer="ef1")
    report = fp.verify(inst, allocation)
    assert report.feasible and report.ef1 and report.welfare >= share * best
    clashes = json.loads(path.read_text())["item_conflicts"]
    for bundle in allocation.bundles.values():
        assert not any(other in clashes.get(item, ()) for item in bundle for other in bundle)
