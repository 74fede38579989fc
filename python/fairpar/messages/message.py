"""A message: a code and its fields, in the words of the call that it belongs to."""

from collections.abc import Mapping
from typing import Any

from fairpar.messages.wording import current_wording


class Message(str):
    """It is its own text. Code that must know what was said asks for the code, and never matches
    the text.

    Attributes:
        code: The name of its entry in the catalogue.
        places: Where in the input it points, from the outside in: a file, then a line.
        inner: For one that `at` has made, the message without that place.
    """

    code: str
    fields: Mapping[str, Any]
    places: tuple[str, ...]
    inner: "Message | None" = None

    def __new__(
        cls, text: str, code: str, fields: Mapping[str, Any], places: tuple[str, ...] = ()
    ) -> "Message":
        message = super().__new__(cls, text)
        message.code, message.fields, message.places = code, fields, places
        return message

    def __reduce__(self) -> tuple[type, tuple[str]]:
        """What is saved or copied is plain text."""
        return str, (str(self),)

    def at(self, place: str) -> "Message":
        """The same, said of this place."""
        placed = Message(f"{place}: {self}", self.code, self.fields, (place, *self.places))
        placed.inner = self
        return placed

    def followed_by(self, more: str) -> "Message":
        return Message(self + more, self.code, self.fields, self.places)


def say(code: str, /, **fields: Any) -> Message:
    """The catalogue's entry, with these fields.

    It points at the field named ``place``; or else, where the messages among its fields do.
    """
    from fairpar.messages.catalogue import render  # its library is slow to import

    places = next((x.places for x in fields.values() if isinstance(x, Message) and x.places), ())
    if "place" in fields:
        places = getattr(fields["place"], "places", None) or (str(fields["place"]),)
    return Message(render(code, fields, current_wording()), code, fields, places)
