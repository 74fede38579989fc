"""Teams and minimums to run, turned into limits that the kernels know.

Once it is settled which items run and what each team gets, the rest is an ordinary problem. A dive
settles that a little at a time, by what the solution without the rules looks like.
"""

import contextlib
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from fairpar.errors import Infeasible, SearchFailed
from fairpar.model.holdings import Holdings
from fairpar.model.limits import (
    Capacity,
    Conflicts,
    Copies,
    Forced,
    MinCopies,
    MinIfOpen,
    MinLoad,
    Together,
)
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.matrix import entries_of_rows
from fairpar.model.problem import Problem
from fairpar.model.scale import Array
from fairpar.model.storage import Storage
from fairpar.model.values import Values
from fairpar.optimum.shortage import first_breach
from fairpar.optimum.solution import NoSolution

Solve: TypeAlias = Callable[[Problem], Holdings]  # for a problem without class rules

_MOST_AVERAGED = 4_000_000  # pairs, of which a dense copy is made for the teams' means
_MEAN_STEPS = 2**24  # in the largest value, once those are rounded
_CLOSED_AT_ONCE = 4  # one in so many of the items that are too small, as the rest may then fill up
_CAREFUL_ROUNDS = (
    6  # after these, teams that are whole are settled too, or they would go on splitting
)


def for_whole_teams(teams: Together, pairs: IndexPairs) -> IndexPairs:
    """Each pair, for every member of its agent's team."""
    n = teams.agents.count
    members = IndexPairs(teams.data, np.arange(n)).to_rows(n, n)
    place, agents = entries_of_rows(members, teams.data[pairs.agents])
    return IndexPairs(agents, pairs.items[place])


def relaxed(problem: Problem) -> Problem:
    """Without the rules, but with what they plainly imply."""
    names, copies = (problem.agents, problem.items), problem.copies()
    loose = problem.without_class_rules()
    if teams := problem.limit(Together):
        most, least = problem.capacity().copy(), problem.lower_limits(MinLoad).copy()
        np.minimum.at(most, teams.data, problem.capacity())
        np.maximum.at(least, teams.data, problem.lower_limits(MinLoad))
        members = np.flatnonzero(teams.sizes > 1)
        crowded, items = np.nonzero(teams.sizes[members, None] > copies)
        barred = for_whole_teams(teams, problem.pairs_of(Conflicts))
        loose = loose.with_limit(
            Capacity(*names, most[teams.data]),
            MinLoad(*names, least[teams.data]),
            Conflicts.parse(barred + IndexPairs(members[crowded], items), *names),
            Forced.parse(for_whole_teams(teams, problem.pairs_of(Forced)), *names),
        )
    if rule := problem.limit(MinIfOpen):
        least = problem.lower_limits(MinCopies)
        must_run = (least > 0) | np.isin(range(len(least)), problem.pairs_of(Forced).items)
        loose = loose.with_limit(
            Copies(*names, np.where((rule.data > copies) & ~must_run, 0, copies)),
            MinCopies(*names, np.where(must_run, np.maximum(least, rule.data), 0)),
        )
    return loose


def _with_items(loose: Problem, rule: MinIfOpen, opened: Array, closed: Array) -> Problem:
    least, most = loose.lower_limits(MinCopies).copy(), loose.copies().copy()
    least[opened], most[closed] = np.maximum(least, rule.data)[opened], 0
    names = loose.agents, loose.items
    return loose.with_limit(MinCopies(*names, least), Copies(*names, most))


def with_rules_settled(problem: Problem, holdings: Holdings) -> Problem:
    """Its every feasible assignment keeps the rules, as these holdings do and in the same way."""
    settled = problem.without_class_rules()
    if rule := problem.limit(MinIfOpen):
        runs = holdings.copies_placed() > 0
        settled = _with_items(settled, rule, runs & (rule.data > 1), ~runs & (rule.data > 1))
    if teams := problem.limit(Together):
        pairs = IndexPairs(*holdings.pairs())
        most = np.where(teams.sizes > 1, holdings.sizes, problem.capacity())
        settled = settled.with_pairs(Forced, pairs[teams.sizes[pairs.agents] > 1])
        settled = settled.with_limit(Capacity(problem.agents, problem.items, most))
    if problem.has_quotas():  # which any change might break
        settled = settled.with_pairs(Forced, IndexPairs(*holdings.pairs()))
        settled = settled.with_limit(Capacity(problem.agents, problem.items, holdings.sizes))
    return settled


def with_team_means(problem: Problem, loose: Problem) -> Problem:
    """Members who have the same values seldom split."""
    if (teams := problem.limit(Together)) is None or problem.n_pairs > _MOST_AVERAGED:
        return loose
    means = problem.values.to_dense().astype(float)
    for team in teams.teams:
        means[team] = means[team].mean(axis=0)
    whole = np.rint(means * (_MEAN_STEPS / max(1, np.abs(means).max()))).astype(np.int32)
    values = Values(Storage(whole), problem.values.shape, None)
    return Problem(values, loose.agents, loose.items, loose.limits.values())


def _ways_for_items(loose: Problem, rule: MinIfOpen, holdings: Holdings) -> list[Problem]:
    """Ways to settle some of the items that are too small, the most promising first."""
    small = rule.too_small(holdings)
    promise = holdings.copies_placed() / rule.data.clip(min=1)
    small = small[np.argsort(promise[small], kind="stable")]
    count, none = -(-len(small) // _CLOSED_AT_ONCE), small[:0]
    closing = [_with_items(loose, rule, none, small[:k]) for k in sorted({1, count}, reverse=True)]
    opening = [_with_items(loose, rule, small[-k:], none) for k in sorted({1, count}, reverse=True)]
    return closing + opening if promise[small[0]] <= 1 - promise[small[-1]] else opening + closing


def _ways_for_teams(
    loose: Problem, teams: Together, holdings: Holdings, settles_all: bool
) -> list[Problem]:
    """Each split team gets the item that most of it has, if that fits; or it may not have that."""
    pairs, forced = IndexPairs(*holdings.pairs()), loose.pairs_of(Forced)
    pairs = pairs[(teams.sizes[pairs.agents] > 1) & ~pairs.among(forced)]
    parts = teams.members_with(pairs.agents, pairs.items) / teams.sizes[pairs.agents]
    if (parts == 1).all():
        return []
    left = loose.copies() - np.bincount(forced.items, minlength=loose.items.count)
    given, barred, served = [], [], set()
    for k in np.argsort(-parts, kind="stable"):
        team, item = teams.data[pairs.agents[k]], pairs.items[k]
        if team in served or (parts[k] == 1 and not settles_all):
            continue
        if teams.sizes[team] <= left[item]:
            left[item] -= teams.sizes[team]
            served.add(team)
            given.append((team, item))
        else:
            barred.append((team, item))

    def way(forced: Sequence[tuple[int, int]], conflicts: Sequence[tuple[int, int]]) -> Problem:
        settled = loose.with_pairs(Forced, for_whole_teams(teams, IndexPairs.of(list(forced))))
        return settled.with_pairs(Conflicts, for_whole_teams(teams, IndexPairs.of(list(conflicts))))

    return [way(given, barred), *([way(given[:1], []), way([], given[:1])] if given else [])]


def dive_by_flows(problem: Problem, loose: Problem, solve: Solve) -> Holdings | None:
    """An assignment that keeps the rules, or None. ``loose`` is the relaxed problem.

    Of the ways to go on, it takes the first that places as many copies, or else the fullest.
    """
    rule, teams = problem.limit(MinIfOpen), problem.limit(Together)

    def tried(part: Problem) -> Holdings | None:
        with contextlib.suppress(Infeasible, NoSolution, SearchFailed):
            return solve(part)
        return None

    if (holdings := tried(loose)) is None:
        return None
    team_rounds = 0
    while True:
        if rule and len(rule.too_small(holdings)):
            ways = _ways_for_items(loose, rule, holdings)
        else:
            team_rounds += 1
            is_late = team_rounds > _CAREFUL_ROUNDS
            ways = _ways_for_teams(loose, teams, holdings, is_late) if teams else []
        if not ways:  # quotas are not dived on, and hold only by luck
            return None if problem.has_quotas() and first_breach(problem, holdings) else holdings
        best: tuple[Problem, Holdings] | None = None
        for way in ways:
            if (found := tried(way)) is None:
                continue
            if best is None or found.n_placed > best[1].n_placed:
                best = way, found
            if found.n_placed >= holdings.n_placed:
                break
        if best is None:
            return None
        loose, holdings = best
