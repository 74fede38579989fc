"""The small parts of sentences: nouns, lists, counts, and text that is safe to show."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from fairpar.messages.style import is_singular, last_joint, localised, present_locale

# Control and direction marks; and lone surrogates, U+FFFE and U+FFFF, which XML cannot hold.
UNPRINTABLE = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


@dataclass(frozen=True)
class Noun:
    """A word for the agents, the items or the copies."""

    one: str
    many: str
    article: str = "a"

    @classmethod
    def regular(cls, one: str, article: str = "a") -> "Noun":
        return cls(one, f"{one}s", article)

    def __str__(self) -> str:
        return self.one


def printable(text: object) -> str:
    """One line, with those spelled out, so that no name steers a terminal or spoils a file."""
    return UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], str(text))


def ordinal(number: int) -> str:
    ending = (
        "th" if 11 <= number % 100 <= 13 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    )
    return f"{number}{ending}"


def listing(names: Sequence[Any], most: int = 6, joint: str = "and") -> str:
    """Names joined for a sentence, cut short if there are many."""
    shown = [str(name) for name in names[:most]]
    if len(names) > most:
        more = localised(f"{len(names) - most:,}")
        shown.append(f"{more} more" if present_locale.get().startswith("en") else f"… (+{more})")
    if len(shown) < 2:
        return "".join(shown)
    joint = last_joint(joint)
    if any(", " in name for name in shown) and len(shown) > 2:  # as in "Lee, Ann"
        return f"{'; '.join(shown[:-1])}; {joint} {shown[-1]}"
    return f"{', '.join(shown[:-1])} {joint} {shown[-1]}"


def counted(count: int, noun: str | Noun, plural: str = "") -> str:
    """``1 item`` or ``2 items``."""
    if isinstance(noun, Noun):
        plural, noun = noun.many, noun.one
    return f"{localised(f'{count:,}')} {noun if is_singular(count) else plural or noun + 's'}"


def times(count: int, name: object) -> str:
    """Such as "3 × chair"."""
    return f"{localised(f'{count:,}')} × {name}"
