"""When each workshop runs. A run is one workshop in one period, or in several on end."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from fairpar.errors import InputError
from fairpar.files.contents import Axis
from fairpar.files.side.counts import whole_number
from fairpar.jobs.timetables.columns import column_of
from fairpar.messages.message import say
from fairpar.model.names import folded

MOST_PERIODS = 100
_RANGE = re.compile(r"(\d{1,3}) ?[-–] ?(\d{1,3})")


class Run(NamedTuple):
    """By their places among the workshops and the periods."""

    workshop: int
    periods: tuple[int, ...]


def _spans_in(text: str, has_lengths: bool) -> list[list[str]]:
    """``1;3`` is two runs, and ``1+2`` is one that lasts both."""
    spans: list[list[str]] = []
    for part in filter(None, map(str.strip, re.split(r"[;,|\n]", text))):
        if not (both := _RANGE.fullmatch(part)):
            spans.append([name.strip() for name in part.split("+")])
            continue
        numbers = list(map(str, range(int(both[1]), int(both[2]) + 1)))
        if not (has_lengths and numbers):
            each, one = ";".join(numbers or "12"), "+".join(numbers or "12")
            raise InputError(say("periods-range", text=part, each=each, one=one))
        spans += [[number] for number in numbers]
    if not all(name and not re.fullmatch(r"\d+\.\d+", name) for span in spans for name in span):
        raise InputError(say("periods-form", text=text))
    return spans


def _names_of_periods(named: list[str], count: int | None) -> list[str]:
    """Numbers count from 1. Other names go in the order in which they first come."""
    if all(name.isdecimal() for name in named):
        last = count or max(map(int, named), default=0)
        if not 0 < last <= MOST_PERIODS:
            raise InputError(say("periods-unstated", most=MOST_PERIODS))
        return [str(k) for k in range(1, last + 1)]
    spellings: dict[str, str] = {}
    for name in named:
        spellings.setdefault(folded(name), name)
    if count is not None and count != len(spellings):
        raise InputError(say("periods-count", count=count, names=list(spellings.values())))
    return list(spellings.values())


def _runs_of(spans: list[list[str]], length: int, periods: Sequence[str]) -> list[tuple[int, ...]]:
    """One that lasts longer than its spans may start in any of them that leaves it the time."""
    places = {folded(name): k for k, name in enumerate(periods)}
    if odd := [name for span in spans for name in span if folded(name) not in places]:
        raise InputError(say("period-unknown", name=odd[0], known=periods))
    runs = [tuple(sorted({places[folded(name)] for name in span})) for span in spans]
    runs = list(dict.fromkeys(runs or [(k,) for k in range(len(periods))]))
    if length > 1 and all(len(run) == 1 for run in runs):
        stretches = (tuple(range(first, first + length)) for (first,) in runs)
        runs = [x for x in stretches if all((k,) in runs for k in x)]
    if not runs or (length and any(len(run) != length for run in runs)):
        raise InputError(say("length-against-periods", count=length))
    return runs


def runs_in(workshops: Axis, count: int | None) -> tuple[list[str], list[Run], list[str]]:
    """The periods' names, the runs, and the headings that those were read from."""
    when, lasting = column_of(workshops, "period"), column_of(workshops, "length")
    size = workshops.names.count
    lengths = lasting.parsed(lambda x: whole_number(x or "0")) if lasting else [0] * size
    spans = when.parsed(lambda x: _spans_in(x, bool(lasting))) if when else [[]] * size
    periods = _names_of_periods([name for own in spans for x in own for name in x], count)
    runs = []
    for k in range(size):
        try:
            runs += [Run(k, x) for x in _runs_of(spans[k], lengths[k], periods)]
        except InputError as error:
            column = when if spans[k] else lasting
            assert column
            raise column.fault(k, error.args[0]) from None
    return periods, runs, [x.heading for x in (when, lasting) if x]
