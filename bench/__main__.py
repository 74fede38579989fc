"""Runs the benchmarks, checks that the answers agree, and writes the table and the plot."""

import argparse
import io
import os
import pickle
import re
import subprocess
import sys
from dataclasses import replace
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
# A machine with AVX-512 runs these a second time, with AVX2.
VECTOR_GROUPS = ("main_job", "narrow_types", "shapes", "shares_and_chores", "max_welfare")


def kept_at(group: str, instruction_set: str) -> Path:
    return ROOT / "build" / "bench" / f"{group}-{instruction_set}.pickle"


def kept_sections() -> list[Section]:
    """The last results of every group. Raises FileNotFoundError if one has not been run."""
    sections, widest = [], fp.instruction_set()
    for name in GROUPS:
        sections.append(pickle.loads(kept_at(name, widest).read_bytes()))
        if widest == "avx512" and name in VECTOR_GROUPS:
            again = pickle.loads(kept_at(name, "avx2").read_bytes())
            sections.append(Section(again.title, [replace(row, kernel="") for row in again.rows]))
    return sections


def write_page(bench: Bench) -> None:
    try:
        sections = kept_sections()
    except FileNotFoundError:
        print("docs/benchmarks.md is left as it is until every group has been run")
        return
    path, results = ROOT / "docs" / "benchmarks.md", f"\n\n{tables.markdown(bench, sections)}\n"
    page = path.read_text(encoding="utf-8")
    page = re.sub("(?s)(?<=<!-- results -->).*(?=<!-- end -->)", lambda _: results, page)
    path.write_text(page, encoding="utf-8")
    tables.plot_scaling(bench, sections, path.with_name("scaling.png"))
    print("wrote docs/benchmarks.md and docs/scaling.png")


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="tiny sizes, for correctness only")
    parser.add_argument("--only", nargs="+", choices=GROUPS, help="run some groups")
    parser.add_argument("--fairpyx", metavar="PYTHON", help="an interpreter that has fairpyx")
    args = parser.parse_args()

    def show(row: Row) -> None:
        if not args.quick:  # times and targets mean nothing on tiny inputs
            missed = (f"missed: {target}" for target in row.missed_targets())
            print(*tables.cells(row), *missed, sep=" | ", flush=True)

    bench = Bench(args.quick, args.fairpyx, show)
    names = args.only or list(GROUPS)
    if args.quick:
        sections = [bench.run(GROUPS[name]) for name in names]
        for name, section in zip(names, sections, strict=True):
            print(f"{name}: {len(section.rows)} cases ran on tiny inputs, and agree")
        tables.markdown(bench, sections)  # to see that both can still be made
        tables.plot_scaling(bench, sections, io.BytesIO())
        return

    for name in names:
        path = kept_at(name, fp.instruction_set())
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(pickle.dumps(bench.run(GROUPS[name])))
        if fp.instruction_set() == "avx512" and name in VECTOR_GROUPS:
            command = [sys.executable, "-m", "bench", "--only", name]
            subprocess.run(command, env=os.environ | {"FAIRPAR_ISA": "avx2"}, check=True)
    if "FAIRPAR_ISA" not in os.environ:
        write_page(bench)


if __name__ == "__main__":
    main()
