"""HTTP connections to the Bot API, through the proxy that the environment names."""

import asyncio
import os
import ssl
from typing import Any
from urllib.parse import urlsplit
from urllib.request import getproxies, proxy_bypass

import httpx
from telegram.error import TimedOut
from telegram.request import HTTPXRequest

from bot.config import ConfigError

_LONGEST_SECONDS = 300


class _Pool(HTTPXRequest):
    async def do_request(self, *args: Any, **kwargs: Any) -> tuple[int, bytes]:
        try:
            async with asyncio.timeout(_LONGEST_SECONDS):  # httpx waits for ever on a SOCKS proxy
                return await super().do_request(*args, **kwargs)
        except TimeoutError:
            raise TimedOut from None


def pools(url: str, *sizes: int) -> list[HTTPXRequest]:
    """Raises `ConfigError`, which names the variable at fault but never quotes it."""
    proxied = not _is_local(url)
    if proxied:
        _check_proxies()
    options = {"trust_env": proxied, "verify": _certificates(url)}
    try:
        return [_Pool(n, read_timeout=15, connect_timeout=10, httpx_kwargs=options) for n in sizes]
    except (ValueError, httpx.InvalidURL):
        raise ConfigError(f"{_variable('no')} should be host names, comma separated.") from None


def proxy_variable(url: str) -> str | None:
    """The variable whose proxy the way to `url` leads through, if any."""
    parts, proxies = urlsplit(url), getproxies()
    if _is_local(url) or proxy_bypass(parts.hostname or ""):
        return None
    return next((_variable(key) for key in (parts.scheme, "all") if proxies.get(key)), None)


def _is_local(url: str) -> bool:
    """A proxy cannot reach a server on this machine."""
    return urlsplit(url).hostname in ("127.0.0.1", "::1", "localhost")


def _check_proxies() -> None:
    proxies = getproxies()
    if "*" in map(str.strip, proxies.get("no", "").split(",")):
        return
    for key in ("https", "http", "all"):
        if proxies.get(key) and not _is_proxy(proxies[key]):
            raise ConfigError(
                f"{_variable(key)} is not a proxy that Recull can use. Unset it, or write it as "
                "http://HOST:PORT or socks5://HOST:PORT, with any USER:PASSWORD@ before the host."
            )


def _is_proxy(value: str) -> bool:
    try:
        url = httpx.Proxy(value if "://" in value else f"http://{value}").url
    except (ValueError, httpx.InvalidURL):
        return False
    # An "@" further on means a password with "/" or "#" in it, whose start was taken for the host.
    whole = "@" not in str(url) and "%" not in url.host
    return bool(url.host) and whole and (url.port is None or 0 < url.port < 2**16)


def _variable(key: str) -> str:
    """As the operator spelled it. Lower case wins, as it does in httpx."""
    name = f"{key}_proxy"
    return name if os.environ.get(name) else name.upper()


def _certificates(url: str) -> ssl.SSLContext:
    if url.startswith("http://"):  # loading them is most of the bot's start
        return ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    try:
        return httpx.create_ssl_context(trust_env=not _is_local(url))
    except OSError as error:
        raise ConfigError(f"SSL_CERT_FILE: cannot load certificates: {error.strerror}.") from None
