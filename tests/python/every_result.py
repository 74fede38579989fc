"""Writes what every job and method gives into a folder, to be compared between platforms.

python every_result.py FOLDER
"""

import contextlib
import io
import os
import subprocess
import sys
from pathlib import Path

import numpy as np

import fairpar as fp
from fairpar import cli
from helpers import JOBS, ONE_SIDED, copy_folder

OUTPUTS = "-o {0}.json --report {0}.html --report {0}.xlsx --letters {0} --date 2027-03-01"
COMMANDS = [
    *(f"{job} {OUTPUTS.format(k)}" for k, job in enumerate(JOBS)),
    "allocate examples/estate.csv --json",
    "template projects template.xlsx",
    "generate mallows 5 9",
]
NAMES = "heir,рояль,café,車\nАня,9,1,4\nCON,1,8,3\na:b,2,2,9\nann,3,3,3\nAnn,4,1,1\n"


def results_of_methods():
    """The larger instances are shared among threads."""
    for family in "uniform", "correlated", "restricted", "identical", "dirichlet":
        for n, m in (2, 12), (3, 12), (5, 14), (40, 3000):
            values = getattr(fp.generate, family)(n, m).to_numpy()
            for given in values, (values / 100).astype(np.float32), np.sqrt(values):
                for name in ONE_SIDED:
                    if m > 100 and name in ("fairest", "max_nash", "leximin", "max_mms"):
                        continue
                    with contextlib.suppress(ValueError):  # it is not for such an instance
                        yield family, n, given.dtype, name, fp.allocate(given, name).owner.tolist()
    for family in "workshops", "shifts", "panel":
        yield family, fp.max_welfare(getattr(fp.generate, family)(100)).bundles


def main(folder):
    copy_folder(Path(__file__).parents[2] / "examples", folder / "examples")
    os.chdir(folder)
    Path("names.csv").write_bytes(NAMES.encode())
    for k, command in enumerate(COMMANDS):
        with (
            open(f"{k}.txt", "w", encoding="utf-8", newline="") as out,
            contextlib.redirect_stdout(out),
            contextlib.redirect_stderr(io.StringIO()) as errors,
        ):
            assert cli.main(command.split()) == 0, errors.getvalue()
    words = f"-m fairpar estate names.csv --language fr {OUTPUTS.format('names')}".split()
    Path("piped.txt").write_bytes(subprocess.check_output([sys.executable, *words]))
    lines = (" ".join(map(str, result)) for result in results_of_methods())
    Path("methods.txt").write_bytes("\n".join(lines).encode())


if __name__ == "__main__":
    main(Path(sys.argv[1]))
