"""Every method and job tells of its progress in one way, and can be cancelled by raising."""

import threading
from functools import partial

import numpy as np
import pytest

import fairpar as fp

TWO, THREE = [[3, 0, 2, 2], [3, 1, 0, 2]], [[3, 1, 2, 2]] * 3
NAMED = {"Ann": {"x": 4, "y": 2}, "Bo": {"x": 3, "y": 3}}
CALLS = {
    name: partial(method, THREE if name in ("three_agents", "identical") else TWO)
    for name, method in fp.METHODS.items()
}
CALLS["stable"] = partial(fp.stable, fp.Instance(TWO, item_values=[1, 2], capacity=1))
CALLS |= {x: partial(getattr(fp, x), TWO) for x in ("allocate", "settle", "subsidize")}
CALLS |= {
    x: partial(getattr(fp.jobs, x), NAMED) for x in ("estate", "chores", "reviewers", "projects")
}
CALLS |= {
    "allocate by name": partial(fp.allocate, TWO, "market", seed=1),
    "priority": partial(fp.max_welfare, TWO, priority=[[1], [0]]),
    "lottery": lambda **given: fp.lottery(TWO, **given).draw(1),
    "reassign": partial(fp.reassign, TWO, {0: [1]}),
    "payments": lambda **given: fp.payments(TWO, [0, 1, 0, 1], **given).tolist(),
    "rent": partial(fp.jobs.rent, NAMED, rent=5),
    "courses": partial(fp.jobs.courses, NAMED, seats=1, take=1),
}


@pytest.mark.parametrize("name", CALLS)
def test_the_figures_rise_to_the_end_and_change_no_result(name):
    seen = []
    found, plain = CALLS[name](progress=lambda *figures: seen.append(figures)), CALLS[name]()
    assert getattr(found, "allocation", found) == getattr(plain, "allocation", plain)
    steps, shares = map(list, zip(*seen))
    assert steps == sorted(steps) and shares == sorted(shares) and 0 < shares[0] < shares[-1] == 1


@pytest.mark.parametrize("name", CALLS)
@pytest.mark.parametrize("kind", [ValueError, fp.SearchFailed, KeyboardInterrupt])
def test_raising_cancels_at_any_point_and_arrives_as_it_is(name, kind):
    seen, reason = [], kind("enough")
    CALLS[name](progress=lambda steps, share: seen.append(share))
    for last in set(seen):

        def cancel(steps, share, last=last):
            if share >= last:
                raise reason

        with pytest.raises(kind) as caught:
            CALLS[name](progress=cancel)
        assert caught.value is reason


def test_a_kernel_that_counts_nothing_can_be_cancelled_in_any_thread():
    values, outcome = fp.generate.uniform(2000, 20_000, high=2**30), []

    def cancel(steps, share):
        outcome.append(share)
        if len(outcome) > 1:
            raise TimeoutError

    def work():
        with pytest.raises(TimeoutError):
            fp.iterated_matching(values, progress=cancel)
        outcome.append("cancelled")

    worker = threading.Thread(target=work)
    worker.start()
    worker.join()
    assert outcome[1] < 1 and outcome[2:] == ["cancelled"]


def test_the_function_may_itself_call_a_method():
    seen = []
    fp.assign(TWO, progress=lambda steps, share: seen.append(fp.assign(np.eye(2)).bundles))
    assert 1 < len(seen) < 50
    with pytest.raises(TypeError, match="progress must be a function"):
        fp.assign(TWO, progress=True)
