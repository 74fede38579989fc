"""The two forms of a rule, and how each is written as text."""

import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from decimal import Decimal
from typing import Any, TypeAlias

from fairpar.errors import InputError, require_choice
from fairpar.messages.message import say
from fairpar.model.names import plain
from fairpar.model.rules.attributes import as_number
from fairpar.model.scale import Amount

STARTS = ("at most", "at least", "exactly", "between", "only if")
RELATIONS = ("in", "not in", ">=", "<=")
KEYWORDS = frozenset(
    [
        "and",
        "at",
        "between",
        "different",
        "exactly",
        "if",
        "in",
        "is",
        "not",
        "only",
        "or",
        "per",
        "where",
    ]
)
WORD = r"[^\s,\"'<>=]+"


def _quoted(text: str) -> str:
    is_plain = re.fullmatch(WORD, text) and text.casefold() not in {*KEYWORDS, "none"}
    is_number = as_number(text.replace("/", "")) is not None
    return text if is_plain and not is_number else json.dumps(text, ensure_ascii=False)


def _written(value: Any) -> str:
    if isinstance(value, str) or (number := as_number(value)) is None:
        return _quoted(str(value))
    return str(value) if number == as_number(str(value)) else str(number)


def _to_bound(given: Any, what: str) -> Any:
    if given is None or isinstance(given, str):
        return given
    if (number := as_number(given := plain(given))) is None or number < 0:
        raise InputError(say("quota-bound-form", what=what, given=given))
    return (
        float(given) if isinstance(given, Decimal) and as_number(float(given)) == number else given
    )


@dataclass(frozen=True)
class Quota:
    """A bound on the assigned pairs in each group of them: on their number, or on a sum.

    Attributes:
        per: ``"agent"``, ``"item"`` or attributes. The quota holds for each combination of their
            values. With none, it holds for the whole assignment.
        where: Only pairs count whose attributes have these values, or one of those in a list.
        sum: An attribute that is added up, in place of counting the pairs.
        distinct: An attribute, or a side, whose different values are counted.
        at_least, at_most: A number, or an attribute that is the same throughout each group.
        or_none: Whether a group may have no pair instead.
        penalty: If given, the quota may be broken, and each unit of a breach costs this much value.

    >>> print(fp.Quota(["item", "class"], at_most=4))
    at most 4 per item and class
    """

    per: Iterable[str]
    _: KW_ONLY
    where: Mapping[str, Any] | None = field(default=None, hash=False)
    sum: str | None = None
    distinct: str | None = None
    at_least: Amount | None = None
    at_most: Amount | None = None
    or_none: bool = False
    penalty: Amount | None = None

    def __post_init__(self) -> None:
        per = (
            tuple(self.per)
            if isinstance(self.per, Iterable) and not isinstance(self.per, str)
            else (self.per,)
        )
        if not isinstance(self.where, Mapping | None):
            raise InputError(say("quota-where-form", given=self.where))
        measures = [x for x in (self.sum, self.distinct) if x is not None]
        for name in (*per, *(self.where or ()), *measures):
            if not isinstance(name, str):
                raise InputError(say("attribute-name-form", given=name))
        if len(measures) > 1:
            raise InputError(say("quota-two-measures"))
        where = {name: _to_choice(name, x) for name, x in (self.where or {}).items()}
        least, most = _to_bound(self.at_least, "at_least"), _to_bound(self.at_most, "at_most")
        for name, value in (
            ("per", per),
            ("where", where or None),
            ("at_least", least),
            ("at_most", most),
        ):
            object.__setattr__(self, name, value)
        if self.penalty is not None and (as_number(self.penalty) or 0) <= 0:
            raise InputError(say("penalty-form", given=self.penalty))
        if least is None and (most is None or self.or_none):
            raise InputError(say("quota-without-bound", or_none=self.or_none))
        low, high = (None if isinstance(x, str) else as_number(x) for x in (least, most))
        if low is not None and high is not None and low > high:
            raise InputError(say("quota-bounds-cross", at_least=str(least), at_most=str(most)))

    def choices(self) -> dict[str, tuple[Any, ...]]:
        """``where``, with the values of each attribute as a tuple."""
        return {name: x if isinstance(x, tuple) else (x,) for name, x in (self.where or {}).items()}

    def __str__(self) -> str:
        least, most = self.at_least, self.at_most
        if least is None or most is None:
            words = [
                f"at most {_written(most)}" if least is None else f"at least {_written(least)}"
            ]
        elif least == most:
            words = [f"exactly {_written(most)}"]
        else:
            words = [f"between {_written(least)} and {_written(most)}"]
        if measure := self.sum or self.distinct:
            words.append("different " * bool(self.distinct) + _quoted(measure))
        if self.per:
            words.append(f"per {' and '.join(map(_quoted, self.per))}")
        if tests := [
            f"{_quoted(x)} is {' or '.join(map(_written, y))}" for x, y in self.choices().items()
        ]:
            words.append(f"where {' and '.join(tests)}")
        penalty = "" if self.penalty is None else f", penalty {self.penalty}"
        return " ".join(words) + ", or none" * self.or_none + penalty


def _to_choice(name: str, given: Any) -> Any:
    """One value, or a tuple of several."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        return plain(given)
    values = tuple(map(plain, sorted(given, key=str) if isinstance(given, set) else given))
    if not values:
        raise InputError(say("quota-where-form", given={name: given}))
    return values if len(values) > 1 else values[0]


@dataclass(frozen=True)
class OnlyIf:
    """An agent may hold an item only if their attributes stand in this relation.

    Attributes:
        relation: ``"in"`` or ``"not in"``, for whether they share a value; ``">="`` or ``"<="``.
            An item whose cell is empty is open to all.

    >>> print(fp.OnlyIf("year", "in", "years"))
    only if year in years
    """

    agent_attribute: str
    relation: str
    item_attribute: str

    def __post_init__(self) -> None:
        require_choice("relation", self.relation, RELATIONS)
        for name in self.agent_attribute, self.item_attribute:
            if not isinstance(name, str):
                raise InputError(say("attribute-name-form", given=name))

    def __str__(self) -> str:
        own, other = map(_quoted, (self.agent_attribute, self.item_attribute))
        return f"only if {own} {self.relation} {other}"


Rule: TypeAlias = Quota | OnlyIf
