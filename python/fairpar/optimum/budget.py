"""What a search may spend."""

import math
import time
from dataclasses import dataclass, field

from fairpar import _core
from fairpar.errors import InputError, require_not_negative
from fairpar.messages.message import say
from fairpar.progress import Progress

UNLIMITED = 2**62  # as a budget of steps, work or rounds
USUAL_WORK = 3_000_000_000  # bids looked at, which takes some ten seconds


@dataclass(frozen=True)
class Deadline:
    """The moment at which a time limit is reached; by default, never."""

    at: float = math.inf

    @classmethod
    def after(cls, time_limit: float | None) -> "Deadline":
        if time_limit is None:
            return cls()
        if not time_limit >= 0:
            raise InputError(say("time-limit-range", time_limit=time_limit))
        return cls(time.monotonic() + float(time_limit))

    @property
    def is_set(self) -> bool:
        return self.at < math.inf

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.at - time.monotonic())

    @property
    def has_passed(self) -> bool:
        return self.seconds_left == 0

    def halfway(self) -> "Deadline":
        """For a first stage, which must leave time for a second."""
        return Deadline.after(self.seconds_left / 2)


NEVER = Deadline()


@dataclass
class Budget:
    """The clock runs from its making. ``work`` binds only if the caller has set no other limit."""

    time_limit: float | None = None
    max_steps: int | None = None
    progress: Progress | None = None
    work: int = USUAL_WORK
    deadline: Deadline = field(init=False)

    def __post_init__(self) -> None:
        if self.max_steps is not None:
            require_not_negative("max_steps", self.max_steps)
        self.deadline = Deadline.after(self.time_limit)

    @property
    def is_usual(self) -> bool:
        return self.time_limit is None and self.max_steps is None

    @property
    def steps(self) -> int:
        return UNLIMITED if self.max_steps is None else min(self.max_steps, UNLIMITED)

    def share_spent(self, steps: int) -> float:
        """Of the caller's limits, after so many steps."""
        if steps >= self.steps or self.deadline.has_passed:
            return 1
        if self.time_limit is None or not self.deadline.is_set:
            return steps / self.steps
        return max(steps / self.steps, 1 - self.deadline.seconds_left / float(self.time_limit))

    def for_kernels(self) -> _core.Budget:
        work = self.work if self.is_usual else UNLIMITED
        return _core.Budget(self.steps, work, self.deadline.seconds_left, self.progress)
