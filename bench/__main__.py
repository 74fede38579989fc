"""Runs the benchmarks, checks that the answers agree, and writes the table and the plot."""

import argparse
import io
import os
import pickle
import re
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
    search_cases,
    share_cases,
    small_cases,
    solver_cases,
    tables,
    turn_cases,
    worst_off_cases,
)
from bench.harness import Bench, Row, Section

ROOT = Path(__file__).resolve().parents[1]
GROUPS = {
    group.__name__: group
    for group in (
        core_cases.main_job,
        core_cases.narrow_types,
        core_cases.shapes,
        share_cases.shares_and_chores,
        small_cases.small,
        small_cases.busy_machine,
        turn_cases.more_turns,
        paper_cases.few_agents,
        paper_cases.matching,
        paper_cases.payments,
        practical_cases.market,
        search_cases.search,
        solver_cases.max_welfare,
        assignment_cases.best_assignment,
        worst_off_cases.worst_off,
        lottery_cases.lotteries,
        class_cases.classes,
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
    path = ROOT / "docs" / "benchmarks.md"
    parts = dict(zip(("opening", "results"), tables.markdown(bench, sections), strict=True))
    page = re.sub(
        "(?s)<!-- (opening|results) -->.*?<!-- end -->",
        lambda match: f"<!-- {match[1]} -->\n\n{parts[match[1]]}\n\n<!-- end -->",
        path.read_text(encoding="utf-8"),
    )
    path.write_text(page, encoding="utf-8")
    tables.plot_scaling(bench, sections.values(), path.with_name("scaling.png"))
    print("wrote docs/benchmarks.md and docs/scaling.png")


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="tiny sizes, for correctness only")
    parser.add_argument("--only", nargs="+", choices=GROUPS, help="run some groups")
    parser.add_argument("--fairpyx", metavar="PYTHON", help="an interpreter that has fairpyx")
    parser.add_argument("--alone", action="store_true", help="no baselines, and all threads only")
    args = parser.parse_args()

    def show(row: Row) -> None:
        if not args.quick:  # times and targets mean nothing on tiny inputs
            missed = (f"missed: {target}" for target in row.missed_targets())
            print(*tables.cells(row), *missed, sep=" | ", flush=True)

    bench = Bench(args.quick, args.alone, args.fairpyx, show)
    names = args.only or list(GROUPS)
    if args.quick:
        sections = {name: bench.run(GROUPS[name]) for name in names}
        for name, section in sections.items():
            print(f"{name}: {len(section.rows)} cases ran on tiny inputs, and agree")
        tables.markdown(bench, sections)  # to see that both can still be made
        tables.plot_scaling(bench, sections.values(), io.BytesIO())
        return

    for name in names:
        path = kept_at(name, fp.instruction_set() + "-alone" * args.alone)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(pickle.dumps(run_group(bench, name)))
    if "FAIRPAR_ISA" not in os.environ and not args.alone:
        write_page(bench)


if __name__ == "__main__":
    main()
