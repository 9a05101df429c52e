"""What is kept about someone, and erasing it. Open to former members too."""

import json

from bot.chat import arguments
from bot.chat.translator import lines
from bot.chat.turn import Turn
from bot.dispatch import privacy, progress
from bot.dispatch.refusal import Refusal
from storage.backups import DAILY_KEPT


def explain(turn: Turn, args: str) -> None:
    turn.say("privacy.policy", days=turn.uow.settings.keep_days, backups=DAILY_KEPT)


def my_data(turn: Turn, args: str) -> None:
    _require_record(turn)
    data = privacy.everything_about(turn.uow, turn.person)
    file = json.dumps(data, indent=1, ensure_ascii=False).encode()
    turn.post.document(file, "my-data.json", turn.tr.plain("privacy.my_data"))


def forget(turn: Turn, args: str) -> None:
    _require_record(turn)
    if not arguments.keyword(args, "yes"):
        load = progress.carried_by(turn.uow, turn.person)
        warning = turn.tr("privacy.on_board", amounts=load) if load else None
        question = lines(warning, turn.tr("privacy.sure"))
        return turn.ask(question, [turn.button("erase", "/forget yes")])
    privacy.forget(turn.uow, turn.person)
    return turn.say("privacy.forgotten")


def _require_record(turn: Turn) -> None:
    if not turn.person.id:
        raise Refusal("nothing_kept")
