"""Seeded sheets whose true instance is known: layouts, languages, separators and clutter."""

import csv
import io
import json
from dataclasses import dataclass
from typing import NamedTuple

import openpyxl

PEOPLE = ["Ann Lee", "Bo Ray", "Cy Fox", "Dörte Maaß", "Eli Cohen", "Fay Wu", "Gus Olsen"]
PEOPLE += ["Hélène Roy", "Ida Berg", "José Díaz", "Kim Park", "Lou Reed", "Mia Novak", "Ned Kay"]
THINGS = ["Robots", "Maps", "Bees", "Tides", "Café culture", "Street art", "Chess", "Rockets"]


class Language(NamedTuple):
    person: str
    thing: str
    choice: str  # with {} for its number
    choices: str
    points: str
    rank: str
    time: str
    school_class: str
    remarks: str
    title: str
    bids: tuple = ()  # the best first, where fairpar knows them
    decimal: str = ","


def language(headings, more, **rest):
    return Language(*headings.split("|"), *more.split("|"), **rest)


# fairpar has words for the first six, and none for the rest.
LANGUAGES = [
    language(
        "Student|Project|Choice {}|Your ranking|Points|Rank",
        "Timestamp|Class|Comments|Project week",
        bids=("yes", "maybe", "no"),
        decimal=".",
    ),
    language(
        "Name|Projekt|{}. Wahl|Rangfolge|Punkte|Rang",
        "Zeitstempel|Klasse|Bemerkung|Projektwoche",
        bids=("ja", "vielleicht", "nein"),
    ),
    language(
        "Élève|Projet|Vœu {}|Classement|Valeur|Rang",
        "Horodateur|Classe|Remarques|Semaine des projets",
        bids=("oui", "peut-être", "non"),
    ),
    language(
        "Alumno|Proyecto|Opción {}|Orden de preferencia|Puntos|Orden",
        "Marca temporal|Clase|Comentarios|Semana de proyectos",
        bids=("sí", "quizás", "no"),
    ),
    language(
        "Nome|Projeto|{}ª escolha|Ordem de preferência|Pontos|Ordem",
        "Carimbo de data|Turma|Observações|Semana de projetos",
        bids=("sim", "talvez", "não"),
    ),
    language(
        "Leerling|Activiteit|Keuze {}|Volgorde van voorkeur|Punten|Volgorde",
        "Tijdstempel|Klas|Opmerkingen|Projectweek",
        bids=("ja", "misschien", "nee"),
    ),
    language(
        "Oppilas|Hanke|Toive {}|Toiveet|Pisteet|Sija",
        "Aikaleima|Luokka|Lisätiedot|Teemaviikko",
    ),
    language(
        "Uczeń|Zajęcia|Wybór {}|Kolejność|Punkty|Miejsce",
        "Sygnatura czasowa|Klasa|Uwagi|Tydzień projektów",
    ),
    language(
        "氏名|講座|第{}希望|希望順|点数|順位",
        "タイムスタンプ|クラス|備考|講座の希望",
        decimal=".",
    ),
]


@dataclass
class Known:
    """``wishes`` has each person's number for each thing that they want; more is better.

    Attributes:
        is_ordinal: Whether only their order counts.
    """

    layout: str
    job: str
    wishes: dict
    is_ordinal: bool
    content: bytes = b""
    suffix: str = "csv"


def email_of(person):
    return f"s{PEOPLE.index(person)}@example.org"


def _lists(draw, people, things):
    length = draw.randint(3, len(things))
    return {who: draw.sample(things, length) for who in people}


def _ranked(layout, lists):
    wishes = {who: {x: len(own) - k for k, x in enumerate(own)} for who, own in lists.items()}
    return Known(layout, "projects", wishes, True)


def _points(draw, people, things):
    has_cents = draw.random() < 0.3
    return {
        who: {x: draw.randint(11, 900) + has_cents * draw.choice([0.25, 0.5]) for x in things}
        for who in people
    }


def _number(value, words):
    return f"{value:g}".replace(".", words.decimal)


def choices_in_columns(draw, people, things, words):
    lists = _lists(draw, people, things)
    width = len(lists[people[0]])
    for own in draw.sample(list(lists.values()), 2):
        del own[draw.randint(2, width) :]
    rows = [[*own, *[""] * (width - len(own))] for own in lists.values()]
    return _ranked("columns", lists), [words.choice.format(k + 1) for k in range(width)], rows


def choices_in_a_cell(draw, people, things, words):
    lists = _lists(draw, people, things)
    forms = ["; ".join, ", ".join, " > ".join, json.dumps, lambda own: "{" + ",".join(own) + "}"]
    form = draw.choice(forms)
    return _ranked("cell", lists), [words.choices], [[form(own)] for own in lists.values()]


def matrix_of_ranks(draw, people, things, words):
    lists = _lists(draw, people, things)
    rows = [[own.index(x) + 1 if x in own else "" for x in things] for own in lists.values()]
    headings = draw.choice([things, [f"{words.choices} [{x}]" for x in things]])
    return _ranked("ranks", lists), headings, rows


def matrix_of_points(draw, people, things, words):
    job = draw.choice(["courses", "estate"])
    if job == "estate":
        del people[3:]
    wishes = _points(draw, people, things)
    rows = [[_number(own[x], words) for x in things] for own in wishes.values()]
    return Known("points", job, wishes, False), things, rows


def matrix_of_bids(draw, people, things, words):
    bids = words.bids or LANGUAGES[0].bids
    rows = [[draw.randrange(3) for _ in things] for _ in people]
    wishes = {
        who: {x: 2 - k for x, k in zip(things, row) if k < 2} for who, row in zip(people, rows)
    }
    return (
        Known("bids", "reviewers", wishes, True),
        things,
        [[bids[k] for k in row] for row in rows],
    )


def row_for_each_rank(draw, people, things, words):
    lists = _lists(draw, people, things)
    rows = [[who, x, k] for who, own in lists.items() for k, x in enumerate(own, 1)]
    return _ranked("long ranks", lists), [[words.person, words.thing, words.rank], *rows]


def row_for_each_score(draw, people, things, words):
    wishes = _points(draw, people, things)
    rows = [
        [who, x, _number(value, words)] for who, own in wishes.items() for x, value in own.items()
    ]
    if draw.random() < 0.3:  # each name is written once
        rows = [[who if x == things[0] else "", x, value] for who, x, value in rows]
    header = [[words.person, words.thing, words.points]] * (draw.random() < 0.8)
    return Known("long points", "reviewers", wishes, False), header + rows


def row_for_each_pair(draw, people, things, words):
    wishes = {who: dict.fromkeys(draw.sample(things, 2), 1) for who in people}
    rows = [[who, x] for who, own in wishes.items() for x in own]
    return Known("pairs", "projects", wishes, False), [[words.person, words.thing], *rows]


def row_for_each_thing(draw, people, things, words):
    wishes = _points(draw, people[:3], things)
    rows = [[x, *(_number(own[x], words) for own in wishes.values())] for x in things]
    return Known("turned", "estate", wishes, False), [[words.thing, *wishes], *rows]


ROW_EACH = [
    choices_in_columns,
    choices_in_a_cell,
    matrix_of_ranks,
    matrix_of_points,
    matrix_of_bids,
]
WHOLE_TABLES = [row_for_each_rank, row_for_each_score, row_for_each_pair, row_for_each_thing]


def _with_people(draw, people, words, headings, rows):
    """With their names, and columns about them before and after the wishes."""
    everyone = range(len(people))
    columns = [[words.person, *people], *map(list, zip(headings, *rows))]
    for place, heading, cells in [
        (1, "E-Mail", list(map(email_of, people))),
        (1, words.school_class, [draw.choice(["7a", "7b", "8a"]) for _ in everyone]),
        (0, "ID", [20250113 + 7 * k for k in everyone]),
        (0, words.time, [f"2025-01-06 10:{k:02}:00" for k in everyone]),
        (99, words.remarks, [draw.choice(["", "", "thank you for all of this"]) for _ in everyone]),
    ]:
        if draw.random() < 0.25:
            columns.insert(place, [heading, *cells])
    return list(map(list, zip(*columns)))


def _saved(draw, rows, words):
    if draw.random() < 0.1:
        book, out = openpyxl.Workbook(), io.BytesIO()
        for row in rows:
            book.active.append(row)
        book.save(out)
        return out.getvalue(), "xlsx"
    text = io.StringIO()
    quoting, ending = draw.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]), draw.choice(["\n", "\r\n"])
    csv.writer(
        text, delimiter=draw.choice(",;\t"), quoting=quoting, lineterminator=ending
    ).writerows(rows)
    is_western = words in LANGUAGES[:7]
    encoding = draw.choice(
        ["utf-8", "utf-8", "utf-8-sig", "utf-16", "cp1252" if is_western else "utf-8"]
    )
    return text.getvalue().encode(encoding), "csv"


def known_sheet(draw):
    people, things = (
        draw.sample(PEOPLE, draw.randint(6, 14)),
        draw.sample(THINGS, draw.randint(4, 8)),
    )
    words, layout = draw.choice(LANGUAGES), draw.choice(ROW_EACH * 2 + WHOLE_TABLES)
    known, *table = layout(draw, people, things, words)
    rows = _with_people(draw, people, words, *table) if layout in ROW_EACH else table[0]
    padding = [""] * (len(rows[0]) - 1) * draw.choice([0, 1])
    if draw.random() < 0.15:
        rows.insert(draw.randrange(2, len(rows)), ["", *padding])
    if draw.random() < 0.2:
        rows = [[f"{words.title} 2025", *padding], [], *rows]
    if draw.random() < 0.15:
        rows += [[], ["* as of the last meeting", *padding]]
    known.content, known.suffix = _saved(draw, rows, words)
    return known
