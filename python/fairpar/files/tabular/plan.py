"""How a sheet is to be read, as data; and the options that say so."""

from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, Literal, TypeAlias

from fairpar.files.options import Percentages
from fairpar.files.tabular.letters import ColumnFinder
from fairpar.files.tabular.sheet import Sheet
from fairpar.messages.message import Message
from fairpar.model.particulars import Detail

Columns: TypeAlias = tuple[int, ...]


@dataclass(frozen=True)
class Naming:
    """The columns that are joined to name each row. With none, the rows are numbered.

    Attributes:
        aliases: Other columns, such as emails, by which side files may name the same.
        side: "agent" or "item", if the headings say which they are.
        details: The columns that hold each one's email, ID or title.
    """

    columns: Columns = ()
    aliases: tuple[Columns, ...] = ()
    side: str | None = None
    details: tuple[tuple[Detail, Columns], ...] = ()


@dataclass(frozen=True)
class LimitLine:
    """A column, or else the row on a line, that holds the limit of the option ``keyword``.

    Attributes:
        name: As that option names it, such as ``:Seats``.
        default: What an empty cell stands for, if not the option's own default.
    """

    keyword: str
    name: str
    column: int | None = None
    line: int | None = None
    default: int | None = None
    is_guess: bool = False

    @property
    def parts(self) -> list[int | str]:
        """What its option holds to name it."""
        return [self.name] if self.default is None else [self.default, self.name]


@dataclass(frozen=True)
class Remarks:
    """What making a plan has brought to light, for the caller to tell or keep.

    Attributes:
        notes: On the guesses, and on what was left out.
        facts: For ``inspect``.
        picked: The names in ``ignore``, and those in ``keep``, that rows or columns have.
        questions: The titles and headings that may speak of all the values.
        currency, percentages: As a row of units gives them.
    """

    notes: tuple[Message, ...] = ()
    facts: tuple[tuple[str, str], ...] = ()
    picked: tuple[frozenset[str], frozenset[str]] = frozenset(), frozenset()
    questions: tuple[str, ...] = ()
    currency: str = ""
    percentages: Percentages | None = None


@dataclass(frozen=True)
class Plan:
    """While a plan is being made, None marks what is still open.

    Attributes:
        layout: A matrix; a pair on each row; choices in order; or one column of ticked items.
        left_out: For each line below ``skip_rows`` that is left out unasked, what it holds.
        dropped_lines, columns: All the lines that are no part of the table, and its columns.
        asides: Columns that an export adds, and that are none of its answers.
        names, items: Who each row is; and in a long table, which item it is about.
        values: The columns of values, or of choices from the best down. A list of pairs has none.
        item_names: In a matrix with a header, a name for each of those.
        withdrawn: The ignored columns that hold ranks too, each with its item's name.
        places: In a table of choices, the rank for each of those. Columns of one rank are joined.
        separator: What parts the items, if cells hold lists.
        has_ties: Whether the items of a cell share its column's place, and are in no order.
        has_numbers: Whether a number follows each item of a list. For ticks, it is the value.
        filler: A number that stands for no choice.
        stand_in: A column of which a hundredth counts where the value is 0.
        conflict_at: Values up to this one are conflicts.
        marks: Letters that may follow a number, and are no part of it.
        access: The column with each agent's groups, and the line with each item's.
        fills_down: Whether an empty name in a long table is the one above it.
        attributes: The lines that rules name.
        swapped: Whether the agents are the columns of a matrix, or a long table's second column.
        merges_case: Whether rows whose names differ only in letter case are of one agent.
        duplicates: Which row of a repeated name counts, where the caller has not said.
        scores: For the cells that hold words.
    """

    layout: Literal["wide", "long", "choices", "ticks"] | None = None
    export: str | None = None
    skip_rows: int | None = None
    header_rows: int | None = None
    shifted: bool = False
    left_out: dict[int, str] = field(default_factory=dict)
    dropped_lines: tuple[int, ...] = ()
    columns: Columns = ()
    asides: Columns = ()
    names: Naming = Naming()
    items: Naming = Naming()
    values: Columns = ()
    item_names: tuple[str, ...] | None = None
    withdrawn: dict[int, str] = field(default_factory=dict)
    places: tuple[int, ...] = ()
    separator: str | None = None
    has_ties: bool = False
    has_numbers: bool = False
    filler: str | None = None
    stand_in: int | None = None
    conflict_at: int | None = None
    marks: str = ""
    access: tuple[int, int] | None = None
    fills_down: bool = False
    limits: tuple[LimitLine, ...] = ()
    attributes: tuple[LimitLine, ...] = ()
    swapped: bool = False
    merges_case: bool = True
    duplicates: str | None = None
    ranks: bool | None = None
    scores: str | None = None
    decimal: str | None = None
    remarks: Remarks = Remarks()

    def table_in(self, sheet: Sheet) -> Sheet:
        """A copy of the sheet with the table alone, under its header."""
        return sheet.part(self.dropped_lines, self.columns, self.header_rows or 0, self.shifted)

    def as_options(self, sheet: Sheet, transpose: bool | None) -> dict[str, Any]:
        """The options of `read` that state this plan. ``transpose`` is the caller's."""
        finder = ColumnFinder(sheet)
        stated: dict[str, Any] = {"skip_rows": self.skip_rows, "header_rows": self.header_rows}
        swaps = transpose is not None and transpose != self.swapped
        if self.layout == "long":
            value = self.values if self.stand_in is None else (*self.values, self.stand_in)
            groups = self.names.columns, self.items.columns, value
            stated["columns"] = finder.joined(filter(None, groups))
        else:
            stated["names"] = finder.names(self.names.columns) or None
            stated["row_names"] = None if self.names.columns else False
            stated["choices" if self.layout == "choices" else "values"] = finder.names(self.values)
            if len(set(self.places)) < len(self.places):
                place_of = dict(zip(self.values, self.places, strict=True))
                stated["choices"] = finder.joined(x for _, x in groupby(self.values, place_of.get))
        stated["transpose"] = swaps != self.swapped if self.layout == "wide" else swaps
        stated |= {"ranks": self.ranks, "scores": self.scores, "decimal": self.decimal}
        if self.layout == "long" and not self.values:
            del stated["ranks"]
        stated["duplicates"] = self.duplicates
        stated["ignore"] = [sheet.line_place(line) for line in sorted(self.left_out)] or None
        for limit in self.limits:
            stated[limit.keyword] = stated.get(limit.keyword, []) + limit.parts
        stated |= {name: stated[name][-1] for name in ("shares", "budgets") if name in stated}
        return {name: value for name, value in stated.items() if value is not None}
