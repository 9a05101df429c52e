"""Examples in the community's own items."""

from bot.chat.recipient import Recipient
from bot.dispatch import catalogue


def example(recipient: Recipient) -> str:
    keys = [item.key for item in catalogue.active(recipient.uow)]
    return recipient.tr.counts(dict(zip(keys, (20, 5), strict=False)))
