import asyncio
import inspect
import ssl
from datetime import UTC, datetime, timedelta

import httpx
import pytest
from telegram import Bot
from telegram.request import HTTPXRequest

from bot.rehearsal.standin import StandIn

# Loading certificates for every client would take most of these tests' time.
CLIENT = {"verify": ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT), "trust_env": False}


class Clock:
    now = datetime(2026, 12, 20, 12, tzinfo=UTC)

    def advance(self, **delta):
        self.now += timedelta(**delta)


class Blocking:
    """A real python-telegram-bot Bot whose calls wait for their result."""

    def __init__(self, bot, runner):
        self.real, self.run = bot, runner.run

    def __getattr__(self, name):
        method = getattr(self.real, name)
        assert inspect.iscoroutinefunction(method)
        return lambda *args, **kwargs: self.run(method(*args, **kwargs))


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def api(clock):
    with StandIn(now=lambda: clock.now, rate_limits=False) as api:
        yield api


@pytest.fixture
def bot(api):
    real = Bot(
        api.token,
        base_url=f"{api.url}/bot",
        base_file_url=f"{api.url}/file/bot",
        request=HTTPXRequest(httpx_kwargs=CLIENT),
        get_updates_request=HTTPXRequest(httpx_kwargs=CLIENT),
    )
    with asyncio.Runner() as runner:
        runner.run(real.initialize())
        yield Blocking(real, runner)
        runner.run(real.shutdown())


@pytest.fixture
def http(api):
    with httpx.Client(base_url=f"{api.url}/bot{api.token}/", **CLIENT) as client:
        yield client


@pytest.fixture
def ana(api, bot):
    """Has opened her chat, and has no update waiting."""
    phone = api.user(7, "Ana", language="ca")
    phone.say("/start")
    bot.delete_webhook(drop_pending_updates=True)
    return phone
