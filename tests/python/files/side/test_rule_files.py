"""Rules and attributes from files, on the command line, and in the jobs."""

import io
import json
import random
import re

import openpyxl
import pytest

import fairpar as fp

pytestmark = pytest.mark.filterwarnings("ignore::fairpar.InputWarning")

WISHES = b"""name,class,year,Robots,Clay,Choir
Ann,7b,7,5,2,1
Bo,7B,7,4,3,0
Cy,7b,7,6,0,3
Dee,8a,8,3,1,2
"""
PROJECTS = b'project,seats,years,hours\nRobots,3,,"1,5"\nClay,2,8-9,2\nChoir,2,"7,8",1\n'
RULES = ["at most seats per project", "at most 2 per project and class", "only if year in years"]


def as_workbook(rows):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(out)
    return out.getvalue()


@pytest.mark.parametrize(
    "rules",
    [
        RULES,
        ("# ours\n\n" + "\n".join(RULES)).encode(),
        ("Rule,\n" + "".join(f'"{x}",\n' for x in RULES)).encode(),
        json.dumps(RULES).encode(),
        as_workbook([["rules"], *([x] for x in RULES)]),
    ],
    ids=["texts", "lines", "csv", "json", "workbook"],
)
def test_the_other_columns_are_attributes_however_the_rules_come(rules):
    inst = fp.read(WISHES, items=PROJECTS, rules=rules, rule="at most 2 hours per student")
    assert inst.items == ["Robots", "Clay", "Choir"] and inst.copies.tolist() == [3, 2, 2]
    assert inst.agent_attributes == {"class": ["7b", "7b", "7b", "8a"], "year": [7, 7, 7, 8]}
    assert inst.item_attributes == {
        "seats": [3, 2, 2],
        "years": [None, [8, 9], [7, 8]],
        "hours": [1.5, 2, 1],
    }
    assert len(inst.rules) == 4 and "attribute-lines" in [x.code for x in inst.notes]


def test_attributes_come_from_rows_long_tables_and_sheets_that_lie_the_other_way():
    rule = "at most 3 hours per agent"
    for sheet in (
        b"name,x,y\nhours,1,2\nAnn,5,6\nBo,7,8\n",
        b"item,hours,Ann,Bo\nx,1,5,7\ny,2,6,8\n",
        b"agent,item,value,hours\nAnn,x,5,1\nAnn,y,6,2\nBo,x,7,1\nBo,y,8,\n",
    ):
        inst = fp.read(sheet, rule=rule)
        assert inst.to_numpy().tolist() == [[5, 6], [7, 8]]
        assert inst.item_attributes == {"hours": [1, 2]}
    with pytest.raises(fp.InputError, match="differs between the rows"):
        fp.read(b"agent,item,value,hours\nAnn,x,5,1\nAnn,y,6,2\nBo,x,7,2\nBo,y,8,1\n", rule=rule)


def test_commas_in_a_name_make_no_list_and_doubts_are_told():
    roster = b'name,school\nAnn,"State, North"\nBo,"State, South"\nCy,\nDee,Tech\n'
    inst = fp.read(WISHES, agents=roster, ignore="year", rule="at most 1 per item and school")
    assert inst.agent_attributes["school"] == ["State, North", "State, South", None, "Tech"]
    assert {"attribute-read-whole", "attribute-empty"} <= {x.code for x in inst.notes}
    with pytest.raises(fp.InputError, match="class of agent 'Dee' is given as '8a' and as '8c'"):
        fp.read(
            WISHES, agents=b"name,class\nAnn,7b\nBo,\nCy,7b\nDee,8c\n", ignore="year", rule=RULES[1]
        )


def test_an_error_names_the_file_and_the_line(write):
    path = write("at most 2 per project\nat most 2 per project and clas\n", "rules.txt")
    with pytest.raises(fp.InputError, match=r"rules.txt: line 2: .*did you mean 'class'"):
        fp.read(b"name,class,Choice 1,Choice 2\nAnn,7b,Maps,Bees\nBo,7b,Bees,Maps\n", rules=path)


def test_rules_follow_a_roster_a_transposition_and_json(run, tmp_path):
    inst = fp.read(WISHES, items=PROJECTS, rules=RULES[:2], ignore="year", apart=[["Ann", "Bo"]])
    again = fp.read(inst, agents=["Dee", "Cy", "Bo", "Ann"])
    assert again.rules == inst.rules and again.apart == [["Bo", "Ann"]]
    assert again.agent_attributes["class"] == ["8a", "7b", "7b", "7b"]
    plain = fp.Instance(inst, apart=[])
    assert fp.read(plain, transpose=True).rules == plain.transposed().rules

    run("generate", "shifts", 20, "-o", path := tmp_path / "shifts.json")
    saved, made = fp.read(path), fp.generate.shifts(20)
    for name in "rules", "agent_attributes", "item_attributes", "conflicts":
        assert getattr(saved, name) == getattr(made, name)
    assert "only JSON holds the rules" in run("generate", "shifts", 20, status=2)


def test_nouns_follow_the_headings_where_the_papers_are_the_agents():
    sheet = b"reviewer,paper,score\nAnn,P1,3\nAnn,P2,1\nBo,P1,2\nBo,P2,2\n"
    inst = fp.read(sheet, transpose=True, rule="at most 1 per reviewer")
    assert inst.agents == ["P1", "P2"] and inst.rules == [fp.Quota(["item"], at_most=1)]


@pytest.mark.parametrize(
    "command",
    [
        ["allocate"],
        ["lottery"],
        ["estate"],
        ["chores"],
        ["rent", "--rent", 9],
        ["projects", "--no-ranks", "--seats", 1],
        ["courses", "--no-ranks", "--seats", 1, "--take", 1],
        ["reviewers", "--reviews", 1],
    ],
    ids=lambda words: words[0],
)
def test_every_job_keeps_a_rule(command, write, run, tmp_path):
    sheet = write("name,floor,attic,cellar\nfloors,,2,0\nAnn,0,6,3\nBo,2,5,4\n")
    rules, saved = write("only if floor in floors\n", "rules.txt"), tmp_path / "out.json"
    assert "only if floor in floors" in run(
        command[0], sheet, *command[1:], "--rules", rules, "-o", saved
    )
    assert fp.load(saved).bundles == {"Ann": ["cellar"], "Bo": ["attic"]}


def test_usual_loads_give_way_to_rules_and_soft_breaches_are_listed():
    sheet, items = b"name,a,b,c\nAnn,5,4,1\nBo,6,1,2\n", b"project,period\na,1\nb,2\nc,2\n"
    rules = ["exactly 1 per student and period", "at most 1 per project, penalty 0.5"]
    result = fp.jobs.projects(sheet, items=items, rules=rules, ranks=False)
    assert result.allocation.bundles == {"Ann": ["a", "b"], "Bo": ["a", "c"]}
    assert "a has 2 students, but at most 1 is allowed, which costs 0.5" in result.text()


def test_fewest_changes_come_before_the_tiers():
    result = fp.jobs.projects(
        b"name,Choice 1,Choice 2,Choice 3\nAnn,x,y,z\nBo,x,y,z\nCy,x,y,z\n",
        previous={"Ann": ["x"]},
        priority={"Cy": 1},
    )
    assert result.allocation.bundles == {"Ann": ["x"], "Bo": ["z"], "Cy": ["y"]}


@pytest.mark.parametrize("seed", range(6))
def test_a_letter_blames_a_rule_only_where_the_move_would_break_it(seed):
    draw, projects = random.Random(seed), list("abcde")
    rows = [
        f"S{i},{'xyz'[i % 3]},{','.join(draw.sample(projects[: 3 + i % 3], 3))}" for i in range(15)
    ]
    sheet = "\n".join(["name,class,Choice 1,Choice 2,Choice 3", *rows]).encode()
    rule = "at most 1 per project and class"
    result = fp.jobs.projects(sheet, seats=4, rule=rule, items=projects)
    inst, blamed = result.report.instance, 0
    for name, letter in result.letters().items():
        for project, reason in re.findall(r"(\w) \(\d\w+ choice\) (has a free.*)", letter.text):
            moved = fp.verify(inst, result.allocation.bundles | {name: [project]})
            assert (rule in " ".join(letter.text.split()) and "ask" not in reason) != moved.feasible
            blamed += not moved.feasible
    assert blamed
