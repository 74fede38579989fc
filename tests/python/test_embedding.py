"""The example of an upload form, served on loopback and used as a browser would."""

import html
import io
import runpy
import threading
import urllib.error
import urllib.request
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest
from werkzeug.datastructures import FileStorage
from werkzeug.serving import make_server
from werkzeug.test import encode_multipart

import fairpar as fp

SHEET = b"Student,First choice,Second choice\nAnn,Bees,Maps\nBo,Bees,Maps\nCy,Maps,Bees\n"


@pytest.fixture
def example(root):
    return runpy.run_path(str(root / "examples" / "upload_form.py"))


@pytest.fixture
def post(example):
    server = make_server("127.0.0.1", 0, example["app"], threaded=True)
    threading.Thread(target=server.serve_forever, args=[0.01]).start()
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def send(**fields):
        """Returns the status and the body. A field of bytes is a file."""
        for name, value in fields.items():
            fields[name] = (
                FileStorage(io.BytesIO(value), "a.csv") if type(value) is bytes else value
            )
        boundary, body = encode_multipart(fields)
        headers = {"Content-Type": f'multipart/form-data; boundary="{boundary}"'}
        address = f"http://127.0.0.1:{server.server_port}/"
        try:
            with direct.open(urllib.request.Request(address, body, headers)) as answer:
                return answer.status, answer.read()
        except urllib.error.HTTPError as refusal:
            with refusal:
                return refusal.status, refusal.read()

    yield send
    server.shutdown()
    server.server_close()


def test_the_form_gives_the_page_and_the_workbook(post):
    expected = fp.jobs.projects(SHEET, seats=2, agents=["Ann", "Bo", "Cy", "Dee"])
    form = {"choices": SHEET, "seats": "2", "roster": b"Ann\nBo\nCy\nDee\n"}
    status, page = post(**form)
    assert status == 200 and expected.html() in html.unescape(page.decode())
    assert b"Note: the roster adds 1 student with no values: Dee" in page
    status, book = post(**form, workbook="1")
    assert (status, book) == (200, expected.workbook())
    assert openpyxl.load_workbook(io.BytesIO(book))["By student"].max_row == 5


def test_a_sheet_in_doubt_is_read_once_a_suggestion_is_chosen(post):
    sheet = b"p1,ann,9,1\np2,ann,2,0\np1,bo,3,0\np2,bo,8,1\n"
    status, page = post(choices=sheet)
    assert status == 422 and b'name="reading" value="0"' in page
    assert post(choices=sheet, reading="0")[0] == 200
    assert post(choices=sheet, reading="9")[0] == 422


def test_text_from_the_form_is_no_path_and_no_markup(post, write):
    seats = write("project,seats\nBees,0\nMaps,3\n")
    status, page = post(choices=SHEET.replace(b"Cy", b"<b>Cy"), seats=str(seats))
    assert status == 200 and b"each project takes up to 2 students" in page
    assert b"<b>Cy" not in page and "<b>Cy" not in html.unescape(page.decode())


def test_a_run_that_takes_too_long_is_cancelled(example, post):
    example["assign_projects"].__globals__["MOST_SECONDS"] = -1
    status, page = post(choices=SHEET)
    assert status == 503 and b"takes too long" in page


def test_each_request_gets_its_own_notes(post):
    def notes(k):
        _, page = post(choices=SHEET, seats="2", roster=b"Ann\nBo\nCy\nLate%d\n" % k)
        return [line for line in page.split(b"<p>") if line.startswith(b"Note: the roster")]

    with ThreadPoolExecutor(8) as pool:
        for k, own in enumerate(pool.map(notes, range(24))):
            assert len(own) == 1 and b": Late%d</p>" % k in own[0]
