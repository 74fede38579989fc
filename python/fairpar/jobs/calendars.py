"""A person's events as an iCalendar file (RFC 5545)."""

import datetime
from typing import NamedTuple

from fairpar.messages.phrases import printable
from fairpar.methods.ties import digest

PRODUCT = "-//fairpar//rota//EN"


class Event(NamedTuple):
    """Its times are those on the wall, wherever that is. With dates alone, it lasts the day."""

    name: str
    start: datetime.date
    end: datetime.date


def to_calendar(events: list[Event], person: str, issued: datetime.date | None) -> bytes | None:
    """An event keeps its ID from run to run, so that a second import does not double it.

    A calendar must have some event, so there is none for a person who has none.
    """
    import icalendar  # slow to import

    calendar = icalendar.Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", PRODUCT)
    for name, start, end in events:
        day, event = issued or start, icalendar.Event()
        event.add("uid", f"fairpar-{digest(ascii((person, name, start.isoformat()[:10]))):016x}")
        event.add(
            "dtstamp", datetime.datetime(day.year, day.month, day.day, tzinfo=datetime.timezone.utc)
        )
        event.add("dtstart", start)
        event.add("dtend", end)
        event.add("summary", printable(name))
        calendar.add_component(event)
    return bytes(calendar.to_ical()) if events else None
