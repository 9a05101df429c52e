"""Failures on demand."""

from dataclasses import dataclass
from http import HTTPStatus

from bot.rehearsal.standin.errors import ApiError, second_poller, too_many_requests
from bot.rehearsal.standin.fields import METHODS

DOWNLOAD = "download"
HANG = "hang"
DROP = "drop_after_accept"
_STATUSES = (400, 401, 403, 409, 429, 500, 502, 503, 504, HANG, DROP)


@dataclass(eq=False)
class Fault:
    method: str | None
    status: int | str
    times: int | None
    retry_after: int
    lifted: bool = False

    def __post_init__(self) -> None:
        if self.method not in (None, DOWNLOAD, *METHODS):
            raise ValueError(f"the stand-in has no method {self.method!r}")
        if self.status not in _STATUSES:
            raise ValueError(f"status must be one of {_STATUSES}, not {self.status!r}")

    def strikes(self, method: str) -> bool:
        return self.method in (None, method) and (self.times is None or self.times > 0)

    def error(self) -> ApiError:
        if self.status == 429:
            return too_many_requests(self.retry_after)
        if self.status == 409:
            return second_poller()
        return ApiError(int(self.status), HTTPStatus(int(self.status)).phrase)


class Faults:
    def __init__(self) -> None:
        self._faults: list[Fault] = []

    def add(self, fault: Fault) -> None:
        self._faults.append(fault)

    def take(self, method: str) -> Fault | None:
        fault = next((fault for fault in self._faults if fault.strikes(method)), None)
        if fault and fault.times is not None:
            fault.times -= 1
        return fault

    def lift(self) -> None:
        for fault in self._faults:
            fault.lifted = True
        self._faults.clear()
