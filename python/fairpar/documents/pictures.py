"""The pictures that suit a result's size, as data. The HTML report and ``--plot`` draw them."""

from collections.abc import Callable, Iterator
from fractions import Fraction

import numpy as np

from fairpar.documents.document import Bar, Chart, Part, Picture, section
from fairpar.documents.summary import Summary
from fairpar.messages.message import say
from fairpar.messages.style import localised
from fairpar.model.labels import label_in_words
from fairpar.model.limits import Copies
from fairpar.model.scale import Array, show

MOST_COMPARED = 8  # agents whose bundles are shown side by side
_MOST_BARS = 12


def own_views(
    summary: Summary, person: Callable[[int], str], show: Callable[[Fraction], str], sign: int = 1
) -> list[Chart]:
    """For each agent, what each one's lot is worth to it. ``show`` takes an amount in units."""
    charts, findings, unit = [], summary.findings, summary.division.scale.unit
    for agent in range(summary.problem.agents.count):
        lots = (findings.envy_of(agent) + findings.fair_share(agent).has).tolist()
        bars = [
            Bar(person(k), sign * float(x * unit), show(sign * x), k == agent)
            for k, x in enumerate(lots)
        ]
        charts.append(Chart(say("as-seen-by", name=person(agent)), bars))
    return charts


def _round_step(span: float, is_whole: bool) -> float:
    """The least of 1, 2 or 5 times a power of ten that covers the span in few enough bars."""
    power = 10.0 ** np.floor(np.log10(span / (_MOST_BARS - 1)))
    step = next(k * power for k in (1, 2, 5, 10) if span / (k * power) <= _MOST_BARS - 1)
    return float(max(step, 1) if is_whole else step)


def bar_chart(title: str, counts: dict[str, int]) -> Chart:
    return Chart(title, [Bar(label_in_words(x), count, show(count)) for x, count in counts.items()])


def histogram(title: str, amounts: Array) -> Chart:
    low, high, is_whole = float(amounts.min()), float(amounts.max()), bool((amounts % 1 == 0).all())
    if low == high:
        return bar_chart(title, {localised(f"{low:,.6g}"): len(amounts)})
    step = _round_step(high - low, is_whole)
    bins = np.floor((amounts / step).round(9)).astype(np.int64)
    counts = {}
    for k, count in enumerate(np.bincount(bins - bins.min()).tolist(), int(bins.min())):
        first, last = k * step, (k + 1) * step
        if is_whole:
            last -= 1
        counts[
            show(first) if first == last else say("from-to", first=show(first), last=show(last))
        ] = count
    return bar_chart(title, counts)


def _distributions(summary: Summary) -> Picture:
    problem = summary.problem
    charts = [histogram(say("agents-by-load"), summary.holdings.sizes)]
    if 0 < len(summary.counts) <= 2 * _MOST_BARS:
        charts.append(bar_chart(say("assignments-by", by=summary.counted_by), summary.counts))
    elif len(summary.units):
        charts.append(
            histogram(say("assignments-by", by="value"), problem.values.scale.array(summary.units))
        )
    if not problem.is_ranked():
        charts.append(histogram(say("agents-by-value"), summary.report.utilities))
    if Copies in problem.limits:
        holders = summary.holdings.copies_placed()
        charts.append(histogram(say("items-by-holders"), holders))
    return Picture(say("spread-caption"), charts)


@section(Part.PICTURE)
def picture(summary: Summary) -> Iterator[Picture]:
    if summary.problem.agents.count > MOST_COMPARED or summary.problem.is_ranked():
        yield _distributions(summary)
    else:
        charts = own_views(summary, summary.problem.agents.spoken, summary.division.show)
        yield Picture(say("bundles-caption"), charts)
