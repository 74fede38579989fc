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
from fairpar.errors import Infeasible, InputWarning, SearchFailed
from fairpar.instance import Instance
from fairpar.runtime import instruction_set, thread_count, threads

__version__ = "0.1.0"
