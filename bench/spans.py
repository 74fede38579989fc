"""Work, span and simulated speed-ups: the two tables, the plot, and the paper's page."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from matplotlib.figure import Figure

import fairpar as fp
from bench import pages
from bench.pages import figure, table, time
from bench.span_cases import QUICK_FRACTION, Case, Series, all_cases, all_series

PROCESSORS = (16, 64, 1024)
REPEATS = 5  # on a shared machine, a task is now and then interrupted in each of three runs


@dataclass(frozen=True)
class Growth:
    series: Series
    costs: list[fp.WorkSpan]  # by size

    @property
    def span(self) -> float:
        return self.costs[-1].time / self.costs[0].time

    @property
    def steps(self) -> float:
        return self.costs[-1].steps / max(1, self.costs[0].steps)

    def targets(self) -> Iterator[tuple[str, bool]]:
        """Each in words, and whether it is met."""
        wanted = self.series.targets
        if wanted.span_growth:
            yield f"span × {wanted.span_growth:g}", self.span <= wanted.span_growth
        if wanted.steps_growth:
            yield f"steps × {wanted.steps_growth:g}", self.steps <= wanted.steps_growth
        if wanted.parallelism:
            yield f"parallelism {wanted.parallelism:g}", self.costs[-1].speedup > wanted.parallelism

    def sizes(self) -> str:
        return f"{self.series.sizes[0]:,} to {self.series.sizes[-1]:,} {self.series.unit}"

    def cells(self) -> list[str]:
        first, last = self.costs[0], self.costs[-1]
        targets = [words if is_met else f"**missed: {words}**" for words, is_met in self.targets()]
        return [
            self.series.name,
            self.sizes(),
            f"{time(first.time)} to {time(last.time)}",
            f"{first.steps} to {last.steps}",
            time(last.work),
            figure(last.speedup),
            ", ".join(targets),
        ]


def _measure_growth(series: Series, quick: bool) -> Growth:
    sizes = [max(4, round(size * QUICK_FRACTION)) if quick else size for size in series.sizes]
    repeats = 1 if quick else REPEATS
    return Growth(series, [fp.work_span(series.make(size), repeats=repeats) for size in sizes])


def _case_cells(case: Case, quick: bool) -> list[str]:
    job = case.make(QUICK_FRACTION if quick else 1)
    cost, *bounded = (fp.work_span(job, count, 1 if quick else 3) for count in (None, *PROCESSORS))
    speedups = [figure(x.speedup) for x in bounded]
    return [case.name, case.size, time(cost.work), time(cost.time), f"{cost.steps:,}", *speedups]


def plot_spans(growths: Sequence[Growth], path: Path | BinaryIO) -> None:
    """A panel for each kernel, with its work beside its span."""
    across = 5
    down = -(-len(growths) // across)
    picture = Figure(figsize=(13, 2.1 * down), dpi=80, layout="constrained")
    panels = list(picture.subplots(down, across, squeeze=False).flat)
    for panel, growth in zip(panels, growths, strict=False):
        sizes = growth.series.sizes
        panel.loglog(sizes, [1000 * x.work for x in growth.costs], "o-", c="0.6", label="work")
        panel.loglog(sizes, [1000 * x.time for x in growth.costs], "o-", label="simulated span")
        panel.set_xticks(sizes, [f"{x / 1e6:g}M" if x > 1e5 else f"{x:,}" for x in sizes])
        panel.minorticks_off()
        panel.set_title(growth.series.name.replace("`", ""), fontsize=8)
        panel.set(xlabel=growth.series.unit, ylabel="ms")
    for panel in panels[len(growths) :]:
        panel.set_axis_off()
    picture.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    picture.savefig(path)


def run(quick: bool, plot_to: Path | BinaryIO) -> None:
    """A quick run only checks that all of it works, and leaves the pages as they are."""

    def shown(cells: list[str]) -> list[str]:
        if not quick:
            print(*cells, sep=" | ", flush=True)
        return cells

    growths, growth_rows = [], []
    for series in all_series():
        growths.append(_measure_growth(series, quick))
        growth_rows.append(shown(growths[-1].cells()))
    case_rows = [shown(_case_cells(case, quick)) for case in all_cases()]
    plot_spans(growths, plot_to)
    if quick:
        print(f"spans: {len(growths) + len(case_rows)} cases ran on tiny inputs")
        return
    growth_header = ["Kernel", "Sizes", "Span", "Steps", "Work", "Parallelism", "Targets"]
    speedups = [f"On {count:,}" for count in PROCESSORS]
    case_header = ["Call", "Size", "Work", "Span", "Steps", *speedups]
    tables = {"growth": table(growth_header, growth_rows), "spans": table(case_header, case_rows)}
    pages.rewrite("benchmarks.md", {name: f"\n\n{text}\n\n" for name, text in tables.items()})
    in_brief = {
        f"span of {x.series.name.replace('`', '')}": f"{x.cells()[2]}, for {x.sizes()}"
        for x in growths
    }
    pages.rewrite("paper.md", in_brief)
