"""A strict Telegram Bot API server on loopback, with phones to talk to the bot from."""

from bot.rehearsal.standin.gateway import Call
from bot.rehearsal.standin.messages import Button, Entity, Message
from bot.rehearsal.standin.phone import Phone
from bot.rehearsal.standin.service import StandIn

__all__ = ["Button", "Call", "Entity", "Message", "Phone", "StandIn"]
