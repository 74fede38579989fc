"""The rows and columns of a matrix that hold something other than values."""

import re
from dataclasses import dataclass, field

import numpy as np

from fairpar.errors import note
from fairpar.files.contents import Contents
from fairpar.files.options import Options, option
from fairpar.files.tabular.numerals import count_in, says_yes
from fairpar.files.tabular.roles import Line, Use, judge
from fairpar.files.tabular.sheet import Sheet
from fairpar.model.headings import Role, role_of
from fairpar.model.limits import Capacity, Copies, Limit, MinCopies, MinLoad, Shares
from fairpar.model.limits.counts import NO_LIMIT
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.names import Names

# By whether a line runs along the items, and is a minimum: its kind, default and meaning.
_COUNTS: dict[tuple[bool, bool], tuple[type[Limit], int, str]] = {
    (True, False): (Copies, 1, "the copies of each item"),
    (True, True): (MinCopies, 0, "the fewest holders for each item"),
    (False, False): (Capacity, NO_LIMIT, "the most items for each agent"),
    (False, True): (MinLoad, 0, "the fewest items for each agent"),
}


def split_names(text: str, names: Names) -> list[str]:
    """The names in a cell that lists them. A name may itself have a comma in it."""
    if names.find(text) is not None:
        return [text]
    parts = [part.strip() for part in re.split(r"[;|\n]", text)]
    if len(parts) == 1 and "," in text:
        parts = [part.strip() for part in text.split(",")]
    elif len(parts) == 1 and all(names.find(part) is not None for part in text.split()):
        parts = text.split()
    found: list[str] = []
    for part in filter(None, parts):
        if found and names.find(f"{found[-1]}, {part}") is not None:
            found[-1] += f", {part}"
        elif names.find(part) is None and re.search(r"(^|\s)(and|&) ", part):
            found += filter(None, re.split(r"(?:^|\s+)(?:and|&)\s+", part))
        else:
            found.append(part)
    return found


def share_in_cell(cell: str) -> str | None:
    """With a decimal point for a comma, unless that may separate thousands. None if it is empty."""
    return (cell if re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell) else cell.replace(",", ".")) or None


@dataclass
class Extras:
    """Sorts the lines of one sheet, and keeps those that state limits until the values are read."""

    sheet: Sheet
    options: Options
    limits: list[tuple[Use, Line]] = field(default_factory=list)  # here a line has all its cells

    def sort(self, line: Line, is_form: bool) -> Use:
        """Judges the line, and tells the user what there is to tell."""
        use, role = judge(line, self.options, is_form)
        title = repr(line.heading) if line.heading else line.place
        if use is Use.LEFT_OUT and role:
            self.sheet.left_out[line.name] = role.value
        elif use is Use.DOUBTFUL:
            swap = role in (Role.COPIES, Role.APPRAISAL) and not line.along_items
            note(
                f"{title} was read as {'an agent' if line.along_items else 'an item'}; if it is"
                f" none, use {option('ignore', line.name)}"
                + (". If agents and items have changed places, use --transpose" if swap else "")
            )
        return use

    def _counts(self, line: Line, contents: Contents) -> None:
        agents, items = contents.agents.names, contents.items.names
        is_minimum = role_of(line.heading) is Role.MINIMUM
        kind, default, meaning = _COUNTS[line.along_items, is_minimum]
        counts = []
        for cell in line.cells:
            count = count_in(cell) if cell else default
            if count is None:
                raise ValueError(f"{line.place} holds {kind.noun}, but {cell!r} is no whole number")
            counts.append(count)
        contents.limits.append(kind(agents, items, np.array(counts, dtype=np.int64)))
        note(
            f"{line.heading!r} was read as {meaning};"
            f" if it holds values, use {option('keep', line.name)}"
        )

    def _shares(self, line: Line, contents: Contents) -> None:
        if self.options.shares is not None:
            note(f"{line.heading!r} holds shares, and those that were given take their place")
            return
        cells = [share_in_cell(cell) for cell in line.cells]
        keep = f"if it holds values, use {option('keep', line.name)}"
        try:
            shares = Shares.parse(cells, contents.agents.names, contents.items.names)
        except ValueError as error:
            raise ValueError(f"{line.place} holds shares, but {error}; {keep}") from None
        contents.limits.append(shares)
        ratio = " : ".join(map(str, shares.data[:8]))
        if len(shares.data) > 8:
            ratio += " : ..."
        note(f"{line.heading!r} was read as the agents' shares, {ratio}; {keep}")

    def _conflicts(self, line: Line, contents: Contents) -> None:
        agents, items = contents.agents.names, contents.items.names
        listed = agents if line.along_items else items
        own, others = [], []
        for k, cell in enumerate(line.cells):
            if not says_yes(cell):
                continue
            for name in split_names(cell, listed):
                index = listed.find(name)
                if index is None:
                    raise ValueError(
                        f"{line.place} lists conflicts, but there is no {listed.kind} {name!r};"
                        f" if it holds values, use {option('keep', line.name)}, or to leave it out,"
                        f" {option('ignore', line.name)}"
                    )
                own.append(k)
                others.append(index)
        sides = np.array(own, dtype=np.int64), np.array(others, dtype=np.int64)
        pairs = IndexPairs(*(reversed(sides) if line.along_items else sides))
        contents.add_conflicts(pairs)
        note(f"{line.heading!r} was read as a list of conflicts")

    def add_limits(self, contents: Contents) -> None:
        """Once each kept line has a cell for each agent, or for each item, of the contents."""
        for use, line in self.limits:
            if use is Use.COUNTS:
                self._counts(line, contents)
            elif use is Use.SHARES:
                self._shares(line, contents)
            else:
                self._conflicts(line, contents)
            holds = "shares" if use is Use.SHARES else "limits"
            self.options.facts.append((line.heading, f"{holds}, and no values"))
