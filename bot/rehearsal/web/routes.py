"""The page's addresses."""

import io
import mimetypes
from typing import cast

from flask import Blueprint, Flask, Response, current_app, jsonify, request, send_file
from werkzeug.exceptions import BadRequest, NotFound, RequestEntityTooLarge

from bot.rehearsal.standin import Phone
from bot.rehearsal.standin.files import MAX_DOWNLOAD, MEGABYTE
from bot.rehearsal.web import actions, guards, samples, view
from bot.rehearsal.web.director import Director
from bot.rehearsal.web.timeline import Moment
from bot.rehearsal.web.words import LANGUAGES, words
from storage.people import Role

_site = Blueprint("site", __name__)
_DONE = ("", 204)


class _Clock(actions.Request):
    to: Moment


class _Language(actions.Request):
    language: str


def create_app(director: Director) -> Flask:
    mimetypes.add_type("text/javascript", ".js")  # Windows may say text/plain, which modules refuse
    app = Flask(__name__)
    app.extensions["director"] = director
    app.register_blueprint(_site)
    guards.install(app)
    return app


@_site.get("/")
def index() -> Response:
    return current_app.send_static_file("index.html")


@_site.get("/props")
def props() -> Response:
    """What never changes."""
    return jsonify(
        words={language: words(language) for language in LANGUAGES},
        places=list(samples.PLACES.items()),
        max_bytes=MAX_DOWNLOAD,
    )


@_site.get("/state")
def state() -> Response:
    return jsonify(view.state(_director()))


@_site.post("/fill")
def fill() -> tuple[str, int]:
    _director().fill()
    return _DONE


@_site.post("/clock")
def clock() -> tuple[str, int]:
    _director().move_clock(_Clock.model_validate_json(request.get_data()).to)
    return _DONE


@_site.post("/language")
def language() -> tuple[str, int]:
    wanted = _Language.model_validate_json(request.get_data()).language
    if wanted not in LANGUAGES:
        raise BadRequest(f"The language must be one of: {', '.join(LANGUAGES)}.")
    _director().cast.speak(wanted)
    return _DONE


@_site.post("/phones/<role>")
def act(role: str) -> tuple[str, int]:
    actions.ACTION.validate_json(request.get_data()).on(_phone(role))
    return _DONE


@_site.post("/phones/<role>/<any(photo, document):kind>")
def upload(role: str, kind: str) -> tuple[str, int]:
    phone, data = _phone(role), request.get_data()
    if not data:
        raise BadRequest(_word("error.empty"))
    if kind == "document":
        phone.send_document(request.args.get("name", "")[-255:] or "file", data)
    elif actions.picture_type(data):
        phone.send_photo(data)
    else:
        raise BadRequest(_word("error.not_a_photo"))
    return _DONE


@_site.get("/phones/<role>/files/<int:message_id>")
def download(role: str, message_id: int) -> Response:
    message = actions.find(_phone(role), message_id)
    if message.photo:
        return Response(message.photo, mimetype=actions.picture_type(message.photo))
    if message.document:
        return _attachment(message.document, message.file_name or "file")
    raise NotFound(f"Message {message_id} has no file.")


@_site.get("/samples/document")
def sample_sheet() -> Response:
    return _attachment(samples.sheet(_director().cast), "makers.csv")


@_site.get("/samples/photo")
def sample_photo() -> Response:
    return Response(samples.photo(), mimetype="image/png")


@_site.errorhandler(RequestEntityTooLarge)
def _too_large(_: RequestEntityTooLarge) -> tuple[Response, int]:
    return jsonify(error=f"{_word('error.too_large')} {MAX_DOWNLOAD // MEGABYTE} MB."), 413


def _attachment(data: bytes, name: str) -> Response:
    """Never shown in the browser, whatever it holds."""
    printable = "".join(filter(str.isprintable, name)) or "file"
    return send_file(io.BytesIO(data), "application/octet-stream", True, printable)


def _director() -> Director:
    return cast(Director, current_app.extensions["director"])


def _word(key: str) -> str:
    return words(_director().cast.language)[key]


def _phone(role: str) -> Phone:
    if role not in list(Role):
        raise NotFound(f"The phone must be one of: {', '.join(Role)}.")
    return _director().cast.phones[Role(role)]
