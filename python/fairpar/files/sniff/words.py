"""Finds scores for the cells of values that hold words, or says why there are none."""

import numpy as np

from fairpar._core import Form
from fairpar.files.advice import FEW_ROWS, option
from fairpar.files.options import CONFLICT, Scoring, split_picks
from fairpar.files.refusal import BLANK_SCORE
from fairpar.files.sniff.bids import ONE_NUMBER, scores_for
from fairpar.files.sniff.direction import is_more_better, may_speak_of_burdens, questions
from fairpar.files.sniff.shapes import MOST_NUMBERED_CHOICES
from fairpar.files.sniff.survey import Survey
from fairpar.files.tabular.block import Block, whole_block
from fairpar.model.headings import bid_level, is_word, says_unwanted
from fairpar.model.names import folded, listing

_MOST_WORDS = 12  # more than this are no scale of bids
_MOST_SLIPS = 2  # a word that stands among numbers more often than this was meant


def _unknown_words(block: Block) -> list[str]:
    if block.codes is None:
        return []
    codes = np.unique(block.codes[block.forms == Form.UNKNOWN.value])
    return list(dict.fromkeys(folded(block.texts[k]) for k in codes))


def _are_scorable(words: list[str]) -> bool:
    return len(words) <= _MOST_WORDS and all(len(split_picks(word)) == 1 for word in words)


def _numbered_steps(block: Block, scoring: Scoring) -> dict[str, int]:
    """For cells such as "4 - Like it": each step of the scale with its number, or else nothing."""
    labelled = {x for x in map(folded, block.texts) if not scoring.is_conflict(x) and x != "-"}
    if block.codes is None or not all(any(map(str.isalpha, text)) for text in labelled):
        return {}
    is_slip = np.count_nonzero(block.codes >= 0) <= _MOST_SLIPS
    if is_slip or block.sheet.first_error(block.texts) is not None:
        return {}
    plain = np.unique(block.values[(block.codes < 0) & (block.forms != Form.EMPTY.value)])
    texts = [*labelled, *(f"{x:g}" for x in plain[: _MOST_WORDS + 1])]
    steps = {x: int(match[1]) for x in texts if (match := ONE_NUMBER.fullmatch(x))}
    is_scale = 1 < len(set(steps.values())) == len(texts) and max(steps.values()) <= _MOST_WORDS
    return steps if is_scale and _are_scorable(texts) else {}


def _scale_scores(steps: dict[str, int], is_more: bool) -> str:
    top = max(steps.values())
    scores = {text: n if is_more else top + 1 - n for text, n in steps.items()}
    return ",".join(f"{x}={scores[x]}" for x in sorted(scores, key=lambda x: -scores[x]))


def _beside_bids(survey: Survey, block: Block) -> list[str]:
    """The names of the few columns that have no known bid, where the rest have nothing else."""
    if survey.options.states_roles or len(block.columns) > MOST_NUMBERED_CHOICES:
        return []
    lines = list(map(survey.line, block.columns))
    others = [line for line in lines if not line.holds_bids]
    has_no_bid = all(bid_level(cell) is None for line in others for cell in line.cells)
    return [line.name for line in others] if has_no_bid and 2 * len(others) < len(lines) else []


def _doubt_words(survey: Survey, block: Block, words: list[str]) -> None:
    """For the cells that are no values, unless they are mere slips."""
    first = block.first(Form.UNKNOWN) or 0
    sheet, scoring, cause = survey.sheet, survey.options.scoring, block.describe(first)
    unknown, filled = block.forms == Form.UNKNOWN.value, block.forms != Form.EMPTY.value
    if sheet.typed and sheet.at(*block.locate(first)) in sheet.typed.uncomputed:
        return
    cause += " is not a number"
    rows, columns = ((unknown == filled).all(axis=k) & unknown.any(axis=k) for k in (1, 0))
    has_numbers = np.count_nonzero(unknown) < np.count_nonzero(filled) / 2
    # Among numbers, an x may as well rule an item out.
    strange = [x for x in words if bid_level(x) is None or (has_numbers and is_word(x, "tick"))]
    worded = [survey.line(block.columns[k]).name for k in np.flatnonzero(columns).tolist()]
    has_own_columns = 0 < 2 * len(worded) < len(columns) and not unknown[:, ~columns].any()
    may_go = has_numbers and not survey.options.states_roles
    is_apart = may_go and has_own_columns and block.values.max() > 1
    is_scale = _are_scorable(words)
    is_one_question = len(columns) == 1 and survey.plan.layout == "wide" and len(words) < len(rows)
    has_second_header = len(rows) > 1 and rows[0] and not unknown[1:].any() and len(columns) > 1
    if is_scale and not strange and not has_second_header and not is_apart:
        scores = scores_for(words, scoring, survey.has_dislikes)
        advice = f"if bids are words, score each, as in {option('scores', scores)}"
        survey.doubt(f"{cause}; {advice}", {"scores": scores})
    elif len(rows) > 1 and rows[0] and not rows[1:3].any() and len(columns) > 1:
        above, joined = sheet.line(sheet.top) - 1, sheet.top + 1
        advice = f"if the table starts there, use {option('skip_rows', above)}"
        advice += f"; if the header goes on, {option('header_rows', joined)}"
        ignored = {"ignore": [sheet.body_place(0)]}
        survey.doubt(f"{cause}; {advice}", {"header_rows": joined}, {"skip_rows": above}, ignored)
    elif rows.any() and 2 * rows.sum() < len(rows) and not unknown[~rows].any():
        places = [sheet.body_place(k) for k in np.flatnonzero(rows).tolist()]
        advice = f"if that row holds no values, use {option('ignore', ','.join(places[:FEW_ROWS]))}"
        survey.doubt(f"{cause}; correct it, or, {advice}", {"ignore": places})
    elif worded and may_go:
        advice = f"if that column holds no values, use {option('ignore', ','.join(worded[:30]))}"
        survey.doubt(f"{cause}; correct it, or, {advice}", {"ignore": worded})
    elif strange and (others := _beside_bids(survey, block)):
        advice = f"if that column holds no bids, use {option('ignore', ','.join(others))}"
        survey.doubt(f"{cause}, or a bid like those beside it; {advice}", {"ignore": others})
    elif is_one_question and not scoring:
        line = survey.line(block.columns[0])
        if line.is_unwanted:
            survey.doubt_lone_veto(line)
        else:
            survey.doubt(f"{cause}, and may be a choice", {"choices": survey.finder.name(line.at)})
    elif is_scale and (
        not has_numbers or scoring.words or unknown.sum() > _MOST_SLIPS * len(words)
    ):
        known = scores_for([word for word in words if word not in strange], scoring)
        scores = ",".join(filter(None, [known, *(f"{word}={BLANK_SCORE}" for word in strange)]))
        survey.doubt(
            f"{cause}, and fairpar does not know what {listing([repr(x) for x in strange], 4)} may"
            f" be worth; if bids are words, score each, as in {option('scores', scores)}",
            {"scores": scores},
        )
    elif not has_numbers and not survey.options.states_roles:
        survey.doubt(f"{cause}, and nor are most of the cells that would be values")


def _take_usual(survey: Survey, scores: str) -> None:
    survey.tell(f"the words got their usual scores; to change them, use {option('scores', scores)}")
    survey.decide(scores=scores, ranks=False)


def _settle_scale(survey: Survey, block: Block) -> bool:
    """Returns whether the cells are numbers with labels, other than plain ranks."""
    options, is_lone = survey.options, survey.plan.layout == "wide" and len(block.columns) == 1
    if options.scoring or is_lone or not (steps := _numbered_steps(block, options.scoring)):
        return False
    texts, top = [*steps, *questions(survey)], max(steps.values())
    is_more = None if may_speak_of_burdens(survey, texts) else is_more_better(texts, top)
    if not is_more and not _unknown_words(block):
        return False
    cause = f"{block.describe(int(np.argmax(block.codes != -1)))} is a number with a label"
    if is_more is None:
        both = ({"scores": _scale_scores(steps, x)} for x in (False, True))
        survey.doubt(f"{cause}, and either end of the scale may be the best", *both)
    elif options.expects and options.ranks is None:
        _take_usual(survey, _scale_scores(steps, is_more))
    else:
        scores = _scale_scores(steps, is_more)
        survey.doubt(f"{cause}; score each, as in {option('scores', scores)}", {"scores": scores})
    return True


def _settle_ticks(survey: Survey, tick: str) -> None:
    if any(map(says_unwanted, questions(survey))):
        cause = f"each {tick!r} may mark what someone cannot take"
        survey.doubt(cause, {"scores": f"{tick}={CONFLICT}"})
    else:
        survey.tell(f"each {tick!r} was read as a tick, worth 1")
        survey.decide(scores=f"{tick}=1", ranks=False)


def settle_words(survey: Survey) -> bool:
    """Returns whether there are numbers that are still to be settled."""
    options = survey.options
    block = whole_block(survey.sheet, survey.plan.values, options.scoring)
    words = _unknown_words(block)
    if (words or block.has_rank_words) and _settle_scale(survey, block):
        return False
    if not words:
        return True
    levels = {bid_level(word) if "," not in word else None for word in words}
    are_bids = not options.scoring and None not in levels
    are_only_bids = are_bids and not block.values.any() and not options.ranks
    if are_only_bids and len(set(map(folded, block.texts))) == 1 and is_word(words[0], "tick"):
        _settle_ticks(survey, words[0])
    elif are_only_bids and options.expects:
        _take_usual(survey, scores_for(words, has_dislikes=survey.has_dislikes))
    elif are_bids and levels == {0} and survey.expects_ranks:
        survey.tell(f"{listing([repr(word) for word in words])} counted as not wanted")
        survey.decide(scores=scores_for(words))
        return True
    else:
        _doubt_words(survey, block, words)
    return False
