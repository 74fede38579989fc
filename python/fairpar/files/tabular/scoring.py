"""From a block of numbers to values: words get their scores, and what is no value is refused."""

from collections.abc import Callable

import numpy as np

from fairpar._core import Form
from fairpar.errors import note
from fairpar.files.options import CONFLICT, NEGATIVES_ADVICE, Options, option
from fairpar.files.ranks import are_ranks
from fairpar.files.tabular.block import Block
from fairpar.files.tabular.numerals import parse_numeral
from fairpar.model.labels import rank_label
from fairpar.model.names import counted, folded
from fairpar.model.scale import Array

# Common bid words from the worst up, to suggest scores in a sensible order.
BID_WORDS = (
    *("?", "n/a", "na", "none", "never", "not willing", "very low", "no", "n", "low", "no bid"),
    *("neutral", "in a pinch", "maybe", "medium", "ok", "willing", "x", "y", "yes", "high"),
    *("eager", "very high"),
)


def _suggested_scores(block: Block, options: Options) -> str | None:
    """Scores for the words that the cells hold, if they are few enough to be bids."""
    assert block.codes is not None
    codes = np.unique(block.codes[block.forms == Form.UNKNOWN.value])
    words = list(dict.fromkeys(folded(block.texts[code]) for code in codes))
    if len(words) > 8 or any("," in word or any(map(str.isdigit, word)) for word in words):
        return None
    if options.scoring.words:
        given = [f"{word}={score:g}" for word, score in options.scoring.words.items()]
        barred = [f"{word}={CONFLICT}" for word in sorted(options.scoring.conflicts)]
        return ",".join(given + barred + [f"{word}=0" for word in words])
    order = {word: k for k, word in enumerate(BID_WORDS)}
    words.sort(key=lambda word: order.get(word, len(order)))
    liked = [word for word in words if order.get(word, len(order)) > order["no bid"]]
    return ",".join(f"{w}={liked.index(w) + 1 if w in liked else 0}" for w in reversed(words))


def _not_a_number(block: Block, k: int, options: Options, ways_out: list[str]) -> ValueError:
    sheet = block.sheet
    row, column = block.locate(k)
    if sheet.typed and sheet.at(row, column) in sheet.typed.uncomputed:
        return ValueError(
            f"{block.describe(k)} is a formula that was never computed; open the workbook,"
            " recalculate it, and save it"
        )
    ways = []
    if scores := _suggested_scores(block, options):
        ways.append(f"if bids are words, score each, as in {option('scores', scores)}")
    ways += ways_out
    unknown, r = block.forms == Form.UNKNOWN.value, k // block.forms.shape[1]
    numbers_below = np.isin(block.forms[r + 1 : r + 2], [Form.WHOLE, Form.POINT, Form.COMMA]).any()
    if 0 < row <= 5 and unknown[r].all() and numbers_below:
        above = sheet.cells.line(row) - 1
        ways.append(f"if the table starts there, use {option('skip_rows', above)}")
    return ValueError("; or, ".join([f"{block.describe(k)} is not a number. Correct it", *ways]))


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
        options.scores_used |= bool(cells.any())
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
        raise ValueError(
            f"{block.describe(int(np.argmax(unscored)))} has no score, though other numbers do;"
            " give it one in --scores (scores=)"
        )
    return rescored


def settle(
    block: Block, options: Options, ranked: bool, ways_out: Callable[[int], list[str]]
) -> bool:
    """Refuses what is not a value, and scores the rest. Returns whether the block holds ranks.

    Args:
        ranked: Whether the headings say that it does.
        ways_out: For a cell that is no number, the options of this layout that could help.
    """
    if (unknown := block.first(Form.UNKNOWN)) is not None:
        raise _not_a_number(block, unknown, options, ways_out(unknown))
    scoring = options.scoring
    block.labels = {
        k: x
        for k, x in enumerate(block.texts)
        if folded(x) in scoring.words and not scoring.is_conflict(folded(x))
    }
    options.scores_used |= any(scoring.knows(folded(text)) for text in block.texts)
    if block.has_rank_words and options.ranks is False:
        raise ValueError("its cells are ranks in words, so --no-ranks (ranks=False) does not apply")
    said = ranked and not block.labels
    ranked = block.has_rank_words or (said if options.ranks is None else options.ranks)
    if ranked and block.labels:
        raise ValueError(
            "some cells are ranks and others are words with scores; score all, or none of them"
        )
    if _score_numbers(block, options, ranked):
        ranked = False
    if ranked and options.duplicates in ("sum", "max"):
        raise ValueError(f"ranks cannot be merged by {options.duplicates}; use first or last")
    if ranked and not (valid := are_ranks(block.values)).all():
        raise ValueError(
            f"{block.describe(int(np.argmin(valid)))} is not a rank; to read the numbers as"
            f" values, use {option('ranks', False)}"
        )
    if options.negatives == "refuse" and block.values.size and block.values.min() < 0:
        raise ValueError(
            f"{block.describe(int(np.argmax(block.values < 0)))} is negative; {NEGATIVES_ADVICE}"
        )
    if empty := int(np.count_nonzero(block.forms == Form.EMPTY.value)):
        meaning = "unranked" if ranked else "0"
        if options.unlisted == CONFLICT:
            meaning = "conflicts"
        note(f"{counted(empty, 'empty cell')} counted as {meaning}")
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
