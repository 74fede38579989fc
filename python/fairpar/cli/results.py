"""What every command does with its allocation: checks it, and shows or saves it as asked."""

import sys
from argparse import Namespace
from collections.abc import Collection
from typing import Any

import fairpar as fp
from fairpar.checks.properties import PROPERTY_TABLE
from fairpar.checks.report import findings_of
from fairpar.display import sentences
from fairpar.display.account import Account
from fairpar.display.chances import own_chances
from fairpar.display.explanation import explanation_lines
from fairpar.display.pictures import picture_of
from fairpar.display.plot import picture_bytes
from fairpar.display.reports import report_bytes
from fairpar.display.summary import Summary
from fairpar.display.terminal import print_result, progress
from fairpar.display.verdicts import affordable
from fairpar.errors import printable
from fairpar.files.outputs import Outputs
from fairpar.files.saved.document import saved_bytes, to_document, to_json
from fairpar.jobs.account import JobAccount
from fairpar.lots.lottery import Lottery
from fairpar.model.instance import problem_of
from fairpar.model.names import Name, Names

_MOST_NAMES = 20


def _why_not(report: fp.Report, name: str) -> str:
    _, reason = PROPERTY_TABLE[name].describe(findings_of(report))
    return reason


def _to_explain(given: list[str] | None, agents: Names) -> list[Name]:
    if given is None:
        return []
    names = []
    for text in given:
        is_one_name = agents.find(text) is not None
        names.extend([text] if is_one_name else text.split(","))
    return [agents[agents.index(agents.from_text(name))] for name in names] or agents.all


def _document(
    report: fp.Report, saved: fp.Allocation, account: Account, checks: dict[str, Any]
) -> dict[str, Any]:
    lines = [*account.caveats(), *account.debts(), *account.overview()]
    lines += [sentences.in_a_line(x, _MOST_NAMES) for x in account.concerns()]
    lines += account.on_ties()
    return to_document(saved) | {
        "checks": checks,
        "welfare": report.welfare,
        "witnesses": {name: _why_not(report, name) for name in checks if not checks[name]},
        "summary": account.summary.to_json() | {"sentences": lines},
    }


def finish(
    args: Namespace,
    report: fp.Report,
    shown: fp.Allocation | None = None,
    also_required: Collection[str] = (),
    lottery: Lottery | None = None,
    job: JobAccount | None = None,
    outputs: Outputs | None = None,
) -> int:
    """Returns the exit status.

    Args:
        shown: What people are to see, if that is not the allocation that is checked and saved.
        lottery: That the allocation was drawn from.
        job: The account of the result, if it is a job's. That is saved with people as the agents.
        outputs: Further files, which are written with the others or not at all.
    """
    inst, allocation = report.instance, report.allocation
    required = {*args.require, *allocation.guarantees, *also_required, "feasible"}
    has_time = getattr(args, "time_limit", None) is None  # to solve afresh for the best total
    checked = affordable(problem_of(inst), required, has_time)
    explained = _to_explain(args.explain, problem_of(inst).agents)
    with progress("Checking"):
        checks = {name: getattr(report, name) for name in checked}
        account = job or Account(
            Summary(report if shown is None else fp.verify(inst, shown), has_time)
        )
        summary = account.summary
        saved = summary.report.allocation if job else allocation
        if getattr(args, "alternates", None) is not None:
            seed = saved.stats.get("seed")
            summary.alternates = fp.alternates(
                summary.report.instance,
                saved,
                args.alternates,
                seed=seed if type(seed) is int else None,
            )
        _ = summary.best_total  # it may take seconds, so it is found while progress is shown
        explanations = {str(x): explanation_lines(summary.report, x) for x in explained}
        if lottery:
            for agent in explained:
                explanations[str(agent)].append(own_chances(lottery, agent))
        outputs = outputs or Outputs()
        if getattr(args, "output", None):
            outputs.add(args.output, saved_bytes(saved, args.output))
        for path in args.report:
            outputs.add(path, report_bytes(account, path))
        if args.plot:
            outputs.add(args.plot, picture_bytes(picture_of(summary), args.plot))
        outputs.write()

    if args.json:
        document = _document(report, saved, account, checks)
        if getattr(args, "transfers", False) and shown:
            document["transfers"] = to_document(shown)["payments"]
        if summary.alternates is not None:
            document["alternates"] = {str(item): x for item, x in summary.alternates.items()}
        if explanations:
            document["explanations"] = {k: "\n".join(lines) for k, lines in explanations.items()}
        print(to_json(document), end="")
    else:
        print_result(account, checked, args.require, args.all)
        for lines in explanations.values():
            print("", *map(printable, lines), sep="\n")
    undecided = findings_of(report).undecided.keys() - set(args.require)
    failed = [name for name in checked if name in required - undecided and not checks[name]]
    for name in failed:
        print(f"fairpar: {name} is not met: {printable(_why_not(report, name))}", file=sys.stderr)
    return 1 if failed else 0
