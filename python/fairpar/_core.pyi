"""The C++ kernels; see cpp/bindings. Amounts are in units, and an owner of -1 is nobody."""

from collections.abc import Callable, Sequence
from enum import Enum, Flag, IntEnum
from typing import Any, TypeAlias

from numpy.typing import NDArray

_Array: TypeAlias = NDArray[Any]
_Rows: TypeAlias = tuple[_Array, _Array]
_ShareDone: TypeAlias = Callable[[float], object] | None

instruction_set: str

def thread_count() -> int: ...
def set_thread_count(count: int, /) -> int: ...
def set_heartbeat(beat: Callable[[], object], /) -> None: ...

class WorkSpan:
    work: float
    time: float
    steps: int

def work_span(call: Callable[[], object], processors: int | None, repeats: int, /) -> WorkSpan: ...

# primitives.cpp
class Algorithm(Enum):
    QUICKEST = ...
    POLYLOG = ...

class WeightSizes:
    sizes: _Array
    first_bad: int | None

class ShortestPaths:
    distance: _Array
    negative_cycle: list[int]

class Matching:
    column: _Array
    crowded: list[int]

def sum(values: _Array, /) -> int | float: ...
def prefix_sum(values: _Array, /) -> _Array: ...
def argmin(values: _Array, /) -> int: ...
def argmax(values: _Array, /) -> int: ...
def all(flags: _Array, /) -> bool: ...
def any(flags: _Array, /) -> bool: ...
def bitonic_sort(values: _Array, descending: bool, /) -> _Array: ...
def bitonic_argsort(values: _Array, descending: bool, /) -> _Array: ...
def sizes_of(weights: _Array, /) -> WeightSizes: ...
def to_whole(weights: _Array, factor: float, /) -> _Array: ...
def divide(weights: _Array, factor: float, /) -> None: ...
def shortest_paths(weights: _Array, algorithm: Algorithm, /) -> ShortestPaths: ...
def transitive_closure(edges: _Array, algorithm: Algorithm, /) -> _Array: ...
def max_matching_weight(rows: int, has_missing_edges: bool, /) -> int: ...
def match(weights: _Array, mvv_seed: int | None, algorithm: Algorithm, /) -> Matching: ...

# model.cpp
TOTAL_LIMIT: int

class Grid:
    base: int
    places: int
    largest: int
    bad_entry: int | None
    overflowing: int | None
    distorted: int | None
    moved_entry: int | None

class Values(Problem):
    grid: Grid
    def __init__(
        self, data: _Array, n: int, m: int, stored: _Rows | None, may_be_negative: bool, /
    ) -> None: ...
    def is_sound(self) -> bool: ...
    def is_exact(self) -> bool: ...
    def to_dense(self) -> _Array: ...

class Problem:
    def __init__(self, values: Values, **limits: Any) -> None: ...
    def has_chores(self) -> bool: ...
    def values_of(self, agents: _Array, items: _Array, /) -> _Array: ...
    def allows(self, agents: _Array, items: _Array, /) -> _Array: ...
    def gather(self, agent: int, items: _Array, /) -> _Array: ...

def amounts_by_group(
    of_agents: Any, of_items: Any, agents: _Array, items: _Array, /
) -> tuple[_Array, _Array]: ...

class Division:
    def __init__(
        self,
        problem: Problem,
        holders: _Array,
        starts: _Array | None,
        counts: _Array | None = None,
        /,
    ) -> None: ...

def scatter_entries(
    rows: _Array, columns: _Array, values: _Array, n: int, m: int, /
) -> _Array | None: ...
def row_major(source: _Array, /) -> _Array: ...

class CheckedOwners:
    owner: _Array
    first_bad: int | None

def check_owners(given: _Array, n_agents: int, /) -> CheckedOwners: ...

# program.cpp
class PrimalDual:
    x: _Array
    duals: _Array
    primal_weight: float
    def __init__(self, x: _Array, duals: _Array, primal_weight: float, /) -> None: ...

def solve_by_pdhg(
    model: Any,
    breach_cost: float,
    start: PrimalDual,
    tolerance: float,
    iterations: int,
    seconds: float,
    /,
) -> tuple[PrimalDual, float]: ...
def dive(
    model: Any,
    breach_cost: float,
    start: PrimalDual,
    n_pairs: int,
    switches: _Array,
    tolerance: float,
    iterations: int,
    seconds: float,
    until_hurry: float,
    /,
) -> PrimalDual: ...

class PricedPairs:
    agents: _Array
    items: _Array
    above_floor: int
    most_gained: float

def price_pairs(
    problem: Problem,
    slopes: _Array,
    steps: list[tuple[int, float]],
    duals: list[Any],
    listed: tuple[_Array, _Array],
    floor: float,
    each_agent: int,
    each_item: int,
    most_loads: _Array,
    /,
) -> PricedPairs: ...

# optimum.cpp
class HolderLists:
    starts: _Array
    holders: _Array

class Shortage:
    of_agents: bool
    members: list[int]
    partners: list[int]
    needed: int
    possible: int

class Feasible:
    assignment: HolderLists
    shortage: Shortage | None

class BestAssignment(Feasible):
    is_short: bool

class OptimumRoute(Enum):
    flow = ...
    grouped_flow = ...
    search = ...

def route_for(problem: Problem, /) -> OptimumRoute: ...
def fullest_assignment(problem: Problem, /) -> Feasible: ...
def best_assignment(
    problem: Problem, wanted: int, start: Division | None, progress: _ShareDone, seconds: float, /
) -> BestAssignment | None: ...
def start_of_lottery(problem: Problem, /) -> BestAssignment: ...
def best_with_bonus(
    problem: Problem, bonus: int, starts: _Array, items: _Array, seconds: float, /
) -> BestAssignment | None: ...
def best_in_stages(
    start: Division, stages: list[tuple[int, _Array | None, int]], starts: _Array, items: _Array, /
) -> HolderLists: ...

class SetFamilies: ...

def laminar_families(families: list[list[tuple[list[int], int, int]]], /) -> SetFamilies | None: ...
def best_under_sets(
    problem: Problem,
    sets: SetFamilies,
    wanted: int,
    stages: list[tuple[int, _Array | None, int]],
    starts: _Array,
    items: _Array,
    seconds: float,
    /,
) -> BestAssignment | None: ...
def as_found(feasible: Division, /) -> BestAssignment: ...
def meet_lower_limits(problem: Problem, start: HolderLists, /) -> BestAssignment: ...
def bound_by_prices(problem: Problem, seconds: float, /) -> int: ...
def total_value(problem: Problem, assignment: HolderLists, /) -> int: ...

# checks.cpp
class Verdict:
    """The first agent for which each property fails, and two amounts for every agent."""

    ef: int | None
    ef1: int | None
    efx: int | None
    efx_positive: int | None
    prop: int | None
    prop1: int | None
    own: _Array
    total: _Array

class Ef1Ratio:
    own: int
    less_best: int

class BundleValues:
    worst_chore: int
    whole: _Array
    less_best: _Array
    less_least: _Array
    less_least_positive: _Array

class EnviousPair:
    agent: int
    envied: int

class Rational:
    numerator: int
    denominator: int

class Trade:
    giver: int | None
    item: int
    taker: int

class ParetoVerdict:
    exchange: list[Trade]
    weights: list[Rational]

def verify(division: Division, /) -> Verdict: ...
def verify_plainly(division: Division, /) -> Verdict: ...
def worst_ef1_ratio(division: Division, /) -> Ef1Ratio: ...
def evaluate_bundles(division: Division, agent: int, sizes: _Array, /) -> BundleValues: ...
def first_paid_envy(division: Division, whole: _Array, ranks: _Array, /) -> EnviousPair | None: ...
def envy_matrix(division: Division, /) -> _Array: ...
def check_pareto(division: Division, /) -> ParetoVerdict: ...

class Change:
    agent: int
    item: int
    takes: bool
    value: int

class Improvement:
    best_total: int | None
    exchange: list[Change]

def find_improvement(division: Division, /) -> Improvement: ...
def improvement_toward(division: Division, best: HolderLists, /) -> Improvement: ...

# payments.cpp
class Route(Enum):
    FIXED_POINT = ...
    SHORTEST_PATHS = ...
    REJECTION_GRAPH = ...

class RuleKind(Enum):
    IMPLIES = ...
    AT_MOST = ...
    AT_LEAST = ...
    NO_MORE_THAN = ...
    BUDGET = ...
    CAP = ...

class Rule:
    def __init__(
        self, kind: RuleKind, i: int = ..., j: int = ..., x: int = 0, y: int = 0
    ) -> None: ...

class Raise:
    agent: int
    source: int
    rule: int | None
    amount: int

class Payments:
    amounts: list[int]
    breached: int | None
    reason: list[Raise]
    total: int

def least_payments(
    division: Division, rules: Sequence[Rule], route: Route, algorithm: Algorithm, /
) -> Payments: ...

# methods.cpp
class Disagreement:
    agent: int
    item: int

class Branch(Flag):
    SPLIT_WORTHLESS = ...
    SPLIT_REVERSED = ...
    SPLIT_IN_ORDER = ...
    SPLIT_BY_CUT = ...
    DIFFERENT_FAVOURITES = ...
    THIRD_TAKES_TRIMMED = ...
    SECOND_TAKES_TRIMMED = ...
    THREE_LARGE_ITEMS = ...

class QueryResult:
    owner: _Array
    queries: int
    branches: Branch

class InherentValues:
    of_item: _Array
    offender: int | None

class SlotMatching:
    owner: _Array
    slot_sums: list[int]
    slots: int

class MarketStatus(Enum):
    CHECKED = ...
    OUT_OF_BUDGET = ...
    TOO_CLOSE = ...

class MarketResult:
    status: MarketStatus
    owner: _Array
    prices: _Array | None
    steps: int

class Strategy(Enum):
    optimum = ...
    cycles = ...
    tiers = ...
    even_loads = ...
    picking = ...
    round_robin = ...
    search = ...

class AssignResult:
    strategy: Strategy
    assignment: HolderLists
    is_ef1: bool
    total: int
    is_cut_short: bool

class PickingResult:
    assignment: HolderLists
    picked: int
    filled: int
    exchanges: int

def round_robin(
    problem: Problem, order: _Array | None, rounds: int, complete: bool, /
) -> _Array: ...
def round_robin_by_kind(
    problem: Problem, order: _Array | None, complete: bool, /
) -> tuple[_Array, _Array, _Array]: ...
def max_welfare_by_kind(problem: Problem, complete: bool, /) -> tuple[_Array, _Array, _Array]: ...
def best_transportation(problem: Problem, wanted: int, /) -> tuple[_Array, _Array, _Array]: ...
def pick_in_sequence(
    problem: Problem, turns: _Array, take_the_rest: bool, deals_the_rest: bool, /
) -> _Array: ...
def first_disagreement(problem: Problem, /) -> Disagreement | None: ...
def identical(problem: Problem, order: _Array | None, complete: bool, /) -> _Array: ...
def cut_and_choose(problem: Problem, complete: bool, /) -> QueryResult: ...
def three_agents(problem: Problem, complete: bool, /) -> QueryResult: ...
def adjusted_winner(problem: Problem, sort: bool, balanced: bool, complete: bool, /) -> _Array: ...
def inherent_values(problem: Problem, /) -> InherentValues: ...
def restricted(
    problem: Problem, inherent: _Array, serve_most: bool, complete: bool, /
) -> _Array: ...
def restricted_matching(
    problem: Problem, buckets: _Array, mvv_seed: int | None, algorithm: Algorithm, complete: bool, /
) -> SlotMatching: ...
def market(
    problem: Problem,
    steps: int,
    work: int,
    progress: Callable[[int, float], object] | None,
    improve: bool,
    complete: bool,
    /,
) -> MarketResult: ...
def max_welfare(problem: Problem, complete: bool, /) -> _Array: ...
def iterated_matching(problem: Problem, complete: bool, /) -> _Array: ...
def picking(
    problem: Problem, order: _Array | None, prefer_ef1: bool, complete: bool, /
) -> PickingResult: ...
def wanted_copies(problem: Problem, /) -> _Array: ...
def assign(
    problem: Problem,
    optimum: BestAssignment,
    prefer_ef1: bool,
    progress: _ShareDone,
    seconds: float,
    /,
) -> AssignResult: ...
def quick_assignment(problem: Problem, fills_up: bool, /) -> BestAssignment: ...
def pure_picks(problem: Problem, order: _Array | None, /) -> HolderLists: ...

# search.cpp
class Budget:
    steps: int
    def __init__(
        self,
        steps: int,
        work: int,
        seconds: float,
        progress: Callable[[int, float], object] | None,
        /,
    ) -> None: ...

class SearchResult:
    levels_proved: int
    owner: _Array
    is_optimal: bool
    bound: float
    is_po: bool
    has_maximin_shares: bool

class WorstOffResult:
    assignment: HolderLists
    levels_proved: int
    is_optimal: bool
    least: float
    bound: float

def raise_worst_off(
    start: Division, levels: int, least_placed: int, seconds: float, /
) -> WorstOffResult: ...

class EnumeratedOptimum:
    better: HolderLists | None
    is_finished: bool

class Domination:
    better: _Array | None
    is_settled: bool

class ShareRange:
    least: int
    most: int
    bundle_of: _Array

class Sought:
    def __init__(self, *, floors: Sequence[int], **properties: bool) -> None: ...

class Found:
    owner: _Array | None
    is_settled: bool

def find_allocation(problem: Problem, wanted: Sought, budget: Budget, /) -> Found: ...
def max_nash(problem: Problem, budget: Budget, complete: bool, /) -> SearchResult: ...
def leximin(problem: Problem, levels: int, budget: Budget, complete: bool, /) -> SearchResult: ...
def optimum_from(start: Division, levels: int | None, budget: Budget, /) -> SearchResult: ...
def fairest(
    problem: Problem, fractional: bool, start: _Array | None, budget: Budget, complete: bool, /
) -> SearchResult: ...
def is_better(problem: Problem, levels: int | None, utility: _Array, other: _Array, /) -> bool: ...
def enumerated_optimum(
    problem: Problem,
    levels: int | None,
    to_beat: _Array,
    least_placed: int,
    steps: int,
    seconds: float,
    /,
) -> EnumeratedOptimum: ...
def find_domination(division: Division, work: int, /) -> Domination: ...
def maximin_shares(
    problem: Problem, steps: int, own: _Array | None, seconds: float, /
) -> list[ShareRange]: ...
def supporting_prices(division: Division, /) -> _Array | None: ...

# batch.cpp
class BatchBudgets:
    def __init__(self, market: int, search: int, domination: int, maximin: int, /) -> None: ...

class BatchUtilities:
    units: _Array
    factors: _Array

class InBlocks:
    owner: _Array
    blocks: int
    fell_back: bool

class BatchTrouble:
    refused: int | None
    rounded: int | None
    failed: int | None

class BatchAllocation:
    owners: _Array
    trouble: BatchTrouble

class BatchVerdicts:
    ef: _Array
    ef1: _Array
    efx: _Array
    efx_positive: _Array
    prop: _Array
    prop1: _Array
    trouble: BatchTrouble

def has_batch_kernel(method: str, /) -> bool: ...
def allocate_batch(
    values: _Array, method: str, complete: bool, budgets: BatchBudgets, /
) -> BatchAllocation: ...
def check_batch(values: _Array, owners: _Array, name: str, budgets: BatchBudgets, /) -> _Array: ...
def utilities_of_batch(values: _Array, owners: _Array, /) -> BatchUtilities: ...
def count_blocks(problem: Problem, /) -> int: ...
def round_robin_in_blocks(problem: Problem, complete: bool, /) -> InBlocks: ...
def envy_cycles(problem: Problem, picks_best: bool, complete: bool, /) -> _Array: ...

class BatchFindings:
    owners: _Array
    outcome: _Array
    trouble: BatchTrouble

def find_in_batch(
    values: _Array, wanted: Sought, needs_maximin_shares: bool, budgets: BatchBudgets, /
) -> BatchFindings: ...
def verify_batch(values: _Array, owners: _Array, /) -> BatchVerdicts: ...

# text.cpp
class Form(IntEnum):
    EMPTY = ...
    WHOLE = ...
    POINT = ...
    COMMA = ...
    DOUBTFUL_POINT = ...
    DOUBTFUL_COMMA = ...
    CONFLICT = ...
    UNKNOWN = ...
    OTHER = ...

class Words:
    codes: _Array
    texts: list[str]

class Numerals:
    values: _Array
    forms: _Array
    other_codes: _Array
    others: list[str]

class Cells:
    def __init__(self, text: str, delimiter: str, /) -> None: ...
    def n_rows(self) -> int: ...
    def line(self, row: int, /) -> int: ...
    def width(self, row: int, /) -> int: ...
    def at(self, row: int, column: int, /) -> str: ...
    def row(self, row: int, columns: _Array, /) -> list[str]: ...
    def without(self, rows: _Array, /) -> Cells: ...
    def filled_columns(self) -> _Array: ...
    def first_short_row(self, top: int, width: int, /) -> int | None: ...
    def words(self, top: int, column: int, /) -> Words: ...
    def numerals(self, top: int, bottom: int, columns: _Array, /) -> Numerals: ...

class Chances:
    denominator: int
    starts: _Array
    amounts: _Array
    items: _Array
    piece_labels: _Array
    item_labels: _Array
    def __init__(self, denominator: int, /, *arrays: _Array) -> None: ...

class CapShortage:
    agents: list[int]
    items: list[int]
    lacking: int

class SpreadResult:
    chances: Chances
    shortage: CapShortage | None

def agent_digests(problem: Problem, /) -> _Array: ...
def spread(
    problem: Problem,
    sets: SetFamilies | None,
    best: BestAssignment,
    unit: int,
    usual: int,
    starts: _Array,
    items: _Array,
    of_exception: _Array,
    denominator: int,
    least_total: int | None,
    /,
) -> SpreadResult: ...
def eating(problem: Problem, denominator: int, /) -> Chances: ...
def is_envy_free_in_expectation(problem: Problem, chances: Chances, /) -> bool: ...
def expected_total(problem: Problem, chances: Chances, /) -> int: ...
def draw(chances: Chances, key: int, /) -> HolderLists: ...
def draw_within_sets(
    problem: Problem, sets: SetFamilies, chances: Chances, key: int, /
) -> HolderLists: ...

# stable.cpp
def deferred_acceptance(
    problem: Problem,
    item_values: Values,
    supervisor_of: _Array,
    totals: _Array,
    agents_propose: bool,
    agent_tickets: _Array,
    item_tickets: _Array,
    /,
) -> HolderLists: ...

class BlockingPairs:
    count: int
    agent: int
    item: int

def find_blocking_pairs(
    division: Division, item_values: Values, supervisor_of: _Array, totals: _Array, /
) -> BlockingPairs: ...

# divisible.cpp
class PartsOfItems:
    agents: _Array
    items: _Array
    fractions: _Array

class FisherMarket:
    def __init__(self, problem: Problem, /) -> None: ...
    def improve(self) -> bool: ...
    def gap(self) -> float: ...
    def parts(self) -> PartsOfItems: ...
    def prices(self) -> _Array: ...
    def forest(self) -> PartsOfItems: ...

def nearly_highest_bids(
    problem: Problem, rates: _Array, prices: _Array, most: int, /
) -> PartsOfItems | None: ...
