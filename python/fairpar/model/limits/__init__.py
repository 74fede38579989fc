"""The limits on who may hold what, and the agents' shares: a class for each kind."""

from collections.abc import Collection

from fairpar.model.limits.base import Limit
from fairpar.model.limits.clashes import Clashes
from fairpar.model.limits.conflicts import Conflicts
from fairpar.model.limits.counts import Capacity, Copies
from fairpar.model.limits.forced import Forced
from fairpar.model.limits.groups import Groups
from fairpar.model.limits.minimums import MinCopies, MinLoad
from fairpar.model.limits.shares import Shares
from fairpar.model.names import listing

KINDS: tuple[type[Limit], ...] = (
    Copies,
    Capacity,
    Conflicts,
    MinLoad,
    MinCopies,
    Forced,
    Groups,
    Clashes,
    Shares,
)


def in_words(kinds: Collection[type[Limit]], with_chores: bool) -> str:
    """What a method honours, or a property is defined under, for a table."""
    nouns = [kind.noun for kind in kinds if kind is not Shares]
    nouns = ["every limit"] if len(nouns) == len(KINDS) - 1 else nouns
    if Shares in kinds:
        nouns.append("shares")
    if with_chores:
        nouns.append("chores")
    return listing(nouns)


__all__ = [
    "KINDS",
    "Capacity",
    "Clashes",
    "Conflicts",
    "Copies",
    "Forced",
    "Groups",
    "Limit",
    "MinCopies",
    "MinLoad",
    "Shares",
    "in_words",
]
