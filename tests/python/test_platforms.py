"""What users of Windows meet. `scripts/check windows` runs these there."""

import json
import os
import subprocess
import sys
import sysconfig
import threading
from pathlib import Path

import pytest

import fairpar as fp
from fairpar import platforms
from helpers import output_of, workbook

on_windows = pytest.mark.skipif(sys.platform != "win32", reason="only Windows has this")
COMMAND = str(Path(sysconfig.get_path("scripts"), "fairpar"))
HEIRS = "heir,рояль,café\nАня,9,1\nBo,1,8\n"
QUOTED = {
    r"C:\data\a.xlsx:Seats:B": r"C:\data\a.xlsx:Seats:B",
    "Who's first?": '"Who\'s first?"',
    "yes=2,no=0": '"yes=2,no=0"',
    "R&D (a|b) <c>; @d ^e": '"R&D (a|b) <c>; @d ^e"',
    "US$ each": '--% "US$ each"',
    'the "best" & more': '--% "the ""best"" & more"',
    "my letters\\": r'--% "my letters\\"',
    "": '--% ""',
}


def output(*words, **environment):
    done = subprocess.run(
        [COMMAND, *map(str, words)],
        capture_output=True,
        stdin=subprocess.DEVNULL,
        env=os.environ | environment,
    )
    return done.returncode, done.stdout + done.stderr


def test_words_are_quoted_for_cmd_and_powershell_alike():
    assert {word: platforms.windows_command([word]) for word in QUOTED} == QUOTED
    assert platforms.windows_command(["a b", "$1", "$2"]) == '"a b" --% "$1" "$2"'


@on_windows
def test_cmd_hands_a_suggested_command_on_as_it_is(write):
    echo = "import json, fairpar.platforms as p; print(json.dumps(p.own_arguments()))"
    line = platforms.command_line([sys.executable, str(write(echo, "echo.py")), *QUOTED])
    printed = subprocess.check_output(line, shell=True, stdin=subprocess.DEVNULL)
    assert json.loads(printed) == list(QUOTED)


def test_a_pipe_gets_every_name_whatever_its_encoding(write):
    status, printed = output("estate", write(HEIRS))
    assert status == 0 and "Аня" in printed.decode()
    status, printed = output("estate", write(HEIRS), PYTHONIOENCODING="cp1252")
    assert status == 0 and r"\u0410\u043d\u044f" in printed.decode("cp1252")
    status, printed = output("estate", write(HEIRS.replace("9", "-")), "--shares", "Оля=1")
    assert status == 2 and "Оля" in printed.decode()


def test_a_whole_path_can_have_a_sheet_and_a_column(write, tmp_path, monkeypatch, printed):
    monkeypatch.chdir(tmp_path)
    write("", tmp_path.drive[:1] or "C")  # no drive's letter may be taken for this file
    book = workbook(tmp_path / "a b.xlsx", [["x"]], [["item", "old", "new"], ["Maps", 1, 2]])
    choices = write("student,First choice\nAnn,Maps\nBo,Maps\n")
    result = printed("projects", choices, "--seats", f"{book}:s1:new")
    assert result["bundles"] == {"Ann": ["Maps"], "Bo": ["Maps"]}
    with pytest.raises(FileNotFoundError, match="absent"):
        fp.read(choices, copies=str(tmp_path / "absent.csv"))


@on_windows
def test_an_output_that_is_open_elsewhere_is_named_and_nothing_is_written(write, tmp_path, run):
    import _winapi

    book, sheet, only_reading = write("old", "result.xlsx"), write(HEIRS), 1
    access = _winapi.GENERIC_READ | _winapi.GENERIC_WRITE
    held = _winapi.CreateFile(str(book), access, only_reading, 0, _winapi.OPEN_EXISTING, 0, 0)
    words = "estate", sheet, "--report", tmp_path / "a.html", "--report", book
    assert "result.xlsx: it is open in another program" in run(*words, status=2)
    _winapi.CloseHandle(held)
    assert sorted(tmp_path.iterdir()) == [book, sheet]
    run(*words)
    assert book.read_bytes().startswith(b"PK")


@on_windows
@pytest.mark.parametrize("name", ["ab:c.html", "what?.html", "con.html"])
def test_a_name_that_windows_forbids_is_refused(name, write, tmp_path, run):
    refusal = run("estate", write(HEIRS), "--report", f"{tmp_path}\\{name}", status=2)
    assert "Windows allows no file of this name" in refusal


def test_each_person_gets_a_letter_of_their_own(tmp_path):
    names = ["CON", "nul", "a:b", "a/b", "ann", "Ann", "ANN."]
    inst = fp.Instance([[1] * 7] * 7, agents=names)
    for _ in range(2):
        fp.write_letters(fp.verify(inst, fp.round_robin(inst)), tmp_path / "letters", job="estate")
    assert len({x.read_bytes() for x in (tmp_path / "letters").iterdir()}) == len(names)


def test_ctrl_c_stops_a_kernel_and_the_helper():
    code = """
        import signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)  # unset in a background job
        values = np.random.default_rng(0).integers(10**9, 10**9 + 10**6, (60, 300))
        for inst in values[:9], fp.Instance(values % 1000, capacity=6):
            threading.Timer(2, signal.raise_signal, [signal.SIGINT]).start()
            try:
                fp.leximin(inst, time_limit=1000)
            except KeyboardInterrupt:
                print("stopped")
    """
    assert output_of(code).split() == ["stopped"] * 2


def test_threads_that_have_led_a_team_can_end():
    inst, results = fp.generate.binary(50, 20_000), []

    def work():
        with fp.threads(3):
            results.append(fp.verify(inst, fp.round_robin(inst)).fpo)

    for _ in range(5):
        team = [threading.Thread(target=work) for _ in range(3)]
        for step in threading.Thread.start, threading.Thread.join:
            list(map(step, team))
    assert results == [True] * 15
