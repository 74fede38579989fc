"""The usual scores of bids in words, such as "yes", "maybe" and "not willing"."""

import re
from collections.abc import Mapping, Sequence
from itertools import combinations

from fairpar.files.options import CONFLICT, Scoring
from fairpar.files.sniff.direction import is_more_better
from fairpar.model.headings import bid_level, has_word, is_word
from fairpar.model.names import folded

ONE_NUMBER = re.compile(r"[^0-9=]*([0-9]{1,2})[^0-9=]*")  # as in "4 - Like it"
_OPENREVIEW = {"very high": 1, "high": 0.5, "neutral": 0, "low": -0.5, "very low": -1}


def _around_no_bid(levels: Mapping[str, int]) -> dict[str, float]:
    """No bid at all counts as neutral. Each level is a step from the next."""
    if levels.keys() <= _OPENREVIEW.keys():
        return {word: _OPENREVIEW[word] for word in levels}
    middle = bid_level("neutral") or 0
    highest_aversion = max(level for word, level in levels.items() if is_word(word, "aversion"))
    said = {
        x: level for x, level in levels.items() if level != middle and not is_word(x, "silence")
    }
    steps = sorted(set(said.values()))
    n_below = steps.index(highest_aversion) + 1
    scores = {word: steps.index(level) - n_below for word, level in said.items()}
    return dict.fromkeys(levels, 0) | {word: x + (x >= 0) for word, x in scores.items()}


def usual_scores(
    words: Sequence[str], given: Scoring | None = None, has_dislikes: bool = False
) -> dict[str, float]:
    """The ``given`` scores, and one for each of these known bids that fits their order.

    Args:
        has_dislikes: Whether a bid such as "low" scores below 0, which is what no bid is worth.
    """
    scores = dict(given.words) if given else {}
    levels = {x: level for x in map(folded, words) if (level := bid_level(x)) is not None}
    if has_dislikes and not scores and any(is_word(word, "aversion") for word in levels):
        return _around_no_bid(levels)
    known = [(bid_level(word), score) for word, score in scores.items()]
    below = 0.0
    for level in sorted(set(levels.values())):
        below = max([below, *(score for x, score in known if x is not None and x < level)])
        above = [score for x, score in known if x is not None and x > level]
        same = [score for x, score in known if x == level]
        if same or level == 0:
            below = same[0] if same else min([0, *above])
        else:
            below = min(below + 1, (below + min(above)) / 2) if above else below + 1
        scores |= {word: below for word in levels if levels[word] == level}
    return scores


def scores_text(scores: Mapping[str, float]) -> str:
    """As ``--scores`` takes them, from the best down."""
    return ",".join(f"{x}={scores[x]:g}" for x in sorted(scores, key=lambda x: (-scores[x], x)))


def scores_for(
    words: Sequence[str], given: Scoring | None = None, has_dislikes: bool = False
) -> str:
    """The `usual_scores` as text, with the words that were given as conflicts."""
    conflicts = [f"{word}={CONFLICT}" for word in sorted(given.conflicts if given else ())]
    return ",".join(
        filter(None, [scores_text(usual_scores(words, given, has_dislikes)), *conflicts])
    )


def rise_with_liking(scores: Mapping[str, float], questions: Sequence[str]) -> bool:
    """Whether these scores of words go up as the words, or a scale's ends, grow more willing."""
    liking = {word: level for word in scores if (level := bid_level(word)) is not None}
    steps = {word: int(x[1]) for word in scores if (x := ONE_NUMBER.fullmatch(word))}
    if len(steps) > len(liking):
        texts = [*steps, *questions]
        is_more = is_more_better(texts, max(steps.values()))
        if is_more is None or not any(has_word(text, "liking") for text in texts):
            return False
        liking = {word: step if is_more else -step for word, step in steps.items()}
    if len(liking) == 1:  # it stands beside empty cells
        return all(level > 0 and scores[word] > 0 for word, level in liking.items())
    slopes = [(liking[a] - liking[b]) * (scores[a] - scores[b]) for a, b in combinations(liking, 2)]
    return min(slopes, default=0) >= 0 < max(slopes, default=0)
