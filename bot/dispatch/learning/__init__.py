"""Learns the `field` noise model from the times between drivers' ticks."""

from bot.dispatch.learning.fit import learn
from bot.dispatch.learning.pace import Interval, Pace
from bot.dispatch.learning.quote import Correction, OwnPace, Quote
from bot.dispatch.learning.quoting import HISTORY_DAYS, Quotes, learn_quotes
from bot.dispatch.learning.rounds import Round

__all__ = [
    "HISTORY_DAYS",
    "Correction",
    "Interval",
    "OwnPace",
    "Pace",
    "Quote",
    "Quotes",
    "Round",
    "learn",
    "learn_quotes",
]
