"""The rehearsal in a browser: three phones and a clock, on one loopback page."""

from bot.rehearsal.web.serving import serve

__all__ = ["serve"]
