"""The outline of a matrix: its names, which way round it is, and which of its lines hold values."""

from collections import Counter
from dataclasses import replace

import numpy as np

from fairpar._core import Form
from fairpar.files.options import Options, option
from fairpar.files.tabular.block import parse_block
from fairpar.files.tabular.extras import Extras
from fairpar.files.tabular.headers import find_headers
from fairpar.files.tabular.layout import grid_parts
from fairpar.files.tabular.naming import NameColumn
from fairpar.files.tabular.roles import LIMIT_USES, Line, Use
from fairpar.files.tabular.sheet import SAMPLE, Sheet, edges
from fairpar.model.headings import Role, role_of, says_rank
from fairpar.model.names import listing
from fairpar.model.scale import Array

_KEPT = (Use.VALUES, Use.DOUBTFUL)


class Outline:
    """Making one takes the rows that hold no values out of the sheet.

    Attributes:
        names: The column that names the rows.
        headings: One for each column, without the question of a form's grid.
        said: Whether a heading says that the rows are agents, or items.
        columns: Those that hold values.
        extras: The lines that state limits.
    """

    def __init__(self, sheet: Sheet, options: Options) -> None:
        self.sheet, self.options = sheet, options
        headers = find_headers(sheet, options)
        self.top, self.names, self.shifted = int(headers.header), headers.row_names, headers.shifted
        if sheet.n_rows == self.top:
            raise ValueError(f"there are no values below the header at {sheet.place(0)}")
        self.headings = ["", *sheet.headings[:-1]] if self.shifted else sheet.headings
        if not self.top:
            self.headings = [""] * sheet.n_columns
        self.said = self.names.side() if self.names and not self.shifted else None
        self.rows_are_items = self.said == "item" or (self.said is None and bool(options.transpose))
        self.is_form = (
            any(role_of(head) is Role.TIME for head in self.headings[:3])
            and not self.rows_are_items
        )
        self.headed_ranks = bool(self.names) and says_rank(self.headings[0])
        self.extras = Extras(sheet, options)
        self.columns = self._value_columns()
        if self.names:
            self._drop_other_rows(self.names)

    def column_line(self, column: int) -> Line:
        cells = [cell for cell in self.sheet.sample(column, self.top) if cell]
        place = self.sheet.column_place(column)
        return Line(self.headings[column], place, cells, self.rows_are_items)

    def _grid(self, columns: list[int]) -> dict[int, tuple[str, str]]:
        """The columns of a form's grid questions, each with its question and its item."""
        parts = {k: found for k in columns if (found := grid_parts(self.headings[k]))}
        questions = Counter(question for question, _ in parts.values())
        items = {item for _, item in parts.values()}
        return parts if len(items) > 1 and max(questions.values()) > 1 else {}

    def _with_text(self, columns: list[int]) -> set[int]:
        rows = range(self.top, min(self.sheet.n_rows, SAMPLE))
        sample = parse_block(self.sheet, rows, np.array(columns, np.int64), self.options.scoring)
        has_text = (sample.forms == Form.UNKNOWN.value).any(axis=0)
        return {k for k, text in zip(columns, has_text, strict=True) if text}

    def _value_columns(self) -> Array:
        sheet, options = self.sheet, self.options
        is_value = np.ones(sheet.n_columns, dtype=bool)
        is_value[self.names.columns if self.names else []] = False
        if options.ignored or options.kept:
            for k in np.flatnonzero(is_value).tolist():
                names = self.headings[k], *(grid_parts(self.headings[k]) or ())
                is_value[k] = not options.ignored.has(*names)
                options.kept.has(*names, sheet.column_place(k))  # marks the pick as found
        near = [k for k in edges(sheet.n_columns) if is_value[k]]
        grid, with_text = self._grid(near), self._with_text(near)
        with_role = {k for k in near if role_of(self.headings[k])}
        if options.row_names is False:
            with_role.discard(0)
        # Unless some column plainly has values, a form's text may be bids that lack their scores.
        has_values = bool(grid or set(near) - with_text - with_role)
        suspects = with_text | with_role if len(near) > 1 else with_text
        for k in sorted(suspects - grid.keys()):
            line = self.column_line(k)
            use = self.extras.sort(line, self.is_form and has_values)
            is_value[k] = use in _KEPT
            if use in LIMIT_USES:
                self.extras.limits.append((use, replace(line, cells=sheet.column(self.top, k))))
        if grid:
            self._settle_grid(is_value)
        return np.flatnonzero(is_value)

    def _settle_grid(self, is_value: Array) -> None:
        """The items lose the question's text. A form's other answers are no items."""
        grid = self._grid(np.flatnonzero(is_value).tolist())
        questions = list(dict.fromkeys(question for question, _ in grid.values()))
        ranks = [says_rank(question) for question in questions]
        for k in sorted(set(np.flatnonzero(is_value).tolist()) - grid.keys()):
            line = self.column_line(k)
            if self.options.kept.has(line.heading, line.place):
                continue
            if not self.is_form and not all(ranks):
                return
            is_value[k] = False
            self.sheet.left_out[line.name] = "another question"
        repeats = len({item for _, item in grid.values()}) < len(grid)
        if len(questions) > 1 and (repeats or len(set(ranks)) > 1):
            if not self.is_form:
                return
            raise ValueError(
                f"it has several grids: {listing([repr(q) for q in questions])}; leave out all but"
                f" one, as in {option('ignore', questions[1])}"
            )
        self.headed_ranks |= all(ranks)
        self.headings = [grid[k][1] if k in grid else x for k, x in enumerate(self.headings)]

    def _drop_other_rows(self, column: NameColumn) -> None:
        """Only a row's name can make it suspect; text in any other row is a slip."""
        sheet, options, names = self.sheet, self.options, column.names()
        suspects = {k for k in edges(len(names)) if len(names) > 1 and role_of(names[k])}
        if options.ignored or options.kept:
            picked = (options.ignored.has(name) or options.kept.has(name) for name in names)
            suspects.update(k for k, is_picked in enumerate(picked) if is_picked)
        dropped = []
        for k in sorted(suspects):
            cells = sheet.row(self.top + k, self.columns)
            filled = [cell for cell in cells[:SAMPLE] if cell]
            line = Line(names[k], sheet.place(self.top + k), filled, not self.rows_are_items)
            use = self.extras.sort(line, is_form=False)
            if use in LIMIT_USES:
                self.extras.limits.append((use, replace(line, cells=cells)))
            if use not in _KEPT:
                dropped.append(k)
            if options.ignored.has(names[k]):
                sheet.ignored_rows += [other.texts[other.codes[k]] for other in column.others]
        sheet.drop_rows((self.top + k for k in dropped), and_columns=False)
        for each in column, *column.others:
            each.codes = np.delete(each.codes, dropped)
        for _, line in self.extras.limits:
            if self.is_column(line):
                line.cells = np.delete(np.array(line.cells, dtype=object), dropped).tolist()

    def is_column(self, line: Line) -> bool:
        return line.along_items == self.rows_are_items
