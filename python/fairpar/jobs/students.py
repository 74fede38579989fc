"""The accounts of course seats and of projects. A student's letter names no classmate."""

from collections import Counter
from collections.abc import Collection
from functools import cached_property

import numpy as np

from fairpar.display.pictures import Picture, bar_chart
from fairpar.display.sentences import Concern
from fairpar.display.tiers import tier_of_each
from fairpar.display.verdicts import Verdict
from fairpar.jobs.account import Part, verdict
from fairpar.jobs.assignments import AssignmentAccount
from fairpar.jobs.missed_places import MissedPlaces
from fairpar.model.labels import rank_label
from fairpar.model.limits import Forced, MinIfOpen, Together
from fairpar.model.names import counted, listing
from fairpar.model.scale import Array
from fairpar.model.witness import Witness

_NOT_CHOSEN = "not chosen"
_MOST_COUNTS = 6  # choices that a sentence counts one by one
_MOST_BARS = 12
_MOST_EXPLAINED = 12  # missed places that a letter accounts for
_BY_TOTAL = (
    "Everyone's choices were weighed together, to give the class as a whole high choices. So a copy"
    " may go to someone who put it lower, if that spares another a worse result."
)
_AIMS = {
    "assign": _BY_TOTAL,
    "max_welfare": _BY_TOTAL,
    "leximin": "The first aim was to make the lowest choice that anyone gets as high as can be, and"
    " to leave as few as can be with it.",
    "priority": "As many copies were filled as could be. The choices of those with the highest"
    " priority came first, then those of the next, and so on.",
    "reassign": "Earlier copies were kept where they could be, and the rest went by everyone's"
    " choices.",
    "change_cost": "Earlier copies were kept unless a change gained enough, and the rest went by"
    " everyone's choices.",
}


class StudentsAccount(AssignmentAccount):
    """What the two have in common."""

    @cached_property
    def wishes(self) -> list[str]:
        """Points are told as choices too, so that a page for the class shows nobody's numbers."""
        summary, found = self.summary, list[str]()
        if not self.has_amounts:
            # A number may stand among the words.
            is_named = (summary.label_codes >= 0) | (summary.answered_units > 0)
            return [
                x if k else _NOT_CHOSEN for x, k in zip(summary.labels(), is_named, strict=True)
            ]
        for i in range(summary.problem.agents.count):
            row = self.row(i)
            found += [self._choice(i, row, item) for item in self.bundle(i)]
        return found

    def _choice(self, student: int, row: Array, item: int) -> str:
        if not self.has_amounts:
            number = self.summary.for_no_label(int(row[item])) if row[item] > 0 else _NOT_CHOSEN
            return self.answers.label(student, item) or number
        is_chosen = row[item] > 0 or row[item] > row.min()
        return rank_label(1 + int((row > row[item]).sum())) if is_chosen else _NOT_CHOSEN

    @cached_property
    def _is_chosen(self) -> Array:
        """For each of the summary's pairs. A bid of "no" is no choice."""
        is_named = np.array([wish != _NOT_CHOSEN for wish in self.wishes], bool)
        return is_named if self._are_choices else self.summary.is_willing

    @property
    def _are_choices(self) -> bool:
        return self.has_amounts or self.answers.is_ranked()

    def counts(self, most: int) -> dict[str, int]:
        """The places by choice, from the best down. Those after the first so many count as one."""
        counts = Counter(self.wishes)
        unchosen = counts.pop(_NOT_CHOSEN, 0)
        if self._are_choices:
            order = sorted(counts, key=lambda choice: (len(choice), choice))
        else:
            order = [bid for bid in self.summary.counts if bid in counts]
        found = {wish: counts[wish] for wish in order[:most]}
        found |= {"a lower choice": sum(counts[x] for x in order[most:]), _NOT_CHOSEN: unchosen}
        return {wish: count for wish, count in found.items() if count}

    @cached_property
    def _closed(self) -> list[int]:
        return list(map(self.summary.problem.items.index, self.summary.items_that_do_not_run))

    def how_many_have(self, count: int, what: str) -> str:
        """With the places that are free, in those that run."""
        n = self.summary.problem.agents.count
        who = f"{count:,} of {self.words.person.counted(n)} {'has' if count == 1 else 'have'}"
        return f"{f'All {n:,} students have' if count == n > 1 else who} {what}. {self._free()}"

    def _free(self) -> str:
        free = self.summary.problem.copies() - self.summary.holdings.copies_placed()
        count, place = int(np.delete(free, self._closed).sum()), self.words.place
        if not count:
            return f"No {place.one} is free."
        return f"{counted(count, f'{place.one} is', f'{place.many} are')} free."

    def overview(self) -> list[str]:
        lines, thing = [], self.words.thing
        if self._closed:
            verb = "does" if len(self._closed) == 1 else "do"
            lines.append(
                f"{thing.counted(len(self._closed))} {verb} not run: {self.things(self._closed)}."
            )
        return [*lines, *self.changes()]

    def _listed_by(self, student: int) -> Array:
        """Whether each item is among the student's ranked choices, if only as the last."""
        items, labels = np.arange(self.answers.items.count), self.answers.labels
        if labels is None or not labels.are_ranks:
            return np.zeros(len(items), bool)
        return labels.codes_of(np.full_like(items, student), items) >= 0

    def _has_answered(self, student: int) -> bool:
        return bool(
            self.row(student).any() or self._listed_by(student).any() or self.withdrawn(student)
        )

    def given_unchosen(self, heading: str) -> list[Concern]:
        """Those who made no choices at all are listed apart."""
        agents, items = self.summary.pairs
        forced = self.summary.problem.limit(Forced)
        is_fine = self._is_chosen | (forced.contains(agents, items) if forced else False)
        unlucky = np.unique(agents[~is_fine]).tolist()
        silent = {i for i in unlucky if not self._has_answered(i)}
        nothing = (
            "nothing" if self.summary.problem.particulars.items.is_whole else "nothing on offer"
        )
        return [
            *self.concern(heading, "agent", (i for i in unlucky if i not in silent)),
            *self.concern(
                f"Students who chose {nothing}, and were placed", "agent", sorted(silent)
            ),
        ]

    def _aim(self) -> list[str]:
        """What the method sought, as far as that is known."""
        method = self.summary.report.allocation.method
        method = "change_cost" if "change_cost" in self.stats else method
        aim = _AIMS.get("priority" if "tiers" in self.stats else method or "")
        added = ["Further scores were added to the choices."] if self.has_added_scores else []
        return [self.words.reword(aim), *added] if aim else added

    def remarks(self) -> list[str]:
        return [*self._aim(), *self.on_ties()]

    def on_total(self) -> list[Verdict]:
        """Only where it holds: a method that sought something else has not failed."""
        statement = "No other way within the limits suits the choices better in total"
        statement += self.terms
        return [verdict("max_welfare", statement, None)] if self.summary.share_of_best == 1 else []

    def on_rules(self) -> Verdict:
        limits, thing = self.summary.problem.limits, self.words.thing
        rules = [f"No {thing.one} has too many students"]
        rules += ["none runs with too few"] if MinIfOpen in limits else []
        rules += ["partners are together"] if Together in limits else []
        return self.on_limits(f"{', '.join(rules)}, and every other limit is kept")

    def picture(self) -> Picture:
        title = f"{self.words.place.many.capitalize()} that are taken, by the student's choice"
        return Picture("How well the wishes were met.", [bar_chart(title, self.counts(_MOST_BARS))])

    @cached_property
    def _missed_places(self) -> MissedPlaces:
        return MissedPlaces(self)

    @cached_property
    def _tiers(self) -> Array | None:
        return tier_of_each(self.summary)

    def _missed(self, student: int) -> list[str]:
        """What the student would rather have had, each with the reason."""
        row, own, problem = self.row(student), self.bundle(student), self.summary.problem
        is_full = own and len(own) >= problem.capacity()[student]
        least = row[own].min() if is_full else 0
        wanted = np.setdiff1d(np.flatnonzero(row > least), own)
        wanted = wanted[np.argsort(-row[wanted], kind="stable")]
        better = [j for j in wanted.tolist() if row[j] != 0]
        if not is_full:
            better += np.setdiff1d(
                np.flatnonzero(self._listed_by(student) & (row == 0)), own
            ).tolist()
        reasons = self._missed_places
        points = [
            f"{self.thing(j)} ({self._choice(student, row, j)}) {reasons.why(student, j)}."
            for j in better[:_MOST_EXPLAINED]
        ]
        if rest := len(better) - len(points):
            points.append(
                f"And {self.words.thing.counted(rest)} that you put no higher than those."
            )
        return [f"{name} was withdrawn." for name in self.withdrawn(student)] + points

    def disclosures(self) -> list[str]:
        """A count of first choices tells on everyone, if it takes in the whole class."""
        counts, n = self._missed_places.put_first, self.summary.problem.agents.count
        is_told = (counts == n) & (counts > self.summary.problem.copies())
        if not is_told.any():
            return []
        things = self.things(np.flatnonzero(is_told).tolist())
        return [f"the letters may show that every student put {things} first"]

    def letter(self, agent: int) -> list[Part]:
        own, thing = self.with_wishes(agent), self.words.thing
        if len(own) > 1:
            parts = [Part("", [f"Your {thing.many} are:"], own)]
        else:
            parts = [
                Part("", [f"Your {thing.one} is {own[0]}." if own else f"You have no {thing.one}."])
            ]
        parts += self.own_changes(agent)
        if missed := self._missed(agent):
            parts.append(Part("Why not one of these?" if own else "Why not?", points=missed))
        lines = self.remarks()
        if not self._has_answered(agent):
            is_whole = self.summary.problem.particulars.items.is_whole
            among = "" if is_whole else f" for the {thing.many} on offer"
            lines.insert(0, f"No choices of yours were on record{among}.")
        if self._tiers is not None and (count := int(self._tiers.max()) + 1) > 1:
            lines.append(f"You were in priority group {self._tiers[agent] + 1} of {count}.")
        if lines:
            parts.append(Part(f"How the {self.words.place.many} were decided", lines))
        return parts


class ProjectsAccount(StudentsAccount):
    usual_title = "Student projects"

    def heading(self, key: str) -> str:
        is_single = key == "items" and max(self.summary.loads) <= 1
        return super().heading("item" if is_single else key)

    def headline(self) -> str:
        return self.how_many_have(int((self.summary.holdings.sizes > 0).sum()), "a project")

    def overview(self) -> list[str]:
        parts = []
        for wish, count in self.counts(_MOST_COUNTS).items():
            if wish == _NOT_CHOSEN:
                parts.append(f"{count:,} one that they had not chosen")
            elif not self._are_choices:
                parts.append(f"{count:,} one that they marked {wish!r}")
            else:
                parts.append(f"{count:,} {'their ' * wish[0].isdigit()}{wish}")
        lines = [f"{listing(parts, len(parts)).replace(' ', ' got ', 1)}."] if parts else []
        return [*lines, *super().overview()]

    def concerns(self) -> list[Concern]:
        unplaced = np.flatnonzero(self.summary.holdings.sizes == 0).tolist()
        return [
            *self.concern("Students with no project", "agent", unplaced),
            *self.given_unchosen("Students with a project that they did not choose"),
        ]

    def verdicts(self, checked: Collection[str], asked: Collection[str] = ()) -> list[Verdict]:
        return [self.on_rules(), *self.on_total()]


class CoursesAccount(StudentsAccount):
    usual_title = "Course seats"

    @cached_property
    def _short(self) -> list[int]:
        """The students with fewer courses than they were to take."""
        return list(map(self.summary.problem.agents.index, self.summary.report.short))

    def headline(self) -> str:
        full = self.summary.problem.agents.count - len(self._short)
        return self.how_many_have(full, "as many courses as they are to take")

    def overview(self) -> list[str]:
        (agents, _), lines = self.summary.pairs, []
        if self._are_choices:
            firsts = len(np.unique(agents[np.array(self.wishes, str) == rank_label(1)]))
            lines.append(f"{counted(firsts, 'student has', 'students have')} their 1st choice.")
        if unchosen := int((~self._is_chosen).sum()):
            seats = self.words.place.counted(len(agents))
            lines.append(f"{unchosen:,} of {seats} went to students who had not chosen them.")
        return [*lines, *super().overview()]

    def concerns(self) -> list[Concern]:
        sizes, capacity = self.summary.holdings.sizes, self.summary.problem.capacity()
        details = (f"has {sizes[i]} of {capacity[i]}" for i in self._short)
        return [
            *self.concern("Students with too few courses", "agent", self._short, details),
            *self.given_unchosen("Students with a course that they did not choose"),
        ]

    def envy_in_words(self, witness: Witness) -> str:
        """The page goes to the whole class."""
        return "at least one would"

    def verdicts(self, checked: Collection[str], asked: Collection[str] = ()) -> list[Verdict]:
        """Envy says nothing with one course each, and is meant where some have priority."""
        statement = "No student would rather have another's courses, by more than one course"
        tells = max(self.summary.loads) > 1 and "tiers" not in self.stats
        return [
            self.on_rules(),
            *(self.on_envy("ef1", statement) if tells else []),
            *self.on_total(),
        ]
