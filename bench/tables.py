"""The results as Markdown."""

import os
import platform
import re
from collections.abc import Iterator, Mapping
from importlib.metadata import version
from pathlib import Path

import fairpar as fp
from bench.harness import READ, Bench, Comparison, Row, Section
from bench.pages import figure, table, time
from fairpar.messages.phrases import counted

INSTRUCTION_SETS = {"avx512": "AVX-512", "avx2": "AVX2", "baseline": "no wide vectors"}

# The rows that open the page: a group, one of its cases, and that case in words of its own.
HEADLINES = (
    ("main_job", "verify, independent", "`verify`, 1,000 × 100,000"),
    ("main_job", "round_robin, independent", "`round_robin`, 1,000 × 100,000"),
    (
        "max_welfare",
        "one item each, topics, 8,000 × 8,000",
        "`max_welfare`, one item each, 8,000 × 8,000",
    ),
    (
        "max_welfare",
        "one item each, binomial ratings, 3,000 × 3,000",
        "The same on ratings of 1 to 5, 3,000 × 3,000",
    ),
    ("max_welfare", "3 of 4, topics, 3,000 × 3,000", "`max_welfare`, 3,000 papers and reviewers"),
    (
        "max_welfare",
        "3 of 4, sparse, 50,000 × 50,000 with 100 values a row",
        "The same with 50,000 of each, and 100 scores a paper",
    ),
    ("courses", "assign, UMass, 700 × 96", "`assign`, 700 students and 96 sections with clashes"),
    (
        "lotteries",
        "topics, 1,000 × 1,000, quality 0.95, cap 0.9",
        "`lottery`, 1,000 papers and reviewers",
    ),
    ("search", "max_nash, three of 10 × 30, independent points", "`max_nash`, three of 10 × 30"),
    ("payments", "payments, 2,000 × 20,000", "`payments`, 2,000 × 20,000"),
    ("few_agents", "bitonic_sort, 2^22 int64", "`bitonic_sort`, 4 million numbers"),
    ("files", "read, long CSV, 5 million rows in random order", "`read`, 5 million rows of CSV"),
)


def _in_words(seconds: float, comparison: Comparison) -> str:
    """Such as "1.2 times a read (40 ms)"."""
    ratio = seconds / comparison.seconds
    if comparison.baseline == READ:
        words = f"{figure(ratio)} times {READ}"
    elif ratio < 1:
        words = f"{figure(1 / ratio)} times as fast as {comparison.baseline}"
    else:
        words = f"{figure(ratio)} times as long as {comparison.baseline}"
    return f"{words} ({time(comparison.seconds)})"


def _times(row: Row) -> list[str]:
    narrow = [] if row.with_avx2 is None else [row.with_avx2]
    return list(map(time, [*row.seconds.values(), *narrow]))


def cells(row: Row) -> list[str]:
    """The case, each time, and how the time on all threads compares."""
    words = [_in_words(row.best, comparison) for comparison in row.comparisons]
    return [row.case, *_times(row), "<br>".join(words)]


def _headlines(sections: Mapping[str, Section]) -> Iterator[list[str]]:
    """Each beside its fastest peer. A case that was not run, or had no peer, is left out."""
    rows = {(group, row.case): row for group, x in sections.items() for row in x.rows}
    for group, case, words in HEADLINES:
        row = rows.get((group, case))
        if row and (peers := [x for x in row.comparisons if x.baseline != READ]):
            yield [words, *_times(row), _in_words(row.best, min(peers, key=lambda x: x.seconds))]


def _hardware() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    names = "numpy", "scipy", "numba", "polars", "ortools", "lap", "lapjv", "pylmcf"
    packages = ", ".join(f"{name} {version(name)}" for name in names)
    return (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores with"
        f" {INSTRUCTION_SETS[fp.instruction_set()]}, {memory:.0f} GiB; {platform.system()},"
        f" Python {platform.python_version()}, {packages}."
    )


def markdown(bench: Bench, sections: Mapping[str, Section]) -> tuple[str, str]:
    """The opening table, and all the results."""
    threads = [counted(count, "thread") for count in bench.thread_counts]
    times = [f"{x}, {INSTRUCTION_SETS[fp.instruction_set()]}" for x in threads]
    if any(row.with_avx2 for section in sections.values() for row in section.rows):
        times.append(f"{threads[-1]}, AVX2")
    on_all = f"On {threads[-1]}, against"
    opening = table(["Job", *times, f"{on_all} the strongest peer"], _headlines(sections))
    header, parts = ["Case", *times, f"{on_all} the baselines"], []
    for section in sections.values():
        parts += [f"### {section.title}", table(header, map(cells, section.rows))]
    facts = (fact for section in sections.values() for fact in section.facts)
    parts += ["### Memory, quality and long runs", table(["What", "Figure"], facts)]
    return f"{opening}\n\nMeasured on: {_hardware()}", "\n\n".join(parts)
