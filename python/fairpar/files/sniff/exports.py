"""A recogniser for each product's export. Each returns what it knows of the plan, or None.

The exports of Google Forms, Microsoft Forms, EasyChair and OpenReview are plain tables, and need
none. docs/exports.md says what each layout was checked against.
"""

import re
from collections.abc import Callable
from functools import partial
from itertools import takewhile

from fairpar.files.sniff.bids import scores_for, scores_text, usual_scores
from fairpar.files.tabular.plan import Naming, Plan
from fairpar.files.tabular.sheet import SAMPLE, Sheet
from fairpar.model.headings import Role, bid_level, plain_words, role_of
from fairpar.model.names import folded

_HOTCRP_CONFLICT = -100  # HotCRP takes a preference of this or less for a conflict
_HOTCRP_EXPERTISE = "XYZ"  # one of these may follow a preference
_MOODLE_GROUPS = ("Groups", "Gruppen", "Groupes", "Grupos", "Groepen")
_CMT_BIDS = {"eager", "willing", "in a pinch", "not willing", "not entered"}
_TALLY = re.compile(r"\d+(:\d+)*|")
_QUALTRICS_OWN = re.compile(
    "Status|IPAddress|Progress|Duration.*|Finished|Location.*|DistributionChannel|UserLanguage|Q_.*"
    r"|ExternalReference|.*_\d+_TEXT|.*_DO(_.*)?"
)
# The status of a response that is no answer, as a number and as a label.
_QUALTRICS_TRIALS = {
    **dict.fromkeys(["1", "9", "17"], "a preview"),
    **dict.fromkeys(["Survey Preview", "Preview Spam", "Offline Preview"], "a preview"),
    **dict.fromkeys(["2", "Survey Test"], "a test"),
}


def _columns_headed(sheet: Sheet) -> dict[str, int]:
    return {sheet.headings[k]: k for k in sheet.columns[:1000]}


def _qualtrics(sheet: Sheet) -> Plan | None:
    """Codes, questions and, in CSV, a row of JSON. The questions are the header."""
    codes = _columns_headed(sheet)
    if not {"StartDate", "ResponseId"} <= codes.keys() or sheet.n_rows < 3:
        return None
    if sheet.at(1, codes["StartDate"])[:1].isdigit():  # the questions have been taken out
        return None
    left_out = {}
    for row in range(2, sheet.n_rows):
        if sheet.at(row, codes["StartDate"]).startswith('{"ImportId"'):
            left_out[sheet.line(row)] = "Qualtrics's own codes"
        elif "Status" in codes and (trial := _QUALTRICS_TRIALS.get(sheet.at(row, codes["Status"]))):
            left_out[sheet.line(row)] = trial
    own = tuple(k for code, k in codes.items() if _QUALTRICS_OWN.fullmatch(code))
    return Plan(
        export="Qualtrics",
        skip_rows=sheet.line(1) - 1,
        header_rows=1,
        left_out=left_out,
        asides=own,
    )


def _surveymonkey(sheet: Sheet) -> Plan | None:
    """Each question stands over its first column, and the second row has its choices."""
    columns = {plain_words(heading): k for heading, k in _columns_headed(sheet).items()}
    if not {"respondent id", "collector id"} <= columns.keys() or sheet.n_rows < 2:
        return None
    own = tuple(k for x, k in columns.items() if re.match("collector id|ip address|custom ", x))
    rows = 1 if sheet.at(1, columns["respondent id"])[:1].isdigit() else 2
    return Plan(export="SurveyMonkey", header_rows=rows, asides=own)


def _moodle(sheet: Sheet) -> Plan | None:
    """Three columns for each choice: its rating, that in words, and whether it was allocated."""
    heads = sheet.headings
    ratings = tuple(
        k
        for k in sheet.columns[:1000]
        if heads[k] and [x.rpartition(" - ")[0] for x in heads[k + 1 : k + 3]] == [heads[k]] * 2
    )
    if not ratings or ratings != tuple(range(ratings[0], sheet.width, 3)) or sheet.n_rows < 2:
        return None
    has_groups = not any(sheet.row(1, range(ratings[0])))
    members = (k for k in range(ratings[0]) if heads[k] in _MOODLE_GROUPS)
    access = ((k, sheet.line(1)) for k in members if has_groups)
    has_zero = any("0" in sheet.words(k)[1] for k in ratings)  # which Moodle never assigns
    return Plan(
        layout="wide",
        export="Moodle's Fair Allocation",
        header_rows=1,
        left_out={sheet.line(1): "the choices' groups"} if has_groups else {},
        asides=tuple(k + step for k in ratings for step in (1, 2)),
        values=ratings,
        access=next(access, None),
        ranks=False,
        scores="0=conflict" if has_zero else None,
    )


def _poll(sheet: Sheet, export: str, header: range, end: int) -> Plan | None:
    """Names in the first column, and answers beside them down to the row ``end``."""
    first, *options = sheet.columns
    if header and role_of(sheet.at(header[-1], options[0] if options else first)) is Role.EMAIL:
        del options[:1]
    answers = {cell for row in range(header.stop, end) for cell in sheet.row(row, options)} - {""}
    if not header or not answers or any(bid_level(answer) is None for answer in answers):
        return None
    return Plan(
        layout="wide",
        export=export,
        skip_rows=sheet.line(header.start) - 1,
        header_rows=len(header),
        left_out={sheet.line(row): "the tally, or below it" for row in range(end, sheet.n_rows)},
        names=Naming((first,)),
        values=tuple(options),
        ranks=False,
        scores=scores_for(sorted(answers)),
    )


def _doodle(sheet: Sheet) -> Plan | None:
    """A title and a link, up to three rows of dates and times, the answers, and a tally."""
    first, *options = sheet.columns
    rows = range(min(sheet.n_rows, 8))
    link = next((row for row in rows if re.match("https?://", sheet.at(row, first))), None)
    if link is None or link > 1:
        return None

    def is_tally(row: int) -> bool:
        cells = sheet.row(row, options)[not sheet.at(row, first) :]  # its label may stand second
        return any(cells) and all(map(_TALLY.fullmatch, cells))

    unnamed = list(takewhile(lambda row: not sheet.at(row, first), rows[link + 1 :]))
    header = [row for row in unnamed if not is_tally(row)] or unnamed
    if not header:
        return None
    if header[-1] + 1 < sheet.n_rows and Role.EMAIL in map(role_of, sheet.row(header[-1] + 1)[:2]):
        header.append(header[-1] + 1)  # a poll that asks for emails has headings above the names
    end = next(filter(is_tally, range(header[-1] + 1, sheet.n_rows)), sheet.n_rows)
    return _poll(sheet, "Doodle", range(header[0], header[-1] + 1), end)


def _framadate(sheet: Sheet) -> Plan | None:
    """The options, or dates above times. Every line ends in a comma."""
    rows = range(min(sheet.n_rows, SAMPLE))
    header = list(takewhile(lambda row: not sheet.at(row, 0), rows[:2]))
    ends_in_comma = sheet.cells.width(0) == sheet.width + 1
    if sheet.columns[0] != 0 or not (len(header) == 2 or ends_in_comma):
        return None
    return _poll(sheet, "Framadate", range(len(header)), sheet.n_rows)


def _cmt(sheet: Sheet, has_dislikes: bool) -> Plan | None:
    """A bid may follow a number, which says nothing of where no bid stands."""
    columns = _columns_headed(sheet)
    if "Paper ID" not in columns or "Bid" not in columns:
        return None
    cells = filter(None, map(folded, sheet.words(columns["Bid"])[1]))
    bids = {cell: re.sub(r"^[0-9]+\W+", "", cell) for cell in cells}
    if not bids or not set(bids.values()) <= _CMT_BIDS:
        return None
    scores = usual_scores(list(bids.values()), has_dislikes=has_dislikes)
    return Plan(export="CMT", scores=scores_text({x: scores[bid] for x, bid in bids.items()}))


def _hotcrp(sheet: Sheet) -> Plan | None:
    columns = {heading.casefold(): k for heading, k in _columns_headed(sheet).items()}
    if not {"paper", "email", "preference"} <= columns.keys():
        return None
    stand_in = columns.get("topic_score")
    return Plan(
        export="HotCRP", conflict_at=_HOTCRP_CONFLICT, stand_in=stand_in, marks=_HOTCRP_EXPERTISE
    )


def recognise(sheet: Sheet, has_dislikes: bool = False) -> Plan | None:
    """``has_dislikes`` is as for `usual_scores`."""
    recognisers: list[Callable[[Sheet], Plan | None]]
    recognisers = [_qualtrics, _surveymonkey, _moodle, _doodle, _framadate, _hotcrp]
    recognisers.append(partial(_cmt, has_dislikes=has_dislikes))
    return next(filter(None, (recogniser(sheet) for recogniser in recognisers)), None)
