"""Spreadsheets in and out. Reading and writing them is queued as a job."""

from bot.chat import arguments
from bot.chat.turn import Turn
from bot.dispatch import importing
from bot.dispatch.refusal import Refusal
from bot.sheets import MAX_BYTES
from storage import queues


def file_received(turn: Turn) -> None:
    file = turn.incoming.file
    assert file is not None
    if file.size > MAX_BYTES:
        raise Refusal("file_too_big", most=MAX_BYTES // 2**20)
    queues.add_job(turn.uow.db, "read_sheet", turn.person.id, file=file.id, name=file.name)


def import_sheet(turn: Turn, args: str) -> None:
    """Explains importing. From a button, it confirms a sheet or says which column is which."""
    sheet = turn.answer.get("sheet")
    if sheet is None:
        return turn.say("sheet.how", most=MAX_BYTES // 2**20)
    if arguments.keyword(args, "yes"):
        return importing.begin(turn.uow, turn.person, sheet)
    field, header = turn.answer["columns"][int(args)]
    columns = sheet.get("columns", {}) | {field: header}
    return queues.add_job(turn.uow.db, "read_sheet", turn.person.id, **sheet | {"columns": columns})


def export(turn: Turn, args: str) -> None:
    queues.add_job(turn.uow.db, "export", turn.person.id)
