"""Rules as text, attributes in their forms, and what is said where either goes wrong."""

import random

import numpy as np
import pandas as pd
import polars as pl
import pytest

import fairpar as fp
from fairpar import OnlyIf, Quota

VALUES = {
    "Ann": {"Robots": 5, "Clay": 2, "Choir": 1},
    "Bo": {"Robots": 4, "Clay": 3},
    "Cy": {"Robots": 6, "Choir": 3},
}
PEOPLE = {
    "class": ["7b", "7b", "8a"],
    "year": [7, 7, 8],
    "max load": [2, 3, 4],
    "wing": ["n", "s", "n"],
}
THINGS = {
    "seats": [3, 2, 2],
    "years": [None, 8, [7, 8]],
    "hours": [1.5, 2, 1],
    "wing": ["n", "n", "s"],
    "per day": [1, 1, 2],
    "note": [1, "x", 1],
}


def with_rules(*rules, **limits):
    return fp.Instance(
        VALUES, agent_attributes=PEOPLE, item_attributes=THINGS, rules=rules, **limits
    )


TEXTS = {
    "at most 4 per project and class": Quota(["item", "class"], at_most=4),
    "Exactly 1 per Student and CLASS": Quota(["agent", "class"], at_least=1, at_most=1),
    "at most seats per project": Quota(["item"], at_most="seats"),
    "at most 2 students per project": Quota(["item"], at_most=2),
    "between 2 and 3.5 hours per nurse": Quota(["agent"], sum="hours", at_least=2, at_most=3.5),
    "at most max load hours per agent": Quota(["agent"], sum="hours", at_most="max load"),
    "at least 1 per shift where class is 8a": Quota(["item"], where={"class": "8a"}, at_least=1),
    "at most 1 where year is 7 or 8 and item.wing is n": Quota(
        [], where={"year": [7, 8], "item.wing": "n"}, at_most=1
    ),
    "at least 2 per item and year, or none": Quota(["item", "year"], at_least=2, or_none=True),
    "at most 2 different projects per class": Quota(["class"], distinct="item", at_most=2),
    "at most 1 per paper and 'per day', penalty 5": Quota(
        ["item", "per day"], at_most=1, penalty=5
    ),
    "only if year in years": OnlyIf("year", "in", "years"),
    "only if wing not in wing": OnlyIf("agent.wing", "not in", "item.wing"),
    "only if max load>=seats": OnlyIf("max load", ">=", "seats"),
}


@pytest.mark.parametrize("text", TEXTS)
def test_a_text_is_its_object_and_an_object_prints_as_a_text(text):
    assert with_rules(text).rules == with_rules(str(TEXTS[text])).rules == [TEXTS[text]]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("at mots 4 per item", "at character 1, .*did you mean 'at most'"),
        ("at most 4 per item and clas", "unknown attribute 'clas'; did you mean 'class'"),
        ("at most 4 per", "it ends where a name should come"),
        ("at most 4 per item where item is Robot", "no item is 'Robot'; did you mean 'Robots'"),
        ("at most 4 per wing", "write agent.wing or item.wing"),
        ("at most 4 note per agent", "the note of item 'Clay' must be one number, but is 'x'"),
        ("at most seats per class", "differs between item 'Robots' and item 'Clay'"),
        ("at most 4 students per class", "cannot be added up"),
        ("at most 1 where class is 8a and year is 7", "no agent has all the values"),
        ("only if years in year", "'years' is no attribute of the agents"),
        ("only if year >= years", "the years of item 'Choir' must be one number"),
        ("between 3 and 2", "at least 3 is more than at most 2"),
        ("at most 1, penalty 0", "a penalty must be a number above 0"),
    ],
)
def test_a_bad_rule_is_named_with_its_cause(text, said):
    with pytest.raises(fp.InputError, match=said) as error:
        with_rules(text)
    assert error.value.place.startswith("the rule ")


def test_scrambled_text_is_refused_or_prints_as_what_it_means():
    chance, n_read = random.Random(0), 0
    words = [
        *" ".join(TEXTS).split(),
        '"',
        "'",
        "\\",
        '"\\x"',
        "1e999",
        "nan",
        "1/0",
        "²",
        "\0",
        "-1",
        "1/3",
    ]
    for _ in range(1500):
        parts = chance.choice(list(TEXTS)).split()
        for _ in range(chance.randint(1, 2)):
            place = chance.randrange(len(parts))
            parts[place : place + chance.randint(0, 1)] = chance.sample(words, chance.randint(0, 1))
        try:
            rules = with_rules(" ".join(parts)).rules
        except fp.InputError:
            continue
        assert with_rules(str(rules[0])).rules == rules
        n_read += 1
    assert n_read > 200


def test_a_rule_with_too_many_groups_is_refused():
    with pytest.raises(fp.InputError, match="over 20,000,000 groups"):
        fp.Instance(np.zeros((5000, 5000), np.uint8), rules=["at least 1 per agent and item"])


def test_attributes_come_as_columns_rows_or_frames():
    columns = {"class": ["7b", None, "8a"], "clubs": [["x", "y"], "x", None]}
    rows = {
        "Cy": {"class": "8a"},
        "Ann": {"class": "7b", "clubs": {"y", "x"}},
        "Bo": {"clubs": ["x"]},
    }
    named = {
        "name": ["Cy", "Bo", "Ann"],
        "class": ["8a", None, "7b"],
        "clubs": [[], ["x"], ["x", "y"]],
    }
    frames = pd.DataFrame(columns), pd.DataFrame(named), pd.DataFrame(named).set_index("name")
    for given in columns, rows, *frames, pl.DataFrame(named):
        assert fp.Instance(VALUES, agent_attributes=given).agent_attributes == columns
    for given, said in [
        ({"Eve": {"x": 1}}, "unknown agent 'Eve'"),
        ({"x": [1]}, "for 3 agents"),
        (pd.DataFrame({"mentor": ["Bo", "Cy", "Ann"]}), "has names of agents"),
        ({"Item": [1, 2, 3]}, "cannot be an attribute"),
    ]:
        with pytest.raises(fp.InputError, match=f"agent_attributes: .*{said}"):
            fp.Instance(VALUES, agent_attributes=given)


def test_an_upper_bound_for_each_item_replaces_the_one_copy_unless_copies_are_given():
    seats = with_rules("at most seats per item")
    assert seats.copies.tolist() == [3, 2, 2]
    assert with_rules("at most seats per item", copies=1).copies.tolist() == [1, 1, 1]
    assert with_rules("at most 2 per item where item.wing is s").copies.tolist() == [1, 1, 2]
    assert with_rules("at most 2 per item and class").copies.tolist() == [1, 1, 1]
    soft = with_rules("at most 2 per item, penalty 1", copies=2)
    assert fp.Instance(soft, rules=[]).copies.tolist() == [2, 2, 2]
    assert fp.Instance(seats, rules=["at most 2 per item"]).copies.tolist() == [2, 2, 2]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (
            "at most 1 per item and class",
            "Robots has 2 agents of class 7b, but at most 1 is allowed",
        ),
        ("exactly 1 per agent", "Bo has 2 items, but at most 1 is allowed"),
        ("at most 3 hours per agent", "Bo has 3.5 hours, but at most 3 are allowed"),
        ("at least 2 per item, or none", "Clay has 1 agent, but needs at least 2, or none"),
        (
            "at most 1 different items per class",
            "class 7b has 2 different items, but at most 1 is allowed",
        ),
        (
            "at least 1 per item where year is 8",
            "Robots has 0 agents of year 8, but needs at least 1",
        ),
        ("at most 2", "the assignment has 3 pairs, but at most 2 are allowed"),
        (
            "only if year in years",
            'Bo (year 7) has Clay (years 8), against the rule "only if year in years"',
        ),
    ],
)
def test_a_breach_is_a_sentence(text, said):
    report = fp.verify(with_rules(text, copies=3), {"Ann": ["Robots"], "Bo": ["Robots", "Clay"]})
    assert str(report.witness("feasible")) == said


def test_an_item_that_a_condition_bars_is_no_ground_for_envy():
    bundles = {"Cy": ["Clay"], "Ann": ["Robots"]}
    envy = fp.verify(with_rules("only if year in years"), bundles).envy_matrix()
    assert (envy[1, 2], fp.verify(with_rules(), bundles).envy_matrix()[1, 2]) == (0, 3)


def test_infeasible_names_only_the_rules_at_fault_and_the_nearest_miss():
    rules = "at most seats per item", "at least 2 per item where class is 8a and item is Choir"
    with pytest.raises(fp.Infeasible) as error:
        fp.assign(with_rules("at most 2 per agent", *rules, "only if year in years"))
    assert str(error.value).count("keep the rule") == 1 and error.value.items == ("Choir",)
    assert str(error.value).endswith("Choir has 1 agent of class 8a, but needs at least 2")
    with pytest.raises(fp.Infeasible, match="keep Ann and Bo apart"):
        fp.max_welfare(with_rules("exactly 3 per item", apart=[["Ann", "Bo"]]))


def test_what_cannot_honour_rules_says_so():
    hard, soft = (
        with_rules("at most 9 hours per agent"),
        with_rules("at most 1 per agent, penalty 1"),
    )
    for call, cause in (
        (lambda: fp.lottery(hard), 'the rule "at most 9 hours per agent"'),
        (lambda: fp.lottery(soft), "soft rules"),
        (lambda: fp.lottery(with_rules("at most 1 per agent"), "eating"), "rules"),
        (lambda: fp.round_robin(hard), "rules"),
    ):
        with pytest.raises(ValueError, match=f"cannot honour {cause}"):
            call()
