"""A web form that gives students their projects. Run it with: flask --app upload_form run"""

import io
import time

from flask import Flask, Response, make_response, render_template_string, request, send_file

import fairpar as fp

MOST_SECONDS = 30

FORM = """<!doctype html>
<title>Student projects</title>
{% for note in notes %}<p>Note: {{ note.text }}</p>{% endfor %}
{% if error %}<pre role="alert">{{ error }}</pre>{% endif %}
{% if page %}<iframe sandbox srcdoc="{{ page }}" width="100%" height="700"></iframe>{% endif %}
<form method="post" enctype="multipart/form-data">
  <p><label>The choices <input type="file" name="choices" required></label>
  <p><label>Everyone in the class, if some did not answer <input type="file" name="roster"></label>
  <p><label>Places in each project <input type="number" name="seats" min="1"></label>
  {% for keywords in suggestions %}
  <p><label><input type="radio" name="reading" value="{{ loop.index0 }}"> {{ keywords }}</label>
  {% endfor %}
  <p><button>Show the result</button> <button name="workbook" value="1">Get the workbook</button>
</form>
"""

app = Flask(__name__)
app.config["MAX_CONTENT_LENGTH"] = 10 * 2**20


def assign_projects() -> fp.jobs.Result:
    """Only bytes and numbers come from the form. Text would be taken for a path on this server."""
    choices, roster = request.files["choices"].read(), request.files.get("roster")
    deadline = time.monotonic() + MOST_SECONDS

    def in_time(steps: int, share: float) -> None:
        if time.monotonic() > deadline:
            raise TimeoutError("this class takes too long")

    keywords = {
        "seats": request.form.get("seats", type=int),
        "agents": roster.read() if roster else None,
        "progress": in_time,
    }
    try:
        return fp.jobs.projects(choices, **keywords)
    except fp.InputError as error:
        chosen = dict(enumerate(error.suggestions)).get(request.form.get("reading", type=int))
        if chosen is None:
            raise
        return fp.jobs.projects(choices, **keywords | chosen)


@app.get("/")
def empty_form() -> str:
    return render_template_string(FORM)


@app.post("/")
def filled_form() -> Response:
    try:
        result = assign_projects()
    except fp.InputError as error:
        about = {"error": error, "notes": error.notes, "suggestions": error.suggestions}
        return make_response(render_template_string(FORM, **about), 422)
    except (TimeoutError, fp.SearchFailed) as error:
        return make_response(render_template_string(FORM, error=error), 503)
    if "workbook" in request.form:
        return send_file(io.BytesIO(result.workbook()), download_name="projects.xlsx")
    return make_response(render_template_string(FORM, page=result.html(), notes=result.notes))
