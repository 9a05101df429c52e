"""Reading, importing and exporting spreadsheets."""

import asyncio
from dataclasses import replace
from functools import partial

from bot.chat.translator import lines
from bot.chat.turn import one_time
from bot.chat.wording import sheets as wording
from bot.chat.wording import unticked
from bot.delivery.api import Unreachable
from bot.dispatch import catalogue, exporting, importing
from bot.dispatch.importing import Held
from bot.dispatch.operations import undoing
from bot.dispatch.refusal import Refusal
from bot.dispatch.text import NOTES_LENGTH
from bot.dispatch.unit_of_work import UnitOfWork
from bot.roads.atlas import Atlas
from bot.roads.places import Place, km_between
from bot.sheets import (
    MakerRow,
    MakerSheet,
    RowProblem,
    SheetError,
    SheetQuestion,
    read_makers,
    write_workbook,
)
from bot.tasks.context import JobContext, asker
from storage import operations, people
from storage.operations import Operation
from storage.queues import Job

_CHUNK = 5  # rows in one step
_NAMED = 20


async def preview(context: JobContext, job: Job) -> None:
    try:
        sheet = await _read(context, job)
    except SheetError as error:
        with context.transaction(finishing=job) as uow:
            for recipient in asker(uow, job):
                recipient.say(f"sheet_error.{error.code}", **error.details)
        return
    except SheetQuestion as question:
        with context.transaction(finishing=job) as uow:
            for recipient in asker(uow, job):
                text, choices, columns = wording.question(recipient, question)
                recipient.post.text(
                    text, one_time(recipient, choices, {"sheet": job.args, "columns": columns})
                )
        return
    differences = await context.read(lambda uow: list(importing.differences(uow, sheet.rows)))
    with context.transaction(finishing=job) as uow:
        for recipient in asker(uow, job):
            confirm = [recipient.button("import", "/import yes")]
            buttons = one_time(recipient, confirm, {"sheet": job.args}) if differences else []
            recipient.post.text(wording.preview(recipient, sheet, differences), buttons)


async def bring_in(context: JobContext, job: Job) -> None:
    """Safe to run again after a crash, as rows already in change nothing."""
    rows, held = (await _read(context, job)).rows, list[Held]()
    whole = job.args.get("operation")

    def some(uow: UnitOfWork, first: int) -> None:
        held.extend(importing.apply(uow, rows[first : first + _CHUNK], whole))

    await context.write_in_turns(partial(some, first=n) for n in range(0, len(rows), _CHUNK))
    with context.transaction(finishing=job) as uow:
        for to in asker(uow, job):
            buttons = [to.button("status", "/status"), to.button("people", "/people maker")]
            undo = [to.button("undo", f"/undo o{whole}")] if whole else []
            to.say("sheet.imported", [buttons, undo], count=len(rows))
            unticked.ask_if_collected(to, held)


async def take_back(context: JobContext, job: Job) -> None:
    """Undoes an import row by row. A maker who has changed since is left as they are."""
    parts = await context.read(lambda uow: operations.parts(uow.db, job.args["operation"]))
    kept: list[int] = []

    def undo(uow: UnitOfWork, part_id: int) -> None:
        part = uow.db.get_one(Operation, part_id)
        try:
            with uow.db.begin_nested():
                undoing.undo(uow, part)
        except Refusal:
            kept.extend(part.others or [part.person_id])

    await context.write_in_turns(partial(undo, part_id=part_id) for part_id in parts)
    with context.transaction(finishing=job) as uow:
        for to in asker(uow, job):
            names = map(to.tr.name, people.by_ids(uow.db, kept[:_NAMED]).values())
            left = to.tr("undo.rows_kept", names=to.tr.some(names, _NAMED, len(kept)))
            done = to.tr("undo.done", what=to.tr("action.import"))
            to.post.text(lines(done, left if kept else None))


async def export(context: JobContext, job: Job) -> None:
    data = await asyncio.to_thread(write_workbook, await context.read(exporting.tables))
    with context.transaction(finishing=job) as uow:
        for recipient in asker(uow, job):
            caption = recipient.tr.plain("sheet.exported", days=exporting.DAYS)
            recipient.post.document(data, f"recull-{uow.today}.xlsx", caption)


async def _read(context: JobContext, job: Job) -> MakerSheet:
    try:
        data = await context.download(job.args["file"])
    except Unreachable:
        raise Refusal("download_failed") from None
    return await context.read(partial(_checked, data=data, job=job, atlas=context.atlas))


def _checked(uow: UnitOfWork, data: bytes, job: Job, atlas: Atlas) -> MakerSheet:
    """Rows get the checks that a maker's own pin would."""
    centre = uow.settings.origin or uow.settings.destination
    near = Place(*centre) if centre else None
    items, columns = catalogue.vocabulary(uow), job.args.get("columns", {})
    sheet = read_makers(data, job.args["name"], items=items, near=near, columns=columns)
    rows, sheet.rows = sheet.rows, []
    for row in rows:
        row = _located(row, sheet, atlas, near)
        if fault := _fault(row, atlas, near, uow.settings.max_km):
            sheet.problems.append(RowProblem(row.row, row.tab, fault, {"limit": NOTES_LENGTH}))
        else:
            sheet.rows.append(row)
    return sheet


def _located(row: MakerRow, sheet: MakerSheet, atlas: Atlas, near: Place | None) -> MakerRow:
    if row.lat is not None or not row.address:
        return row
    found = atlas.look_up(row.address, near).candidates
    if len(found) != 1 or not found[0].exact:
        sheet.warnings.append(RowProblem(row.row, row.tab, "address_only"))
        return row
    sheet.warnings.append(RowProblem(row.row, row.tab, "looked_up", {"value": found[0].label}))
    return replace(row, lat=found[0].place.lat, lon=found[0].place.lon)


def _fault(row: MakerRow, atlas: Atlas, near: Place | None, max_km: float) -> str | None:
    if len(row.door_notes) > NOTES_LENGTH:
        return "long_notes"
    if row.lat is None or row.lon is None:
        return None
    place = Place(row.lat, row.lon)
    if near and km_between(place, near) > max_km:
        return "too_far"
    return "off_road" if atlas.fit(place, near) in ("off_road", "unreachable") else None
