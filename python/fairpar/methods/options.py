"""The options that the methods take between them, for type checkers."""

from typing import Literal, TypedDict

from fairpar.methods.order import Order
from fairpar.methods.priority import Priority
from fairpar.progress import Progress


class BatchOptions(TypedDict, total=False):
    algorithm: Literal["auto", "powers"]
    alpha: float | None
    efficiency: Literal["po", "fpo"]
    levels: int | None
    max_steps: int | None
    optimal_for: Literal["agents", "items"]
    order: Order
    pick: Literal["next", "best"]
    prefer: Literal["fill", "ef1"]
    priority: Priority
    search: Literal["select", "sort"]
    seed: int | None
    solver: Literal["exact", "mvv"]
    split: Literal["first", "balanced"]
    time_limit: float | None


class MethodOptions(BatchOptions, total=False):
    complete: bool
    progress: Progress | None
