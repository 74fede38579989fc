"""Divide indivisible goods fairly, on all cores, and check the result.

>>> values = {"Ann": {"car": 9, "boat": 6, "bike": 1}, "Bo": {"car": 5, "boat": 5, "bike": 2}}
>>> alloc = fp.allocate(values)
>>> alloc.bundles
{'Ann': ['car'], 'Bo': ['boat', 'bike']}
>>> fp.verify(values, alloc).ef1
True
"""

import importlib
from typing import TYPE_CHECKING, Any

from fairpar.checks.properties import PROPERTIES
from fairpar.checks.report import Report, verify
from fairpar.errors import Infeasible, InputWarning, SearchFailed
from fairpar.methods.assignment import assign, iterated_matching, max_welfare, picking
from fairpar.methods.auto import METHODS, allocate
from fairpar.methods.few_agents import adjusted_winner, cut_and_choose, three_agents
from fairpar.methods.market import market
from fairpar.methods.restricted import restricted, restricted_matching
from fairpar.methods.search import fairest, leximin, max_nash
from fairpar.methods.turns import envy_cycles, identical, round_robin, round_robin_in_blocks
from fairpar.model.allocation import Allocation
from fairpar.model.instance import Instance
from fairpar.model.limits.groups import Group
from fairpar.model.witness import Witness
from fairpar.runtime import WorkSpan, instruction_set, thread_count, threads, work_span

if TYPE_CHECKING:
    from fairpar import batch, generate, hardness, primitives
    from fairpar.changes.alternates import alternates
    from fairpar.changes.reassign import reassign
    from fairpar.display.explanation import explain
    from fairpar.display.plot import plot_envy
    from fairpar.files.reader import read
    from fairpar.files.saved.document import load, save
    from fairpar.files.side.constraints import read_constraints
    from fairpar.jobs.sending import write_letters, write_report, write_upload
    from fairpar.lots.lottery import Lottery
    from fairpar.lots.methods import lottery
    from fairpar.money.constraints import AtLeast, AtMost, Budget, Cap, Implies, NoMoreThan
    from fairpar.money.least_payments import payments
    from fairpar.money.settle import settle
    from fairpar.money.subsidize import subsidize

__version__ = "0.4.0"

# These would double the time to import, so each loads on first use.
_SUBMODULES = ("batch", "generate", "hardness", "primitives")
_LOADED_ON_USE = {
    "alternates": "fairpar.changes.alternates",
    "reassign": "fairpar.changes.reassign",
    "explain": "fairpar.display.explanation",
    "plot_envy": "fairpar.display.plot",
    "write_letters": "fairpar.jobs.sending",
    "write_report": "fairpar.jobs.sending",
    "write_upload": "fairpar.jobs.sending",
    "read": "fairpar.files.reader",
    "load": "fairpar.files.saved.document",
    "save": "fairpar.files.saved.document",
    "read_constraints": "fairpar.files.side.constraints",
    "Lottery": "fairpar.lots.lottery",
    "lottery": "fairpar.lots.methods",
    "AtLeast": "fairpar.money.constraints",
    "AtMost": "fairpar.money.constraints",
    "Budget": "fairpar.money.constraints",
    "Cap": "fairpar.money.constraints",
    "Implies": "fairpar.money.constraints",
    "NoMoreThan": "fairpar.money.constraints",
    "payments": "fairpar.money.least_payments",
    "settle": "fairpar.money.settle",
    "subsidize": "fairpar.money.subsidize",
}

__all__ = [
    "METHODS",
    "PROPERTIES",
    "Allocation",
    "AtLeast",
    "AtMost",
    "Budget",
    "Cap",
    "Group",
    "Implies",
    "Infeasible",
    "InputWarning",
    "Instance",
    "Lottery",
    "NoMoreThan",
    "Report",
    "SearchFailed",
    "Witness",
    "WorkSpan",
    "adjusted_winner",
    "allocate",
    "alternates",
    "assign",
    "batch",
    "cut_and_choose",
    "envy_cycles",
    "explain",
    "fairest",
    "generate",
    "hardness",
    "identical",
    "instruction_set",
    "iterated_matching",
    "leximin",
    "load",
    "lottery",
    "market",
    "max_nash",
    "max_welfare",
    "payments",
    "picking",
    "plot_envy",
    "primitives",
    "read",
    "read_constraints",
    "reassign",
    "restricted",
    "restricted_matching",
    "round_robin",
    "round_robin_in_blocks",
    "save",
    "settle",
    "subsidize",
    "thread_count",
    "threads",
    "three_agents",
    "verify",
    "work_span",
    "write_letters",
    "write_report",
    "write_upload",
]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:  # or a type checker would accept any misspelt name

    def __getattr__(name: str) -> Any:
        if name in _SUBMODULES:
            return importlib.import_module(f"fairpar.{name}")
        if name not in _LOADED_ON_USE:
            raise AttributeError(f"module 'fairpar' has no attribute {name!r}")
        globals()[name] = getattr(importlib.import_module(_LOADED_ON_USE[name]), name)
        return globals()[name]
