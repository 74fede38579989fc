"""Pictures drawn with matplotlib: that of a result, and the envy heat map."""

import importlib.util
import io
import math
from typing import Any

import numpy as np

from fairpar.checks.report import Report
from fairpar.documents.document import Chart, Picture
from fairpar.errors import InputError
from fairpar.files.outputs import write_atomically
from fairpar.files.source import FilePath, is_gzip_path, suffix_of
from fairpar.messages.message import say
from fairpar.messages.phrases import printable
from fairpar.model.scale import Array

MAX_AGENTS = 5000
_MOST_NAMED = 40
_MOST_NUMBERED = 12
_MOST_PIXELS = 400
_DARK, _LIGHT = "#1f5f8b", "#b9cbd9"


def require_matplotlib() -> None:
    if importlib.util.find_spec("matplotlib") is None:
        raise ImportError("plots need matplotlib: pip install matplotlib")


def require_plot_path(path: FilePath) -> None:
    require_matplotlib()
    if is_gzip_path(path):
        raise InputError(say("picture-suffix", place=path))


def _bytes_of(figure: Any, path: FilePath) -> bytes:
    require_plot_path(path)
    picture = io.BytesIO()
    figure.savefig(picture, format=suffix_of(path) or "png")
    return picture.getvalue()


def _draw(ax: Any, chart: Chart) -> None:
    places = range(len(chart.bars))
    colours = [_DARK if bar.stands_out else _LIGHT for bar in chart.bars]
    drawn = ax.barh(places, [bar.size for bar in chart.bars], height=0.75, color=colours)
    ax.bar_label(drawn, [bar.text for bar in chart.bars], padding=3)
    ax.set_yticks(places, [printable(bar.label)[:24] for bar in chart.bars], parse_math=False)
    ax.set_title(printable(chart.title)[:48], loc="left", fontsize=11, parse_math=False)
    ax.set(xticks=[], frame_on=False)
    ax.tick_params(length=0)
    ax.margins(x=0.25)


def picture_bytes(picture: Picture, path: FilePath) -> bytes:
    """The charts in two columns, in the format of the path's suffix."""
    require_matplotlib()
    from matplotlib.figure import Figure

    charts = picture.charts
    bars = [max(len(x.bars) for x in charts[k : k + 2]) for k in range(0, len(charts), 2)]
    size = 9, 0.5 + 0.5 * len(bars) + 0.27 * sum(bars)
    figure = Figure(figsize=size, dpi=120, layout="constrained")
    figure.suptitle(picture.caption, fontsize=10, x=0.01, ha="left")
    grid = figure.add_gridspec(len(bars), 2, height_ratios=bars, wspace=0.1, hspace=0.1)
    for k, chart in enumerate(charts):
        ax = figure.add_subplot(grid[k])
        _draw(ax, chart)
        ax.set_ylim(bars[k // 2] - 0.5, -0.6)
    return _bytes_of(figure, path)


def _pooled(envy: Array) -> Array:
    """Blocks of agents shown by their worst envy, so that no envy is lost between pixels."""
    starts = np.arange(0, len(envy), math.ceil(len(envy) / _MOST_PIXELS))
    return np.asarray(np.fmax.reduceat(np.fmax.reduceat(envy, starts, axis=0), starts, axis=1))


def _short(amount: float) -> str:
    return f"{amount:,.0f}" if 1000 <= abs(amount) < 1e6 else f"{amount:.3g}"


def _verdict(report: Report) -> str:
    if report.ef:
        return "envy-free"
    return "envy-free up to one item" if report.ef1 else "not EF1"


def _write_amounts(ax: Any, envy: Array, norm: Any) -> None:
    size = 10 - len(envy) / 3
    for i, k in np.argwhere(~np.isnan(envy)):
        colour = "white" if abs(norm(envy[i, k]) - 0.5) > 0.3 else "black"
        ax.text(k, i, _short(envy[i, k]), ha="center", va="center", color=colour, size=size)


def plot_envy(report: Report, path: FilePath | None = None, *, ax: Any = None) -> Any:
    """Draw `Report.envy_matrix` as a heat map, in which red is envy. Needs matplotlib.

    Args:
        path: Where to save the picture; its suffix gives the format.
        ax: The axes to draw on; by default, those of a new figure.

    Returns:
        The figure.
    """
    require_matplotlib()
    from matplotlib.colors import TwoSlopeNorm
    from matplotlib.figure import Figure

    n = report.instance.n_agents
    if n > MAX_AGENTS:
        raise ValueError(f"a heat map shows {MAX_AGENTS:,} agents at most, and there are {n:,}")
    envy = report.envy_matrix().astype(np.float64)
    most, least = envy.max(), envy.min()
    ticks = [least or -(most or 1), 0, most or -(least or -1)]
    norm = TwoSlopeNorm(0, ticks[0], ticks[2])
    np.fill_diagonal(envy, np.nan)

    if ax is None:
        ax = Figure(
            figsize=(6.4, 5) if n <= 20 else (9, 7.6), dpi=120, layout="constrained"
        ).subplots()
    edges = (-0.5, n - 0.5, n - 0.5, -0.5)
    image = ax.imshow(
        _pooled(envy), cmap="RdBu_r", norm=norm, extent=edges, interpolation="nearest"
    )
    ax.set_facecolor("0.85")
    bar = ax.figure.colorbar(image, ax=ax, label="value of the other's lot, less that of one's own")
    bar.set_ticks(ticks, labels=map(_short, ticks))
    paid = "" if report.payments is None else ", counting payments"
    if report.instance.forced:
        paid += ", forced pairs aside"
    ax.set(title=f"Who envies whom{paid}\n({_verdict(report)})", xlabel="toward", ylabel="felt by")
    if n <= _MOST_NAMED:
        names = [printable(name)[:24] for name in report.instance.agents]
        ax.set_xticks(
            range(n), names, rotation=45, ha="right", rotation_mode="anchor", parse_math=False
        )
        ax.set_yticks(range(n), names, parse_math=False)
    if n <= _MOST_NUMBERED:
        _write_amounts(ax, envy, norm)

    if path is not None:
        write_atomically(path, _bytes_of(ax.figure, path))
    return ax.figure
