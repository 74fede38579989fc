"""The code and the catalogue agree: each message has an entry, with the fields that it needs."""

import ast
import pickle
import re
from pathlib import Path

import pytest

import fairpar as fp
from fairpar.documents.summary import Summary
from fairpar.jobs.facts import CONDITIONS, Facts
from fairpar.jobs.job import JOB_TABLE
from fairpar.messages import catalogue
from fairpar.messages.message import say
from fairpar.messages.phrases import Noun
from fairpar.messages.wording import Wording, speaking

PACKAGE = Path(fp.__file__).parent
TREES = {path: ast.parse(path.read_text("utf-8")) for path in PACKAGE.rglob("*.py")}
OWN_ENTRIES = {name: job.entries for name, job in JOB_TABLE.items()}
REPORT = fp.verify([[1]], [0])
NOUNS = set(Wording().shared_fields)


def jobs_that_run(path):
    """With "" for the library, and the conditions that a message there may ask about."""
    if path.parent.name == "kinds":
        return [path.stem], Facts(REPORT).conditions
    if "jobs" in path.relative_to(PACKAGE).parts:
        families = {"households": ["estate", "rent", "chores"], "students": ["courses", "projects"]}
        families["students"] += ["workshops"]
        families |= {"workshop_letters": ["workshops"], "workshop_day": ["workshops"]}
        families |= {"rota_pages": ["shifts"], "estate_letters": ["estate"]}
        families["missed_places"] = families["supervisors"] = families["students"]
        families["assignments"] = ["reviewers", "shifts", *families["students"]]
        return families.get(path.stem, list(JOB_TABLE)), Facts(REPORT).conditions
    return ["", *JOB_TABLE], Summary(REPORT).conditions if path.parent.name == "documents" else {}


def codes_in(node):
    if isinstance(node, ast.IfExp):
        return [*codes_in(node.body), *codes_in(node.orelse)]
    return [node.value] if isinstance(node, ast.Constant) else []


def test_each_message_has_an_entry_and_gives_its_fields():
    count = 0
    for path, tree in TREES.items():
        for call in ast.walk(tree):
            if not (isinstance(call, ast.Call) and getattr(call.func, "id", "") == "say"):
                continue
            jobs, conditions = jobs_that_run(path)
            fields = {keyword.arg for keyword in call.keywords}
            assert not fields & (NOUNS | set(conditions)), (path, call.lineno)
            for code in codes_in(call.args[0]):
                own = [catalogue.catalogue(job or None, OWN_ENTRIES.get(job, "")) for job in jobs]
                needs = [set(x.variables(code)) for x in own if x.has(code)]
                assert needs and (len(needs) == len(own) or code == "has-share"), (path, code)
                known = fields | NOUNS | set(Facts(REPORT).conditions if conditions else ())
                assert None in fields or all(x <= known for x in needs), (path, code)
                count += 1
    assert count > 800


def test_each_entry_parses_and_is_used():
    nodes = (node for tree in TREES.values() for node in ast.walk(tree))
    used = {x.value for x in nodes if isinstance(x, ast.Constant)}
    used |= set(re.findall(r'say\("([\w-]+)"', (PACKAGE / "documents/page.html").read_text()))
    texts = [x.read_text("utf-8") for x in (PACKAGE / "messages" / "en").iterdir()]
    entries = [
        x for text in [*texts, *OWN_ENTRIES.values()] for x in catalogue.entries_in(text).items()
    ]
    for _, source in entries:
        used |= catalogue.Entry(source).references
    by_key = "column-", "property-", "heading-", "setting-", "sheet-"
    assert [x for x, _ in entries if x not in used and not x.startswith(by_key)] == []
    assert set(CONDITIONS) == set(Facts(REPORT).conditions)
    general = re.findall(r"(?m)^([a-z][\w-]*) =", "\n".join(texts))
    assert len(general) == len(set(general))


def test_a_job_rewords_none_of_the_librarys_messages():
    documents = "".join(
        (PACKAGE / f"messages/en/{x}.ftl").read_text() for x in ("documents", "jobs", "workbooks")
    )
    library = catalogue.general_entries().keys() - catalogue.entries_in(documents).keys()
    for entries in OWN_ENTRIES.values():
        assert not library & catalogue.entries_in(entries).keys()


@pytest.mark.parametrize(
    "name",
    ["Trading agents", "{$agent}", "an item's copy --copies (x=1)", "\0" + "0\0", "x" * 9000, 1234],
)
def test_a_users_text_is_never_rewritten(name):
    heirs = Wording(Noun.regular("heir", "an"), Noun.regular("thing"), job="estate")
    with speaking(heirs):
        said = say("ranked-twice", who=name, what=name)
        listed = say("minimums-unmet", causes="x", breach="y", short=[name])
    assert said == f"heir {name!r} lists {name!r} twice; a ranking has each thing once"
    assert f", and in all {name} fall short;" in listed
    assert (said.code, said.fields["who"]) == ("ranked-twice", name)


def test_counts_choose_their_forms():
    told = [say("items-in-no-group", count=count) for count in (1, 2, 1200)]
    assert [x.removesuffix(" in no group") for x in told] == [
        "1 of its items is",
        "2 of its items are",
        "1,200 of its items are",
    ]
    assert type(pickle.loads(pickle.dumps(told[0]))) is str
