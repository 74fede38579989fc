"""The words that values were given as: ranks such as "1st choice", and bids such as "maybe"."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fairpar.messages.message import say
from fairpar.messages.phrases import ordinal
from fairpar.messages.wording import current_wording
from fairpar.model.keys import pair_keys
from fairpar.model.scale import Array

_RANK = re.compile(r"(\d+)(st|nd|rd|th) choice")

NOT_CHOSEN, NOT_RANKED, NO_BID = "not chosen", "not ranked", "no bid"
_CODES = {NOT_CHOSEN: "not-chosen", NOT_RANKED: "not-ranked", NO_BID: "no-bid"}


def rank_label(rank: int) -> str:
    return f"{ordinal(rank)} choice"


def label_in_words(label: str) -> str:
    """A rank, or the lack of any answer, in the present language. A bid is the user's own word."""
    if not current_wording().language.files:
        return label
    if rank := _RANK.fullmatch(label):
        return say("nth-choice", rank=int(rank[1]))
    return say(_CODES[label]) if label in _CODES else label


@dataclass
class Labels:
    """The value of ``agents[k]`` for ``items[k]`` was given as ``words[codes[k]]``."""

    agents: Array
    items: Array
    codes: Array
    words: list[str]

    def transposed(self) -> "Labels":
        return Labels(self.items, self.agents, self.codes, self.words)

    @cached_property
    def _sorted(self) -> tuple[Array, Array]:
        keys = pair_keys(self.agents, self.items)
        order = np.argsort(keys)
        return keys[order], self.codes[order]

    @cached_property
    def are_ranks(self) -> bool:
        return all(_RANK.fullmatch(word) for word in self.words)

    def codes_of(self, agents: Array, items: Array) -> Array:
        """For each pair, its label's index in ``words``, or -1."""
        keys, codes = self._sorted
        if not len(keys):
            return np.full(len(agents), -1)
        wanted = pair_keys(agents, items)
        at = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
        return np.where(keys[at] == wanted, codes[at], -1)

    def of(self, agent: int, item: int) -> str | None:
        code = self.codes_of(np.array([agent]), np.array([item]))[0]
        return None if code < 0 else self.words[code]
