"""The tables of a result that belongs to no job."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from fairpar.documents.document import Lazy, Listing, Part, Table, section
from fairpar.documents.explanation import envy_in_brief
from fairpar.documents.formats import require_room
from fairpar.documents.summary import FEW_AGENTS, MOST_VIEWS, Summary
from fairpar.messages.message import say
from fairpar.model.limits import Capacity, Shares
from fairpar.model.scale import show_money, show_share


def _bundles(summary: Summary, if_none: str) -> Lazy:
    """Each agent's items, with any rank or bid."""
    problem = summary.problem

    def entry(agent: int, k: int) -> str:
        item, count = (
            int(summary.holdings.bundle(agent)[k]),
            int(summary.holdings.pieces_in(agent)[k]),
        )
        name, label = (
            summary.some_of(item, count, str(problem.items[item])),
            problem.label(agent, item),
        )
        return f"{name} ({label})" if label else name

    def cell(agent: int) -> Listing:
        return Listing(
            Lazy(len(summary.holdings.bundle(agent)), lambda k: entry(agent, k)), if_none
        )

    return Lazy(problem.agents.count, cell)


@section(Part.DIVISION)
def division(summary: Summary) -> Iterator[Table]:
    """Where the agents are too many for a section each, their views are a column."""
    problem, n, own = summary.problem, summary.problem.agents.count, summary.findings.verdict.own
    columns: dict[str, Sequence[Any]] = {"agent": Lazy(n, lambda i: str(problem.agents[i]))}
    if Shares in problem.limits:
        columns["share"] = Lazy(n, lambda i: show_share(problem.share_of(i)))
    if not problem.is_ranked():
        columns["value"] = Lazy(n, lambda i: summary.division.show(own[i]))
    for key, sign in ("pays", -1), ("gets", 1):
        amounts = [sign * amount for amount in summary.payments]
        if any(amount > 0 for amount in amounts):
            columns[key] = [show_money(float(x)) if x > 0 else "" for x in amounts]
    columns["items"] = _bundles(summary, "-")
    if FEW_AGENTS < n <= MOST_VIEWS:
        columns["view"] = Lazy(n, lambda i: envy_in_brief(summary.findings, i))
    yield Table(columns, say("who-gets-what"), say("on-values") if "value" in columns else "")


def _assignments(summary: Summary) -> dict[str, list[Any]]:
    problem, (agents, items) = summary.problem, summary.pairs
    columns: dict[str, list[Any]] = {
        "agent": list(map(str, problem.agents.take(agents.tolist()))),
        "item": list(map(str, problem.items.take(items.tolist()))),
        **summary.count_column,
    }
    if problem.labels:
        columns["choice" if problem.is_ranked() else "bid"] = summary.labels()
    return columns | {"value": problem.values.scale.array(summary.units).tolist()}


def with_payments(summary: Summary, pairs: Table, in_own_rows: bool) -> Table:
    """To a row for each assignment. A payment gets its own row, or joins its agent's first."""
    if (paid := summary.report.payments) is None:
        return pairs
    (starts, _), given, rows = summary.holdings.by_agent, pairs.rows(None), []
    for i, amount in enumerate(paid.tolist()):
        own = [[*row, None] for row in given[starts[i] : starts[i + 1]]]
        if own and not in_own_rows:
            own[0][-1] = amount
        else:
            own.append([str(summary.problem.agents[i]), *[None] * (len(pairs.columns) - 1), amount])
        rows += own
    return Table.of_rows([*pairs.columns, "payment"], rows, pairs.title)


def _by_agent(summary: Summary) -> Table:
    problem, report = summary.problem, summary.report
    columns: dict[str, Sequence[Any]] = {"agent": list(map(str, problem.agents.all))}
    if (shares := report.instance.shares) is not None:
        columns["share"] = shares.tolist()
    columns["load"] = summary.holdings.sizes.tolist()
    if Capacity in problem.limits:
        columns["capacity"] = problem.capacity().tolist()
    columns["value"] = report.utilities.tolist()
    if report.payments is not None:
        columns["payment"] = report.payments.tolist()
    return Table(columns | {"items": _bundles(summary, "")}, say("by-agent"))


def _by_item(summary: Summary, title: str) -> Table:
    problem, (agents, items) = summary.problem, summary.pairs
    labels = summary.labels() if problem.labels else None
    pieces = summary.holdings.pieces_by_agent.tolist()
    names: list[list[str]] = [[] for _ in range(problem.items.count)]
    for k, (agent, item) in enumerate(zip(agents.tolist(), items.tolist(), strict=True)):
        name = f"{problem.agents[agent]}" + (f" × {pieces[k]}" if pieces[k] > 1 else "")
        names[item].append(name + (f" ({labels[k]})" if labels else ""))
    willing = np.bincount(items[summary.is_willing], minlength=problem.items.count)
    columns: dict[str, Sequence[Any]] = {
        "item": list(map(str, problem.items.all)),
        "copies": problem.supply().tolist(),
        "holders": list(map(len, names)),
        "willing": willing.tolist(),
        "agents": [Listing(own, "") for own in names],
    }
    return Table(columns, title)


@section(Part.BY_ITEM)
def holders(summary: Summary) -> Iterator[Table]:
    if summary.kind == "assignment" and summary.has_few_items:
        yield _by_item(summary, say("who-has-each"))


@section(Part.SHEETS)
def sheets(summary: Summary) -> Iterator[Table]:
    require_room(title := say("assignments"), len(summary.units))  # the tables take a while
    yield with_payments(summary, Table(_assignments(summary), title), True)
    yield _by_agent(summary)
    yield _by_item(summary, say("by-item"))


@section(Part.PAIRS)
def pairs(summary: Summary) -> Iterator[Table]:
    yield with_payments(summary, Table(_assignments(summary)), False)
