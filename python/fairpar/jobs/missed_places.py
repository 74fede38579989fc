"""Why a student did not get a place that they would rather have had."""

from collections import defaultdict
from functools import cached_property

import numpy as np

from fairpar.jobs.assignments import AssignmentAccount
from fairpar.model.limits import Clashes, Forced, Groups, MinCopies, MinIfOpen, Together
from fairpar.model.limits.groups import Group
from fairpar.model.names import counted
from fairpar.model.scale import Array


class MissedPlaces:
    """Each reason is a fact about the result, and none names or describes another student."""

    def __init__(self, account: AssignmentAccount) -> None:
        self._account, self._problem = account, account.summary.problem
        self._placed = account.summary.holdings.copies_placed()
        rule = self._problem.limit(MinIfOpen)
        self._to_run = np.zeros_like(self._placed) if rule is None else rule.data

    @cached_property
    def _put_first(self) -> Array:
        """For each item, the number of students who want nothing more."""
        counts = np.zeros_like(self._placed)
        for student in range(self._problem.agents.count):
            row = self._account.row(student)
            counts += (row == row.max()) & (row > row.min())
        return counts

    @cached_property
    def _groups_of(self) -> dict[int, list[tuple[Group, list[int]]]]:
        found, groups = defaultdict(list), self._problem.limit(Groups)
        for group in groups.by_name() if groups else ():
            members = list(map(self._problem.items.index, group.items))
            for item in members:
                found[item].append((group, members))
        return found

    def _no_room(self, item: int) -> str | None:
        words, places = self._account.words, int(self._problem.copies()[item])
        if places == 0:
            return f"has no {words.place.many}"
        if self._placed[item] == 0 and self._to_run[item] > 1:
            return (
                f"does not run: it needs at least {words.person.counted(int(self._to_run[item]))}"
            )
        if self._placed[item] < places:
            return None
        reason = f"was full: it has {words.place.counted(places)}"
        keen = int(self._put_first[item])
        return f"{reason}, and {counted(keen, 'student')} put it first" if keen > places else reason

    def _against_own(self, item: int, own: list[int]) -> str | None:
        if clashes := self._problem.limit(Clashes):
            starts, others = clashes.data
            if clashing := np.intersect1d(others[starts[item] : starts[item + 1]], own).tolist():
                return f"clashes with {self._account.things(clashing)}"
        for group, members in self._groups_of[item]:
            held = len(set(members) & set(own))
            if group.total is not None and self._placed[members].sum() >= group.total and not held:
                total = counted(group.total, "student")
                return f"comes under {group.name}, whose limit of {total} was reached"
            if group.at_most is not None and held >= group.at_most:
                return f"is in {group.name}, of which you may take only {group.at_most}"
        return None

    def _tied_to_own(self, student: int, own: list[int]) -> str | None:
        problem, thing = self._problem, self._account.thing
        forced, teams = problem.pairs_of(Forced), problem.limit(Together)
        if own and set(own) <= set(forced.items[forced.agents == student].tolist()):
            return "your place was fixed beforehand"
        if teams and teams.sizes[student] > 1:
            return "you were placed together with your team, by the choices of all of you"
        least = np.maximum(self._to_run, problem.lower_limits(MinCopies))
        if len(own) == 1 and self._placed[own[0]] <= least[own[0]] and least[own[0]] > 1:
            return f"{thing(own[0])} would have too few students without you"
        if self._account.is_revised:
            return "the earlier assignment was changed as little as it could be"
        return None

    def why(self, student: int, item: int) -> str:
        """The rest of a sentence that starts with the item."""
        own = self._account.bundle(student)
        if reason := self._no_room(item) or self._against_own(item, own):
            return reason
        free = f"has a free {self._account.words.place.one}"
        reason = self._tied_to_own(student, own)
        return f"{free}, but {reason}" if reason else f"{free}; ask if you would rather have it"
