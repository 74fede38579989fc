"""What is handed out in another language, or in the organiser's own words."""

import re
from pathlib import Path

import pytest

import fairpar as fp
from fairpar.cli import main
from fairpar.jobs.job import JOB_TABLE
from fairpar.jobs.presentation import require_sound
from fairpar.messages import catalogue
from fairpar.messages.language import built_in
from helpers import JOBS

HELPERS = {"none-of-the-things"}  # of entries that the other languages word without them
OTHERS = ["de", "fr", "es"]
CHOICES = b"Name,Klasse,1. Wahl,2. Wahl\nAnn,7a,Bees,Maps\nBo,7a,Bees,Maps\nCy,7b,Maps,Bees\n"


def words_of(source):
    """Those of an entry's own text, in and out of its calls."""
    text = source.partition("=")[2]
    quoted = " ".join(re.findall(r'"([^"]*)"', text))
    return re.findall(r"[A-Za-z]{2,}", re.sub(r"(?s)\{.*?\}", " ", text) + quoted)


@pytest.mark.parametrize("code", OTHERS)
def test_no_english_is_left_in_what_is_handed_out(code, beside_examples, monkeypatch, capsys):
    require_sound(language := built_in(code))
    used, render = set(), catalogue.render

    def spying(name, fields, wording):
        if wording.language == language:
            used.add((wording.job, name))
        return render(name, fields, wording)

    monkeypatch.setattr(catalogue, "render", spying)
    for command in JOBS:
        outputs = "--report a.html --report a.xlsx --letters a --date 2027-03-01 --contact Ann"
        assert main([*command.split(), *outputs.split(), "--language", code]) == 0
        assert f'<html lang="{code}">' in Path("a.html").read_text("utf-8")
    # All that German has, the others have too, though these runs may not have reached it.
    for job in JOB_TABLE.values():
        english = catalogue.general_entries() | catalogue.entries_in(job.entries)
        own = catalogue.entries_in(language.entries_for(job.name))
        sources, german = english | own, catalogue.entries_in(built_in("de").entries_for(job.name))
        waiting = [name for x, name in used if x == job.name]
        waiting += [name for name in german if name in english and name not in HELPERS]
        while waiting:
            source = sources[name := waiting.pop()]
            assert name in own or not words_of(source), (job.name, name)
            waiting += catalogue.Entry(source).references


def test_numbers_dates_and_rules_are_german():
    result = fp.jobs.projects(
        CHOICES,
        seats=2,
        rule="höchstens 1 pro Projekt und Klasse",
        language="de",
        date="2027-03-01",
        sender="Frau Roth",
    )
    assert result.allocation.bundles["Ann"] != result.allocation.bundles["Bo"]
    texts = [x.text for x in result.letters().values()]
    assert all(x.startswith("1. März 2027") and x.endswith("Frau Roth") for x in texts)
    assert "die Regel „höchstens 1 pro Projekt und Klasse“" in "".join(texts)
    rooms = b"who,Front,Back\nAnn,1500 EUR,900 EUR\nBo,1300 EUR,1100 EUR\n"
    assert "2.400,50 EUR" in fp.jobs.rent(rooms, rent="2400.50", language="de").text()
    assert "2,400.50 EUR" in fp.jobs.rent(rooms, rent="2400.50").text()


@pytest.mark.parametrize(
    ("code", "sale"),
    [
        ("de", "kauft Ann Haus für 900 EUR von Bo, gewinnen beide je 100 EUR"),
        ("fr", "si Ann achète Haus à Bo pour 900 EUR, chacun y gagne 100 EUR"),
        ("es", "si Ann compra Haus a Bo por 900 EUR, cada parte gana 100 EUR"),
    ],
)
def test_the_sale_that_a_budget_rules_out_is_translated(code, sale):
    things = b"heir,Haus,Uhr\nAnn,1000 EUR,20 EUR\nBo,800 EUR,10 EUR\n"
    assert sale in fp.jobs.estate(things, cash=0, budgets={"Ann": 0}, language=code).text()


@pytest.mark.parametrize("command", JOBS)
def test_nouns_replace_the_jobs_words(command, beside_examples, capsys):
    nouns = JOB_TABLE[command.split()[0]].nouns
    outputs = ["--nouns", "elf/elves,anvil/anvils", "--letters", "mail.csv", "--all"]
    assert main([*command.split(), *outputs]) == 0
    told = capsys.readouterr().out + Path("mail.csv").read_text("utf-8")
    own = [x for noun in nouns[:2] for x in (noun.one, noun.many) if x != "people"]
    assert "anvil" in told and not re.findall(rf"(?i)\b({'|'.join(own)})\b", told)


def test_one_file_rewords_a_letter_or_adds_a_language():
    reworded = b"language = de\n## projects\nyour-place = Du bist bei {$name}!\n"
    letter = fp.jobs.projects(CHOICES, seats=2, language=reworded).letters()["Cy"]
    assert letter.text.startswith("Du bist bei Maps (1. Wahl)!") and "vergeben" in letter.text
    italian = b"language = it\nnouns = alunno/alunni\nnth-choice = scelta {$rank}\n"
    result = fp.jobs.projects(CHOICES, seats=2, language=italian, date="2027-03-01")
    assert "3 alunni" in result.text() and "Maps (scelta 1)" in result.text()
    assert result.letters()["Cy"].text.startswith("1 marzo 2027")


@pytest.mark.parametrize(
    ("keywords", "expected"),
    [
        ({"language": "xx"}, "there is no language 'xx'"),
        ({"language": b"language = qq\n"}, "the language 'qq' is unknown"),
        ({"language": b"\nyour-plce = x\n"}, "line 2: there is no entry 'your-plce'; did you mean"),
        ({"language": b"your-place = {$nam}\n"}, "has no field \\$nam; it has"),
        ({"language": b"your-place = {$name\n"}, "cannot be read"),
        ({"language": b"your-place = {other}\n"}, "there is no entry 'other'"),
        ({"language": b"title = {title}\n"}, "refers to itself"),
        ({"language": b"title = {SHOUT()}\n"}, "is at fault"),
        ({"language": b"## project\n"}, "there is no job 'project'"),
        ({"language": b"Hello\n"}, "is no entry"),
        ({"nouns": "nurse"}, "each with its plural"),
        ({"date": "1/3/2027"}, "--date takes a date"),
    ],
)
def test_slips_are_told(keywords, expected):
    with pytest.raises(fp.InputError, match=expected):
        fp.jobs.projects(CHOICES, seats=2, **keywords).html()


def test_courses_may_go_by_credits():
    items = b"course,seats,credits\nBees,1,6\nMaps,3,3\n"
    rule = "at most 9 credits per student"
    text = fp.jobs.courses(CHOICES, items=items, seats={"Bees": 1, "Maps": 3}, rule=rule).text()
    assert text.startswith("1 of 3 students has as many") and "(has 3 of 9 credits)" in text
