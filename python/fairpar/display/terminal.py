"""Tables and progress for the command line, drawn with rich."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from rich import box
from rich.console import Console, JustifyMethod
from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn
from rich.table import Table
from rich.text import Text

from fairpar.display import sentences
from fairpar.display.account import Account
from fairpar.display.verdicts import Verdict
from fairpar.errors import printable
from fairpar.model.limits import Capacity, Conflicts, Copies, MinCopies, MinIfOpen, MinLoad, Shares
from fairpar.model.problem import Problem
from fairpar.model.scale import show

_MOST_ROWS = 20
_MOST_ITEMS = 6
_STYLES = {"yes": "green", "no": "yellow", "unknown": "dim"}


@contextmanager
def progress(task: str) -> Iterator[Callable[[str], None]]:
    """A spinner and a clock, on a terminal only. Yields a way to change the words beside them."""
    if not sys.stderr.isatty():  # a disabled Progress prints a blank line in some versions of rich
        yield lambda words: None
        return
    columns = SpinnerColumn(), TextColumn("{task.description}", markup=False), TimeElapsedColumn()
    console = Console(stderr=True)
    with Progress(*columns, console=console, transient=True) as bar:
        shown = bar.add_task(task)
        yield lambda words: bar.update(shown, description=words)


def _table(headings: Sequence[str], rows: Iterable[Sequence[Any]], words: Sequence[str]) -> Table:
    """The columns that ``words`` names go to the left, and the rest to the right."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading in headings:
        side: JustifyMethod = "left" if heading in words else "right"
        table.add_column(Text(printable(heading)), justify=side, overflow="fold")
    for row in rows:
        table.add_row(*(cell if isinstance(cell, Text) else Text(printable(cell)) for cell in row))
    return table


@contextmanager
def _console() -> Iterator[Console]:
    """Prints what it is given when the block ends, with no spaces at the ends of lines."""
    console = Console(
        highlight=False, markup=False, emoji=False, width=None if sys.stdout.isatty() else 160
    )
    with console.capture() as captured:
        yield console
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def _cut_short(lines: list[str], everything: bool) -> list[str]:
    if everything or len(lines) <= _MOST_ROWS:
        return lines
    return [*lines[: _MOST_ROWS // 2], f"... and {len(lines) - _MOST_ROWS // 2:,} more payments."]


def _verdicts(verdicts: list[Verdict]) -> Table:
    rows = ([x.statement, Text(x.answer, _STYLES[x.answer]), x.reason] for x in verdicts)
    headings = "checked", "holds", ""
    return _table(headings, rows, words=headings)


def print_result(
    account: Account, checked: Sequence[str], asked: Sequence[str], everything: bool
) -> None:
    """The summary, the division, and then the verdicts: those that matter, and those asked for."""
    summary = account.summary
    n = summary.problem.agents.count
    # Where room is lacking, a long list of short items is to be expected.
    most_names = _MOST_ROWS // 2 if summary.room < summary.copies else 2 * _MOST_ROWS
    count = n if everything or n <= _MOST_ROWS else _MOST_ROWS // 2
    division = account.division(count, None if everything else 2 * _MOST_ITEMS)
    verdicts, concerns = account.verdicts(checked, asked), account.concerns()
    with _console() as console:

        def say(*lines: str) -> None:
            for line in lines:
                console.print(printable(line), soft_wrap=True)

        def table(keys: Sequence[str], rows: list[list[Any]], words: Sequence[str]) -> Table:
            return _table(list(map(account.heading, keys)), rows, list(map(account.heading, words)))

        say(*account.opening(), "")
        console.print(table(*division, words=("agent", "items")))
        if count < n:
            say(f"... and {n - count:,} more {account.heading('agents')}; use --all, or --report.")
        lines = [*_cut_short(account.debts(), everything), *account.overview()]
        lines += [sentences.in_a_line(x, None if everything else most_names) for x in concerns]
        say(*([""] if lines else []), *lines)
        for title, (keys, rows) in account.further_tables().items():
            shown = rows if everything or len(rows) <= 2 * _MOST_ROWS else rows[:_MOST_ROWS]
            console.print("", f"{title}:", table(keys, shown, words=keys), sep="\n")
            if len(shown) < len(rows):
                say(f"... and {len(rows) - len(shown):,} more; use --all, or --report.")
        console.print("", _verdicts(verdicts), "")
        say(*account.closing(checked, verdicts))


def _value_cell(problem: Problem, agent: int, item: int) -> str:
    conflicts = problem.limit(Conflicts)
    if conflicts and conflicts.contains(np.array([agent]), np.array([item]))[0]:
        return "conflict"
    value = show(problem.values.scale.number(problem.value(agent, item)))
    label = problem.label(agent, item)
    return f"{value} ({label})" if label else value


def print_reading(problem: Problem, facts: Sequence[tuple[str, str]]) -> None:
    """How a file was read, and the top left corner of its values."""
    items = range(min(problem.items.count, _MOST_ITEMS))
    limits = problem.limits
    by_agent = [limits[kind] for kind in (Shares, MinLoad, Capacity) if kind in limits]
    by_item = [limits[kind] for kind in (MinCopies, MinIfOpen, Copies) if kind in limits]
    headings = ["agent", *(str(problem.items[j]) for j in items)]
    headings += [f"({limit.keyword})" for limit in by_agent]
    rows = [
        [problem.agents[i], *(_value_cell(problem, i, j) for j in items)]
        + [limit.data[i] for limit in by_agent]
        for i in range(min(problem.agents.count, _MOST_ROWS // 2))
    ]
    rows += [[f"({limit.keyword})", *(limit.data[j] for j in items)] for limit in by_item]
    table = _table(headings, rows, words=["agent"])
    with _console() as console:
        console.print(
            f"{problem.summary()}.", *map(printable, sentences.sides(problem)), "", sep="\n"
        )
        for what, how in facts:
            console.print(printable(f"{what}: {how}"))
        console.print("", table)
