"""What the heading of a row or a column says that it holds. The vocabulary is English."""

import re
from enum import Enum
from functools import lru_cache


class Role(Enum):
    """Each value is how a note speaks of such cells."""

    AGENT = "names"
    AGENT_ID = "IDs"
    FIRST_NAME = "first names"
    LAST_NAME = "last names"
    EMAIL = "emails"
    ITEM = "item names"
    ITEM_ID = "item IDs"
    NAME = "other names"  # of agents or of items
    ID = "row numbers or IDs"  # likewise
    VALUE = "amounts"
    RANK = "ranks"
    CONFLICT = "conflicts"
    COPIES = "copies"
    CAPACITY = "capacities"
    MINIMUM = "minimums"
    SHARE = "shares"
    APPRAISAL = "appraisals"
    TIME = "times"
    UNIT = "units"
    NOTE = "notes"
    DETAIL = "details"


AGENT_ROLES = (Role.AGENT, Role.AGENT_ID, Role.FIRST_NAME, Role.LAST_NAME, Role.EMAIL)
ITEM_ROLES = (Role.ITEM, Role.ITEM_ID)
ID_ROLES = (Role.AGENT_ID, Role.ITEM_ID, Role.ID)
COUNT_ROLES = (Role.COPIES, Role.CAPACITY, Role.MINIMUM)

_AGENT = (
    "agent|bidder|reviewer|student|person|people|heir|voter|user|player|(pc |team |family )?member"
    "|participant|who|pupil|applicant|candidate|employee|worker|volunteer|beneficiar(y|ie)"
    "|respondent|referee|tenant|flatmate|roommate|housemate|sibling|child(ren)?|profile"
    "|goes to|assigned to|given to|recipient"
)
_ITEM = (
    "item|good|paper|submission|course|object|project|asset|alternative|task|thing|what|chore"
    "|room|lot|possession|belonging|propert(y|ie)|topic|shift|module|seminar|workshop|forum"
    "|gets|receives|bundle"
)
_NUMBER = "(id|no|nr|num|number|#|code)s?"
_PATTERNS = {
    Role.FIRST_NAME: f"(({_AGENT}) )?(first( name)?|given( names?)?|firstname|forename)",
    Role.LAST_NAME: f"(({_AGENT}) )?(last( name)?|family name|lastname|surname)",
    Role.AGENT: f"({_AGENT})s?('?s)?( ?(full )?names?)?|name of ({_AGENT})",
    Role.AGENT_ID: (
        f"({_AGENT}|matric|matriculation|roll|registration|staff|university|school|net) ?{_NUMBER}"
        "( number)?|login|uid"
    ),
    Role.EMAIL: r"(\w+ ){0,2}e ?mails?( address| id)?|mail",
    Role.ITEM: f"({_ITEM})s?( ?names?| title| description)?|name of ({_ITEM})",
    Role.ITEM_ID: f"({_ITEM}|inventory|catalog|catalogue) ?{_NUMBER}|sku",
    Role.NAME: "(full )?names?|(first and last|first last) name|name and surname",
    Role.ID: rf"((response|row|serial|record|entry|ref|id) ?)?{_NUMBER}|index|unnamed \d+",
    Role.RANK: (
        f"(({_AGENT}|{_ITEM}|preference|choice) )?(rank|ranks|ranking)( order)?"
        f"|choice( {_NUMBER})?|(preference|choice) order|order of (preference|choice)"
    ),
    Role.VALUE: (
        "(value|valuation|bid|score|utility|weight|rating|pref|preference|affinity|amount|worth"
        "|point|priority|similarity|constraint|(affinity|bid|preference) (score|value))s?"
    ),
    Role.CONFLICT: "((has|is|in) )?(conflict(s|ed)?( of interest| with| ?type)?|cois?)",
    Role.COPIES: (
        f"(({_NUMBER}) (of )?)?(quantity|qty|count|copies|seats|places|spots|slots|stock|reviews"
        "|reviewers needed)( available| needed| required)?|how many|available"
        "|max(imum)? (students|size|enrol?lment|reviewers)"
    ),
    Role.CAPACITY: (
        f"capacity|capacities|quota|limit|(max(imum)? )?load|maximum|max(imum)? ({_ITEM}|review)s"
    ),
    Role.MINIMUM: (
        f"min(imum)? ({_NUMBER} (of )?)?(load|copies|size|enrol?lment|({_ITEM}|{_AGENT}|review)s)"
    ),
    Role.SHARE: "shares?( of (the )?estate| %)?|entitlements?|% share",
    Role.APPRAISAL: (
        "(appraised|apprais(al|er's)|estimated?|est|market|fair market|insured|insurance|probate"
        "|assessed|resale|retail|purchase|list|book|auction|official|professional|current|original)"
        " (value|price|worth|valuation|estimate|appraisal|cost)s?"
        "|apprais(als?|ed)|estimates?|prices?|costs?|fmv"
    ),
    Role.TIME: (
        "time ?stamp|zeitstempel|horodateur|marca temporal|date|time|day|date ?time|submitted"
        "|(start|end|completion|submission|response|last modified|recorded|submit) (time|date)"
        "|(date|time) (submitted|started|completed)|(created|updated|submitted|modified) (at|on)"
    ),
    Role.UNIT: "units?|currency|unit of measure",
    Role.NOTE: (
        r"(\w+ ){0,3}(notes?|comments?|remarks?|feedback)|description|details|reasons?|why"
        r"|anything else.*|(points|feedback) - .*"
    ),
    Role.DETAIL: (
        "title|abstract|authors?|keywords|track|expertise|topic score|role|affiliation|institution"
        "|department|dept|faculty|school|major|programme|program|degree|class|(sub)?group|section"
        "|team|cohort|semester|year( of study| group)?|age|gpa|grade|gender|country|city|address"
        "|zip( code)?|post ?code|(tele|mobile |cell )?phone( number| no)?|mobile|tel|category|type"
        "|location|condition|status|owner|relation(ship)?|supervisor|teacher|url|link|photo"
    ),
}
_LEAD_IN = re.compile(r"^(please )?((enter|select|choose|what is|what's) )?(your |the )")

_ORDINAL_WORDS = "first second third fourth fifth sixth seventh eighth ninth tenth"
_ORDINALS = {word: k for k, word in enumerate(_ORDINAL_WORDS.split(), 1)} | {"top": 1}
_ORDINAL = rf"(?P<ordinal>{'|'.join(_ORDINALS)}|\d{{1,3}}(st|nd|rd|th))"
_CHOICE = "(choice|preference|pref|pick|wish|priority|rank|favou?rite)"
_RANK_IN_CELL = re.compile(
    rf"{_ORDINAL}( ({_CHOICE}|place))?|({_CHOICE} #?|#)(?P<number>\d{{1,3}})"
)
_SAYS_RANK = re.compile(
    r"\b(rank(s|ed|ing)?|order of (preference|choice)|preference order"
    r"|1 ?(=|is|being|for|-|:) ?(your |the )?(first|1st|best|top|most|highest|favou?rite))\b"
)


def plain_words(heading: str) -> str:
    """In lower case, and without punctuation, asides in brackets, or a lead-in like "Your"."""
    text = re.sub("(?<=[a-z])(?=[A-Z])", " ", heading[:300]).casefold().replace("’", "'")
    text = re.sub(r"(?<=\S)\s*\([^()]*\)", " ", text)
    text = re.sub(r"[_.:?*$€£]|(?<! )-", " ", text).replace("#", " #")
    return _LEAD_IN.sub("", " ".join(text.split()))


@lru_cache(maxsize=4096)
def role_of(heading: str) -> Role | None:
    """A corner such as ``Item / Heir`` has the role of its first part."""
    text = plain_words(re.split(r"[/\\]", heading)[0])
    return next((role for role, pattern in _PATTERNS.items() if re.fullmatch(pattern, text)), None)


def says_rank(heading: str) -> bool:
    return bool(_SAYS_RANK.search(heading[:1000].casefold().replace("_", " ")))


def _place(match: re.Match[str] | None) -> int | None:
    if match is None:
        return None
    word = match["ordinal"]
    if word in _ORDINALS:
        return _ORDINALS[word]
    digits = word[:-2] if word else match["number"]
    return int(digits) or None


def rank_in_cell(text: str) -> int | None:
    """The rank in a cell such as ``1st choice``, ``Second``, ``Choice 3`` or ``1 (best)``."""
    if explained := re.fullmatch(r"(\d{1,3}) ?[-=:(].*\b(choice|preferred|favou?rite)\)?", text):
        return int(explained[1]) or None
    return _place(_RANK_IN_CELL.fullmatch(plain_words(text)))


def choice_number(heading: str, *, of_items: bool = False) -> int | None:
    """Which choice a column such as ``Second choice`` holds; ``of_items`` admits ``Project 2``."""
    noun = f"({_CHOICE}|option|{_ITEM})" if of_items else _CHOICE
    pattern = rf"\b{_ORDINAL} (\w+ )?{noun}\b|\b{noun} ?(no |#)? ?(?P<number>\d{{1,3}})$"
    return _place(re.search(pattern, plain_words(heading)))
