"""Learns the `field` noise model from the times between drivers' ticks."""

from bot.dispatch.learning.fit import learn
from bot.dispatch.learning.pace import Interval, Pace

__all__ = ["Interval", "Pace", "learn"]
