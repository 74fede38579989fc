"""What only a command shows: a spinner, how a file was read, and what is not met."""

import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

import numpy as np
from rich import progress
from rich.console import Console

from fairpar.documents.overview import sides
from fairpar.documents.terminal import MOST_ITEMS, MOST_ROWS, grid, laid_out
from fairpar.messages.phrases import printable
from fairpar.model.limits import Capacity, Conflicts, Copies, MinCopies, MinIfOpen, MinLoad, Shares
from fairpar.model.problem import Problem
from fairpar.model.scale import show
from fairpar.progress import Progress


@contextmanager
def spinner(task: str) -> Iterator[Progress | None]:
    """With a clock, on a terminal only. There it yields a function to take a method's progress."""
    if not sys.stderr.isatty():  # a disabled bar prints a blank line in some versions of rich
        yield None
        return
    words = progress.TextColumn("{task.description}", markup=False)
    columns = progress.SpinnerColumn(), words, progress.TimeElapsedColumn()
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        shown = bar.add_task(task)
        yield lambda steps, done: bar.update(
            shown, description=f"{task}: step {steps:,}, {done:.1%}"
        )


def exit_status(failures: Mapping[str, str]) -> int:
    for name, reason in failures.items():
        print(f"fairpar: {name} is not met: {printable(reason)}", file=sys.stderr)
    return 1 if failures else 0


def _value_cell(problem: Problem, agent: int, item: int) -> str:
    conflicts = problem.limit(Conflicts)
    if conflicts and conflicts.contains(np.array([agent]), np.array([item]))[0]:
        return "conflict"
    value = show(problem.values.scale.number(problem.value(agent, item)))
    label = problem.label(agent, item)
    return f"{value} ({label})" if label else value


def print_reading(problem: Problem, facts: Sequence[tuple[str, str]]) -> None:
    """How a file was read, and the top left corner of its values."""
    items = range(min(problem.items.count, MOST_ITEMS))
    limits = problem.limits
    by_agent = [limits[kind] for kind in (Shares, MinLoad, Capacity) if kind in limits]
    by_item = [limits[kind] for kind in (MinCopies, MinIfOpen, Copies) if kind in limits]
    headings = ["agent", *(str(problem.items[j]) for j in items)]
    headings += [f"({limit.keyword})" for limit in by_agent]
    rows = [
        [problem.agents[i], *(_value_cell(problem, i, j) for j in items)]
        + [limit.data[i] for limit in by_agent]
        for i in range(min(problem.agents.count, MOST_ROWS // 2))
    ]
    rows += [[f"({limit.keyword})", *(limit.data[j] for j in items)] for limit in by_item]
    lines = [
        f"{problem.summary()}.",
        *sides(problem),
        "",
        *(f"{what}: {how}" for what, how in facts),
        "",
    ]
    table = grid(headings, rows, (k == 0 for k in range(len(headings))))
    print(laid_out([*lines, table], sys.stdout), end="")
