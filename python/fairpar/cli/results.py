"""What a general command does with its allocation: checks it, and shows or saves it as asked."""

import sys
from argparse import Namespace
from collections.abc import Collection

import fairpar as fp
from fairpar.cli.screen import exit_status, spinner
from fairpar.documents.chances import own_chances
from fairpar.documents.checked import Checked
from fairpar.documents.document import Part, Picture
from fairpar.documents.explanation import explanation_lines
from fairpar.documents.formats import report_bytes
from fairpar.documents.general import general_document
from fairpar.documents.plot import picture_bytes
from fairpar.documents.summary import Summary
from fairpar.documents.terminal import to_text
from fairpar.files.outputs import Outputs
from fairpar.files.saved.document import saved_bytes, to_document, to_json
from fairpar.lots.lottery import Lottery
from fairpar.messages.phrases import printable
from fairpar.model.instance import problem_of
from fairpar.model.names import Name, Names


def _to_explain(given: list[str] | None, agents: Names) -> list[Name]:
    if given is None:
        return []
    names = []
    for text in given:
        is_one_name = agents.find(text) is not None
        names.extend([text] if is_one_name else text.split(","))
    return [agents[agents.index(agents.from_text(name))] for name in names] or agents.all


def finish(
    args: Namespace,
    report: fp.Report,
    shown: fp.Allocation | None = None,
    also_required: Collection[str] = (),
    lottery: Lottery | None = None,
    outputs: Outputs | None = None,
) -> int:
    """Returns the exit status.

    Args:
        shown: What people are to see, if that is not the allocation that is checked and saved.
        lottery: That the allocation was drawn from.
        outputs: Further files, which are written with the others or not at all.
    """
    inst, allocation = report.instance, report.allocation
    has_time = getattr(args, "time_limit", None) is None  # to solve afresh for the best total
    explained = _to_explain(args.explain, problem_of(inst).agents)
    with spinner("Checking"):
        checked = Checked(report, args.require, also_required, has_time)
        summary = Summary(report if shown is None else fp.verify(inst, shown), has_time)
        if args.alternates is not None:
            summary.list_alternates(args.alternates)
        _ = summary.best_total  # it may take seconds, so it is found while progress is shown
        explanations = {str(x): explanation_lines(summary.report, x) for x in explained}
        if lottery:
            for agent in explained:
                explanations[str(agent)].append(own_chances(lottery, agent))
        outputs, for_reports = outputs or Outputs(), general_document(summary)
        if getattr(args, "output", None):
            outputs.add(args.output, saved_bytes(allocation, args.output))
        for path in args.report:
            outputs.add(path, report_bytes(for_reports, path))
        if args.plot:
            (picture,) = for_reports.all(Picture, Part.PICTURE)
            outputs.add(args.plot, picture_bytes(picture, args.plot))
        outputs.write()

    document = general_document(summary, checked=checked.names, asked=args.require)
    if args.json:
        told = checked.as_json(allocation, summary, document)
        if getattr(args, "transfers", False) and shown:
            told["transfers"] = to_document(shown)["payments"]
        told |= summary.alternates_as_json()
        if explanations:
            told["explanations"] = {k: "\n".join(lines) for k, lines in explanations.items()}
        print(to_json(told), end="")
    else:
        print(to_text(document, args.all, sys.stdout), end="")
        for lines in explanations.values():
            print("", *map(printable, lines), sep="\n")
    return exit_status(checked.failures())
