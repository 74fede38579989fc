"""The rarer turns of `sniff`, each on a small sheet: what is read, noted or refused."""

import random
import re
import warnings

import pytest

from fairpar.files.options import Options
from fairpar.files.reader import read_with
from fairpar.jobs.job import JOB_TABLE
from helpers import table

NAMES = "Ann Bo Cy Dee Eli Fay Gus Hal Ida Jo Kim Lou".split()
THINGS = "Maps Bees Ants Owls Bats Eels".split()
TIME = "2025-01-06 10:00:00"


def lists(count, length=3, things=THINGS):
    """Rows of a name and its choices."""
    draw = random.Random(length)
    return [[name, *draw.sample(things, length)] for name in NAMES[:count]]


def headed(header, rows, last=()):
    return table(header.split(","), *rows, *last)


CHOICES = "name,Choice 1,Choice 2,Choice 3"
LONG = "reviewer,paper,score\nAnn,p,1\nAnn,q,2\nBo,p,3\n"
RATINGS = "name,Maps,Bees,Ants\nAnn,5,7,9\nBo,8,6,4\n"
DOODLE = "Poll,,,\nhttps://example.org/poll,,,\n"

# For each: the job, the sheet, its options, and a pattern for the reading, its notes or its
# refusal.
SHEETS = {
    "a backup goes on with a list": (
        "projects",
        headed("name,Choice 1,Choice 2,Backup", lists(12)),
        {},
        "'Backup' was read as the 3rd choice",
    ),
    "another column does not": (
        "projects",
        headed("name,Choice 1,Choice 2,Also", lists(12)),
        {},
        "'Also' names the same items.*choices='B:D'",
    ),
    "nor one before the list": (
        "projects",
        headed("name,Also,Choice 1,Choice 2", lists(12)),
        {},
        "(?s)choices='C:D'.*choices='B:D'",
    ),
    "choices have no values to keep": (
        "projects",
        headed(f"{CHOICES},Age", [[*x, 9] for x in lists(3)]),
        {"keep": "Age"},
        "'Age' cannot be kept",
    ),
    "one list for each year": (
        "projects",
        "name,Y1 choice 1,Y1 choice 2,Y2 choice 1,Y2 choice 2\nAnn,Maps,Bees,,\nBo,,,Ants,Maps\n",
        {},
        "filled in one of 2 lists",
    ),
    "a heading that speaks of the first choice": (
        "projects",
        headed("name,First choice,If your first choice is full", lists(12, 2)),
        {},
        "choices='B:C'",
    ),
    "places within the names": (
        "projects",
        headed(
            "name,Choice 1,Choice 2",
            [[x, f"1. {a}", f"2. {b}"] for x, a, b in lists(12, 2, THINGS[:3])],
        ),
        {},
        "nobody's first choice is anyone's second",
    ),
    "only vetoes": (
        "projects",
        headed("name,Least preferred choice 1,Least preferred choice 2", lists(4, 2)),
        {},
        "seems to say what is not wanted",
    ),
    "only one veto": (
        "projects",
        "name,Which do you not want?\nAnn,Maps\nBo,Maps\nCy,Bees\n",
        {},
        "seems to say what is not wanted",
    ),
    "choices that most left empty": (
        "projects",
        headed(
            "Timestamp,name,Choice 1,Choice 2",
            [[TIME, x, *(own if k < 3 else ["", ""])] for k, (x, *own) in enumerate(lists(12, 2))],
        ),
        {},
        "most rows have nothing under",
    ),
    "a row of limits among choices": (
        "projects",
        headed(CHOICES, lists(3), [["Seats", 1, 2, 3]]),
        {"copies": ":Seats"},
        "a table of choices has its limits in columns",
    ),
    "a row of limits in a long table": (
        None,
        f"{LONG}Seats,p,2\n",
        {"copies": ":Seats"},
        "a long table has its limits in columns",
    ),
    "names and no choices": (
        None,
        "name,Notes\nAnn,hi\n",
        {"layout": "choices"},
        "no choices in it",
    ),
    "an example": (
        "projects",
        headed(CHOICES, [["Example", *THINGS[:3]], *lists(3)]),
        {},
        r"^\['Ann', 'Bo', 'Cy'\].*line 2 \(an example\)",
    ),
    "an example that is kept": (
        "projects",
        headed(CHOICES, [["Example", *THINGS[:3]], *lists(3)]),
        {"keep": "line 2"},
        r"^\['Example', 'Ann'",
    ),
    "the header again": (
        "projects",
        headed(CHOICES, lists(3), [CHOICES.split(",")]),
        {},
        r"line 5 \(the header again\)",
    ),
    "a further header": (
        "projects",
        headed(CHOICES, lists(12), [["Class 5b", "1st choice", "2nd choice", "3rd choice"]]),
        {},
        r"line 14 \(a further header\)",
    ),
    "a tally": (
        "projects",
        headed(CHOICES, lists(4), [["Total", 4, 4, 4]]),
        {},
        r"line 6 \(a tally\)",
    ),
    "rows that only look odd": (
        "projects",
        headed(
            CHOICES,
            lists(5),
            [["Zoe", "Free choice", "", ""], ["Yan", "Free choice", "Maps", "Bees"]],
        ),
        {},
        r"^\[[^]]*'Zoe', 'Yan'\]",
    ),
    "ranks with 0 for none": (
        "projects",
        "name,a,b,c,d\nAnn,1,2,0,0\nBo,0,1,2,0\nCy,0,0,2,1\n",
        {},
        "ranks with 0 for none, or points",
    ),
    "a question on a long scale": (
        None,
        "Costs in euros (1 = best),,\nname,a,b\nAnn,500,20\nBo,30,90\n",
        {},
        r"\[\[500, 20\]",
    ),
    "Qualtrics ranks with no word for it": (
        None,
        f"StartDate,ResponseId,Q1,Q2_1,Q2_2,Q2_3\nStart Date,Response ID,Your name,Q - a,Q - b,Q - c\n{TIME},R_1,Ann,1,2,3\n{TIME},R_2,Bo,3,1,2\n",
        {},
        r"\[\[2, 1, 0\]",
    ),
    "Qualtrics without its questions": (
        None,
        f"StartDate,ResponseId,name,a,b\n{TIME},R_1,Ann,5,7\n{TIME},R_2,Bo,3,9\n",
        {},
        r"^\['Ann', 'Bo'\] \['a', 'b'\]",
    ),
    "Doodle with emails": (
        None,
        f"{DOODLE},,Mon,Tue\nName,Email,am,pm\nAnn,a@example.org,OK,\nBo,b@example.org,OK,OK\n",
        {},
        r"\['Mon am', 'Tue pm'\].*Doodle",
    ),
    "a link that is no poll": (
        None,
        f"{DOODLE}{RATINGS}",
        {},
        r"^\['Ann', 'Bo'\] \['Maps', 'Bees', 'Ants'\]",
    ),
    "CMT's headings over other bids": (
        "reviewers",
        "Paper ID,Reviewer Email,Bid\n1,a@example.org,yes\n2,b@example.org,maybe\n",
        {},
        "their usual scores",
    ),
    "numbers with no header": (
        None,
        table(*lists(8, 3, range(1, 40))),
        {},
        "there is no header, so each column was read as an item",
    ),
    "numbered choices with slips": (
        "reviewers",
        headed(
            CHOICES, [*lists(6, 3, range(1, 9)), ["X", 1, 1, 2], ["Y", 3, 3, 4], ["Z", 5, 5, 6]]
        ),
        {},
        "is headed as a choice, but many rows have a number twice",
    ),
    "numbered headings over few rows": (
        "projects",
        "name,Topic 1,Topic 2,Topic 3\nAnn,4,2,5\nBo,1,4,3\n",
        {},
        "may hold the numbers of each agent's choices, but were read as items",
    ),
    "numbered headings over points": (
        "projects",
        "name,Topic 1,Topic 2,Topic 3\nAnn,40,25,35\nBo,10,60,30\n",
        {},
        r"\[\[40, 25, 35\]",
    ),
    "a ranking beside numbers": (
        None,
        "name,x,a,b\nAnn,p;q,5,7\nBo,q;p,8,6\n",
        {},
        "read 'x' as a ranking.*--values C:D",
    ),
    "a list beside a matrix": (
        None,
        "name,hobbies,a,b\nAnn,golf|jazz,5,7\nBo,jazz|golf,8,6\nCy,golf|jazz,1,4\n",
        {},
        r"\['a', 'b'\].*left out 'hobbies'",
    ),
    "an empty corner over values": (None, ",5,5\n3,8,6\n3,1,4\n", {}, r"\[\[0, 5, 5\]"),
    "words that the names share": (
        None,
        "name,Rank Lake Tahoe,Rank Lake Erie\nAnn,1,2\nBo,2,1\n",
        {},
        r"\['Lake Tahoe', 'Lake Erie'\]",
    ),
    "a grid of ranks and a follow-up": (
        "projects",
        "name,Q [a],Q [b],Q [c],Why your first choice?\nAnn,1st choice,2nd choice,3rd choice,I like it a lot\nBo,2nd choice,1st choice,3rd choice,It is near my home\n",
        {},
        r"\['a', 'b', 'c'\] \[\[2, 1, 0\]",
    ),
    "a number that only some have": (
        None,
        "student,project,score,a,b\nAnn,old,,5,7\nBo,new,3,8,6\nCy,old,,2,4\n",
        {},
        r"^\['Ann', 'Bo', 'Cy'\]",
    ),
    "an item that is named like a heading": (
        None,
        "name,paper,pen,ink\nAnn,yes,no,yes\nBo,no,yes,yes\n",
        {"scores": "yes=1,no=0"},
        r"\['paper', 'pen', 'ink'\]",
    ),
    "a column of limits that is overruled": (
        None,
        "name,a,b,Capacity\nAnn,5,7,1\nBo,8,6,2\n",
        {"capacity": 1},
        "'Capacity' holds capacity, and those that were given",
    ),
    "a row of limits that is overruled": (
        None,
        f"{RATINGS}Seats,1,2,3\n",
        {"copies": 1},
        r"^\['Ann', 'Bo'\].*'Seats' holds copies",
    ),
    "choices under points": (
        "projects",
        headed("name,1 point,2 points,3 points", lists(12)),
        {},
        "read columns D to B as choices",
    ),
    "choices that count down": (
        "projects",
        headed("name,W3,W2,W1", lists(12)),
        {},
        "(?s)choices='W1,W2,W3'.*choices='B:D'",
    ),
    "three lists side by side": (
        "projects",
        headed("name,a,b,c,d,e,f,g,h,i,j,k,l", [[x, *own, *own, *own] for x, *own in lists(12, 4)]),
        {},
        "'a', 'b', 'c' and 'd' may list.*'e', 'f', 'g' and 'h' may list",
    ),
    "numbered columns of two ranges": (
        None,
        headed(
            "name,W1,W2,W3,W4", [[*x, 50 + k % 3] for k, x in enumerate(lists(12, 3, range(1, 7)))]
        ),
        {},
        r"\['W1', 'W2', 'W3', 'W4'\]",
    ),
    "too many columns": (None, LONG, {"columns": "A,B,C,A"}, "must name three columns"),
    "one column twice": (None, LONG, {"columns": "A,A,C"}, "three different columns"),
    "two columns for a value": (
        None,
        "a,b,c,d\nAnn,p,1,2\n",
        {"columns": "A,B,C+D"},
        "but not for the value",
    ),
    "a long table of four columns": (
        None,
        "Ann,p,1,2\nBo,q,3,4\n",
        {"layout": "long"},
        "needs three columns, and this has 4",
    ),
    "a long table with the item first": (
        None,
        "paper,kto,score\np,Ann,1\nq,Ann,2\np,Bo,3\n",
        {"layout": "long"},
        r"^\['Ann', 'Bo'\] \['p', 'q'\]",
    ),
    "a comment with commas": (
        None,
        f"# saved on 6, 7, 8, 9, 10\n{RATINGS}",
        {},
        "line 1 was read as a title",
    ),
    "units in two currencies": (
        None,
        "name,a,b\n,EUR,USD\nAnn,5,7\nBo,8,6\n",
        {},
        "different currencies",
    ),
    "a first name beside the whole": (
        None,
        "First name,Name,a,b\nAnn,Ann Lee,5,7\nBo,Bo Ray,8,6\n",
        {},
        r"^\['Ann( Lee)?', 'Bo( Ray)?'\]",
    ),
    "two names for one email": (
        None,
        "name,email,a,b\nAnn,a@example.org,5,7\nAnnie,a@example.org,8,6\n",
        {},
        "the same 'email' under different names",
    ),
    "two who have no email": (
        None,
        "name,email,a,b\nAnn,anonymous,5,7\nBo,anonymous,8,6\nanonymous,c@example.org,1,2\nanonymous,d@example.org,1,2\n",
        {"duplicates": "rename"},
        r"^\['Ann', 'Bo'(?!.*different names)",
    ),
    "a partner's email": (
        None,
        "name,partner email,a,b\nAnn,b@example.org,5,7\nBo,a@example.org,8,6\n",
        {},
        r"^\['Ann', 'Bo'\].*emails: None",
    ),
    "a second answer under an unknown heading": (
        None,
        headed("kto,Choice 1,Choice 2", [*lists(12, 2), ["Ann", "Maps", "Bees"]]),
        {"duplicates": "last"},
        r"^\['Ann', 'Bo'",
    ),
    "no names, as stated": (
        None,
        "room,a,b\n5,7,9\n8,6,4\n",
        {"row_names": False},
        r"^\[0, 1\] \['room', 'a', 'b'\]",
    ),
    "a detail like the values": (
        None,
        "name,a,b,c,Age\nAnn,5,7,9,8\nBo,8,6,4,7\n",
        {},
        "'Age' was read as an item",
    ),
    "every column ignored": (None, "a,b\n1,2\n", {"ignore": "a,b"}, "no table in what is left"),
    "a row for each day": (
        "projects",
        headed(
            "name,Day,Choice 1,Choice 2",
            [[x, day, *own] for x, *own in lists(4, 2) for day in ("Mon", "Tue")],
        ),
        {},
        "most names have several rows, which 'Day' tells apart",
    ),
    "a second answer with no time": (
        "projects",
        f"Timestamp,email,Choice 1,Choice 2\n{TIME},a@example.org,Maps,Bees\nlater,a@example.org,Bees,Maps\n",
        {},
        "was already used",
    ),
    "a second answer in one class": (
        "projects",
        "name,Class,Choice 1,Choice 2\nAnn,5a,Maps,Bees\nAnn,5a,Bees,Maps\nBo,5a,Maps,Bees\n",
        {},
        "was already used",
    ),
    "a wide matrix for a job": (
        "projects",
        table(["name", *(f"P{j}x" for j in range(45))], *lists(3, 45, range(100, 200))),
        {},
        r"^\['Ann', 'Bo', 'Cy'\] \['P0x'",
    ),
    "a total that is kept": (
        None,
        f"{LONG}Total,p,4\n",
        {"totals": "keep"},
        r"^\['Ann', 'Bo', 'Total'\]",
    ),
    "a total that may be a name": (None, f"{LONG}Total,p,4\n", {}, "line 5 may hold a total"),
    "initials that are a heading": (
        None,
        "name,a,b,c\nAnn,5,7,9\nID,8,8,4\n",
        {},
        r"^\['Ann', 'ID'\]",
    ),
    "telephone numbers": (
        None,
        "name,a,b,Phone\nAnn,5,7,15550100123\nBo,8,6,15550100199\n",
        {},
        r"\['a', 'b'\].*'Phone' \(details\)",
    ),
    "a stated row with a role": (
        None,
        "name,a,b\nAnn,5,7\nTeam,8,6\n",
        {"values": "a,b"},
        r"^\['Ann', 'Team'\].* notes: $",
    ),
    "an estate with its names stated": (
        "estate",
        "kto,a,b\nAnn,5,7\nBo,8,6\n",
        {"names": "kto"},
        r"^\['Ann', 'Bo'\]",
    ),
    "an estate with no names": ("estate", "5,7\n8,6\n", {"layout": "wide"}, r"^\[0, 1\] \[0, 1\]"),
    "nothing but totals": (
        None,
        "name,Total\nAnn,5\nBo,7\n",
        {"totals": "drop"},
        "it has only totals",
    ),
    "text that is no scale": (
        None,
        table(["name", "a", "b"], *([x, f"{x}a", f"{x}b"] for x in NAMES[:8]), ["Z", 1, 2]),
        {"layout": "wide"},
        "nor are most of the cells",
    ),
    "remarks with commas": (
        "projects",
        headed(
            "name,Pick",
            [[f"S{k}", f'"{NAMES[k % 12]}, {NAMES[max(1, k % 12)]}son"'] for k in range(24)],
        ),
        {},
        "'Ann, Boson' is not a number",
    ),
    "burdens on a labelled scale": (
        "chores",
        "name,a,b,c\nAnn,1 - easy,3 - hard,1 - easy\nBo,3 - hard,3 - hard,1 - easy\n",
        {"scores": "1 - easy=1,3 - hard=3"},
        r"\[\[1, 3, 1\]",
    ),
}


def reading_of(path, job, stated):
    """The names, values and notes as text; or the refusal."""
    options = Options(expects=job and JOB_TABLE[job].expects, negatives="keep", **stated)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            inst = read_with(path, options)
        except ValueError as error:
            return " ".join(str(error).splitlines())
    emails = options.record.sides[0].details.get("email")
    notes = " | ".join(str(x.message) for x in caught)
    return f"{inst.agents} {inst.items} {inst.to_numpy().tolist()} emails: {emails} notes: {notes}"


@pytest.mark.parametrize("name", SHEETS)
def test_a_rare_sheet(name, write):
    job, text, stated, pattern = SHEETS[name]
    found = reading_of(write(text), job, stated)
    assert re.search(pattern, found), found
