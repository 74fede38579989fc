"""A result as tables of plain cells, for the terminal and the reports."""

from typing import Any, NamedTuple

import numpy as np

from fairpar.display.sentences import Concern
from fairpar.display.summary import Summary
from fairpar.model.limits import Capacity, Shares
from fairpar.model.names import listing
from fairpar.model.scale import show_money, show_share


class Table(NamedTuple):
    """Names are text, and amounts are numbers, unless the table is for showing as it is."""

    headings: list[str]
    rows: list[list[Any]]


def from_columns(columns: dict[str, list[Any]]) -> Table:
    return Table(list(columns), [list(row) for row in zip(*columns.values(), strict=True)])


def _texts(names: list[Any]) -> list[str]:
    return [str(name) for name in names]


def bundle_in_words(summary: Summary, agent: int, most: int | None = None) -> str:
    """Its items, each with any rank or bid."""
    problem, bundle = summary.problem, summary.holdings.bundle(agent).tolist()
    most = len(bundle) if most is None else most
    shown = [
        f"{problem.items[j]} ({label})" if (label := problem.label(agent, j)) else problem.items[j]
        for j in bundle[:most]
    ]
    return listing(shown + bundle[most:], most)


def division_for_showing(summary: Summary, count: int, most_items: int | None = None) -> Table:
    """The first so many agents, with every cell as text. The items come last."""
    problem, agents = summary.problem, range(count)
    columns = {"agent": [str(problem.agents[i]) for i in agents]}
    if Shares in problem.limits:
        columns["share"] = [show_share(problem.share_of(i)) for i in agents]
    if not problem.is_ranked():
        columns["value"] = [summary.division.show(summary.findings.verdict.own[i]) for i in agents]
    for heading, sign in ("pays", -1), ("gets", 1):
        amounts = [sign * amount for amount in summary.payments]
        if any(amount > 0 for amount in amounts):
            columns[heading] = [show_money(float(x)) if x > 0 else "" for x in amounts[:count]]
    columns["items"] = [bundle_in_words(summary, i, most_items) or "-" for i in agents]
    return from_columns(columns)


def assignments(summary: Summary) -> Table:
    """A row for each."""
    problem, (agents, items) = summary.problem, summary.pairs
    columns: dict[str, list[Any]] = {
        "agent": _texts(problem.agents.take(agents.tolist())),
        "item": _texts(problem.items.take(items.tolist())),
    }
    if problem.labels:
        columns["choice" if problem.is_ranked() else "bid"] = summary.labels()
    columns["value"] = problem.values.scale.array(summary.units).tolist()
    return from_columns(columns)


def with_payments(summary: Summary, pairs: Table, in_own_rows: bool) -> Table:
    """To a row for each assignment. A payment gets its own row, or joins its agent's first."""
    if (paid := summary.report.payments) is None:
        return pairs
    starts, _ = summary.holdings.by_agent
    rows = []
    for i, amount in enumerate(paid.tolist()):
        own = [[*row, None] for row in pairs.rows[starts[i] : starts[i + 1]]]
        if own and not in_own_rows:
            own[0][-1] = amount
        else:
            own.append([str(summary.problem.agents[i]), *[None] * len(pairs.headings[1:]), amount])
        rows += own
    return Table([*pairs.headings, "payment"], rows)


def by_agent(summary: Summary, most_items: int) -> Table:
    problem, report = summary.problem, summary.report
    columns: dict[str, list[Any]] = {"agent": _texts(problem.agents.all)}
    if (shares := report.instance.shares) is not None:
        columns["share"] = shares.tolist()
    columns["load"] = summary.holdings.sizes.tolist()
    if Capacity in problem.limits:
        columns["capacity"] = problem.capacity().tolist()
    columns["value"] = report.utilities.tolist()
    if report.payments is not None:
        columns["payment"] = report.payments.tolist()
    columns["items"] = [
        bundle_in_words(summary, i, most_items) for i in range(problem.agents.count)
    ]
    return from_columns(columns)


def by_item(summary: Summary, most_agents: int) -> Table:
    problem, (agents, items) = summary.problem, summary.pairs
    labels = summary.labels() if problem.labels else None
    holders: list[list[str]] = [[] for _ in range(problem.items.count)]
    for k, (agent, item) in enumerate(zip(agents.tolist(), items.tolist(), strict=True)):
        holders[item].append(f"{problem.agents[agent]}" + (f" ({labels[k]})" if labels else ""))
    willing = np.bincount(items[summary.is_willing], minlength=problem.items.count)
    return from_columns(
        {
            "item": _texts(problem.items.all),
            "copies": problem.copies().tolist(),
            "holders": [len(names) for names in holders],
            "willing": willing.tolist(),
            "agents": [listing(names, most_agents) for names in holders],
        }
    )


def needs_attention(concerns: list[Concern]) -> Table:
    rows = [
        [concern.heading, concern.kind, str(name), concern.details[k] if concern.details else None]
        for concern in concerns
        for k, name in enumerate(concern.names)
    ]
    return Table(["what", "kind", "name", "detail"], rows)
