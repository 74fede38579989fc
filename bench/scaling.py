"""Real speed-ups on this machine, beside the simulated ones."""

from time import perf_counter

import fairpar as fp
from bench.harness import Job
from bench.pages import figure, table, table_row, time
from bench.span_cases import QUICK_FRACTION, Case, all_cases

REPEATS = 5


def _thread_counts() -> list[int]:
    most = fp.thread_count()
    return sorted({most, *(2**k for k in range(most.bit_length()))})


def _least_times(job: Job, counts: list[int], repeats: int) -> list[float]:
    """The counts take turns, so that a change in the machine's load falls on all of them."""

    def once(count: int) -> float:
        with fp.threads(count):
            start = perf_counter()
            _result = job()  # as in work_span, freeing it is not timed
            return perf_counter() - start

    rounds = [[once(count) for count in counts] for _ in range(repeats)]
    return [min(times) for times in zip(*rounds, strict=True)]


def _cells(case: Case, counts: list[int], quick: bool) -> list[str]:
    job, repeats = case.make(QUICK_FRACTION if quick else 1), 1 if quick else REPEATS
    alone, *shared = _least_times(job, counts, repeats)
    costs = [fp.work_span(job, count, repeats) for count in counts]
    speedups = [
        f"{figure(alone / real)} / {figure(cost.speedup)}"
        for real, cost in zip(shared, costs[1:], strict=True)
    ]
    return [case.name, case.size, f"{time(alone)} / {time(costs[0].work)}", *speedups]


def run(quick: bool) -> None:
    counts = _thread_counts()
    rows = (_cells(case, counts, quick) for case in all_cases())
    if quick:  # times mean nothing on tiny inputs
        print(f"scaling: {len(list(rows))} cases ran on tiny inputs")
        return
    print("Each cell is real / simulated. The simulation ignores memory bandwidth.\n")
    header = ["Call", "Size", "Time on 1 thread", *(f"Speed-up on {x}" for x in counts[1:])]
    print(table(header, []))
    for cells in rows:
        print(table_row(cells), flush=True)
