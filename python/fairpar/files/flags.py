"""How an option is declared. Its keyword, its flag, its help and its checks all follow from that.

Options are the fields of a dataclass, each annotated with its type and a `Flag`.
"""

import dataclasses
import inspect
import numbers
import types
import typing
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Literal

from fairpar.errors import InputError, require_choice
from fairpar.messages.message import say

_PLAIN_TYPES = {bool: bool, int: numbers.Integral, float: numbers.Real, str: str}
_found: dict[type, dict[str, "Declared"]] = {}


@dataclass(frozen=True)
class Flag:
    """What the type of an option leaves unsaid.

    Attributes:
        takes: What follows the flag, as the help shows it.
        help: Without one, a job's help leaves it out.
        parse: From the text that follows the flag to the keyword's value.
        gather: If the flag may be repeated: from all its values to the keyword's one.
        stands_for: The general option for which this is a job's name. It is parsed like that one.
        needs: An option without which it has no effect.
        not_beside: Options beside which it has no effect.
        chooses_method: Only one such option may be given.
    """

    takes: str = ""
    help: str = ""
    parse: Callable[[str], Any] | None = None
    gather: Callable[[list[Any]], Any] | None = None
    stands_for: str | None = None
    needs: str | None = None
    not_beside: tuple[str, ...] = ()
    chooses_method: bool = False


@dataclass(frozen=True)
class Declared:
    """One option, with all that its annotation says.

    Attributes:
        choices: Its values, if its type lists them.
        plain_type: bool, int, float or str, if it takes no other.
    """

    name: str
    flag: Flag
    default: Any
    choices: tuple[Any, ...]
    plain_type: type | None

    @property
    def spelled(self) -> str:
        return f"--{self.name.replace('_', '-')}"

    @property
    def is_required(self) -> bool:
        return self.default is dataclasses.MISSING

    def from_texts(self, texts: list[Any]) -> Any:
        """The keyword's value, from what followed the flag each time that it was given."""
        values = list(map(self.flag.parse, texts)) if self.flag.parse else texts
        return self.flag.gather(values) if self.flag.gather else values[-1]

    def check(self, value: Any) -> None:
        if value is None and self.default is None:
            return
        if self.choices:
            require_choice(self.name, value, self.choices)
        elif self.plain_type and not isinstance(value, _PLAIN_TYPES[self.plain_type]):
            wanted = self.plain_type.__name__
            raise InputError(say("option-type", name=self.name, wanted=wanted, given=value))


def _alternatives(hint: Any) -> list[Any]:
    is_union = typing.get_origin(hint) in (typing.Union, types.UnionType)
    return [x for x in (typing.get_args(hint) if is_union else [hint]) if x is not type(None)]


def declared_in(group: type) -> Iterator[Declared]:
    """The options that this class itself declares, in its order. One that repeats or stands for an
    option of a base class is parsed like that."""
    for name, annotation in inspect.get_annotations(group).items():
        flag = next(iter(getattr(annotation, "__metadata__", ())), None)
        if not isinstance(flag, Flag):
            continue
        if general := options_of(group.__mro__[1]).get(flag.stands_for or name):
            gather = flag.gather or general.flag.gather
            flag = dataclasses.replace(flag, parse=general.flag.parse, gather=gather)
        only, *others = _alternatives(annotation.__origin__)
        choices = typing.get_args(only) if typing.get_origin(only) is Literal else ()
        plain_type = only if only in _PLAIN_TYPES and not others else None
        yield Declared(name, flag, getattr(group, name, dataclasses.MISSING), choices, plain_type)


def options_of(group: type) -> dict[str, Declared]:
    """With those of its base classes, by name."""
    if group not in _found:
        _found[group] = {x.name: x for base in reversed(group.__mro__) for x in declared_in(base)}
    return _found[group]
