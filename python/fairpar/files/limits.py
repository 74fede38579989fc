"""The limits of an instance, from its file, its side files and the caller's options."""

from typing import Any

import numpy as np

from fairpar.errors import InputError, message_of
from fairpar.files.contents import Contents
from fairpar.files.options import Options
from fairpar.files.side.clashes import read_clashes
from fairpar.files.side.counts import read_counts
from fairpar.files.side.groups import read_groups
from fairpar.files.side.pairs import read_pairs
from fairpar.files.side.shares import read_shares
from fairpar.files.side.table import Finder
from fairpar.files.side.teams import read_teams
from fairpar.files.source import Source, naming
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.model.limits import (
    Apart,
    Capacity,
    Clashes,
    Conflicts,
    Copies,
    Forced,
    Groups,
    MinCopies,
    MinIfOpen,
    MinLoad,
    Shares,
    Together,
    Units,
)
from fairpar.model.limits.counts import NO_LIMIT
from fairpar.model.limits.together import agent_lists


def _guessed_limits(found: Contents, agents: Finder, items: Finder) -> dict[str, Any]:
    """Those in the rows and columns that were taken for limits."""
    limits: dict[str, Any] = {}
    for keyword, parts in found.guessed.items():
        if keyword == "budgets":  # they are no part of an instance
            continue
        line = parts[-1]
        keep = say("keep-values-advice", name=line[1:])
        try:
            if keyword == "conflicts":
                marked = read_pairs(parts, Conflicts, agents, items, None)
                limits[keyword] = found.pairs(Conflicts) + marked.by_keyword[keyword]
            elif keyword == "shares":
                limits[keyword] = shares = read_shares(line, agents, None)
                ratio = " : ".join(map(str, shares[:8])) + (" : ..." if len(shares) > 8 else "")
                note(say("line-read-as-shares", name=line[1:], ratio=ratio, keep=keep))
            else:
                limits[keyword] = _counts(parts, keyword, agents, items, None)
        except ValueError as error:
            said = message_of(error)
            cause = said.inner if said.places[:1] == (line,) else said
            ignore = say("ignore-advice", name=line[1:])
            raise InputError(
                say(
                    "unreadable-limit-line",
                    name=line[1:],
                    what=keyword,
                    cause=cause,
                    keep=keep,
                    ignore=ignore,
                )
            ) from None
    return limits


def _counts(given: Any, keyword: str, agents: Finder, items: Finder, encoding: str | None) -> Any:
    default = {"copies": 1, "units": 1, "capacity": NO_LIMIT}.get(keyword, 0)
    of_items = keyword in ("copies", "units", "min_copies", "min_if_open")
    return read_counts(given, items if of_items else agents, keyword, default, encoding)


def read_limits(found: Contents, path: Source, options: Options) -> dict[str, Any]:
    """The caller's counts and shares replace the file's, and its pairs and groups add to them."""
    agents, items = Finder(found.agents), Finder(found.items)
    limits: dict[str, Any] = {kind.keyword: found.pairs(kind) for kind in (Conflicts, Forced)}
    with naming(path):
        limits |= _guessed_limits(found, agents, items)
    for kind in Copies, Units, Capacity, MinLoad, MinCopies, MinIfOpen:
        stated = [limit.data for limit in found.limits if isinstance(limit, kind)]
        if (given := getattr(options, kind.keyword)) is not None:
            limits[kind.keyword] = _counts(given, kind.keyword, agents, items, options.encoding)
        elif stated:
            default = _counts(None, kind.keyword, agents, items, None)
            limits[kind.keyword] = np.where(stated[-1] == NO_LIMIT, default, stated[-1])
    if "capacity" in limits and "units" not in limits:  # no limit then shows as all the items
        most = limits["capacity"]
        limits["capacity"] = np.where(most == NO_LIMIT, items.names.count, most)
    for pair_kind in Conflicts, Forced:
        if (given := getattr(options, pair_kind.keyword)) is not None:
            marked = read_pairs(given, pair_kind, agents, items, options.encoding)
            options.record.hotcrp_rows += [(x.paper, x.action, x.email) for x in marked.hotcrp_rows]
            for keyword, pairs in marked.by_keyword.items():
                limits[keyword] += pairs
    limits["clashes"] = found.pairs(Clashes)
    if options.clashes is not None:
        limits["clashes"] += read_clashes(options.clashes, items, options.encoding)
    limits["groups"] = [
        g for limit in found.limits if isinstance(limit, Groups) for g in limit.by_name()
    ]
    if options.groups is not None:
        limits["groups"] += read_groups(options.groups, items, options.encoding)
    if options.together is not None:
        limits["together"] = read_teams(options.together, agents, options.encoding, "together")
    elif teams := [limit.teams for limit in found.limits if isinstance(limit, Together)]:
        limits["together"] = list(map(found.agents.names.take, teams[-1]))
    limits["apart"] = [
        x for limit in found.limits if isinstance(limit, Apart) for x in limit.by_name()
    ]
    if options.apart is not None:
        given = read_teams(options.apart, agents, options.encoding, "apart")
        limits["apart"] += map(agents.names.take, agent_lists(given, agents.names, "apart"))
    if options.shares is not None:
        limits["shares"] = read_shares(options.shares, agents, options.encoding)
    elif stated := [limit.data for limit in found.limits if isinstance(limit, Shares)]:
        limits["shares"] = stated[-1].tolist()
    return limits
