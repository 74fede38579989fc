"""What the accounts of reviewers, courses and projects have in common."""

from functools import cached_property

from fairpar.display import sentences
from fairpar.display.tables import Table, from_columns
from fairpar.jobs.account import JobAccount, Part
from fairpar.model.names import listing


class AssignmentAccount(JobAccount):
    verdicts_heading = "What was checked"
    counts_answers = True

    @property
    def has_added_scores(self) -> bool:
        return self.summary.problem.particulars.answers is not None

    @property
    def is_revised(self) -> bool:
        """Whether it started from an earlier assignment."""
        return "added" in self.stats

    def changes(self) -> list[str]:
        return list(map(self.words.reword, sentences.changes_in_brief(self.summary)))

    @cached_property
    def _changes_of(self) -> dict[int, dict[str, list[str]]]:
        found: dict[int, dict[str, list[str]]] = {}
        for how in "added", "dropped", "gone":
            for agent, item in self.summary.changed(how):
                if (place := self.summary.problem.agents.find(agent)) is not None:
                    found.setdefault(place, {}).setdefault(how, []).append(self.listed(item))
        return found

    def is_kept(self, agent: int, item: int) -> bool:
        """Whether the agent had it in the earlier assignment too."""
        return self.is_revised and self.thing(item) not in self._changes_of.get(agent, {}).get(
            "added", ()
        )

    def own_changes(self, agent: int) -> list[Part]:
        if not self.is_revised:
            return []
        openings = {"added": "New", "dropped": "No longer yours", "gone": "Withdrawn"}
        changed = self._changes_of.get(agent, {})
        lines = [f"{openings[how]}: {listing(x, len(x))}." for how, x in changed.items()]
        return [Part("Since the earlier assignment", lines or ["Nothing has changed for you."])]

    def by_item(self, most_agents: int) -> Table:
        problem, (agents, items) = self.summary.problem, self.summary.pairs
        holders: list[list[str]] = [[] for _ in range(problem.items.count)]
        for k, (agent, item) in enumerate(zip(agents.tolist(), items.tolist(), strict=True)):
            holders[item].append(self.holder(agent, k))
        titles = (problem.particulars.items.get("title", name) for name in problem.items.all)
        return from_columns(
            {
                "item": [
                    self.thing(j) + (f" {title}" if title else "") for j, title in enumerate(titles)
                ],
                "copies": problem.copies().tolist(),
                "holders": [len(names) for names in holders],
                "agents": [listing(names, most_agents) or "-" for names in holders],
            }
        )

    def holder(self, agent: int, pair: int) -> str:
        """As listed under a thing."""
        return self.person(agent)
