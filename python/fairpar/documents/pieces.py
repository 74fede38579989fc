"""Words for some pieces of an item, whose name is the user's own."""

import re

from fairpar.messages.phrases import counted, times
from fairpar.messages.wording import current_wording

# A name may be in any language, or be no noun at all. So only these are given an English plural.
_COUNTABLE = frozenset(
    """
    album armchair bag basket bed bench bicycle bike blanket book bookcase bottle bowl box bracelet
    brooch cabinet camera candlestick car carpet chair chest clock coin cup cupboard curtain cushion
    desk dish doll drawing earring figurine fork frame glass jar jug lamp medal mirror mug napkin
    necklace ornament painting pan photo photograph picture pillow plant plate pot print quilt
    record ring rug saucer seat share sofa spoon stamp statue stool suitcase table tablecloth teacup
    teaspoon ticket tool towel toy tray tumbler vase wardrobe watch
    """.split()  # noqa: SIM905
)
# Such as "oak dining chair", but not "chair by the window" or "Ann's chair".
_ENDS_IN_ITS_NOUN = re.compile(
    r"((?!(?:a|an|and|at|by|for|from|in|of|on|or|the|to|with) )[a-z-]+ )*(?P<noun>[a-z]+)",
    re.IGNORECASE,
)


def _ending(noun: str) -> str:
    return "es" if noun.endswith(("s", "x", "ch", "sh")) else "s"


_PLURALS = frozenset(noun + _ending(noun) for noun in _COUNTABLE)


def pieces_of(name: str, count: int) -> str:
    """Such as "3 chairs"; or "3 × Stuhl", where the plural is not known."""
    found = current_wording().language.is_english and _ENDS_IN_ITS_NOUN.fullmatch(name)
    noun = found["noun"].lower() if found else ""
    if noun in _COUNTABLE and not name.isupper():
        return counted(count, name, name + _ending(noun))
    if noun in _PLURALS and count > 1:
        return counted(count, name, name)
    return times(count, name)
