"""The results as Markdown, and as a picture."""

import os
import platform
import re
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import BinaryIO

from matplotlib.figure import Figure

from bench.harness import READ, Bench, Comparison, Row, Section
from fairpar.model.names import counted

# Work and depth, for n agents and m items; N is the size of a graph, and E a count of entries.
COMPLEXITY = {
    "Instance": ("nm", "log nm"),
    "verify": ("nm", "log nm"),
    "round_robin, independent": ("nm", "m"),
    "round_robin, correlated": ("nm", "m, and skips"),
    "max_welfare": ("nm", "log n"),
    "bitonic_sort": ("m log² m", "log² m"),
    "adjusted_winner": ("m", "log m, and the bracket"),
    "cut_and_choose": ("m", "log m"),
    "three_agents": ("m", "log m"),
    "identical": ("nm + m log² m", "log² m"),
    "MVV matching": ("degree × N³", "N"),
    "exact matching": ("N³ at worst", "the same"),
    "restricted": ("E + m", "E"),
    "shortest paths": ("N³", "N"),
    "closure": ("N³ / 64", "log² N"),
    "iterated_matching": ("nm + mn² log n at worst", "the rounds' work"),
    "payments": ("nm + n² a round", "n a round"),
    "market, uniform": ("nm, and the steps", "the steps"),
    "market, correlated": ("nm, and the steps", "the steps"),
    "report.fpo": ("nm + n² a round", "n² a round"),
    "min-cost flow": ("nm a refill, and the bids", "the bids"),
    "picking": ("nm + n a move", "the moves"),
    "read": ("bytes", "bytes"),
}


def _figure(number: float) -> str:
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


def _time(seconds: float) -> str:
    return f"{_figure(seconds)} s" if seconds >= 1 else f"{_figure(seconds * 1000)} ms"


def _in_words(seconds: float, comparison: Comparison) -> str:
    """Such as "1.2 times a read (40 ms)"."""
    ratio = seconds / comparison.seconds
    if comparison.baseline == READ:
        words = f"{_figure(ratio)} times {READ}"
    elif ratio < 1:
        words = f"{_figure(1 / ratio)} times as fast as {comparison.baseline}"
    else:
        words = f"{_figure(ratio)} times as long as {comparison.baseline}"
    return f"{words} ({_time(comparison.seconds)})"


def cells(row: Row) -> list[str]:
    """The case, each time, and how the best of them compares."""
    words = [_in_words(row.best, comparison) for comparison in row.comparisons]
    return [row.case, *map(_time, row.seconds.values()), "<br>".join(words)]


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(line)} |" for line in [header, ["---"] * len(header), *rows])


def _amdahl(row: Row, cores: int) -> float:
    return 1 / (row.serial_share + (1 - row.serial_share) / cores)


def _hardware() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    names = "numpy", "scipy", "numba", "polars", "ortools", "lap", "lapjv", "pylmcf"
    packages = ", ".join(f"{name} {version(name)}" for name in names)
    return (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {memory:.0f} GiB;"
        f" {platform.system()},"
        f" Python {platform.python_version()}, {packages}."
    )


def _kernel_rows(sections: Sequence[Section]) -> list[Row]:
    return [row for section in sections for row in section.rows if row.kernel]


def markdown(bench: Bench, sections: Sequence[Section]) -> str:
    threads = [counted(count, "thread") for count in bench.thread_counts]
    header = ["Case", *threads, "On all threads, against the baselines"]
    parts = [f"Measured on: {_hardware()}"]
    for section in sections:
        parts += [f"### {section.title}", _table(header, map(cells, section.rows))]
    facts = (fact for section in sections for fact in section.facts)
    scaling = (
        [
            row.kernel,
            *COMPLEXITY[row.kernel],
            f"{row.serial_share:.1%}",
            *(f"{_amdahl(row, cores):.1f}×" for cores in (16, 64)),
        ]
        for row in _kernel_rows(sections)
    )
    parts += ["### Memory, quality and long runs", _table(["What", "Figure"], facts)]
    parts += ["### Work, depth and predicted scaling"]
    parts += [
        _table(
            [
                "Kernel",
                "Work",
                "Depth",
                "Serial share",
                "Predicted, 16 cores",
                "Predicted, 64 cores",
            ],
            scaling,
        )
    ]
    return "\n\n".join(parts) + "\n"


def plot_scaling(bench: Bench, sections: Sequence[Section], path: Path | BinaryIO) -> None:
    rows = sorted(_kernel_rows(sections), key=lambda row: -row.serial_share)
    figure = Figure(figsize=(10, 1.6 + 0.25 * len(rows)), dpi=110, layout="constrained")
    measured, predicted = figure.subplots(1, 2, sharey=True)
    names = [row.kernel for row in rows]
    for count in bench.thread_counts[:0:-1]:
        measured.barh(
            names, [row.seconds[1] / row.seconds[count] for row in rows], label=f"{count} threads"
        )
    for cores, colour in (64, "0.8"), (16, "0.55"):
        predicted.barh(
            names, [_amdahl(row, cores) for row in rows], color=colour, label=f"{cores} cores"
        )
    measured.set(title="Measured", xlabel="times as fast as one thread")
    predicted.set(
        title="Predicted from the serial share (an upper bound)",
        xlabel="times as fast as one thread",
    )
    figure.legend(loc="outside lower center", ncols=8)
    figure.savefig(path)
