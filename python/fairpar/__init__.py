"""Divide indivisible goods fairly, on all cores, and check the result.

>>> values = {"Ann": {"car": 9, "boat": 6, "bike": 1}, "Bo": {"car": 5, "boat": 5, "bike": 2}}
>>> alloc = fp.allocate(values)
>>> alloc.bundles
{'Ann': ['car'], 'Bo': ['boat', 'bike']}
>>> fp.verify(values, alloc).ef1
True
"""

import importlib
import threading
from typing import TYPE_CHECKING, Any

from fairpar import _core as _core  # so that a build which cannot run says so at once
from fairpar import old_pickles as old_pickles
from fairpar.errors import Infeasible, InputError, InputWarning, SearchFailed

if TYPE_CHECKING:
    from fairpar import batch, generate, hardness, jobs, primitives
    from fairpar.checks.by_queries import OracleReport
    from fairpar.checks.properties import PROPERTIES
    from fairpar.checks.report import Report, verify
    from fairpar.documents.explanation import explain
    from fairpar.documents.plot import plot_envy
    from fairpar.files.previous import reassign
    from fairpar.files.reader import read
    from fairpar.files.saved.document import load, save
    from fairpar.files.side.constraints import read_constraints
    from fairpar.jobs.sending import write_letters, write_report, write_upload
    from fairpar.lots.lottery import Lottery
    from fairpar.lots.methods import lottery
    from fairpar.messages.notes import Note
    from fairpar.methods.alternates import alternates
    from fairpar.methods.assignment import assign, iterated_matching, max_welfare, picking
    from fairpar.methods.auto import METHODS, allocate
    from fairpar.methods.equilibrium import Equilibrium, equilibrium
    from fairpar.methods.few_agents import adjusted_winner, cut_and_choose, three_agents
    from fairpar.methods.find import find
    from fairpar.methods.market import market
    from fairpar.methods.maximin import MaximinShares, max_mms, maximin_shares
    from fairpar.methods.restricted import restricted, restricted_matching
    from fairpar.methods.search import fairest, leximin, max_nash
    from fairpar.methods.stable import stable
    from fairpar.methods.turns import (
        envy_cycles,
        identical,
        picking_sequence,
        round_robin,
        round_robin_in_blocks,
    )
    from fairpar.model.allocation import Allocation
    from fairpar.model.instance import Instance
    from fairpar.model.limits.groups import Group
    from fairpar.model.oracle import Oracle
    from fairpar.model.rules.forms import OnlyIf, Quota
    from fairpar.model.witness import Witness
    from fairpar.money.constraints import AtLeast, AtMost, Budget, Cap, Implies, NoMoreThan
    from fairpar.money.least_payments import payments
    from fairpar.money.settle import settle
    from fairpar.money.subsidize import subsidize
    from fairpar.runtime import WorkSpan, instruction_set, thread_count, threads, work_span

__version__ = "0.4.0"

# Each name loads its module on first use, so that a program pays only for what it calls.
_SUBMODULES = ("batch", "generate", "hardness", "jobs", "primitives")
_NAMES_BY_MODULE = {
    "checks.by_queries": "OracleReport",
    "checks.properties": "PROPERTIES",
    "checks.report": "Report verify",
    "documents.explanation": "explain",
    "documents.plot": "plot_envy",
    "files.previous": "reassign",
    "files.reader": "read",
    "files.saved.document": "load save",
    "files.side.constraints": "read_constraints",
    "jobs.sending": "write_letters write_report write_upload",
    "lots.lottery": "Lottery",
    "lots.methods": "lottery",
    "messages.notes": "Note",
    "methods.alternates": "alternates",
    "methods.assignment": "assign iterated_matching max_welfare picking",
    "methods.auto": "METHODS allocate",
    "methods.equilibrium": "Equilibrium equilibrium",
    "methods.few_agents": "adjusted_winner cut_and_choose three_agents",
    "methods.find": "find",
    "methods.market": "market",
    "methods.maximin": "MaximinShares max_mms maximin_shares",
    "methods.restricted": "restricted restricted_matching",
    "methods.search": "fairest leximin max_nash",
    "methods.stable": "stable",
    "methods.turns": "envy_cycles identical picking_sequence round_robin round_robin_in_blocks",
    "model.allocation": "Allocation",
    "model.instance": "Instance",
    "model.limits.groups": "Group",
    "model.oracle": "Oracle",
    "model.rules.forms": "OnlyIf Quota",
    "model.witness": "Witness",
    "money.constraints": "AtLeast AtMost Budget Cap Implies NoMoreThan",
    "money.least_payments": "payments",
    "money.settle": "settle",
    "money.subsidize": "subsidize",
    "runtime": "WorkSpan instruction_set thread_count threads work_span",
}
_MODULE_OF = {name: module for module, names in _NAMES_BY_MODULE.items() for name in names.split()}
_LOADING = threading.RLock()  # threads that enter a package by different modules could deadlock

__all__ = [
    "METHODS",
    "PROPERTIES",
    "Allocation",
    "AtLeast",
    "AtMost",
    "Budget",
    "Cap",
    "Equilibrium",
    "Group",
    "Implies",
    "Infeasible",
    "InputError",
    "InputWarning",
    "Instance",
    "Lottery",
    "MaximinShares",
    "NoMoreThan",
    "Note",
    "OnlyIf",
    "Oracle",
    "OracleReport",
    "Quota",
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
    "equilibrium",
    "explain",
    "fairest",
    "find",
    "generate",
    "hardness",
    "identical",
    "instruction_set",
    "iterated_matching",
    "jobs",
    "leximin",
    "load",
    "lottery",
    "market",
    "max_mms",
    "max_nash",
    "max_welfare",
    "maximin_shares",
    "payments",
    "picking",
    "picking_sequence",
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
    "stable",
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
        if name not in _MODULE_OF and name not in _SUBMODULES:
            raise AttributeError(f"module 'fairpar' has no attribute {name!r}")
        with _LOADING:
            importlib.import_module("fairpar.checks.report")  # it hands `Allocation` its check
            module = importlib.import_module(f"fairpar.{_MODULE_OF.get(name, name)}")
        globals()[name] = module if name in _SUBMODULES else getattr(module, name)
        return globals()[name]
