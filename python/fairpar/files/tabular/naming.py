"""Chooses the column that names the agents or the items, where a table has several."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from fairpar.errors import note
from fairpar.files.options import Options, option
from fairpar.files.tabular.sheet import Sheet, merged
from fairpar.model.headings import AGENT_ROLES, ITEM_ROLES, Role, role_of
from fairpar.model.names import folded
from fairpar.model.scale import Array

_KEYS = (Role.EMAIL, Role.AGENT_ID, Role.ITEM_ID)  # these tell apart two that share a name
NO_NAME = ("", "anonymous")  # as Microsoft Forms writes it


@dataclass
class NameColumn:
    """A name for each row: ``texts[codes[row]]``. First and last names are two columns as one."""

    columns: list[int]
    heading: str
    role: Role | None
    codes: Array
    texts: list[str]
    others: list["NameColumn"] = field(default_factory=list)  # those that lost to this one

    def names(self) -> list[str]:
        return [self.texts[code] for code in self.codes.tolist()]

    def filled(self) -> int:
        known = np.array([folded(text) not in NO_NAME for text in self.texts])
        return int(np.count_nonzero(known[self.codes]))

    def distinct(self) -> int:
        return len({folded(text) for text in self.texts})

    def side(self) -> str | None:
        """Whether the headings say that these are agents or items."""
        roles = [self.role, *(other.role for other in self.others)]
        said = next((role for role in roles if role in AGENT_ROLES + ITEM_ROLES), None)
        if said is None:
            return None
        return "agent" if said in AGENT_ROLES else "item"

    def aliases(self, final_names: list[str]) -> dict[str, int]:
        """The texts of the other columns that each go with one name, and that name's index."""
        if not self.others:
            return {}
        index_of = {name: k for k, name in enumerate(final_names)}
        found: dict[str, set[str]] = {}
        for other in self.others:
            pairs = np.unique(other.codes.astype(np.int64) * len(self.texts) + self.codes)
            for alias, name in zip(*np.divmod(pairs, len(self.texts)), strict=True):
                if other.role is not Role.ID:
                    found.setdefault(folded(other.texts[alias]), set()).add(self.texts[name])
        unique = {alias: names.pop() for alias, names in found.items() if len(names) == 1}
        return {
            alias: index_of[name] for alias, name in unique.items() if alias and name in index_of
        }


def name_column(sheet: Sheet, top: int, column: int) -> NameColumn:
    heading = sheet.headings[column] if top else ""
    codes, texts = sheet.words(top, column)
    role = role_of(heading)
    if role is Role.EMAIL or all("@" in text for text in texts[:20]):
        codes, texts = merged(codes, texts, [text.casefold() for text in texts])
    return NameColumn([column], heading, role, codes, texts)


def _full_names(first: NameColumn, last: NameColumn) -> NameColumn:
    pairs = first.codes.astype(np.int64) * len(last.texts) + last.codes
    distinct, firsts, codes = np.unique(pairs, return_index=True, return_inverse=True)
    order = np.argsort(firsts)
    texts = [
        f"{first.texts[a]} {last.texts[b]}".strip()
        for a, b in zip(*np.divmod(distinct[order], len(last.texts)), strict=True)
    ]
    codes, texts = merged(np.argsort(order)[codes], texts)
    heading = f"{first.heading},{last.heading}"
    return NameColumn(first.columns + last.columns, heading, Role.AGENT, codes, texts)


def _preference(candidate: NameColumn) -> int:
    """Names are easier to read than emails, and those than IDs."""
    below_names = {Role.ID: 0, Role.AGENT_ID: 1, Role.ITEM_ID: 1, Role.EMAIL: 2, None: 3}
    return below_names.get(candidate.role, 4)


def _note_shared_key(sheet: Sheet, top: int, chosen: NameColumn, key: NameColumn) -> None:
    first_row: dict[int, int] = {}
    for row, code in enumerate(key.codes.tolist()):
        other = first_row.setdefault(code, row)
        if chosen.codes[other] != chosen.codes[row] and folded(key.texts[code]) not in NO_NAME:
            note(
                f"{sheet.place(top + other)} and {sheet.place(top + row)} have the same"
                f" {key.heading!r} under different names, and were kept apart; to go by"
                f" {key.heading!r}, use {option('ignore', chosen.heading)}"
            )
            return


def choose_names(sheet: Sheet, top: int, columns: Sequence[int]) -> NameColumn:
    """The fullest of these columns that tells the most rows apart; among equals, the plainest."""
    candidates = [name_column(sheet, top, column) for column in columns]
    parts = {c.role: c for c in candidates if c.role in (Role.FIRST_NAME, Role.LAST_NAME)}
    if len(parts) == 2:
        candidates = [c for c in candidates if c.role not in parts]
        candidates.insert(0, _full_names(parts[Role.FIRST_NAME], parts[Role.LAST_NAME]))
    if len(candidates) == 1:
        return candidates[0]
    # A row number tells all rows apart, even two answers by one person, so it is the last resort.
    named = [c for c in candidates if c.role is not Role.ID and 2 * c.filled() > len(c.codes)]
    chosen = max(named or candidates, key=lambda c: (c.filled(), c.distinct(), _preference(c)))
    chosen.others = [c for c in candidates if c is not chosen]
    for key in chosen.others:
        if key.role in _KEYS and key.filled() == chosen.filled() and chosen.role not in _KEYS:
            _note_shared_key(sheet, top, chosen, key)
    return chosen


def no_name(place: str, text: str) -> ValueError:
    return ValueError(
        f"{place}: {text!r:.60} is a formula that gave no name;"
        f" correct it, or use {option('ignore', place)}"
    )


def require_real_names(sheet: Sheet, top: int, names: NameColumn) -> None:
    if (broken := sheet.first_error(names.texts)) is not None:
        place = sheet.place(top + int(np.argmax(names.codes == broken)))
        raise no_name(place, names.texts[broken])


def lookalikes(names: list[str]) -> tuple[str, str] | None:
    """Two names that differ only in letter case, spacing, or a last point or comma."""
    first: dict[str, str] = {}
    for name in names:
        other = first.setdefault(folded(name).replace(" ", "").rstrip(".,"), name)
        if other != name:
            return other, name
    return None


def note_lookalikes(kind: str, name: str, other: str) -> None:
    note(f"the {kind}s {name!r} and {other!r} look alike, but were kept apart")


def merge_by_case(names: NameColumn, kind: str, options: Options) -> bool:
    """Makes one of names that differ only in letter case or spacing. Returns whether any did."""
    if options.duplicates == "rename" or not (alike := lookalikes(names.texts)):
        return False
    keys = [folded(text) for text in names.texts]
    if len(set(keys)) == len(keys):
        note_lookalikes(kind, *alike)
        return False
    first: dict[str, str] = {}
    other = next(
        x for key, x in zip(keys, names.texts, strict=True) if first.setdefault(key, x) != x
    )
    note(
        f"the {kind}s {first[folded(other)]!r} and {other!r} were read as one, as were any"
        " others that differ only in letter case;"
        f" to keep them apart, use {option('duplicates', 'rename')}"
    )
    names.codes, names.texts = merged(names.codes, names.texts, keys)
    return True
