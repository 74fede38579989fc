"""Finds scores for the cells of values that hold words, or says why there are none."""

import numpy as np

from fairpar._core import Form
from fairpar.files.advice import FEW_ROWS
from fairpar.files.options import CONFLICT, Scoring
from fairpar.files.reading_flags import split_picks
from fairpar.files.refusal import BLANK_SCORE
from fairpar.files.sniff.bids import ONE_NUMBER, scores_for
from fairpar.files.sniff.direction import is_more_better, may_speak_of_burdens, questions
from fairpar.files.sniff.shapes import MOST_NUMBERED_CHOICES
from fairpar.files.sniff.survey import Survey
from fairpar.files.tabular.block import Block, whole_block
from fairpar.messages.message import say
from fairpar.model.headings import bid_level, is_word, says_unwanted
from fairpar.model.names import folded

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
    sheet, scoring = survey.sheet, survey.options.scoring
    unknown, filled = block.forms == Form.UNKNOWN.value, block.forms != Form.EMPTY.value
    if sheet.typed and sheet.at(*block.locate(first)) in sheet.typed.uncomputed:
        return
    cause = say("not-a-number", place=block.describe(first))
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
        advice = say("score-bids-advice", scores=scores)
        survey.doubt(cause.followed_by(f"; {advice}"), {"scores": scores})
    elif len(rows) > 1 and rows[0] and not rows[1:3].any() and len(columns) > 1:
        above, joined = sheet.line(sheet.top) - 1, sheet.top + 1
        advice = say("if-table-starts-advice", above=above)
        advice = advice.followed_by(say("if-header-goes-on-advice", joined=joined))
        ignored = {"ignore": [sheet.body_place(0)]}
        survey.doubt(
            cause.followed_by(f"; {advice}"), {"header_rows": joined}, {"skip_rows": above}, ignored
        )
    elif rows.any() and 2 * rows.sum() < len(rows) and not unknown[~rows].any():
        places = [sheet.body_place(k) for k in np.flatnonzero(rows).tolist()]
        advice = say("ignore-rows-advice", picks=",".join(places[:FEW_ROWS]))
        survey.doubt(say("stray-words", cause=cause, advice=advice), {"ignore": places})
    elif worded and may_go:
        advice = say("ignore-columns-advice", picks=",".join(worded[:30]))
        survey.doubt(say("stray-words", cause=cause, advice=advice), {"ignore": worded})
    elif strange and (others := _beside_bids(survey, block)):
        advice = say("ignore-non-bids-advice", picks=",".join(others))
        survey.doubt(say("words-beside-bids", cause=cause, advice=advice), {"ignore": others})
    elif is_one_question and not scoring:
        line = survey.line(block.columns[0])
        if line.is_unwanted:
            survey.doubt_lone_veto(line)
        else:
            survey.doubt(
                say("word-may-be-choice", cause=cause), {"choices": survey.finder.name(line.at)}
            )
    elif is_scale and (
        not has_numbers or scoring.words or unknown.sum() > _MOST_SLIPS * len(words)
    ):
        known = scores_for([word for word in words if word not in strange], scoring)
        scores = ",".join(filter(None, [known, *(f"{word}={BLANK_SCORE}" for word in strange)]))
        survey.doubt(
            say("unknown-words", cause=cause, words=[repr(x) for x in strange], scores=scores),
            {"scores": scores},
        )
    elif not has_numbers and not survey.options.states_roles:
        survey.doubt(say("mostly-words", cause=cause))


def _take_usual(survey: Survey, scores: str) -> None:
    survey.tell(say("usual-scores", scores=scores))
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
    cause = say("labelled-number", place=block.describe(int(np.argmax(block.codes != -1))))
    if is_more is None:
        both = ({"scores": _scale_scores(steps, x)} for x in (False, True))
        survey.doubt(say("scale-unclear", cause=cause), *both)
    elif options.expects and options.ranks is None:
        _take_usual(survey, _scale_scores(steps, is_more))
    else:
        scores = _scale_scores(steps, is_more)
        survey.doubt(say("words-need-scores", cause=cause, scores=scores), {"scores": scores})
    return True


def _settle_ticks(survey: Survey, tick: str) -> None:
    if any(map(says_unwanted, questions(survey))):
        cause = say("tick-may-be-veto", tick=tick)
        survey.doubt(cause, {"scores": f"{tick}={CONFLICT}"})
    else:
        survey.tell(say("read-as-tick", tick=tick))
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
        survey.tell(say("words-not-wanted", words=[repr(word) for word in words]))
        survey.decide(scores=scores_for(words))
        return True
    else:
        _doubt_words(survey, block, words)
    return False
