"""What an estate and a rent say of budgets. No page or letter gives one, or says whose it is."""

from fairpar.documents.document import Blocks, Part, section
from fairpar.jobs.facts import Facts
from fairpar.messages.message import say

ENTRIES = """
budgets-not-binding = Every payment is within what people said that they can pay.
budgets-envy-free = What people can pay has shaped this result, and every payment is within that.
budgets-shares = {IF($has_shares, budgets-envy-free, no-envy-free-within)}
no-envy-free-within = Within what people can pay, {IF($is_best, "there is no",
    "the search found no")} division in which nobody would rather swap. This one gives each their
    share.
budgets-nearest-shares = Within what people can pay, {IF($is_best, "there is no",
    "the search found no")} division that gives each their share. This one comes nearest to that.
budgets-least-envy = Within what people can pay, {IF($is_best, "there is no",
    "the search found no")} split in which nobody would rather swap. This one makes the greatest
    such wish as small as {IF($is_best, "can be", "was found")}.
"""
_CODES = {
    "not_binding": "budgets-not-binding",
    "envy_free": "budgets-envy-free",
    "shares": "budgets-shares",
    "nearest_shares": "budgets-nearest-shares",
    "least_envy": "budgets-least-envy",
}


def have_a_say(facts: Facts) -> bool:
    return facts.stats.get("budgets") not in (None, "not_binding")


def left_envy(facts: Facts) -> bool:
    return facts.stats.get("budgets") in ("least_envy", "nearest_shares") or (
        facts.stats.get("budgets") == "shares" and not facts.conditions["has_shares"]
    )


def in_a_sentence(facts: Facts) -> Blocks:
    if code := _CODES.get(str(facts.stats.get("budgets"))):
        yield say(code, is_best=facts.stats.get("optimal", True))


on_budgets = section(Part.OVERVIEW)(in_a_sentence)
