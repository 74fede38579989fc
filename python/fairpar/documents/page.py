"""A document or a letter as one HTML page, which needs no network and no scripts."""

from collections.abc import Iterator
from functools import cache
from itertools import groupby
from typing import Any, NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from fairpar.documents.document import (
    MOST_LISTED,
    Aside,
    Bar,
    Block,
    Blocks,
    Chart,
    Concern,
    Document,
    Heading,
    Part,
    Points,
    Table,
    Verdict,
)
from fairpar.documents.summary import FEW_AGENTS
from fairpar.messages.message import say
from fairpar.messages.phrases import listing, printable
from fairpar.messages.wording import current_wording, speaking

_FEW_LISTED = 20
_SHORT_LIST = 60  # characters


def _placed(chart: Chart) -> list[tuple[Bar, float, float]]:
    """Each bar, with its start and its length as percentages of the chart's width."""
    sizes = [bar.size for bar in chart.bars]
    low = min([0, *sizes])
    span = (max([0, *sizes]) - low) or 1
    return [
        (bar, round(100 * (min(bar.size, 0) - low) / span, 2), round(100 * abs(bar.size) / span, 2))
        for bar in chart.bars
    ]


class _Footer(NamedTuple):
    text: str


def _table_class(keys: list[str], rows: list[list[Any]]) -> str:
    """A wide one shows its last column on a line of its own, on a phone."""
    if keys[0] == "number" or keys[-1].startswith("day"):
        return "numbered" if keys[0] == "number" else "days"
    has_long_lists = keys[-1] in ("items", "agents") and any(len(x[-1]) > _SHORT_LIST for x in rows)
    return "wide" if len(keys) > 4 or "view" in keys or has_long_lists else ""


@cache
def _template() -> Any:
    environment = Environment(
        loader=PackageLoader(__package__, ""),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda x: x if hasattr(x, "__html__") else printable(x),
    )
    environment.globals |= {"say": say, "placed": _placed, "table_class": _table_class}
    environment.globals |= {
        "most_listed": MOST_LISTED,
        "kind_of": lambda x: type(x).__name__.lstrip("_"),
    }
    return environment.get_template("page.html")


def render(kind: str, title: str, blocks: list[Any]) -> str:
    """``kind`` is "report" or "letter". All text is escaped."""
    language = current_wording().language.locale.replace("_", "-")
    return str(_template().render(kind=kind, title=title, blocks=blocks, language=language))


def _as_points(blocks: list[Block]) -> Iterator[Block]:
    for is_text, run in groupby(blocks, lambda block: isinstance(block, str)):
        found = list(run)
        yield from [Points(list(map(str, found)))] if is_text else found


def _concerns(document: Document) -> Iterator[Block]:
    has_table = bool(document.blocks(Part.BY_ITEM))
    for concern in document.all(Concern, Part.CONCERNS):
        is_brief = has_table and concern.is_expected and concern.kind == "item"
        count, most = len(concern.names), _FEW_LISTED if is_brief else MOST_LISTED
        yield Heading(say("concern-heading", heading=concern.heading, count=count), level=3)
        if concern.kind == "agent" and _FEW_LISTED < count <= MOST_LISTED:
            details = {"detail": concern.details} if concern.details else {}
            yield Table({"agent": concern.names, **details})
            continue
        yield say("concern-names", names=listing(concern.entries(), most), is_cut=count > most)


def _body(document: Document) -> Iterator[Block]:
    def under(code: str, blocks: Blocks) -> list[Block]:
        return [Heading(say(code)), *found] if (found := list(blocks)) else []

    division, verdicts = document.blocks(Part.DIVISION), document.all(Verdict, Part.VERDICTS)
    is_short = all(x.n_rows <= FEW_AGENTS for x in document.all(Table, Part.DIVISION))
    if not document.keeps_order:
        verdicts.sort(key=lambda verdict: verdict.answer != "yes")
    yield from document.blocks(Part.HEADLINE)
    yield from _as_points(document.blocks(Part.CAVEATS, Part.OVERVIEW))
    yield from division if is_short else ()
    yield from under("who-pays-whom", _as_points(document.blocks(Part.DEBTS)))
    yield from under("needs-attention", _concerns(document))
    yield from document.blocks(Part.CHANGES)
    yield from under("verdicts-heading", [*document.all(Aside, Part.VERDICTS), *verdicts])
    yield from under("in-a-picture", document.blocks(Part.PICTURE))
    yield from under("own-views", document.blocks(Part.VIEWS))
    yield from () if is_short else division
    yield from document.blocks(Part.BY_ITEM, Part.LISTS)
    yield from under("about-the-result", document.blocks(Part.BASIS, Part.TIES, Part.REMARKS))


def to_html(document: Document) -> str:
    with speaking(document.wording):
        footer = " ".join(document.all(str, Part.SMALL_PRINT))
        blocks = [*_body(document), _Footer(footer), *document.blocks(Part.HANDOUTS)]
        return render("report", document.title, blocks)
