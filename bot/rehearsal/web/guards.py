"""Keeps other sites away from the page and the page away from other sites; words refusals."""

from flask import Flask, Response, jsonify, request
from pydantic import ValidationError
from werkzeug.exceptions import Forbidden, HTTPException

from bot.rehearsal.standin.files import MAX_DOWNLOAD

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "X-DNS-Prefetch-Control": "off",
    "Cache-Control": "no-store",
}


def install(app: Flask) -> None:
    app.config.update(TRUSTED_HOSTS=["127.0.0.1", "localhost"], MAX_CONTENT_LENGTH=MAX_DOWNLOAD)
    app.before_request(_check_origin)
    app.after_request(_add_headers)
    app.register_error_handler(HTTPException, _refused)
    app.register_error_handler(ValidationError, _invalid)
    app.register_error_handler(TimeoutError, _stalled)


def _check_origin() -> None:
    """Browsers name the origin of every POST, but leave it out of a page's own GET."""
    own = f"http://{request.host}"
    if (request.origin or (None if request.method == "POST" else own)) != own:
        raise Forbidden(f"The Origin header must be {own}.")


def _add_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response


def _refused(error: HTTPException) -> tuple[Response, int]:
    return jsonify(error=error.description), error.code or 500


def _invalid(error: ValidationError) -> tuple[Response, int]:
    first = error.errors()[0]
    place = first["loc"][-1] if first["loc"] else "request"
    return jsonify(error=f"{place}: {first['msg']}"), 400


def _stalled(_: TimeoutError) -> tuple[Response, int]:
    return jsonify(error="The bot has stopped answering. See the terminal."), 503
