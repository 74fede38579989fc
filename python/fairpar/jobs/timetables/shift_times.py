"""When the shifts are: their days, starts, ends and hours, and which of them overlap."""

import datetime
import re
from fractions import Fraction
from functools import cache

import numpy as np

from fairpar.errors import InputError
from fairpar.files.contents import Axis
from fairpar.jobs.timetables.columns import TextColumn, amount_in, column_of
from fairpar.messages.language import BUILT_IN
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.messages.style import babel_locale
from fairpar.messages.wording import current_wording, speaking
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.names import folded
from fairpar.model.rules.attributes import Table

DAY, WEEK, WEEKDAY, START, END = "day", "week", "weekday", "start", "end"  # attributes of a shift

_MINUTES = 24 * 60
_CLOCK = re.compile(r"(?i)(\d{1,2})(?:[:.h](\d\d)?(?::00)?)? ?([ap])?(?:\.?m\.?)?")
_ISO_DATE = re.compile(r"(\d{4})-(\d\d?)-(\d\d?)")
_OTHER_DATE = re.compile(r"(\d\d?)([./-])(\d\d?)\2(\d{4})")
_DATE_AND_REST = re.compile(rf"({_ISO_DATE.pattern}|\d\d?[./-]\d\d?[./-]\d{{4}})[ T,]*(?P<rest>.*)")


def _minutes_in(text: str) -> int:
    """Since midnight."""
    clock = _CLOCK.fullmatch(text)
    hour, minute = (int(clock[1]), int(clock[2] or 0)) if clock else (99, 0)
    if clock and clock[3] and 1 <= hour <= 12:
        hour = hour % 12 + 12 * (clock[3].lower() == "p")
    elif clock and clock[3]:
        hour = 99
    if minute >= 60 or 60 * hour + minute > _MINUTES:
        raise InputError(say("time-form", text=text))
    return 60 * hour + minute


def _hours_in(text: str) -> Fraction:
    """Such as 7.5 or 7:30."""
    if clock := re.fullmatch(r"(\d{1,3}):([0-5]\d)(:00)?", text):
        return int(clock[1]) + Fraction(int(clock[2]), 60)
    return amount_in(re.sub(" ?h$", "", text))


def _date_in(text: str, is_day_first: bool | None) -> datetime.date:
    """With points, the day is first. With other marks, some date of the column must tell."""
    if iso := _ISO_DATE.fullmatch(text):
        year, month, day = map(int, iso.groups())
    elif other := _OTHER_DATE.fullmatch(text):
        if other[2] != "." and is_day_first is None:
            raise InputError(say("date-unclear", text=text))
        day, month = (
            int(other[k]) for k in ((1, 3) if other[2] == "." or is_day_first else (3, 1))
        )
        year = int(other[4])
    else:
        raise InputError(say("not-a-date", text=text))
    try:
        return datetime.date(year, month, day)
    except ValueError:
        raise InputError(say("not-a-date", text=text)) from None


def _split(column: TextColumn) -> tuple[list[datetime.date] | None, TextColumn]:
    """Its dates, if it has any; and the rest of each cell."""
    matches = list(map(_DATE_AND_REST.fullmatch, column.texts))
    if not any(matches):
        return None, column
    dates = [x[1] if x else text for x, text in zip(matches, column.texts, strict=True)]
    others = list(filter(None, map(_OTHER_DATE.fullmatch, dates)))
    day_first, month_first = (any(int(x[k]) > 12 for x in others) for k in (1, 3))
    order = None if day_first == month_first else day_first
    found = column._replace(texts=dates).parsed(lambda text: _date_in(text, order))
    return found, column._replace(texts=[x["rest"] if x else "" for x in matches])


@cache
def _weekdays() -> list[dict[str, int]]:
    """For each language, by their names, from Monday."""
    tables = (babel_locale(code).days["format"] for code in BUILT_IN)
    return [
        {
            folded(name).rstrip("."): k
            for width in ("wide", "abbreviated")
            for k, name in x[width].items()
        }
        for x in tables
    ]


def _numbers_of_days(days: TextColumn, weeks: TextColumn | None) -> list[int]:
    """For days that have no dates: they are numbered, or are weekdays, or follow each other."""
    if "" in days.texts:
        raise days.fault(days.texts.index(""), say("cell-is-empty"))
    names = [folded(text).rstrip(".") for text in days.texts]
    numbers = [re.fullmatch(r"\D*(\d{1,4})", name) for name in names]
    weekdays = next((x for x in _weekdays() if x.keys() >= set(names)), None)
    if weekdays:
        first = weekdays[names[0]]
        within = [(weekdays[name] - first) % 7 for name in names]
    elif all(numbers) and len({re.sub(r"\d", "", name) for name in names}) == 1 and not weeks:
        within = [int(x[1]) for x in numbers if x]
    else:
        order = list(dict.fromkeys(names))
        within = list(map(order.index, names))
        note(say("days-in-order", names=list(dict.fromkeys(days.texts))))
    if weeks is None:
        return within
    order, length = list(dict.fromkeys(weeks.texts)), max(7, max(within) + 1)
    return [length * order.index(x) + day for x, day in zip(weeks.texts, within, strict=True)]


class ShiftTimes:
    """
    Attributes:
        hours: Of each shift; None if neither a column nor its times give them.
        attributes: For rules and documents. With dates, they are as in ISO 8601.
    """

    def __init__(self, shifts: Axis) -> None:
        days, starts, ends = (column_of(shifts, key) for key in ("day", "start", "end"))
        length, self.attributes = column_of(shifts, "hours"), Table()
        self.hours = length.parsed(_hours_in) if length else None
        self._days: list[int] | None = None
        self._spans: list[tuple[int, int]] | None = None  # in minutes
        dates, starts = _split(starts) if starts else (None, None)
        dates = dates or (_split(days)[0] if days else None)
        if dates:
            self._take_dates(dates, column_of(shifts, "week") is None)
        elif days:
            weeks = column_of(shifts, "week")
            self._days = _numbers_of_days(days, weeks)
            self.attributes[DAY] = [
                (f"{weeks.texts[k]} {x}" if weeks else x,) for k, x in enumerate(days.texts)
            ]
        if starts or ends:
            self._take_times(starts, ends, bool(dates))

    def _take_dates(self, dates: list[datetime.date], with_weeks: bool) -> None:
        self._days = [date.toordinal() for date in dates]
        names = babel_locale("en").days["format"]["wide"]
        self.attributes[DAY] = [(date.isoformat(),) for date in dates]
        self.attributes[WEEKDAY] = [(names[date.weekday()],) for date in dates]
        if with_weeks:
            with speaking(current_wording().of_documents or current_wording()):
                own_word = str(say("heading-week"))
            weeks = [("{}-W{:02}".format(*x.isocalendar()),) for x in dates]
            self.attributes |= {WEEK: weeks, own_word: weeks}

    def _take_times(
        self, starts: TextColumn | None, ends: TextColumn | None, is_dated: bool
    ) -> None:
        """An end that is not after its start is on the next day."""
        if starts is None or self._days is None or not (ends or self.hours):
            raise InputError(say("times-incomplete"))
        first = [
            _MINUTES * x + y for x, y in zip(self._days, starts.parsed(_minutes_in), strict=True)
        ]
        if ends is None:
            last = [x + int(60 * y) for x, y in zip(first, self.hours or (), strict=True)]
        else:
            end_dates, clocks = _split(ends)
            minutes = clocks.parsed(_minutes_in)
            if end_dates and is_dated:
                last = [
                    _MINUTES * x.toordinal() + y for x, y in zip(end_dates, minutes, strict=True)
                ]
            else:
                last = [x + (y - x - 1) % _MINUTES + 1 for x, y in zip(first, minutes, strict=True)]
            if odd := [k for k in range(len(first)) if last[k] <= first[k]]:
                raise ends.fault(odd[0], say("ends-before-start"))
        self._spans = list(zip(first, last, strict=True))
        self.hours = self.hours or [Fraction(end - start, 60) for start, end in self._spans]

        def written(minute: int) -> tuple[str]:
            day, clock = minute // _MINUTES, "{:02}:{:02}".format(*divmod(minute % _MINUTES, 60))
            return (f"{datetime.date.fromordinal(day)}T{clock}" if is_dated else clock,)

        self.attributes |= {START: list(map(written, first)), END: list(map(written, last))}

    def clashes(self, rest: Fraction) -> IndexPairs:
        """Those that overlap, or leave less than so many hours. Without times, those of one day."""
        if self._spans is None and rest:
            raise InputError(say("rest-needs-times"))
        if self._days is None:
            note(say("no-times"))
            return IndexPairs.of([])
        if self._spans is None:
            note(say("one-shift-a-day"))
        first, last = np.array(self._spans or [(x, x + 1) for x in self._days]).T
        free = last + float(60 * rest)
        return IndexPairs(
            *np.nonzero(np.triu((first < free[:, None]) & (first[:, None] < free), 1))
        )
