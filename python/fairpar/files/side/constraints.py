"""Constraints on payments, written as sentences."""

import re
from typing import Any

from fairpar.errors import InputError
from fairpar.files.source import Source, decode, naming, read_bytes
from fairpar.files.tabular.delimited import clean
from fairpar.messages.message import say
from fairpar.model.instance import InstanceLike, problem_of
from fairpar.model.names import Names
from fairpar.model.scale import to_fraction
from fairpar.money.constraints import AtLeast, AtMost, Budget, Cap, Constraint, Implies, NoMoreThan

_SENTENCES: list[tuple[str, type[Constraint]]] = [
    ("budget (?P<total>AMOUNT)", Budget),
    ("cap (?P<x>AMOUNT)", Cap),
    ("if (?P<i>.+) over (?P<x>AMOUNT) then (?P<j>.+) over (?P<y>AMOUNT)", Implies),
    ("(?P<i>.+) at most (?P<x>AMOUNT)", AtMost),
    ("(?P<i>.+) at least (?P<x>AMOUNT)", AtLeast),
    ("(?P<i>.+) no more than (?P<j>.+)", NoMoreThan),
]
_MAX_SENTENCE = 500


def _constraint(line: str, agents: Names | None) -> Constraint:
    for pattern, kind in _SENTENCES:
        match = re.fullmatch(pattern.replace("AMOUNT", r"\S+"), line[:_MAX_SENTENCE], re.IGNORECASE)
        if match and len(line) <= _MAX_SENTENCE:
            parts: dict[str, Any] = match.groupdict()
            for key, text in parts.items():
                if key not in ("i", "j"):
                    exact = to_fraction(text)
                    parts[key] = int(exact) if exact.denominator == 1 else text
                elif agents:
                    parts[key] = agents[agents.index(agents.from_text(text))]
            return kind(**parts)
    raise InputError(say("constraint-unreadable", line=line))


def read_constraints(path: Source, instance: InstanceLike = None) -> list[Constraint]:
    """Constraints on payments, one to a line. A line that starts with ``#`` is a comment.

    With an instance, each name is checked against its agents.

    >>> import io
    >>> fp.read_constraints(io.StringIO("Ann at most 50\\nif Bo over 0 then Cy over 10"))
    [AtMost(i='Ann', x=50), Implies(i='Bo', x=0, j='Cy', y=10)]
    """
    agents = None if instance is None else problem_of(instance).agents
    constraints = []
    with naming(path):
        for number, raw in enumerate(decode(read_bytes(path)).splitlines(), 1):
            line = " ".join(clean(raw).split())
            if line and not line.startswith("#"):
                with naming(f"line {number}"):
                    constraints.append(_constraint(line, agents))
    return constraints
