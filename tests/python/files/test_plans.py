"""Roles that people state, the shapes that show them in any language, and doubts."""

import io
import random
import warnings
import zipfile

import pytest

import fairpar as fp
from fairpar.cli.inputs import reading_options
from fairpar.cli.parser import parse
from fairpar.files.options import Options
from fairpar.files.reader import read_with
from fairpar.files.sniff.planner import sniff
from fairpar.files.tabular.apply import apply
from fairpar.files.tabular.sheet import Sheet
from fairpar.messages.wording import flag_words
from fairpar.model.headings import Role, bid_level, choice_number, rank_in_cell, role_of
from helpers import commands_in, contents, read_with_notes, workbook
from random_sheets import random_sheet
from test_sheets import AB, RANKS, READINGS, VALUES, XYZ
from test_tables import FORMS

pytestmark = pytest.mark.filterwarnings("ignore::fairpar.InputWarning")


def everything(inst):
    limits = inst.copies, inst.capacity, inst.min_load, inst.min_copies, inst.shares
    labels = [inst.label(agent, item) for agent in inst.agents for item in inst.items]
    return contents(inst), inst.conflicts, list(map(repr, limits)), labels


def check_the_flags_repeat_the_reading(path, given):
    options = Options(**given)
    options.record.is_shown = True
    inst = read_with(path, options)
    again = reading_options(parse(["inspect", str(path), *flag_words(options.record.plan)]))
    again.record.is_shown = True
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        assert everything(read_with(path, again)) == everything(inst)
    assert again.record.guessed == []
    assert not [note for note in notes if "; if it" in str(note.message)]


def test_the_flags_repeat_the_reading_of_random_sheets(write):
    read = 0
    for seed in range(400):
        text, options = random_sheet(random.Random(seed))
        try:
            fp.read(write(text), **options)
        except ValueError:
            continue
        check_the_flags_repeat_the_reading(write(text), options)
        read += 1
    assert read > 360


def test_the_flags_repeat_the_reading_of_every_sample(file, write, cases, root):
    for text, options, *_ in READINGS.values():
        check_the_flags_repeat_the_reading(file(text), options)
    for content, _ in FORMS.values():
        check_the_flags_repeat_the_reading(write(content), {})
    for name in [
        "doodle*",
        "form-ch*",
        "qualtrics*",
        "moodle*",
        "hotcrp-[pt]*",
        "cmt*",
        "surv*",
        "fram*",
        "choices*",
    ]:
        for path in (root / "tests/python/cases/sheets").glob(name):
            check_the_flags_repeat_the_reading(path, {})


def test_a_plan_applies_to_a_sheet_that_was_never_sniffed():
    text = "Estate\nheir,oak,elm,fir\nAl,50,30,20\nSeats,1,2,3\nBea,10,15,75\nTotal,60,45,95\n"
    found = apply(Sheet(text), sniff(Sheet(text), Options()), Options())
    assert (found.agents.names.all, found.items.names.all, found.matrix.data.tolist()) == VALUES
    assert found.items.lines == {":Seats": [("oak", "1"), ("elm", "2"), ("fir", "3")]}


def test_inspect_prints_the_flags(run, printed, write):
    path = write("Klasa,Imię,wybór 1,wybór 2\n1a,Al,oak,elm\n1a,Bea,elm,fir\n")
    flags = printed("inspect", path)["flags"]
    assert "--names 'Imię' --choices C:D" in run("inspect", path)
    assert run("inspect", path, *flags).endswith("guessed: nothing\n")


POLISH = "Klasa,Nazwisko,Imię,wiek,x,y,z\n1a,Al,,9,{}\n1a,Bea,,8,{}\n"


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (POLISH.format("oak,elm,fir", "elm,fir,"), {"names": "B,Imię", "choices": "E:G"}, RANKS),
        (POLISH.format("fir,elm,oak", ",fir,elm"), {"names": [2], "choices": "z:x"}, RANKS),
        (POLISH.format('"oak, elm, fir",,', '"elm, fir",,'), {"names": "B", "choices": "x"}, RANKS),
        ("Al,7,oak,elm,fir\nBea,7,elm,fir\n", {"names": "A", "choices": "C:E"}, RANKS),
        (
            "B,oak,A,elm,fir\nAl,50,1,30,20\nBea,10,2,15,75",
            {"names": "B", "values": "oak,D:E"},
            VALUES,
        ),
        (
            'n,GPA,"a, b",c\nAl,3.5,1,2\n',
            {"names": "n", "values": "a, b,c"},
            (["Al"], ["a, b", "c"], [[1, 2]]),
        ),
        (
            "Kto,Drzewa,,\n,oak,elm,fir\nAl,50,30,20\nBea,10,15,75\n",
            {"header_rows": 2, "names": "Kto", "values": "oak:fir"},
            VALUES,
        ),
        (
            ",Mon,,Tue\nwho,am,pm,am\nAl,1,2,3\n",
            {"header_rows": 2},
            (["Al"], ["Mon am", "Mon pm", "Tue am"], [[1, 2, 3]]),
        ),
        (
            "r,a,b,c,d\n9,Al,Ash,oak,5\n9,Bea,Birch,elm,4\n",
            {"columns": "a+b,c,E"},
            (["Al Ash", "Bea Birch"], XYZ[:2], [[5, 0], [0, 4]]),
        ),
        ("n,w\nAl,oak;elm\nBea,fir\n", {"values": "w"}, (AB, XYZ, [[1, 1, 0], [0, 0, 1]])),
    ],
)
def test_stated_roles(text, options, expected):
    assert contents(fp.read(io.StringIO(text), **options)) == expected


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"choices": "B", "values": "C"}, "different layouts"),
        ({"choices": "B:C", "layout": "wide"}, "is for the layout 'choices'"),
        ({"choices": "B:C", "ranks": False}, "does not apply"),
        ({"names": "B", "values": "B:C"}, "both names and preferences"),
        ({"names": "A", "row_names": False}, "cannot go with"),
        ({"header": False, "header_rows": 1}, "belies"),
        ({"values": "B,B"}, "twice"),
        ({"values": "B:Q"}, "no one column is 'B:Q'"),
        ({"names": "n", "ignore": "n"}, "left out"),
        ({"copies": ":Seats"}, "no one row or column"),
        ({"copies": ":x"}, "does not have a cell for each item"),
    ],
)
def test_a_stated_option_is_obeyed_or_refused(options, message):
    with pytest.raises(ValueError, match=message):
        fp.read(io.StringIO("n,x,y\nAl,1,2\nBea,2,1\n"), **options)


def test_row_names_means_the_first_column():
    text = "Code,Name,oak,elm\nu1,Al,1,2\nu2,Bea,2,5\n"
    assert fp.read(io.StringIO(text)).agents == AB
    assert fp.read(io.StringIO(text), row_names=True).agents == ["u1", "u2"]


def test_limits_in_the_main_file():
    text = "n,ile,nie,udział,oak,elm\nAl,1,elm,2,5,3\nBea,,,1,4,4\nmiejsca,,,,2,3\n"
    limits = {"capacity": [2, ":ile"], "conflicts": ":nie", "shares": ":D", "copies": ":miejsca"}
    inst = fp.read(io.StringIO(text), **limits, agents=["Bea", "Al"])
    assert contents(inst) == (["Bea", "Al"], XYZ[:2], [[4, 4], [5, 3]])
    assert (inst.capacity.tolist(), inst.copies.tolist()) == ([2, 1], [2, 3])
    assert (inst.conflicts, (3 * inst.shares).round().tolist()) == ([("Al", "elm")], [1, 2])
    text = "who,what,bid,ile,miejsca,stałe\nAl,oak,1,2,1,tak\nAl,elm,2,,3,\nBea,oak,3,1,1,\n"
    inst = fp.read(io.StringIO(text), capacity=":ile", copies=":miejsca", forced=":stałe")
    assert (inst.capacity.tolist(), inst.copies.tolist()) == ([2, 1], [1, 3])
    assert inst.forced == [("Al", "oak")]


def test_conflicts_are_not_passed_over_in_silence():
    text = "n,oak,elm,Conflicts\nAl,5,3,oak\n"
    assert "--conflicts :Conflicts" in read_with_notes(io.StringIO(text), values="B:C")[1]


def test_sheets_and_columns_of_side_files(tmp_path, write, run):
    values = write("n,oak,elm\nAl,5,3\nBea,1,2\n")
    trees = [["drzewo", "od", "do"], ["oak", 1, 2], ["elm", 0, 3]]
    people = [["kto", "nie", "waga"], ["Bea", "oak", 3], ["Al", None, 1]]
    book = workbook(tmp_path / "a.xlsx", trees, people)
    sides = {"copies": "s0:do", "min_copies": "s0:B", "conflicts": "s1:nie"}
    sides |= {"shares": "s1:waga", "agents": "s1:kto"}
    inst = fp.read(values, **{keyword: f"{book}:{part}" for keyword, part in sides.items()})
    assert (inst.copies.tolist(), inst.min_copies.tolist()) == ([2, 3], [1, 0])
    assert (inst.agents, inst.conflicts) == (["Bea", "Al"], [("Bea", "oak")])
    assert inst.shares.tolist() == [0.75, 0.25]
    assert fp.read(values, copies=write("oak,4\n", "a:b.csv")).copies.tolist() == [4, 1]
    assert "would overwrite" in run(
        "allocate", values, "--copies", f"{book}:s0:do", "--report", book, status=2
    )


def test_openreview_files_may_name_those_with_no_scores(write):
    scores = write("p1,~Al1,.5\np2,~Bea1,.25\n")
    conflicts = write("p1,~Bea1,-1\np1,~Bea2,-1\np9,~Al1,0\n", "constraints.csv")
    loads = write("~Al1,2\n~Bea2,1\n~Bea1,3\n", "max.csv")
    inst, notes = read_with_notes(scores, conflicts=conflicts, copies=loads)
    assert (inst.conflicts, inst.copies.tolist()) == ([("p1", "~Bea1")], [2, 3])
    assert "left out 2 rows for reviewers or papers with no scores" in notes
    with pytest.raises(ValueError, match="unknown item '~Bea2'.*--items"):
        fp.read(scores, conflicts=write("p1,~Bea1,-1\np1,~Bea2,1\n", "forced.csv"))


def a_class(head, row, count=30):
    """A sheet in which ``row`` makes each line from a pupil's number and three of nine projects."""
    draw = random.Random(0)
    wishes = [draw.sample(range(1, 10), 3) for _ in range(count)]
    lines = [
        row.format(k, *wish, age=7 + k % 3, id=52001 + 37 * k) for k, wish in enumerate(wishes)
    ]
    return "\n".join([head, *lines] if head else lines), wishes


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("uczeń,wybór 1,wybór 2,wybór 3", "u{0},{1},{2},{3}"),
        ("luokka,oppilas,eka,toka,kolmas", "{age}b,u{0},t{1},t{2},t{3}"),
        ("luokka,etunimi,sukunimi,toive 1,toive 2,toive 3", "{age}b,u{0},s{0},t{1},t{2},t{3}"),
        ("", "u{0},t{1},t{2},t{3}"),
        ("", "{id},{1}/06/2025,{2}/06/2025,{3}/06/2025"),
        ("学生,志望", "u{0},t{1} > t{2} > t{3}"),
        ("elev,önskemål", 'u{0},"[{1}, {2}, {3}]"'),
        ("Alumno,1ª opción,2ª opción,3ª opción,4ª opción", "u{0},{1},{2},{3},0"),
        ("Klasse,Nachname,Vorname,Wahl 1,Wahl 2,Wahl 3,Wahl 4", "7a,s{0},u{0},{1}.0,{2}.0,{3},n/a"),
        (
            "Roll,Preference 1 course (3 digits),Preference 2 course,Preference 3 course",
            "r{0},{1},{2},{3}",
        ),
        ("", "t{1},t{2},t{3}"),
        ("Name,Erstwunsch,Zweitwunsch,Drittwunsch", "u{0},{1},{2},{3}"),
    ],
)
def test_choices_show_themselves(head, row):
    text, wishes = a_class(head, row)
    inst = fp.read(io.StringIO(text))
    assert (inst.n_agents, inst.n_items) == (30, 9)
    firsts = [inst.items[j] for j in inst.to_numpy().argmax(axis=1)]
    assert [int(item.lstrip("t")[0]) for item in firsts] == [wish[0] for wish in wishes]


@pytest.mark.parametrize(
    ("head", "row", "flags", "sides"),
    [
        ("name,Project 1,Project 2,Project 3", "u{0},{1},{2},{3}", "--choices B:D", (30, 9)),
        ("nimi,tunnus,oak,elm,fir", "u{0},{id},{1},{1},{3}", "--values C:E", (30, 3)),
        ("tunnus,oak,elm,fir", "{id},{1},{1},{3}", "--names tunnus --values B:D", (30, 3)),
        ("name,vuosi,oak,elm", "u{0},2025,{1},{1}", "--values C:D", (30, 2)),
        ("name,GPA,oak,elm", "u{0},3.{2},{1},{1}", "--values C:D", (30, 2)),
        ("name,slots,oak,elm", "u{0},{age},{1},{1}", "--capacity :slots", (30, 2)),
        ("name,Choice 1,Choice 2,Reserve", "u{0},t{1},t{2},t{3}", "--choices B:D", (30, 9)),
        (
            "name,first choice,secnod choice,third choice",
            "u{0},{1},{2},{3}",
            "--choices B:D",
            (30, 9),
        ),
        ("n,a1,a2,b1,b2", "u{0},t{1},t{2},t{2},t{3}", "--choices B:C", (30, 9)),
        ("kuka,mikä,vuosi,pisteet", "u{age},t{0},2025,{1}", "--columns kuka,mikä,pisteet", (3, 30)),
    ],
)
def test_an_implausible_reading_is_refused_with_commands_that_work(
    head, row, flags, sides, write, run
):
    text, _ = a_class(head, row)
    if "kuka" in head:
        text += "\nu8,t0,2025,4"
    commands = commands_in(run("inspect", write(text), status=2))
    assert 1 <= len(commands) <= 3
    assert commands[0][2:] == flags.split()
    assert "{} agents, {} items".format(*sides) in run(*commands[0])
    for command in commands:
        run(*command)


def test_all_doubts_come_at_once(write, run):
    text = "name,tunnus,GPA,oak,elm\nAl,52001,3.5,1,-1\nBea,52038,2.9,2,2\nAl,52076,3.1,0,1\n"
    message = run("inspect", write(text), status=2)
    assert "'tunnus' looks like a column of IDs" in message
    assert "'GPA' is headed as a detail" in message
    assert commands_in(message)[0][2:] == [
        "--values",
        "D:E",
        "--negatives",
        "keep",
        "--duplicates",
        "last",
    ]
    with pytest.raises(ValueError, match=r"fp.read\(\.\.\., values='D:E', negatives='keep'"):
        fp.read(write(text))


@pytest.mark.parametrize(
    "words",
    [
        ["not willing", "in a pinch", "willing", "eager"],
        ["deny", "neutral", "accept"],
        ["no", "if need be", "yes"],
        ["Nein", "vielleicht", "Ja"],
        ["non", "peut-être", "oui"],
        ["no", "quizás", "sí"],
        ["não", "talvez", "sim"],
        ["nee", "misschien", "ja"],
    ],
)
def test_advice_on_bid_words_has_their_order(words, write, run):
    path = write("n," + ",".join("abcd"[: len(words)]) + "\nAl," + ",".join(words) + "\n")
    (command,) = commands_in(run("inspect", path, status=2))
    assert fp.read(path, command[-1]).to_numpy().tolist() == [list(range(len(words)))]


def test_a_mark_that_only_ends_the_lines_is_no_delimiter():
    inst = fp.read(io.StringIO("n,oak,elm;\r\nAl,1,2;\r\nBea,3,4;"))
    assert contents(inst) == (AB, XYZ[:2], [[1, 2], [3, 4]])


def test_ticks():
    inst, notes = read_with_notes(io.StringIO("n,oak,elm,fir\nAl,x,,X\nBea,,x,\n"))
    assert contents(inst) == (AB, XYZ, [[1, 0, 1], [0, 1, 0]])
    assert "tick" in notes


def test_the_vocabulary():
    for heading in "Prénom", "Vorname", "voornaam", "Primeiro nome", "Q1: First Name":
        assert role_of(heading) is Role.FIRST_NAME
    for heading in "2. Wahl", "Vœu n°2", "2e keuze", "Segunda opção", "Zweitwunsch", "2nd choice":
        assert choice_number(heading) == rank_in_cell(heading) == 2
    for name in "Max", "Data", "Kind", "Stage", "Sim", "3a", "2e", "Opción 1":
        assert (role_of(name), rank_in_cell(name)) == (None, None)
    assert bid_level("P") is None


def ods(path, rows):
    names = ["office", "table", "text"]
    spaces = " ".join(f'xmlns:{x}="urn:oasis:names:tc:opendocument:xmlns:{x}:1.0"' for x in names)
    table = f'<table:table table:name="S">{rows}</table:table>'
    body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml", f"<office:document-content {spaces}>{body}</office:document-content>"
        )
    return path


def test_small_workbooks_that_claim_huge_sheets_are_refused(tmp_path, write):
    def repeated(rows, columns):
        cell = (
            f'table:number-columns-repeated="{columns}" office:value-type="float" office:value="1"'
        )
        row = f'<table:table-row table:number-rows-repeated="{rows}">'
        return ods(tmp_path / "a.ods", f"{row}<table:table-cell {cell}/></table:table-row>")

    assert fp.read(repeated(2, 4)).to_numpy().tolist() == [[1] * 4] * 2
    for shape in (21_000, 1000), (1_000_000, 16_000):
        with pytest.raises(ValueError, match="20,000,000 cells|cannot be read"):
            fp.read(repeated(*shape))
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    rows = '<Worksheet ss:Name="S"><Table><Row ss:Index="999999999"/></Table></Worksheet>'
    with pytest.raises(ValueError, match="20,000,000 cells"):
        fp.read(write(f'<Workbook xmlns="{space}" xmlns:ss="{space}">{rows}</Workbook>', "a.xls"))


@pytest.mark.parametrize(
    "name", ["doodle-french.xls", "choices.ods", "cmt-bids-xml-spreadsheet.xls"]
)
def test_a_damaged_workbook_gives_a_result_or_a_clear_error(name, root, write):
    original, draw = (root / "tests/python/cases/sheets" / name).read_bytes(), random.Random(0)
    refused = 0
    for _ in range(60):
        content = bytearray(original)
        for _ in range(3):
            content[draw.randrange(len(content))] = draw.choice([0, 1, 60, 127, 255])
        path = write(bytes(content), name)
        try:
            fp.read(path)
        except ValueError as error:
            assert str(error).startswith(f"{path}: ")
            refused += 1
    assert refused
