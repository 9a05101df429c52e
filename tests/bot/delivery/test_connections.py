"""Proxies. The bot is pointed at 127.0.0.2, where only a proxy can find the stand-in."""

import asyncio
import os
import select
import socket
import threading
from contextlib import suppress
from socketserver import BaseRequestHandler, ThreadingTCPServer

import pytest
from telegram.error import TimedOut
from typer.testing import CliRunner

from benchmarks.process import Bot
from bot.cli import app
from bot.config import ConfigError
from bot.delivery import connections
from bot.delivery.api import Api
from bot.rehearsal.standin import StandIn


class Socks5(BaseRequestHandler):
    """Wants the password "s3cret", and leads only to 127.0.0.1."""

    def handle(self):
        client = self.request
        client.recv(99)
        client.sendall(b"\x05\x02")
        if not client.recv(99).endswith(b"s3cret"):
            client.sendall(b"\x01\x01")
            return
        client.sendall(b"\x01\x00")
        port = int.from_bytes(client.recv(99)[-2:])
        with socket.create_connection(("127.0.0.1", port)) as server, suppress(OSError):
            client.sendall(b"\x05\x00\x00\x01" + bytes(6))
            while True:
                source = select.select([client, server], [], [])[0][0]
                if not (data := source.recv(65536)):
                    return
                (server if source is client else client).sendall(data)


@pytest.fixture(autouse=True)
def no_other_proxy(monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)


@pytest.fixture
def proxy():
    with ThreadingTCPServer(("127.0.0.1", 0), Socks5) as server:
        server.daemon_threads = True
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield f"127.0.0.1:{server.server_address[1]}"
        server.shutdown()


@pytest.fixture
def bot(tmp_path, no_other_proxy):
    with StandIn() as api:
        yield Bot(tmp_path, api, RECULL_API_URL=api.url.replace("127.0.0.1", "127.0.0.2"))


def doctor(bot, **variables):
    result = CliRunner().invoke(
        app, ["doctor"], env=bot.variables | variables, catch_exceptions=False
    )
    return result.output.splitlines()[0]


def test_the_bot_talks_through_a_socks_proxy(found, proxy, monkeypatch):
    with found() as town:
        town.stage.stop()
        monkeypatch.setenv("ALL_PROXY", f"socks5://ana:s3cret@{proxy}")
        town.stage.config.api_url = town.api.url.replace("127.0.0.1", "127.0.0.2")
        town.stage.start()
        assert "/status" in town.boss.say("/help")


def test_doctor_names_a_proxy_that_refuses(bot, proxy):
    assert doctor(bot, all_proxy=f"socks5h://ana:s3cret@{proxy}").startswith("ok")
    assert doctor(bot, all_proxy=f"socks5h://ana:wrong@{proxy}") == (
        "FAIL token: Telegram does not answer through the proxy. Check all_proxy."
    )


def test_a_silent_proxy_is_given_up_on(bot, monkeypatch):
    monkeypatch.setattr(connections, "_LONGEST_SECONDS", 0.1)
    with socket.create_server(("127.0.0.1", 0)) as silent, pytest.raises(TimedOut):
        monkeypatch.setenv("ALL_PROXY", f"socks5://127.0.0.1:{silent.getsockname()[1]}")
        asyncio.run(Api(bot.api.token, bot.variables["RECULL_API_URL"]).updates(None, 0))


@pytest.mark.parametrize("variable", ["ALL_PROXY", "HTTPS_PROXY", "http_proxy"])
@pytest.mark.parametrize(
    "value",
    [
        "socks4://ana:s3cret@127.0.0.1:1",
        "socks://127.0.0.1:1",
        "http://ana:s3cret@127.0.0.1:port",
        "http://ana:s3cret@127.0.0.1:99999",
        "http://ana:s3cret/x@127.0.0.1:1",
        "http://ana:12#s3cret@127.0.0.1:1",
        "socks5://",
    ],
)
def test_an_unusable_proxy_is_named_but_not_quoted(monkeypatch, variable, value):
    monkeypatch.setenv(variable, value)
    with pytest.raises(ConfigError, match=f"^{variable} is not a proxy") as raised:
        connections.pools("http://127.0.0.2:1", 1)
    assert "s3cret" not in str(raised.value)
    assert connections.pools("http://127.0.0.1:1", 1)  # which needs no proxy


def test_an_unusable_list_of_exceptions_is_named(monkeypatch):
    monkeypatch.setenv("NO_PROXY", "localhost,[::1]:x")
    with pytest.raises(ConfigError, match=r"^NO_PROXY"):
        connections.pools("http://127.0.0.2:1", 1)


def test_run_and_doctor_explain_an_unusable_proxy(bot):
    unusable = {"ALL_PROXY": "socks4://ana:s3cret@127.0.0.1:1"}
    run = bot.command("run", **unusable)
    assert (run.returncode, run.stderr.count("\n")) == (2, 1)
    assert run.stderr.startswith("ALL_PROXY is not a proxy")
    assert doctor(bot, **unusable).startswith("FAIL token: ALL_PROXY is not a proxy")
