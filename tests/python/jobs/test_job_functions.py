"""The jobs from Python: the command's bytes, any kind of source, notes and errors as data."""

import csv
import inspect
import io
import json
import pickle
import random
import re
import subprocess
import sys
import textwrap
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import fairpar as fp
from fairpar.cli import main
from fairpar.files.flags import options_of
from fairpar.files.reading_flags import ReadingFlags
from fairpar.jobs.job import JOB_TABLE
from helpers import JOBS, table

pytestmark = pytest.mark.usefixtures("beside_examples")

# The commands of `JOBS`, as a programmer would write them.
KEYWORDS = [
    {},
    {"cash": 10_000, "shares": [2, 1, 1, 1]},
    {"rent": 3000},
    {},
    {"reviews": 2, "previous": Path("examples/last-week.csv"), "alternates": 1},
    {"reviews": 3, "max_load": 2, "fair_to": "papers"},
    {"reviews": 2, "max_chance": 0.7},
    {"seats": "examples/seats.csv", "take": 3},
    {"worst_first": True},
    {"seats": 2, "stable": "examples/supervisors.csv"},
    {"items": "examples/workshops.csv"},
    {"items": "examples/shifts.csv", "rest": 11},
]
CHOICES = "Student,First choice,Second choice\nAnn,Bees,Maps\nBo,Bees,Maps\nCy,Maps,Bees\n"


@pytest.mark.parametrize(("command", "keywords"), list(zip(JOBS, KEYWORDS, strict=True)), ids=JOBS)
def test_the_function_gives_the_bytes_of_the_command(command, keywords, capsys):
    job, path, *_ = words = command.split()
    outputs = "--report a.html --report a.xlsx --report a.csv --letters a -o a.json --title Ours"
    assert main([*words, *outputs.split()]) == 0
    printed, noted = capsys.readouterr()
    assert main([*words, "--json", "--letters", "merge.csv", "--title", "Ours"]) == 0
    as_json = capsys.readouterr().out

    result = getattr(fp.jobs, job)(Path(path).read_bytes(), title="Ours", **keywords)
    assert result.text() == printed and result.to_dict() == json.loads(as_json)
    assert result.html().encode() == Path("a.html").read_bytes()
    assert result.workbook() == Path("a.xlsx").read_bytes()
    letters = result.letters()
    assert [f"fairpar: note: {x.text}" for x in result.notes] == noted.splitlines()
    assert list(letters) == list(result.allocation.bundles) and result.report.feasible
    files = {y for x in letters.values() for y in (x.html.encode(), x.calendar) if y}
    assert files == {x.read_bytes() for x in Path("a").iterdir()}
    with open("merge.csv", encoding="utf-8-sig", newline="") as stream:
        merged = [(x["email"] or None, x["subject"], x["letter"]) for x in csv.DictReader(stream)]
    assert merged == [(x.email, x.subject, x.text) for x in letters.values()]
    result.write(output="b.json", report="b.csv")
    assert [
        Path(f"b.{x}").read_bytes() == Path(f"a.{x}").read_bytes() for x in ("json", "csv")
    ] == [True] * 2
    assert capsys.readouterr() == ("", "")


def test_the_upload_is_that_of_the_command(run):
    run("reviewers", "examples/hotcrp.csv", "--reviews", 1, "--upload", "hotcrp", "up.csv")
    result = fp.jobs.reviewers("examples/hotcrp.csv", reviews=1)
    assert result.upload("hotcrp") == Path("up.csv").read_bytes()
    result.upload("openreview"), result.upload("openreview")
    assert [x.code for x in result.notes].count("openreview-needs-a-script") == 1
    with pytest.raises(fp.InputError, match="the job chores has no upload"):
        fp.jobs.chores("examples/chores.csv").upload("hotcrp")


@pytest.mark.parametrize("job", JOB_TABLE)
def test_each_flag_is_a_typed_keyword(job, capsys):
    for command in job, "inspect":
        with pytest.raises(SystemExit):
            main([command, "--help"])
    flags = set(re.findall(r"(?m)^  --([a-z-]+)", capsys.readouterr().out)) - {"json"}
    parameters = inspect.signature(getattr(fp.jobs, job)).parameters
    assert len(flags) > 40 and {x.replace("-", "_") for x in flags} <= parameters.keys()
    assert all(x.annotation is not x.empty for x in parameters.values())
    assert pickle.loads(pickle.dumps(getattr(fp.jobs, job))) is getattr(fp.jobs, job)


def test_read_takes_the_declared_options():
    _, *parameters = inspect.signature(fp.read).parameters.values()
    declared = {x.name: x.default for x in options_of(ReadingFlags).values()}
    assert {x.name: x.default for x in parameters} == declared


@pytest.mark.parametrize(
    ("job", "keywords", "code"),
    [
        ("projects", {"seats": 2, "copies": 2}, "two-names-of-an-option"),
        ("projects", {"worst_first": True, "priority": {"Ann": 1}}, "option-without-effect"),
        ("projects", {"worst_first": True, "previous": {"Ann": ["Bees"]}}, "two-methods"),
        ("projects", {"worst_first": True, "prefer": "ef1"}, "option-without-effect"),
        ("projects", {"change_cost": 1}, "option-needs"),
        ("projects", {"seed": "7"}, "option-type"),
        ("projects", {"worst_first": "no"}, "option-type"),
        ("projects", {"seats": "two"}, "count-or-file"),
        ("projects", {"seats": -1}, "count-form"),
        ("projects", {"threads": 0}, "bad-input"),
        ("projects", {"min_copies": 3}, "limits-unmet"),
        ("reviewers", {"fair_to": "chairs"}, "not-a-choice"),
        ("reviewers", {"max_chance": {("Ann", "Bees"): 1}}, "proportion-form"),
        ("estate", {"step": 1}, "option-needs"),
        ("estate", {"cash": 5}, "ranks-against-money"),
        ("courses", {"seats": 2}, "take-unstated"),
    ],
)
def test_keywords_are_checked(job, keywords, code):
    with pytest.raises(fp.InputError) as caught:
        getattr(fp.jobs, job)(CHOICES.encode(), **keywords)
    assert caught.value.code == code and isinstance(caught.value, ValueError)
    assert pickle.loads(pickle.dumps(caught.value)).code == code


def test_a_keyword_of_another_job_is_refused():
    with pytest.raises(TypeError, match="rent"):
        fp.jobs.projects(CHOICES.encode(), rent=5)


def forms_of(text, has_header=True):
    """The same sheet in each way that a caller may hold it. Each is made afresh."""
    frame = pd.read_csv(io.StringIO(text), header=0 if has_header else None)
    book = io.BytesIO()
    frame.to_excel(book, index=False, header=has_header)
    yield from (text.encode(), io.StringIO(text), io.BytesIO(text.encode()), book.getvalue(), frame)
    if has_header:
        yield from (frame.set_index(frame.columns[0]), pl.read_csv(text.encode()), pa.table(frame))


@pytest.mark.parametrize(
    ("job", "name", "keywords"),
    [
        ("projects", "projects.csv", {}),
        ("estate", "estate.csv", {"cash": 100}),
        ("reviewers", "bids.csv", {"reviews": 2}),
        ("courses", "courses.csv", {"seats": 3, "take": 2}),
    ],
)
def test_the_source_may_be_of_any_kind(job, name, keywords):
    function, text = getattr(fp.jobs, job), Path("examples", name).read_text("utf-8")
    rows, records = list(csv.reader(io.StringIO(text))), list(csv.DictReader(io.StringIO(text)))
    expected = function(f"examples/{name}", **keywords)
    for source in *forms_of(text), rows, records, expected.report.instance:
        assert function(source, **keywords).html() == expected.html(), type(source)


def test_plain_values_and_rankings_are_taken_as_they_are():
    values = {"Total": {"Copies": 9, "boat": 1}, "Bo": {"Copies": 2, "boat": 5}}
    result = fp.jobs.estate(values)
    assert result.allocation.bundles == {"Total": ["Copies"], "Bo": ["boat"]} and not result.notes
    assert fp.jobs.rent(np.array([[9, 1], [2, 5]]), rent=6).allocation.bundles == {0: [0], 1: [1]}
    ranked = fp.jobs.projects({"Ann": ["Bees", "Maps"], "Bo": ["Maps", "Bees"]}, seats={"Bees": 1})
    assert ranked.letters()["Bo"].text.startswith("Your project is Maps (1st choice).")


@pytest.mark.parametrize(
    ("keyword", "text", "has_header"),
    [
        ("agents", "Cy\nAnn\nBo\nDee\n", False),
        ("items", "project\nMaps\nBees\nOaks\n", True),
        ("seats", "project,seats\nMaps,2\nBees,1\n", True),
        ("seats", "Maps,2\nBees,1\n", False),
        ("capacity", "student,most\nAnn,2\nBo,1\nCy,0\n", True),
        ("conflicts", "project,student\nBees,Ann\n", True),
        ("forced", "Ann,Maps\n", False),
        ("together", "Ann,Cy\n", False),
        ("clashes", "Maps,Bees\n", False),
        ("groups", "project,group,total\nMaps,old,1\nBees,new,2\n", True),
        ("shares", "student,share\nAnn,2\nBo,1\nCy,1\n", True),
        ("priority", "student,priority\nAnn,2\nBo,1\nCy,1\n", True),
        ("previous", "student,project\nAnn,Maps\nCy,Bees\n", True),
    ],
)
def test_a_side_file_may_be_of_any_kind(keyword, text, has_header, write):
    def outcome(side):
        return fp.jobs.projects(CHOICES.encode(), **{keyword: side}).to_dict()

    expected = outcome(write(text, "side.csv"))
    assert expected != outcome(None)
    with open("side.csv", encoding="utf-8") as stream:
        for side in stream, *forms_of(text, has_header):
            assert outcome(side) == expected, type(side)


def test_the_columns_of_a_frame_are_its_header_whatever_they_look_like():
    bids = pd.DataFrame([[3, 1, 8], [2, 7, 4]], columns=[17, 5, 40])
    roster = pd.DataFrame({"Jahrgang 7b": ["Ann", "Bo"]})
    inst = fp.read(bids, agents=roster)
    assert (inst.agents, inst.items, inst.notes) == (["Ann", "Bo"], ["17", "5", "40"], [])
    assert inst.to_numpy().tolist() == bids.to_numpy().tolist()


def test_read_and_reassign_take_those_too():
    with pytest.warns(fp.InputWarning, match="adds 1 agent"):
        inst = fp.read(
            CHOICES.encode(),
            agents=io.StringIO("Ann\nBo\nCy\nDee\n"),
            copies=[3, b"Maps,2\n"],
            conflicts=[b"Ann,Bees\n", io.StringIO("Bo,Maps\n")],
            plus=[(pd.DataFrame({"name": ["Ann", "Cy"], "Maps": [0.5, 0], "Bees": [0, 8]}), 2)],
        )
    assert inst.agents[-1] == "Dee" and inst.copies.tolist() == [3, 2]
    assert inst.conflicts == [("Ann", "Bees"), ("Bo", "Maps")] and inst.to_numpy()[2, 0] == 16
    assert fp.reassign(inst, b"Dee,Maps\nCy,Maps\n").bundles["Dee"] == ["Bees", "Maps"]
    by_index = fp.read(CHOICES.encode(), conflicts=pd.DataFrame([[2, 1]]))
    assert by_index.conflicts == [("Cy", "Maps")]


def test_notes_have_a_code_and_a_place(write):
    sheet = write("name,Maps,Bees\nAnn,5,\nBo,7,4\nTotal,12,4\n", "gap.csv")
    with pytest.warns(fp.InputWarning) as warned:
        inst = fp.read(sheet, copies=write("Seats for 2027\nMaps,2\nBees,1\n", "seats.csv"))
    assert [(x.code, x.place) for x in inst.notes] == [
        ("totals-left-out", f"{sheet}, line 4"),
        ("empty-cells", str(sheet)),
        ("side-title", f"{sheet.parent / 'seats.csv'}, line 1"),
    ]
    assert [str(x.message) for x in warned] == [x.text for x in inst.notes]
    assert {x.filename for x in warned} == {__file__}
    assert pickle.loads(pickle.dumps(inst)).notes == inst.notes and fp.Instance([[1]]).notes == []


def test_errors_have_a_code_a_place_and_the_notes_so_far():
    with pytest.raises(
        fp.InputError, match="unknown project 'Bess'; did you mean 'Bees'"
    ) as caught:
        fp.jobs.projects(CHOICES.encode(), seats=b"Our seats\nMaps,2\nBess,1\n")
    error = caught.value
    assert (error.code, error.place, error.suggestions) == ("unknown-name", "--seats, line 3", [])
    assert [x.code for x in error.notes] == ["side-title"]


@pytest.mark.parametrize("call", [fp.read, fp.jobs.reviewers])
@pytest.mark.parametrize(
    ("sheet", "keywords"),
    [
        (b"p1,ann,9,1\np2,ann,2,0\np1,bo,3,0\np2,bo,8,1\n", {}),
        (
            b"name,a,b,c\nAnn,1,5,9\nBo,away,ill,gone\nCy,4,4,7\nDee,2,8,8\nEli,3,6,1\n",
            {"ignore": "Cy"},
        ),
    ],
)
@pytest.mark.filterwarnings("ignore::fairpar.InputWarning")
def test_each_suggestion_works(call, sheet, keywords):
    with pytest.raises(fp.InputError) as caught:
        call(sheet, **keywords)
    assert caught.value.suggestions and caught.value.code != "bad-input"
    assert f"fp.{'' if call is fp.read else 'jobs.'}{call.__name__}(..., " in str(caught.value)
    for suggestion in caught.value.suggestions:
        found = call(sheet, **keywords | suggestion)
        assert "Cy" not in (found if call is fp.read else found.report.instance).agents


def test_a_name_is_never_reworded():
    sheet = CHOICES.replace("Maps", "Trading agents").replace("Ann", "an item --copies")
    result = fp.jobs.projects(
        sheet.encode(), seats=2, items=["Trading agents", "Bees", "Copy holders"]
    )
    assert result.notes[0].text == "the roster adds 1 project with no values: Copy holders"
    with pytest.raises(
        fp.Infeasible, match="Trading agents is forced on an item --copies, despite"
    ):
        pair = [("an item --copies", "Trading agents")]
        fp.jobs.projects(sheet.encode(), forced=pair, conflicts=pair)


def test_all_files_are_written_or_none(write):
    result = fp.jobs.projects(write(CHOICES, "choices.csv"))
    for outputs in {"letters": "nowhere/merge.csv"}, {"output": "choices.csv"}, {"output": "a.txt"}:
        with pytest.raises((fp.InputError, OSError)):
            result.write(report=["a.html", "a.xlsx"], **outputs)
    assert sorted(x.name for x in Path().iterdir()) == ["choices.csv", "examples"]
    assert Path("choices.csv").read_text() == CHOICES


def random_call(k):
    """A job whose notes and result both depend on k."""
    draw, people = random.Random(k), [f"P{k}x{i}" for i in range(4)]
    rows = [[x, *(draw.choice(["", *range(5, 90)]) for _ in range(4))] for x in people]
    sheet = table(["name", "oak", "elm", "ash", "fir"], *rows).encode()
    job, keywords = [
        (fp.jobs.estate, {"cash": k, "agents": [*people, f"Late{k}"]}),
        (fp.jobs.rent, {"rent": 100 + k, "items": ["oak", "elm", "ash", "fir", f"Attic{k}"]}),
        (fp.jobs.chores, {"agents": [*people, f"Late{k}"]}),
        (fp.jobs.reviewers, {"agents": [*people, f"Late{k}"], "fair_to": "papers"}),
        (fp.jobs.courses, {"seats": 2, "take": 2, "agents": [*people, f"Late{k}"]}),
        (fp.jobs.projects, {"min_size": 2, "agents": [*people, f"Late{k}"]}),
        (fp.jobs.projects, {"seats": b"oak,1\nYew%d,2\n" % k}),
    ][k % 7]
    try:
        result = job(sheet, **keywords)
    except fp.InputError as error:
        return error.notes, str(error)
    texts = [letter.text for letter in result.letters().values()]
    return result.notes, result.text(), result.html(), result.to_dict(), texts


def test_400_jobs_in_8_threads_each_get_their_own_notes_and_the_serial_result():
    interval, filters = sys.getswitchinterval(), list(warnings.filters)
    sys.setswitchinterval(1e-4)
    try:
        with ThreadPoolExecutor(8) as pool:
            together = list(pool.map(random_call, range(400)))
    finally:
        sys.setswitchinterval(interval)
    assert together == list(map(random_call, range(400))) and warnings.filters == filters
    for k, (notes, text, *_) in enumerate(together):
        told = " ".join([text, *(x.text for x in notes)])
        assert set(re.findall(r"(?:Late|Attic|Yew)(\d+)", told)) == {str(k)}


def test_threads_may_be_the_first_to_use_anything():
    code = """if True:
        import fairpar as fp
        from concurrent.futures import ThreadPoolExecutor
        values = {"Ann": {"x": 1, "y": 2}, "Bo": {"x": 2, "y": 2}}
        calls = [
            lambda: fp.jobs.estate(values).html(), lambda: fp.jobs.chores(values).workbook(),
            lambda: fp.jobs.rent(values, rent=1).text(), lambda: fp.read(values), lambda: fp.load,
            lambda: fp.Group("g", ["x"], 1), lambda: fp.settle(values), lambda: fp.write_report,
        ]
        print(len(list(ThreadPoolExecutor(8).map(lambda call: call(), calls))))"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "8\n"


def test_the_manuals_steps_add_a_job(root, write):
    """Its one file is the example in the manual, and its line in the table is run beside that."""
    steps = (root / "docs" / "architecture.md").read_text("utf-8").partition("## Adding a job")[2]
    write(re.search(r"(?s)```python\n(.*?)```", steps)[1], "plots.py")
    write("gardener,North,South,East\nAnn,5,9,1\nBo,7,8,2\n", "wishes.csv")
    code = """
        import fairpar as fp, plots
        from fairpar.cli import main
        fp.jobs.plots = fp.jobs.offered(plots.PLOTS)
        print(fp.jobs.plots("wishes.csv", years=3).letters()["Ann"].text)
        outputs = "--report a.html --report a.xlsx --report a.csv --letters letters"
        assert main(f"plots wishes.csv --years 3 --seed 1 {outputs}".split()) == 0
        main(["plots", "--help"])
    """
    printed = subprocess.check_output([sys.executable, "-c", textwrap.dedent(code)], text=True)
    assert "You have South." in printed and "2 gardeners have a plot for 3 years." in printed
    assert re.search(r"--years N +how long", printed) and "a letter for each gardener" in printed
    assert "for 3 years" in Path("a.html").read_text() and len(list(Path("letters").iterdir())) == 2
