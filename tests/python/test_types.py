"""What a type checker knows of the public calls."""

import inspect
import re
import subprocess
import sys
from typing import get_args

import fairpar as fp
from fairpar.checks.properties import PROPERTY_TABLE, PropertyName
from fairpar.methods.options import MethodOptions
from fairpar.methods.table import METHOD_TABLE, MethodName

PROGRAM = """\
import fairpar as fp
inst = fp.generate.uniform(2, 4)
alloc = fp.allocate(inst, "envy_cycles", pick="best")
fp.verify(inst, fp.find(inst, "efx", "po")).witness("ef1")
fp.batch.allocate([[[1]]], "round_robin", order=[0])
fp.allocate(inst, "round_robbin")  # wrong
fp.allocate(inst, "max_nash", time_limt=1)  # wrong
fp.envy_cycles(inst, pick="bets")  # wrong
fp.find(inst, "exf")  # wrong
fp.verify(inst, alloc).witness("ef2")  # wrong
fp.verify(inst, alloc).efl  # wrong
fp.equilibrium(inst).price  # wrong
fp.batch.allocate([[[1]]], "max_nahs")  # wrong
alloc.bundels  # wrong
"""


def test_the_literal_types_list_what_the_tables_do():
    assert set(get_args(MethodName)) == {"auto", *METHOD_TABLE}
    assert set(get_args(PropertyName)) == set(PROPERTY_TABLE)
    taken = {x for name in METHOD_TABLE for x in inspect.signature(getattr(fp, name)).parameters}
    assert taken - {"instance"} == set(MethodOptions.__annotations__)


def test_mypy_catches_misspellings(tmp_path):
    (tmp_path / "study.py").write_text(PROGRAM)
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", "study.py"]
    output = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    flagged = {int(x) for x in re.findall(r"study.py:(\d+): error", output.stdout)}
    wrong = {k for k, line in enumerate(PROGRAM.splitlines(), 1) if line.endswith("# wrong")}
    assert flagged == wrong, output
