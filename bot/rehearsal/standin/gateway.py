"""From an HTTP request to a method: the token, injected faults and the record of calls."""

import json
import re
import secrets
import time
from dataclasses import dataclass, field
from urllib.parse import unquote

from bot.rehearsal.standin.bodies import read_fields
from bot.rehearsal.standin.errors import ApiError, Json
from bot.rehearsal.standin.faults import DOWNLOAD, DROP, HANG, Fault, Faults
from bot.rehearsal.standin.fields import checked
from bot.rehearsal.standin.methods import HANDLERS
from bot.rehearsal.standin.server import Request, Response
from bot.rehearsal.standin.world import BOT, World

_PATH = re.compile(r"/(?P<file>file/)?bot(?P<token>[^/]+)/(?P<rest>.+)")
_NAMES = {name.lower(): name for name in HANDLERS}


@dataclass
class Call:
    method: str
    params: Json = field(default_factory=dict)
    status: int | None = None  # None while it waits, or if it was never answered
    description: str = ""
    at: float = field(default_factory=time.monotonic)


class Gateway:
    def __init__(self, world: World) -> None:
        self.calls: list[Call] = []
        self.faults = Faults()
        self.token = new_token(world.bot["id"])
        self._world = world

    def answer(self, request: Request) -> Response | None:
        path, _, query = request.target.partition("?")
        route = _PATH.fullmatch(unquote(path))
        name = "" if route is None else DOWNLOAD if route["file"] else route["rest"]
        with self._world.lock:
            call = Call(_NAMES.get(name.lower(), name))
            self.calls.append(call)
            fault = self.faults.take(call.method)
            try:
                call.params = read_fields(query, request.content_type, request.body)
                response = self._serve(call, route, fault)
            except ApiError as error:
                call.description = error.description
                response = Response(error.status, json.dumps(error.body()).encode())
            # The poll of a bot that has gone is not a conflict with its successor.
            abandoned = call.method == "getUpdates" and request.caller_left()
            if response and not abandoned and not (fault and fault.status == DROP):
                call.status = response.status
                return response
        while fault and fault.status == HANG and not (fault.lifted or request.caller_left()):
            time.sleep(0.02)
        return None

    def _serve(
        self, call: Call, route: re.Match[str] | None, fault: Fault | None
    ) -> Response | None:
        if fault and fault.status == HANG:
            return None
        if fault and fault.status != DROP:
            raise fault.error()
        if route and route["token"] != self.token:
            raise ApiError(401, "Unauthorized")
        if route and route["file"]:
            data = self._world.files.download(route["rest"])
            return Response(200, data, "application/octet-stream")
        if call.method not in HANDLERS:
            raise ApiError(404, "Not Found")
        call.params = checked(call.method, call.params)
        result = HANDLERS[call.method](self._world, call.params)
        body = {"ok": True, "result": True if result is None else result}
        return Response(200, json.dumps(body).encode())


def new_token(bot_id: int = BOT["id"]) -> str:
    return f"{bot_id}:{secrets.token_urlsafe(26)}"
