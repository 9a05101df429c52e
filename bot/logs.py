"""Logging that cannot leak the token or anyone's home."""

import logging
import traceback
from typing import Any


class Discreet(logging.Formatter):
    def __init__(self, token: str) -> None:
        super().__init__("%(asctime)s %(levelname)s %(message)s")
        self._secret = token.partition(":")[2] or token

    def format(self, record: logging.LogRecord) -> str:
        return super().format(record).replace(self._secret, "[token]")

    def formatException(self, ei: Any) -> str:
        return describe(ei[1])


def describe(error: BaseException) -> str:
    """Where it failed and how, without the message, which may quote what someone sent."""
    return "".join(traceback.format_tb(error.__traceback__)) + type(error).__qualname__


def configure(token: str) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(Discreet(token))
    # Libraries log addresses of requests at INFO, and those hold the token or coordinates.
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("bot").setLevel(logging.INFO)
