"""Why a student did not get a place that they would rather have had.

Each reason comes from trying the move on the result: the student takes the place, and gives up a
worse one or none. What stands in the way of every such move is told.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from fairpar.jobs import supervisors
from fairpar.jobs.assignments import is_kept
from fairpar.jobs.facts import Facts, remembered
from fairpar.messages.message import say
from fairpar.model.labels import rank_label
from fairpar.model.limits import (
    Apart,
    Clashes,
    Forced,
    Groups,
    MinCopies,
    MinIfOpen,
    Rules,
    SoftRules,
    Together,
)
from fairpar.model.limits.groups import Group
from fairpar.model.limits.moves import Moves
from fairpar.model.limits.rules import in_nouns
from fairpar.model.limits.sums import PairSums
from fairpar.model.scale import Array

# Each is the rest of a sentence that starts with the item.
ENTRIES = """
ruled-out = was ruled out for you
takes-none = was not for you, as you were to take no {$item}
clashes-with = clashes with {$things}
group-is-full = is in {$group}, of which you may take only {$most}
replaces-only-fixed = could only replace {$name}, which was fixed beforehand
leaves-group-short = would leave you short in {$group}: you must take at least
    {COUNT($least, $item)} there, and you take only {COUNT($load, $item)}
has-no-places = has no {$copies}
does-not-run = does not run: it needs at least {COUNT($count, $agent)}
was-full = was full: it has {COUNT($count, $copy)}
was-full-of-firsts = {was-full}, and {COUNT($keen, $agent)} put it
    first{IF($is_exact, "", " of those on offer")}
group-total-reached = comes under {$group}, whose total of {COUNT($count, $copy)} was reached
has-free-place = has a free {$copy}
own-would-be-too-small = {has-free-place}, but {$name} would have too few {$agents} without you
team-goes-together = {has-free-place}, but you and your team go together
keeps-earlier-place = {has-free-place}, but you keep what you had in the earlier assignment
against-rule = was not open to you under the rule "{$rule}"
free-but-against-rule = {has-free-place}, but to give it to you would break the rule "{$rule}"
free-but-kept-apart = {has-free-place}, but a rule of the organiser's keeps you from it
free-for-the-asking = {has-free-place}; ask if you would rather have it
"""


def _as_list(item: int | None) -> list[int]:
    return [] if item is None else [item]


class MissedPlaces:
    """No reason names or describes another student."""

    def __init__(self, facts: Facts) -> None:
        self._facts, self._problem = facts, facts.problem
        self._placed = facts.summary.holdings.copies_placed()
        rule = self._problem.limit(MinIfOpen)
        self._to_run = np.zeros_like(self._placed) if rule is None else rule.data

    @cached_property
    def put_first(self) -> Array:
        """For each item, the number of students whose 1st choice it is. Bids have no first."""
        counts, labels = np.zeros_like(self._placed), self._facts.answers.labels
        if labels is None:
            for student in range(self._problem.agents.count):
                row = self._facts.row(student)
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

    @cached_property
    def _quotas(self) -> tuple[list[tuple[str | None, PairSums]], Moves]:
        """Each with its text; that of those who are kept apart would tell on them."""
        problem, quotas = self._problem, list[tuple[str | None, PairSums]]()
        for rules in filter(None, map(problem.limit, (Rules, SoftRules))):
            stated = (x for x in rules.tallies if x.quota not in self._facts.own_rules)
            quotas += [(in_nouns(x.quota), x.sums) for x in stated]
        if apart := problem.limit(Apart):
            quotas += [(None, sums) for sums in apart.side_constraints()]
        return quotas, Moves([sums for _, sums in quotas], self._facts.summary.holdings)

    def _broken_by(
        self, student: int, item: int, given_up: Sequence[int]
    ) -> list[tuple[str | None, PairSums]]:
        quotas, moves = self._quotas
        move = [(student, item, 1), *((student, j, -1) for j in given_up)]
        return [quotas[x.family] for x in moves.obstacles(move)]

    def own_rule_against(
        self, student: int, item: int, moves: Sequence[Sequence[int]]
    ) -> str | None:
        """A hard quota on the student alone that is in the way, whichever of these is given up."""
        found = [
            [rule for rule, sums in self._broken_by(student, item, x) if sums in self._own_quotas]
            for x in moves
        ]
        return next((x for x in found[0] if all(x in rules for rules in found)), None)

    @cached_property
    def _own_quotas(self) -> set[PairSums]:
        rules = self._problem.limit(Rules)
        return {x for x in rules.side_constraints() if x.agents.are_alone} if rules else set()

    def _against_own(self, student: int, item: int, given_up: int | None) -> str | None:
        """By the limits that concern the student alone."""
        facts, forced = self._facts, self._problem.limit(Forced)
        kept = set(facts.bundle(student)) - {given_up}
        clashes = self._problem.limit(Clashes)
        if clashes and (clashing := sorted(kept.intersection(clashes.of_item(item).tolist()))):
            return say("clashes-with", things=facts.things(clashing))
        for group, members in self._groups_of.get(item, ()):
            if group.at_most is not None and len(members & kept) >= group.at_most:
                return say("group-is-full", group=str(group.name), most=group.at_most)
        if rule := self.own_rule_against(student, item, [_as_list(given_up)]):
            return say("against-rule", rule=rule)
        if given_up is None:
            return None
        if forced and forced.contains(np.array([student]), np.array([given_up]))[0]:
            return say("replaces-only-fixed", name=facts.thing(given_up))
        for group, members in self._groups_of.get(given_up, ()):
            if item not in members and len(members & kept) < group.at_least:
                name, load = str(group.name), len(kept) + 1
                return say("leaves-group-short", group=name, least=group.at_least, load=load)
        return None

    def no_room(self, item: int, counts_firsts: bool = True) -> str | None:
        places = int(self._problem.copies()[item])
        if places == 0:
            return say("has-no-places")
        if self._placed[item] == 0 and self._to_run[item] > 1:
            return say("does-not-run", count=self._to_run[item])
        if self._placed[item] < places:
            return None
        if not counts_firsts or (keen := int(self.put_first[item])) <= places:
            return say("was-full", count=places)
        is_exact = self._problem.particulars.items.is_whole or not self._facts.has_amounts
        return say("was-full-of-firsts", count=places, keen=keen, is_exact=is_exact)

    def against_others(self, student: int, item: int, given_up: Sequence[int]) -> str | None:
        """By the limits on all the students together, where the item has a free place."""
        for group, members in self._groups_of.get(item, ()):
            is_reached = (
                group.total is not None and self._placed[list(members)].sum() >= group.total
            )
            if is_reached and members.isdisjoint(given_up):
                return say("group-total-reached", group=str(group.name), count=group.total)
        for rule, _ in self._broken_by(student, item, given_up):
            return say("free-but-against-rule", rule=rule) if rule else say("free-but-kept-apart")
        for own in given_up:
            left = self._placed[own] - 1
            if left < self._problem.lower_limits(MinCopies)[own] or 0 < left < self._to_run[own]:
                return say("own-would-be-too-small", name=self._facts.thing(own))
        return None

    def ruled_out(self, student: int, item: int) -> str | None:
        if item not in self._facts.barred(student):
            return None
        rules = self._problem.limit(Rules)
        condition = rules.condition_against(student, item) if rules else None
        return say("against-rule", rule=in_nouns(condition)) if condition else say("ruled-out")

    def _moves(self, student: int, item: int) -> list[int | None]:
        """What the student might give up for it, the least loss first; None is nothing."""
        row, own = self._facts.row(student), self._facts.bundle(student)
        worse = sorted((j for j in own if row[j] < row[item]), key=row.__getitem__)
        return [None, *worse] if len(own) < self._problem.capacity()[student] else [*worse]

    def why(self, student: int, item: int) -> str:
        """The rest of a sentence that starts with the item, which the student must prefer."""
        facts, teams = self._facts, self._problem.limit(Together)
        if reason := self.ruled_out(student, item):
            return reason
        if not (moves := self._moves(student, item)):
            return say("takes-none")
        obstacles = [self._against_own(student, item, given_up) for given_up in moves]
        if all(obstacles):  # None comes first, and shows all that the item clashes with
            return str(obstacles[0])
        if supervisors.is_stable_result(facts) and (places := self._problem.copies()[item]):
            return supervisors.why_not(facts, student, item, self._placed[item] >= places)
        if reason := self.no_room(item):
            return reason
        moves = [move for move, obstacle in zip(moves, obstacles, strict=True) if not obstacle]
        if teams and teams.sizes[student] > 1:
            return say("team-goes-together")
        obstacles = [self.against_others(student, item, _as_list(x)) for x in moves]
        if all(obstacles):
            return str(obstacles[0])
        moves = [move for move, obstacle in zip(moves, obstacles, strict=True) if not obstacle]
        if all(move is not None and is_kept(facts, student, move) for move in moves):
            return say("keeps-earlier-place")
        return say("free-for-the-asking")


of = remembered(MissedPlaces)
