"""Runs the groups of timed cases, checks that the answers agree, and writes their tables."""

import os
import pickle
import subprocess
import sys
from pathlib import Path

import fairpar as fp
from bench import (
    assignment_cases,
    class_cases,
    core_cases,
    course_cases,
    lottery_cases,
    paper_cases,
    practical_cases,
    quota_cases,
    research_cases,
    search_cases,
    share_cases,
    small_cases,
    solver_cases,
    stable_cases,
    tables,
    turn_cases,
    worst_off_cases,
)
from bench.harness import Bench, Row, Section
from bench.pages import ROOT, rewrite

GROUPS = {
    group.__name__: group
    for group in (
        core_cases.main_job,
        core_cases.narrow_types,
        core_cases.shapes,
        share_cases.shares_and_chores,
        small_cases.small,
        small_cases.starting,
        small_cases.busy_machine,
        turn_cases.more_turns,
        paper_cases.few_agents,
        paper_cases.matching,
        paper_cases.payments,
        practical_cases.market,
        search_cases.search,
        solver_cases.max_welfare,
        solver_cases.beside_max_welfare,
        assignment_cases.best_assignment,
        worst_off_cases.worst_off,
        stable_cases.stable,
        research_cases.research,
        lottery_cases.lotteries,
        class_cases.classes,
        quota_cases.quotas,
        assignment_cases.picking,
        course_cases.courses,
        practical_cases.files,
    )
}


def kept_at(group: str, kind: str) -> Path:
    return ROOT / "build" / "bench" / f"{group}-{kind}.pickle"


def run_group(bench: Bench, name: str) -> Section:
    """A machine with AVX-512 times fairpar again with AVX2, which takes a new process."""
    section = bench.run(GROUPS[name])
    if fp.instruction_set() == "avx512" and not bench.alone:
        command = [sys.executable, "-m", "bench", "--only", name, "--alone"]
        subprocess.run(command, env=os.environ | {"FAIRPAR_ISA": "avx2"}, check=True)
        again = pickle.loads(kept_at(name, "avx2-alone").read_bytes())
        for row, narrow in zip(section.rows, again.rows, strict=True):
            row.with_avx2 = narrow.best
    return section


def write_page(bench: Bench) -> None:
    try:
        sections = {x: pickle.loads(kept_at(x, fp.instruction_set()).read_bytes()) for x in GROUPS}
    except FileNotFoundError:
        print("docs/benchmarks.md is left as it is until every group has been run")
        return
    parts = zip(("opening", "results"), tables.markdown(bench, sections), strict=True)
    rewrite("benchmarks.md", {name: f"\n\n{text}\n\n" for name, text in parts})


def run(names: list[str], quick: bool, alone: bool, fairpyx: str | None) -> None:
    def show(row: Row) -> None:
        if not quick:  # times and targets mean nothing on tiny inputs
            missed = (f"missed: {target}" for target in row.missed_targets())
            print(*tables.cells(row), *missed, sep=" | ", flush=True)

    if unknown := [name for name in names if name not in GROUPS]:
        raise SystemExit(f"there is no group {unknown[0]}; choose from {', '.join(GROUPS)}")
    bench = Bench(quick, alone, fairpyx, show)
    names = names or list(GROUPS)
    if quick:
        sections = {name: bench.run(GROUPS[name]) for name in names}
        for name, section in sections.items():
            print(f"{name}: {len(section.rows)} cases ran on tiny inputs, and agree")
        tables.markdown(bench, sections)  # to see that it can still be made
        return

    for name in names:
        path = kept_at(name, fp.instruction_set() + "-alone" * alone)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(pickle.dumps(run_group(bench, name)))
    if "FAIRPAR_ISA" not in os.environ and not alone:
        write_page(bench)
