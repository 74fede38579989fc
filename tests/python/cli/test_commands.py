import json
import subprocess
import sys

import numpy as np
import pytest

import fairpar as fp


@pytest.fixture
def estate(root):
    return root / "examples" / "estate.csv"


@pytest.mark.parametrize("suffix", ["json", "csv"])
def test_allocate_then_verify(run, printed, estate, tmp_path, suffix):
    saved = tmp_path / f"out.{suffix}"
    result = printed("allocate", estate, "-o", saved, "--threads", 2)
    assert result["bundles"] == fp.load(saved).bundles == fp.allocate(fp.read(estate)).bundles
    assert (result["format_version"], result["guarantees"], result["payments"]) == (
        1,
        ["ef1", "fpo"],
        None,
    )
    assert "Guarantees: ef1, fpo" in run("verify", estate, saved)
    assert "ef is not met" in run("verify", estate, saved, "--require", "ef", status=1)


def test_a_false_claim_fails(run, estate, write):
    claim = write('{"bundles": {"Ann": ["car", "piano"]}, "guarantees": ["ef1"]}', "a.json")
    assert "ef1 is not met: Bo envies Ann by 900 even without car" in run(
        "verify", estate, claim, status=1
    )


def test_subsidize_with_constraints(run, printed, write):
    values = write("who,house\nAnn,500\nBo,300\n")
    result = printed("subsidize", values, "--transfers")
    assert (result["payments"], result["transfers"]) == (
        {"Ann": 0, "Bo": 300},
        {"Ann": -150, "Bo": 150},
    )
    rules = write("# ours\nif Bo over 100 then Ann over 9\nbudget 400\n", "rules.txt")
    result = printed("subsidize", values, "--constraints", rules, "--at-least", "Bo", 320)
    assert result["payments"] == {"Ann": 10, "Bo": 320}
    assert "but Bo is paid at most 5" in run("subsidize", values, "--at-most", "Bo", 5, status=1)
    kept = write("agent,item\nBo,house\n", "kept.csv")
    assert "envy cycle" in run("subsidize", values, "--allocation", kept, status=1)
    assert "rules.txt: line 1: cannot read" in run(
        "subsidize", values, "--constraints", write("Ann is rich", "rules.txt"), status=2
    )


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["-m", "cut_and_choose"], "exactly 2 agents"),
        (["-m", "round_robin", "--alpha", "0.5"], "--alpha does not apply to round_robin"),
        (["-m", "round_robin", "--order", "Ann,Bob"], "did you mean 'Bo'"),
        (["-o", "out.txt"], "saved as .json or .csv"),
        (["-o", "nowhere/out.json"], "nowhere/out.json: No such file"),
        (["--copies", "-1"], "whole number"),
        (["--threads", "0"], "number of threads"),
    ],
)
def test_user_errors_are_one_line(run, estate, words, message):
    output = run("allocate", estate, *words, status=2)
    assert message in output
    assert output.count("\n") == 1


@pytest.mark.parametrize("suffix", ["csv", "json", "npy", "npz"])
def test_generated_files_read_back(run, tmp_path, suffix):
    run("generate", "sparse", 30, 40, "--seed", 3, "--density", 0.1, "-o", tmp_path / f"a.{suffix}")
    expected = fp.generate.sparse(30, 40, density=0.1, seed=3).to_numpy()
    assert np.array_equal(fp.read(tmp_path / f"a.{suffix}").to_numpy(), expected)


def test_tables_stay_short_for_many_agents(run, tmp_path):
    run("generate", "sparse", 100_000, 100_000, "--density", 1e-5, "-o", tmp_path / "a.npz")
    output = run("allocate", tmp_path / "a.npz", "-m", "round_robin")
    assert "99,990 more agents" in output
    assert output.count("\n") < 40


def test_names_cannot_steer_the_terminal(run, write):
    output = run("allocate", write("who,[red]x,y\n\x1b[2Ja,1,2\nb,2,1\n"), "--explain")
    assert "\x1b" not in output
    assert "[red]x" in output


def test_standard_input_and_info():
    def call(*words, **options):
        return subprocess.run(
            [sys.executable, "-m", "fairpar", *words],
            capture_output=True,
            text=True,
            check=True,
            **options,
        ).stdout

    matrix = call("generate", "uniform", "3", "8")
    assert json.loads(call("allocate", "-", "--json", input=matrix))["checks"]["ef1"]
    assert "threads: 3\ncores" in call("info", "--threads", "3")


def test_explanations():
    values = fp.Instance([[1, 5, 5], [1, 1, 1]], ["Ann", "Bo"], ["pen", "car", "van"])
    assert fp.explain(fp.verify(values, [0, 1, 1]), "Ann").splitlines() == [
        "Ann gets pen (1), worth 1 to Ann out of 11 for all the items.",
        "Ann envies Bo by 9; no one item accounts for that.",
    ]
    assert fp.explain(fp.verify(values, [1, 0, 0], [-0.5, 0.5]), "Bo").splitlines() == [
        "Bo gets pen (1), worth 1 to Bo out of 3 for all the items, and is paid 0.50.",
        "Bo values the items of Ann at 1 more, and the payments make up for it.",
        "Bo envies nobody.",
    ]


def test_the_heat_map_and_pandas(run, estate, tmp_path):
    run("allocate", estate, "--plot", tmp_path / "envy.png")
    assert (tmp_path / "envy.png").read_bytes().startswith(b"\x89PNG")
    report = fp.verify(fp.Instance([[1, 5], [1, 1]], ["$a^$", "b"]), [0, 1])
    image = fp.plot_envy(report, tmp_path / "envy.svg").axes[0].images[0].get_array()
    assert image.filled(-1).tolist() == [[-1, 4], [0, -1]]
    assert report.to_pandas().to_dict("list") == {"n_items": [1, 1], "utility": [1, 1]}
    assert report.allocation.to_pandas().to_dict("list") == {"agent": ["$a^$", "b"], "item": [0, 1]}
