"""From a block of numbers to values: words get their scores, and what is no value is refused."""

import numpy as np

from fairpar._core import Form
from fairpar.errors import InputError
from fairpar.files.advice import Unclear, negative
from fairpar.files.options import CONFLICT, Options
from fairpar.files.ranks import are_ranks, from_mean_ranks
from fairpar.files.tabular.block import Block
from fairpar.files.tabular.numerals import parse_numeral
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.model.labels import rank_label
from fairpar.model.names import folded
from fairpar.model.scale import Array


def _not_a_number(block: Block, k: int) -> ValueError:
    sheet = block.sheet
    if sheet.typed and sheet.at(*block.locate(k)) in sheet.typed.uncomputed:
        return InputError(say("formula-not-computed", place=block.describe(k)))
    return InputError(say("cell-not-a-number", place=block.describe(k)))


def _score_numbers(block: Block, options: Options, ranked: bool) -> bool:
    """Applies scores such as ``1=3,2=2`` to the cells that are numbers. False if there are none."""
    scoring = options.scoring
    numbers = {
        word: float(numeral.value)
        for word in [*scoring.words, *scoring.conflicts]
        if any(map(str.isdigit, word)) and (numeral := parse_numeral(word))
    }
    if not numbers:
        return False
    codes = np.full(block.values.shape, -1, np.int32) if block.codes is None else block.codes
    is_word = np.array([folded(text) in scoring.words for text in block.texts] + [False])[codes]
    open_cells = ~is_word & (block.forms != Form.EMPTY.value) & (block.forms != Form.CONFLICT.value)
    block.codes, stated = codes, block.values.copy()
    for word, number in numbers.items():
        cells = open_cells & (stated == number)
        scoring.used.update([word] if cells.any() else [])
        open_cells &= ~cells
        block.values[cells] = scoring.words.get(word, 0)
        if word in scoring.conflicts:
            block.forms[cells] = Form.CONFLICT
        else:
            codes[cells] = len(block.texts)
            block.labels[len(block.texts)] = rank_label(int(number)) if ranked else word
            block.texts.append(word)
    rescored = not numbers.keys() <= scoring.conflicts
    if rescored and (unscored := open_cells & (stated != 0)).any():
        raise InputError(
            say("number-without-score", place=block.describe(int(np.argmax(unscored))))
        )
    return rescored


def _require_ranks(block: Block) -> None:
    """Those who rank may be the rows or the columns."""
    if (valid := are_ranks(block.values)).all():
        return
    for values in block.values, block.values.T:
        if (ranks := from_mean_ranks(values)) is not None:
            values[:] = ranks
            return
    raise Unclear(
        say("not-a-rank", place=block.describe(int(np.argmin(valid)))),
        {"ranks": False},
    )


def settle(block: Block, ranked: bool, options: Options) -> bool:
    """Refuses what is not a value, and scores the rest. Returns whether ranks are left to score."""
    if (unknown := block.first(Form.UNKNOWN)) is not None:
        raise _not_a_number(block, unknown)
    scoring = options.scoring
    block.labels = {
        k: x
        for k, x in enumerate(block.texts)
        if folded(x) in scoring.words and not scoring.is_conflict(folded(x))
    }
    scoring.used.update(filter(scoring.knows, map(folded, block.texts)))
    if block.has_rank_words and not ranked:
        raise InputError(say("ranks-in-words"))
    if ranked and any(scoring.words[folded(label)] for label in block.labels.values()):
        raise InputError(say("ranks-among-scored-words"))
    if _score_numbers(block, options, ranked):
        ranked = False
    if ranked and options.duplicates in ("sum", "max"):
        raise InputError(say("ranks-not-mergeable", rule=options.duplicates))
    if ranked:
        _require_ranks(block)
    if options.negatives == "refuse" and block.values.size and block.values.min() < 0:
        raise negative(block.describe(int(np.argmax(block.values < 0))))
    if empty := int(np.count_nonzero(block.forms == Form.EMPTY.value)):
        meaning = "unranked" if ranked else "0"
        if options.unlisted == CONFLICT:
            meaning = "conflicts"
        note(say("empty-cells", count=empty, meaning=meaning))
    return ranked


def barred_cells(block: Block, options: Options) -> Array:
    barred = block.forms == Form.CONFLICT.value
    if options.unlisted == CONFLICT:
        barred |= block.forms == Form.EMPTY.value
    return np.asarray(barred)


def word_codes(block: Block) -> tuple[Array | None, list[str]]:
    """For each cell its label's index, or -1; and the labels, in one spelling each."""
    if not block.labels or block.codes is None:
        return None, []
    spellings: dict[str, int] = {}
    words: list[str] = []
    recoded = np.full(len(block.texts) + 1, -1, dtype=np.int32)
    for code, label in block.labels.items():
        recoded[code] = spellings.setdefault(folded(label), len(spellings))
        if len(words) < len(spellings):
            words.append(label)
    return recoded[block.codes], words
