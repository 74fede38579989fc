"""Why a student did not get a place that they would rather have had.

Each reason comes from trying the move on the result: the student takes the place, and gives up a
worse one or none. What stands in the way of every such move is told.
"""

from collections import defaultdict
from functools import cached_property

import numpy as np

from fairpar.jobs.assignments import AssignmentAccount
from fairpar.model.labels import rank_label
from fairpar.model.limits import Clashes, Forced, Groups, MinCopies, MinIfOpen, Together
from fairpar.model.limits.groups import Group
from fairpar.model.names import counted
from fairpar.model.scale import Array


class MissedPlaces:
    """No reason names or describes another student."""

    def __init__(self, account: AssignmentAccount) -> None:
        self._account, self._problem = account, account.summary.problem
        self._placed = account.summary.holdings.copies_placed()
        rule = self._problem.limit(MinIfOpen)
        self._to_run = np.zeros_like(self._placed) if rule is None else rule.data

    @cached_property
    def put_first(self) -> Array:
        """For each item, the number of students whose 1st choice it is. Bids have no first."""
        counts, labels = np.zeros_like(self._placed), self._account.answers.labels
        if labels is None:
            for student in range(self._problem.agents.count):
                row = self._account.row(student)
                counts += (row == row.max()) & (row > min(0, row.min()))
        elif rank_label(1) in labels.words:
            np.add.at(counts, labels.items[labels.codes == labels.words.index(rank_label(1))], 1)
        return counts

    @cached_property
    def _groups_of(self) -> dict[int, list[tuple[Group, set[int]]]]:
        found, groups = defaultdict(list), self._problem.limit(Groups)
        for group in groups.by_name() if groups else ():
            members = set(map(self._problem.items.index, group.items))
            for item in members:
                found[item].append((group, members))
        return dict(found)

    def _against_own(self, student: int, item: int, given_up: int | None) -> str | None:
        """By the limits that concern the student alone."""
        account, forced = self._account, self._problem.limit(Forced)
        kept = set(account.bundle(student)) - {given_up}
        if clashes := self._problem.limit(Clashes):
            starts, others = clashes.data
            if clashing := sorted(
                kept.intersection(others[starts[item] : starts[item + 1]].tolist())
            ):
                return f"clashes with {account.things(clashing)}"
        for group, members in self._groups_of.get(item, ()):
            if group.at_most is not None and len(members & kept) >= group.at_most:
                return f"is in {group.name}, of which you may take only {group.at_most}"
        if given_up is None:
            return None
        if forced and forced.contains(np.array([student]), np.array([given_up]))[0]:
            return f"could only replace {account.thing(given_up)}, which was fixed beforehand"
        for group, members in self._groups_of.get(given_up, ()):
            if item not in members and len(members & kept) < group.at_least:
                needed, most = map(account.words.thing.counted, (group.at_least, len(kept) + 1))
                return (
                    f"would leave you short in {group.name}: you must take at least {needed} there,"
                    f" and you take only {most}"
                )
        return None

    def _no_room(self, item: int) -> str | None:
        words, places = self._account.words, int(self._problem.copies()[item])
        if places == 0:
            return f"has no {words.place.many}"
        if self._placed[item] == 0 and self._to_run[item] > 1:
            needed = words.person.counted(int(self._to_run[item]))
            return f"does not run: it needs at least {needed}"
        if self._placed[item] < places:
            return None
        reason = f"was full: it has {words.place.counted(places)}"
        if (keen := int(self.put_first[item])) <= places:
            return reason
        is_exact = self._problem.particulars.items.is_whole or not self._account.has_amounts
        among = "" if is_exact else " of those on offer"
        return f"{reason}, and {counted(keen, 'student')} put it first{among}"

    def _against_others(self, item: int, given_up: int | None) -> str | None:
        """By the limits on all the students together, where the item has a free place."""
        account, free = self._account, f"has a free {self._account.words.place.one}"
        for group, members in self._groups_of.get(item, ()):
            is_reached = (
                group.total is not None and self._placed[list(members)].sum() >= group.total
            )
            if is_reached and given_up not in members:
                total = account.words.place.counted(group.total or 0)
                return f"comes under {group.name}, whose total of {total} was reached"
        if given_up is None:
            return None
        left = self._placed[given_up] - 1
        if (
            left < self._problem.lower_limits(MinCopies)[given_up]
            or 0 < left < self._to_run[given_up]
        ):
            return f"{free}, but {account.thing(given_up)} would have too few students without you"
        return None

    def _moves(self, student: int, item: int) -> list[int | None]:
        """What the student might give up for it, the least loss first; None is nothing."""
        row, own = self._account.row(student), self._account.bundle(student)
        worse = sorted((j for j in own if row[j] < row[item]), key=row.__getitem__)
        return [None, *worse] if len(own) < self._problem.capacity()[student] else [*worse]

    def why(self, student: int, item: int) -> str:
        """The rest of a sentence that starts with the item, which the student must prefer."""
        account, teams = self._account, self._problem.limit(Together)
        if item in account.barred(student):
            return "was ruled out for you"
        if not (moves := self._moves(student, item)):
            return f"was not for you, as you were to take no {account.words.thing.one}"
        obstacles = [self._against_own(student, item, given_up) for given_up in moves]
        if all(obstacles):  # None comes first, and shows all that the item clashes with
            return str(obstacles[0])
        if reason := self._no_room(item):
            return reason
        moves = [move for move, obstacle in zip(moves, obstacles, strict=True) if not obstacle]
        free = f"has a free {account.words.place.one}"
        if teams and teams.sizes[student] > 1:
            return f"{free}, but you and your team go together"
        obstacles = [self._against_others(item, given_up) for given_up in moves]
        if all(obstacles):
            return str(obstacles[0])
        moves = [move for move, obstacle in zip(moves, obstacles, strict=True) if not obstacle]
        if all(move is not None and account.is_kept(student, move) for move in moves):
            return f"{free}, but you keep what you had in the earlier assignment"
        return f"{free}; ask if you would rather have it"
