"""What a search may spend."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from fairpar import _core
from fairpar.errors import require_not_negative

Progress: TypeAlias = Callable[[int, float], object]

UNLIMITED = 2**62  # as a budget of steps, work or rounds
USUAL_WORK = 3_000_000_000  # bids looked at, which takes some ten seconds


@dataclass(frozen=True)
class Budget:
    """``work`` binds only where the caller has set neither ``time_limit`` nor ``max_steps``."""

    time_limit: float | None = None
    max_steps: int | None = None
    progress: Progress | None = None
    work: int = USUAL_WORK

    def __post_init__(self) -> None:
        if self.max_steps is not None:
            require_not_negative("max_steps", self.max_steps)
        if self.time_limit is not None and not self.time_limit >= 0:
            raise ValueError(f"time_limit must be 0 or more seconds, and is {self.time_limit}")

    @property
    def is_usual(self) -> bool:
        return self.time_limit is None and self.max_steps is None

    @property
    def seconds(self) -> float:
        return math.inf if self.time_limit is None else float(self.time_limit)

    @property
    def steps(self) -> int:
        return UNLIMITED if self.max_steps is None else min(self.max_steps, UNLIMITED)

    def start(self) -> _core.Budget:
        """For the native search. The clock runs from now."""
        work = self.work if self.is_usual else UNLIMITED
        return _core.Budget(self.steps, work, self.seconds, self.progress)
