"""Timing, side by side, and the rows that come of it."""

import json
import subprocess
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal, TypeVar

import fairpar as fp

Job = Callable[[], Any]
_Size = TypeVar("_Size")

READ = "a read"  # the baseline that the passes over a matrix are measured in

_MOST_REPEATS = 9
_SECONDS_A_JOB = 2.0  # no third or later run is started after this
_SECONDS_FOR_ONE_RUN = 10.0  # a job that takes longer is not repeated


@dataclass(frozen=True)
class Target:
    """At least ``bound`` times as fast, at most that many times as long, or that many seconds."""

    kind: Literal["faster", "within", "seconds"]
    bound: float


@dataclass(frozen=True)
class Measured:
    """A baseline that has timed itself."""

    seconds: float
    result: Any = None


@dataclass(frozen=True)
class Baseline:
    """Other ways to do a job, of which the fastest counts. ``agree(ours, theirs)`` must hold."""

    ways: Mapping[str, Job]
    target: Target | None = None
    agree: Callable[[Any, Any], object] | None = None
    name: str = ""  # if not that of the fastest way


@dataclass(frozen=True)
class Comparison:
    baseline: str
    seconds: float
    target: Target | None


@dataclass
class Row:
    case: str
    seconds: dict[int, float]  # by thread count
    comparisons: list[Comparison]
    most_seconds: float | None  # the target, if it is a time
    result: Any = field(default=None, repr=False)
    job: Job | None = field(default=None, repr=False)
    with_avx2: float | None = None  # the time on all threads, where the machine has wider vectors

    @property
    def best(self) -> float:
        """The time on all threads."""
        return self.seconds[max(self.seconds)]

    def serial_share(self) -> float:
        """The part of the work that no number of processors would shorten."""
        assert self.job, "a row that is kept for the page no longer has its job"
        return 1 / fp.work_span(self.job, repeats=2).speedup

    def missed_targets(self) -> Iterator[str]:
        if self.most_seconds and self.best > self.most_seconds:
            yield f"under {self.most_seconds:g} s"
        for rival in self.comparisons:
            target, ratio = rival.target, self.best / rival.seconds
            if target and target.kind == "faster" and 1 / ratio < target.bound:
                yield f"{target.bound:g} times as fast as {rival.baseline}"
            if target and target.kind == "within" and ratio > target.bound:
                yield f"within {target.bound:g} times {rival.baseline}"


@dataclass
class Section:
    """What one group of cases measured."""

    title: str
    rows: list[Row] = field(default_factory=list)
    facts: list[tuple[str, str]] = field(default_factory=list)


def _once(job: Job) -> tuple[float, Any]:
    """The wall time, and the result."""
    start = time.perf_counter()
    result = job()
    seconds = time.perf_counter() - start
    return (result.seconds, result.result) if isinstance(result, Measured) else (seconds, result)


def _deserves_another_run(seconds: list[float]) -> bool:
    """A first run also pays for fresh memory pages, so all but the longest jobs get a second."""
    return sum(seconds) < (_SECONDS_FOR_ONE_RUN if len(seconds) == 1 else _SECONDS_A_JOB)


class Bench:
    """With ``alone``, it times only fairpar, and only on all threads."""

    def __init__(
        self, quick: bool, alone: bool, fairpyx_python: str | None, report: Callable[[Row], None]
    ) -> None:
        self.quick, self.alone = quick, alone
        self.fairpyx_python, self._report = fairpyx_python, report
        most = fp.thread_count()
        fewer = [] if alone else [2**k for k in range(most.bit_length())]
        self.thread_counts = sorted({most, *fewer})
        self.section = Section("")

    def run(self, group: Callable[["Bench"], None]) -> Section:
        self.section = Section(str(group.__doc__))
        group(self)
        return self.section

    def size(self, full: int, quick: int) -> int:
        return quick if self.quick else full

    def sizes(self, full: list[_Size]) -> list[_Size]:
        """All of them, or in a quick run only the first."""
        return full[:1] if self.quick else full

    def compare(
        self,
        case: str,
        ours: Job,
        baselines: Mapping[str, Job] | None = None,
        target: Target | None = None,
        agree: Callable[[Any, Any], object] | None = None,
        also: Sequence[Baseline] = (),
    ) -> Row:
        """Run all the jobs in turn, several times, and keep each one's best time.

        ``baselines``, ``target`` and ``agree`` make up the first Baseline; ``also`` has the rest.
        """
        rivals = [x for x in (Baseline(baselines or {}, target, agree), *also) if x.ways]
        rivals = [] if self.alone else rivals
        jobs: dict[str | int, Job] = {name: job for x in rivals for name, job in x.ways.items()}
        jobs |= dict.fromkeys(self.thread_counts, ours)
        runs: dict[str | int, list[float]] = {key: [] for key in jobs}
        results: dict[str | int, Any] = {}
        for _ in range(1 if self.quick else _MOST_REPEATS):
            for key, job in jobs.items():
                if _deserves_another_run(runs[key]):
                    results.pop(key, None)
                    fewer = isinstance(key, int) and key < fp.thread_count()
                    with fp.threads(key) if fewer else nullcontext():
                        seconds, results[key] = _once(job)
                    runs[key].append(seconds)
        fewest, most = self.thread_counts[0], self.thread_counts[-1]
        comparisons = []
        for rival in rivals:
            for name in rival.ways:
                if rival.agree and not rival.agree(results[most], results[name]):
                    raise SystemExit(f"{case}: fairpar and {name} disagree")
            seconds, fastest = min((min(runs[name]), name) for name in rival.ways)
            comparisons.append(Comparison(rival.name or fastest, seconds, rival.target))
        if isinstance(results[fewest], fp.Allocation) and results[fewest] != results[most]:
            raise SystemExit(f"{case}: the result depends on the threads")

        times = {count: min(runs[count]) for count in self.thread_counts}
        most_seconds = target.bound if target and target.kind == "seconds" else None
        row = Row(case, times, comparisons, most_seconds, results[most], ours)
        self._report(row)
        self.section.rows.append(replace(row, result=None, job=None))
        return row

    def fact(self, what: str, figure: str, target: str = "", met: bool | None = None) -> None:
        """A figure other than a time."""
        if self.alone:
            return
        if not self.quick:
            missed = f" | missed: {target}" if met is not None and not met else ""
            print(f"{what}: {figure}{missed}", flush=True)
        self.section.facts.append((what, figure))

    def fairpyx_on(self, path: Path, method: str) -> dict[str, Job]:
        """A method of fairpyx as a baseline, if it is at hand. It needs its own NumPy."""

        def run() -> Measured:
            words = [self.fairpyx_python, Path(__file__).with_name("run_fairpyx.py"), path, method]
            done = subprocess.run(list(map(str, words)), capture_output=True, check=True)
            return Measured(*json.loads(done.stdout))

        return {f"fairpyx {method.replace('_', ' ')}": run} if self.fairpyx_python else {}

    def fairpyx(self, values: Any, capacity: int, copies: int) -> dict[str, Job]:
        """Its round robin, on a matrix."""

        def run() -> Measured:
            fields = {
                "valuations": {i: dict(enumerate(row)) for i, row in enumerate(values.tolist())},
                "agent_capacities": dict.fromkeys(range(len(values)), capacity),
                "item_capacities": dict.fromkeys(range(len(values[0])), copies),
            }
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder) / "instance.json"
                path.write_text(json.dumps(fields))
                (job,) = self.fairpyx_on(path, "round_robin").values()
                timed = job()
            return Measured(timed.seconds, [sorted(map(int, bundle)) for bundle in timed.result])

        return {"fairpyx round robin": run} if self.fairpyx_python else {}


@contextmanager
def without_notes() -> Iterator[None]:
    """For inputs that are known to draw a note, such as cosines of which the least are rounded."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", fp.InputWarning)
        yield


def require(holds: object, what: str) -> None:
    if not holds:
        raise SystemExit(f"check failed: {what}")


def peak_memory(job: Job) -> int:
    """The most bytes by which the job raises resident memory. Linux with glibc only."""
    import ctypes

    def status(name: str) -> int:
        lines = Path("/proc/self/status").read_text().splitlines()
        return 1024 * next(int(line.split()[1]) for line in lines if line.startswith(name))

    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    before = status("VmRSS")
    job()
    return max(0, status("VmHWM") - before)
