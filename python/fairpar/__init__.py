"""Divide indivisible goods fairly, on all cores, and check the result.

>>> values = {"Ann": {"car": 9, "boat": 6, "bike": 1}, "Bo": {"car": 5, "boat": 5, "bike": 2}}
>>> alloc = fp.allocate(values)
>>> alloc.bundles
{'Ann': ['car'], 'Bo': ['boat', 'bike']}
>>> fp.verify(values, alloc).ef1
True
"""

from fairpar import generate, hardness, primitives
from fairpar.algorithms.choice import METHODS, allocate
from fairpar.algorithms.few_agents import adjusted_winner, cut_and_choose, identical, three_agents
from fairpar.algorithms.general import iterated_matching, max_welfare, round_robin
from fairpar.algorithms.market import market
from fairpar.algorithms.picking import picking
from fairpar.algorithms.restricted import restricted, restricted_matching
from fairpar.algorithms.subsidies import payments, subsidize
from fairpar.allocation import Allocation
from fairpar.checks.report import PROPERTIES, Report, verify
from fairpar.checks.witness import Witness
from fairpar.constraints import AtLeast, AtMost, Budget, Cap, Implies, NoMoreThan
from fairpar.display.explanation import explain
from fairpar.display.plot import plot_envy
from fairpar.errors import Infeasible, InputWarning, SearchFailed
from fairpar.files.reader import read
from fairpar.files.saved import load, save
from fairpar.files.side_files import read_constraints
from fairpar.instance import Instance
from fairpar.runtime import instruction_set, thread_count, threads

__version__ = "0.1.0"

__all__ = [
    "METHODS",
    "PROPERTIES",
    "Allocation",
    "AtLeast",
    "AtMost",
    "Budget",
    "Cap",
    "Implies",
    "Infeasible",
    "InputWarning",
    "Instance",
    "NoMoreThan",
    "Report",
    "SearchFailed",
    "Witness",
    "adjusted_winner",
    "allocate",
    "cut_and_choose",
    "explain",
    "generate",
    "hardness",
    "identical",
    "instruction_set",
    "iterated_matching",
    "load",
    "market",
    "max_welfare",
    "payments",
    "picking",
    "plot_envy",
    "primitives",
    "read",
    "read_constraints",
    "restricted",
    "restricted_matching",
    "round_robin",
    "save",
    "subsidize",
    "thread_count",
    "threads",
    "three_agents",
    "verify",
]
