"""A search for EF1 among the good assignments, by solving again with one cause of envy removed."""

import heapq
import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from fairpar import _core
from fairpar.checks.division import Division
from fairpar.checks.report import verify
from fairpar.errors import Infeasible, SearchFailed
from fairpar.model.allocation import make_allocation
from fairpar.model.holdings import Holdings
from fairpar.model.instance import Instance, problem_of
from fairpar.model.limits import Conflicts, Forced, Units
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.problem import Problem
from fairpar.model.witness import Witness
from fairpar.optimum.budget import Deadline
from fairpar.optimum.solution import NoSolution

# Under quotas a solve may be an integer program, so the search solves for this many pairs in all,
# and each solve counts for a thousand at least. That is some seconds.
_QUOTA_PAIRS, _LEAST_QUOTA_SOLVE = 300_000, 1_000


def is_ef1(inst: Instance, holdings: Holdings) -> bool:
    """Checks EF1 alone, which is quicker than `verify` where bundles are many and small."""
    if Units in problem_of(inst).limits:
        return verify(inst, make_allocation(holdings)).ef1
    worst = _core.worst_ef1_ratio(Division(inst, make_allocation(holdings)).core)
    return worst.own >= worst.less_best


def ef1_witness(inst: Instance, holdings: Holdings) -> Witness | None:
    if is_ef1(inst, holdings):
        return None
    return verify(inst, make_allocation(holdings)).witness("ef1")


def solves_under_quotas(problem: Problem) -> int:
    return _QUOTA_PAIRS // max(problem.n_pairs, _LEAST_QUOTA_SOLVE)


@dataclass
class Ef1Search:
    """Best first. ``merit`` ranks what ``solve`` finds. The ``dear`` pairs are given up last."""

    inst: Instance
    solve: Callable[[Problem], Holdings]
    merit: Callable[[Holdings], list[int]]
    deadline: Deadline
    dear: IndexPairs = field(default_factory=lambda: IndexPairs.of([]))

    def _against_envy(self, problem: Problem, holdings: Holdings) -> Iterator[Problem]:
        """The envied agent must lose an item, or the envious one must gain one."""
        witness = ef1_witness(self.inst, holdings)
        assert witness is not None
        envious, envied = map(problem.agents.index, (witness.agent, witness.other))
        row = problem.core.gather(envious, np.arange(problem.items.count, dtype=np.int32))
        theirs, ours = holdings.bundle(envied), holdings.bundle(envious)
        lost = IndexPairs(np.full(len(theirs), envied), theirs)[row[theirs] > 0]
        lost += IndexPairs(np.full(len(ours), envious), ours)[row[ours] < 0]
        for k in np.argsort(lost.among(self.dear), kind="stable"):
            yield problem.with_pairs(Conflicts, lost[k : k + 1])
        wanted = np.setdiff1d(np.flatnonzero(row > 0), ours)
        for item in wanted[np.argsort(-row[wanted], kind="stable")]:
            yield problem.with_pairs(Forced, IndexPairs.of([(envious, item)]))

    def run(self, start: Holdings, least: list[int], solves: int) -> Holdings | None:
        """An EF1 assignment whose merit begins with ``least`` or better, if one is found."""
        turns, found = itertools.count(), None
        queue: list[tuple[list[int], int, Problem, Holdings]] = [
            ([], 0, problem_of(self.inst), start)
        ]
        while queue and solves > 0 and found is None:
            _, _, problem, holdings = heapq.heappop(queue)
            for narrower in self._against_envy(problem, holdings):
                if (solves := solves - 1) < 0 or self.deadline.has_passed:
                    return found
                try:
                    trial = self.solve(narrower)
                except (Infeasible, NoSolution, SearchFailed):
                    continue
                if (rank := self.merit(trial))[: len(least)] < least:
                    continue
                if not is_ef1(self.inst, trial):
                    heapq.heappush(queue, ([-x for x in rank], -next(turns), narrower, trial))
                elif len(least) == len(rank):  # none can be better
                    return trial
                elif found is None or rank > self.merit(found):
                    found = trial
        return found
