"""Sheets as people have them. Each kind has a file in cases/, and a second one written here."""

import pytest

from helpers import contents, read_with_notes

pytestmark = pytest.mark.usefixtures("cases")

HEIRS, THINGS = ["Ann", "Bo", "Cy"], ["piano", "car", "painting", "boat"]
ESTATE = [[4200, 5500, 1500, 800], [900, 7000, 1100, 3800], [2500, 6000, 3600, 1500]]
PROJECTS = ["Robots", "Maps", "Bees"]
EMAILS = [f"{name}@example.org" for name in ("ada", "ben", "cat")]
AB, XYZ = ["Al", "Bea"], ["oak", "elm", "fir"]
VALUES = (AB, XYZ, [[50, 30, 20], [10, 15, 75]])
RANKS = (AB, XYZ, [[2, 1, 0], [0, 2, 1]])


# The file, the options, the agents, items and values, and part of a note.
READINGS = {
    "long ranks": ("ranks-long.csv", {}, (["Ada", "Ben"], PROJECTS[:2], [[1, 0], [0, 1]]), ""),
    "long ranks, reordered": (
        "Preference rank;Pupil;Topic\n1;Al;oak\n2;Al;elm\n2;Bea;fir\n1;Bea;elm",
        {},
        RANKS,
        "'Pupil' as the agent",
    ),
    "long ranks, item first": (
        "project,student,rank\noak,Al,1\nelm,Al,2\nfir,Bea,2\nelm,Bea,1",
        {},
        RANKS,
        "'student' as the agent",
    ),
    "the same, transposed as it had to be": (
        "project,student,rank\noak,Al,1\nelm,Al,2\nfir,Bea,2\nelm,Bea,1",
        {"transpose": True},
        RANKS,
        "",
    ),
    "bare ranks": (
        "ranks-bare.csv",
        {},
        (HEIRS, ["Robots", "Compilers", "Graphics"], [[1, 2, 3], [3, 1, 2], [2, 3, 1]]),
        "--ranks",
    ),
    "bare ranks, long": (
        "name,item,preference\nAl,oak,1\nAl,elm,2\nAl,fir,3\nBea,elm,1\nBea,fir,2",
        {},
        (AB, XYZ, [[1, 2, 3], [0, 1, 2]]),
        "--ranks",
    ),
    "bare ranks, said": ("n,oak,elm,fir\nAl,1,2,3\nBea,0,1,2", {"ranks": True}, RANKS, ""),
    "bare ranks, in columns": (
        "n,Al,Bea\noak,1,3\nelm,2,1\nfir,3,2",
        {"ranks": True, "transpose": True},
        RANKS,
        "",
    ),
    "ranks with scores": (
        "n,oak,elm,fir\nAl,1,2,3\nBea,,1,2",
        {"ranks": True, "scores": [9, 4]},
        (AB, XYZ, [[9, 4, 0], [0, 9, 4]]),
        "unranked",
    ),
    "tied ranks": (
        "n,oak,elm,fir\nAl,1,1,3\nBea,2,1,2",
        {"ranks": True},
        (AB, XYZ, [[1, 1, 0], [0, 2, 0]]),
        "",
    ),
    "rank grid": (
        "form-rank-grid.csv",
        {},
        (EMAILS, PROJECTS, [[2, 1, 0], [0, 2, 1], [1, 0, 2]]),
        "'Timestamp'",
    ),
    "rank grid with other questions": (
        "Timestamp,Your name,Year,Order these (1 = best) [oak],Order these (1 = best) [elm],Order these (1 = best) [fir],Do you drive?\n2025/09/01 10:01:10 AM GMT+1,Al,2,1,2,3,Yes\n2025/09/01 11:00:00 AM GMT+1,Bea,3,3,1,2,No",
        {},
        RANKS,
        "'Do you drive?'",
    ),
    "rank headings": ("who,Rank: oak,Rank: elm,Rank: fir\nAl,1,2,3\nBea,3,1,2", {}, RANKS, ""),
    "rank words": (
        "who,oak,elm,fir\nAl,First choice,2nd,Choice 3\nBea,3rd choice,1st Choice,Second",
        {},
        RANKS,
        "",
    ),
    "choices": (
        "form-choices.csv",
        {},
        (EMAILS, PROJECTS, [[2, 1, 0], [2, 0, 1], [1, 2, 0]]),
        "'Timestamp'",
    ),
    "choices, out of order": (
        "What is your 2nd choice?\tName\tWhat is your 1st choice?\tComments\nelm\tAl\toak\t\nfir\tBea\tELM\tthanks",
        {},
        RANKS,
        "'Comments'",
    ),
    "choices, unheaded and ragged": (
        "Al,oak,elm,fir\nBea,elm,fir",
        {"layout": "choices"},
        RANKS,
        "",
    ),
    "numbered choices": (
        "choices-numbered.csv",
        {},
        (
            ["Ada", "Ben", "Cat", "Dan"],
            ["1", "2", "3", "4"],
            [[3, 2, 1, 0], [1, 3, 0, 2], [0, 1, 2, 3], [2, 0, 3, 1]],
        ),
        "",
    ),
    "numbered choices, by ID": (
        "ID,Pref1,Pref2\n7,101,205\n9,205,330",
        {},
        (["7", "9"], ["101", "205", "330"], RANKS[2]),
        "",
    ),
    "a choice made twice": (
        "Name,Choice 1,Choice 2,Choice 3\nAl,oak,elm,oak\nBea,elm,fir,none",
        {},
        RANKS,
        "chosen twice on line 2",
    ),
    "Microsoft choices": (
        "form-ranking.xlsx",
        {},
        (
            ["Ada", "Ben", "Cat"],
            ["1. Robots", "2. Maps", "3. Bees"],
            [[2, 1, 0], [0, 2, 1], [2, 0, 1]],
        ),
        "'Start time'",
    ),
    "Microsoft ranking": (
        "ID,Start time,Email,Name,Who are you?,Trees\n1,9/1/25 10:01,anonymous,,Al,oak;elm;fir;\n2,9/1/25 10:02,anonymous,,Bea,elm;fir;oak;",
        {},
        RANKS,
        "'Start time'",
    ),
    "answered twice": (
        "form-resubmitted.csv",
        {"duplicates": "last"},
        (EMAILS, PROJECTS, [[1, 2, 0], [0, 2, 1], [1, 0, 2]]),
        "",
    ),
    "chose twice": (
        "ID,Name,First choice,Second choice\n1,Al,yew,oak\n2,Bea,elm,fir\n3,al,oak,elm",
        {"duplicates": "last"},
        (AB, ["elm", "fir", "oak"], [[1, 0, 2], [2, 1, 0]]),
        "",
    ),
    "student IDs": (
        "form-student-id.csv",
        {},
        (
            ["20250117", "20250342", "20250566"],
            PROJECTS,
            [[70, 20, 10], [10, 60, 30], [30, 10, 60]],
        ),
        "'Timestamp'",
    ),
    "IDs beside names": (
        "#,Student no.,Surname,oak,elm,fir\n1,4001,Al,50,30,20\n2,4002,Bea,10,15,75",
        {},
        VALUES,
        "'Student no.'",
    ),
    "two of one name": (
        "Name,Email,oak,elm,fir\nAl,a@x.org,50,30,20\nAl,b@x.org,10,15,75",
        {},
        (["a@x.org", "b@x.org"], *VALUES[1:]),
        "'Name'",
    ),
    "items as rows": (
        "items-as-rows.csv",
        {"ignore": ["watch"]},
        (HEIRS, THINGS, ESTATE),
        "--no-transpose",
    ),
    "items as rows, transposed": (
        "items-as-rows.csv",
        {"ignore": ["watch"], "transpose": True},
        (HEIRS, THINGS, ESTATE),
        "",
    ),
    "assets as rows": (
        "Lot no.;Asset;Location;Al;Bea\n1;oak;hall;50;10\n2;elm;barn;30;15\n3;fir;barn;20;75",
        {},
        VALUES,
        "'Location'",
    ),
    "rows that are agents after all": (
        "Course,oak,elm,fir\nAl,50,30,20\nBea,10,15,75",
        {"transpose": False},
        VALUES,
        "",
    ),
    "appraisals": (
        "appraised-column.csv",
        {"ignore": "watch", "transpose": True},
        (HEIRS, THINGS, ESTATE),
        "'Appraised value'",
    ),
    "appraisals in a row": (
        "heir,oak,elm,fir\nMarket value (est.),40,20,TBD\nAl,50,30,20\nBea,10,15,75",
        {},
        VALUES,
        "appraisals",
    ),
    "shares": (
        "share-column.csv",
        {},
        (HEIRS, THINGS, ESTATE),
        "'Share' was read as the agents' shares",
    ),
    "shares as fractions": (
        "Item,Al,Bea\nEntitlement,2/3,1/3\noak,50,10\nelm,30,15\nfir,20,75",
        {},
        VALUES,
        "shares, 2 : 1",
    ),
    "emails": ("email-column.csv", {}, (HEIRS, THINGS, ESTATE), "'Email'"),
    "emails under another heading": (
        "n,oak,elm,fir,Kontakt\nAl,50,30,20,a@x.org\nBea,10,15,75,b@x.org",
        {},
        VALUES,
        "'Kontakt' (emails)",
    ),
    "notes": ("notes-column.csv", {}, (HEIRS, THINGS, ESTATE), "'Notes'"),
    "notes in a row": (
        "heir,oak,elm,fir\nAl,50,30,20\nBea,10,15,75\nComments,,needs 2 men,",
        {},
        VALUES,
        "'Comments'",
    ),
    "units": ("units-row.csv", {}, (HEIRS, THINGS, ESTATE), "line 2 (units)"),
    "units, named": (
        "heir,oak,elm,fir\nCurrency,(€),(€),(€)\nAl,50,30,20\nBea,10,15,75",
        {},
        VALUES,
        "units",
    ),
    "footnote": ("footnote.csv", {}, (HEIRS, THINGS, ESTATE), "line 6 (a footnote)"),
    "short footnotes": (
        "heir,oak,elm,fir\nAl,50,30,20\nBea,10,15,75\n* points, out of a hundred\nSource: our meeting",
        {},
        VALUES,
        "line 5 (a footnote)",
    ),
    "a name alone is no footnote": (
        "heir,oak,elm,fir\nAl,50,30,20\nBea,10,15,75\n\nMax van der Berg,,,",
        {},
        ([*AB, "Max van der Berg"], XYZ, [*VALUES[2], [0, 0, 0]]),
        "wants nothing",
    ),
    "row numbers of pandas": (
        ",n,oak,elm,fir\n0,Al,50,30,20\n5,Bea,10,15,75",
        {},
        VALUES,
        "row numbers",
    ),
    "the same, long": (
        ",a,b,c\n0,Al,oak,2\n1,Al,elm,1\n2,Bea,elm,2\n3,Bea,fir,1",
        {"ranks": False},
        RANKS,
        "row numbers",
    ),
    "things named like headings": (
        "heir,phone,shares,room\nMax,500,3000,20\nSid,100,1500,75",
        {},
        (["Max", "Sid"], ["phone", "shares", "room"], [[500, 3000, 20], [100, 1500, 75]]),
        "--ignore shares",
    ),
    "two rows of headings": (
        "About,Trees,,\nheir,oak,elm,fir\nAl,50,30,20\nBea,10,15,75",
        {},
        VALUES,
        "title",
    ),
    "data that sounds like headings": (
        "Al,Project 1,5\nBea,phone,2",
        {},
        (AB, ["Project 1", "phone"], [[5, 0], [0, 2]]),
        "",
    ),
    "pounds": ("who\toak\telm\nAl\t£1,500\t£20", {}, (["Al"], XYZ[:2], [[1500, 20]]), ""),
    "dots": (
        "thousands-dots.csv",
        {},
        (HEIRS[:2], ["a", "b", "c"], [[1.5, 800, 2], [900, 1.2, 700]]),
        "--decimal ,",
    ),
    "dots and euros": (
        "who\toak\telm\nAl\t12.000 €\t20 €",
        {},
        (["Al"], XYZ[:2], [[12, 20]]),
        "--decimal ,",
    ),
    "quoted delimiters": (
        'n,"a;b;c","d;e;f"\n"x;y;z",1,"5"\n"u;v;w",7,"2"',
        {},
        (["x;y;z", "u;v;w"], ["a;b;c", "d;e;f"], [[1, 5], [7, 2]]),
        "",
    ),
    "empty formula": (
        "formula-empty-text.xlsx",
        {},
        (HEIRS[:2], ["x", "y", "z"], [[0, 1, 2], [1, 2, 5]]),
        "1 empty cell",
    ),
}


@pytest.mark.parametrize("kind", READINGS)
def test_a_sheet_reads_as_its_author_meant(kind, file):
    text, options, expected, note = READINGS[kind]
    inst, notes = read_with_notes(file(text), **options)
    assert contents(inst) == expected
    assert note in notes


@pytest.mark.parametrize("flags", ["--ranks", "--scores 1=3,2=2,3=1", "--ranks --scores 5,2"])
def test_bare_ranks_give_first_choices(flags, printed):
    shown = printed("allocate", "ranks-bare.csv", "--capacity", 1, *flags.split())
    assert shown["bundles"] == {"Ann": ["Robots"], "Bo": ["Compilers"], "Cy": ["Graphics"]}


def test_dollars():
    inst, _ = read_with_notes("dollars.csv")
    assert inst.agents == ["Maria", "Tom", "Lucy"]
    assert inst.to_numpy()[:, [0, 3]].tolist() == [[3000, 2500], [2500, 800], [4000, 4000]]
