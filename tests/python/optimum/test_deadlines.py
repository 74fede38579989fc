"""What is returned at a time limit, and how HiGHS is stopped. `bench/` has the times."""

import os
import sys
import time
from functools import partial

import numpy as np
import pytest

import fairpar as fp
from fairpar.optimum import helper_process, highs
from fairpar.optimum.budget import NEVER, Deadline
from flow_oracles import draw_cases, held_in, with_item_sets
from helpers import output_of

METHODS = fp.max_welfare, fp.assign, fp.max_nash, fp.leximin


def timetable(n, m):
    random = np.random.default_rng(0)
    clashes = np.argwhere(np.triu(random.random((m, m)) < 0.15, 1))
    values = random.integers(1, 100, m) + random.integers(0, 30, (n, m))
    return fp.Instance(values, copies=3 * n // m, capacity=4, clashes=clashes.tolist())


def test_with_no_time_at_all_a_result_is_feasible_and_its_claims_hold():
    tried = 0
    for case, random in draw_cases(150, 1, 3, 4):
        case = with_item_sets(case, random) if random.random() < 0.5 else case
        inst, feasible = case.instance(), case.all_feasible()
        if not feasible:
            with pytest.raises(fp.Infeasible):
                fp.assign(inst, time_limit=0)
            continue
        tried += 1
        for method in METHODS:
            found = method(inst, time_limit=0)
            assert case.allows(held_in(found, case.values.shape))
            assert all(getattr(fp.verify(inst, found), claim) for claim in found.guarantees)
        stats = fp.max_welfare(inst, complete=False, time_limit=0).stats
        assert stats.get("bound", np.inf) >= max(map(case.total, feasible))
    assert tried > 80


@pytest.mark.parametrize("clashes", [None, [(0, 1), (1, 2)]])
def test_a_result_that_is_cut_short_says_so_and_has_a_true_bound(clashes):
    values = np.random.default_rng(0).integers(0, 10**4, (300, 300))
    inst = fp.Instance(values, copies=2, capacity=2, clashes=clashes)
    best = fp.verify(inst, fp.max_welfare(inst)).welfare
    for method in fp.max_welfare, fp.assign:
        found = method(inst, time_limit=0)
        report = fp.verify(inst, found)
        assert report.feasible and 0.9 * best <= report.welfare < best <= found.stats["bound"]
        assert "time limit" in found.stats["note"] and "max_welfare" not in found.guarantees


@pytest.mark.parametrize("method", METHODS)
def test_a_limit_that_is_not_reached_changes_nothing(method):
    for inst in timetable(4, 8), fp.Instance(fp.generate.uniform(3, 8), capacity=2):
        assert method(inst, time_limit=1000) == method(inst)
    with pytest.raises(ValueError, match="time_limit must be 0 or more"):
        method([[1]], time_limit=-1)


def test_the_command_line_does_not_solve_afresh_after_a_time_limit(run, write, monkeypatch):
    monkeypatch.setattr("fairpar.checks.findings.WelfareCheck", None)
    rows = np.random.default_rng(0).integers(0, 999, (300, 300))
    path = write("\n".join(",".join(map(str, row)) for row in rows))
    words = "--capacity", 1, "--method", "max_welfare", "--time-limit", 0
    assert "within the time limit" in run("allocate", path, *words)


def test_a_helper_is_kept_for_the_next_job_unless_it_overruns_or_dies():
    def call(function, *arguments, deadline=NEVER):
        return helper_process.call(lambda: partial(function, *arguments), deadline)

    first = call(os.getpid)
    assert first == call(os.getpid) != os.getpid()
    process = helper_process._idle[-1].process
    assert call(time.sleep, 1000, deadline=Deadline.after(0.05)) is None
    assert process.poll() is not None
    assert call(os._exit, 1) is None
    assert call(abs, -3) == 3


def test_highs_gives_the_same_result_in_a_helper_and_where_none_can_start(monkeypatch):
    inst = timetable(40, 20)
    monkeypatch.setattr(highs, "_MOST_ENTRIES_RUN_HERE", 0)
    by_helper = fp.max_welfare(inst)
    monkeypatch.setattr(helper_process, "_idle", [])
    monkeypatch.setattr(sys, "executable", "/opt/some-application")
    assert fp.max_welfare(inst) == by_helper and by_helper.stats["optimal"]


@pytest.mark.skipif(sys.platform == "win32", reason="it has no os.wait")
def test_ctrl_c_ends_highs_and_leaves_no_process_behind():
    code = """
        import os, signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)  # unset in a background job
        values = np.random.default_rng(0).integers(1, 1000, (60, 300))
        threading.Timer(3, os.kill, [os.getpid(), signal.SIGINT]).start()
        try:
            fp.leximin(fp.Instance(values, capacity=6), time_limit=1000)
        except KeyboardInterrupt:
            from fairpar.optimum import helper_process
            helper_process._end_idle_helpers()
        try:
            os.wait()
        except ChildProcessError:
            print("none left")
    """
    assert output_of(code) == "none left"
