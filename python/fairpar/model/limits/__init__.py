"""The limits on who may hold what, and the agents' shares: a class for each kind."""

from collections.abc import Collection

from fairpar.messages.phrases import listing
from fairpar.model.limits.base import Limit
from fairpar.model.limits.clashes import Clashes
from fairpar.model.limits.conflicts import Conflicts
from fairpar.model.limits.counts import Capacity, Copies
from fairpar.model.limits.forced import Forced
from fairpar.model.limits.groups import Groups
from fairpar.model.limits.min_if_open import MinIfOpen
from fairpar.model.limits.minimums import MinCopies, MinLoad
from fairpar.model.limits.rules import Apart, Rules, SoftRules
from fairpar.model.limits.shares import Shares
from fairpar.model.limits.together import Together
from fairpar.model.limits.units import Units

KINDS: tuple[type[Limit], ...] = (
    Copies,
    Capacity,
    Conflicts,
    MinLoad,
    MinCopies,
    Forced,
    Groups,
    Clashes,
    MinIfOpen,
    Together,
    Apart,
    Rules,
    SoftRules,
    Shares,
)
# Units change what an item is. Whatever takes all of KINDS still refuses them, unless it says so.
WITH_UNITS: tuple[type[Limit], ...] = (Units, *KINDS)
# The others count an item's holders or treat it as one thing, and have no one meaning for pieces.
BESIDE_UNITS: tuple[type[Limit], ...] = (
    Capacity,
    Conflicts,
    MinLoad,
    Forced,
    Rules,
    SoftRules,
    Shares,
)
QUOTAS: tuple[type[Limit], ...] = (Rules, SoftRules, Apart)
# No kernel knows these. optimum/class_rules.py turns them into limits that the kernels do know.
CLASS_RULES: tuple[type[Limit], ...] = (MinIfOpen, Together, *QUOTAS)


def in_words(kinds: Collection[type[Limit]], with_chores: bool) -> str:
    """What a method honours, or a property is defined under, for a table."""
    nouns = [kind.noun for kind in kinds if kind is not Shares]
    lacking = [kind.noun for kind in KINDS if kind not in kinds and kind is not Shares]
    if len(lacking) <= len(CLASS_RULES):
        nouns = [f"every limit (but {listing(lacking)})" if lacking else "every limit"]
    if Shares in kinds:
        nouns.append("shares")
    if with_chores:
        nouns.append("chores")
    return listing(nouns, len(nouns))


__all__ = [
    "BESIDE_UNITS",
    "CLASS_RULES",
    "KINDS",
    "QUOTAS",
    "WITH_UNITS",
    "Apart",
    "Capacity",
    "Clashes",
    "Conflicts",
    "Copies",
    "Forced",
    "Groups",
    "Limit",
    "MinCopies",
    "MinIfOpen",
    "MinLoad",
    "Rules",
    "Shares",
    "SoftRules",
    "Together",
    "Units",
    "in_words",
]
