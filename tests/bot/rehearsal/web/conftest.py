import logging
import os
import shutil
from contextlib import closing

import httpx
import pytest
from playwright.sync_api import sync_playwright

from bot.rehearsal.stage import Stage
from bot.rehearsal.web import crowd, serving
from bot.rehearsal.web.director import Director
from tests.bot.rehearsal.web.visitor import Visitor
from tests.fixtures.community import SUNDAY_NOON

_BROWSERS = ("chromium", "chromium-browser", "google-chrome")
# Should the page ever ask for another host, the name resolves to nothing.
_OFFLINE = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--disable-gpu"]


@pytest.fixture
def director(tmp_path, worker, caplog):
    """Also fails its test if the bot or the server logs an error."""
    with Stage(tmp_path, SUNDAY_NOON, worker) as stage, closing(Director(stage)) as director:
        with director.cast.transaction(write=True) as uow:
            uow.change(seconds=0.1)
        stage.settle()
        yield director
    assert [r.getMessage() for r in caplog.get_records("call") if r.levelno >= logging.ERROR] == []


@pytest.fixture
def town_of(monkeypatch):
    """A smaller town fills faster."""

    def shrink(makers, drivers):
        monkeypatch.setattr(crowd, "MAKERS", makers)
        monkeypatch.setattr(crowd, "DRIVERS", drivers)

    return shrink


@pytest.fixture
def url(director):
    with serving.listen(0) as listener, serving.page(director, listener) as address:
        yield address


@pytest.fixture
def client(url):
    headers = {"Origin": url.rstrip("/")}
    with httpx.Client(base_url=url, headers=headers, trust_env=False, timeout=600) as client:
        yield client


# Playwright keeps an event loop running, which must not outlast the module that needs it.
@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, _BROWSERS)), None)
    if path is None:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("the rehearsal's browser tests need chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=_OFFLINE)


@pytest.fixture
def visitor(browser, url):
    """Also fails its test on a script error, a policy violation or a request to elsewhere."""
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        visitor = Visitor(context, url)
        yield visitor
    assert visitor.errors == []
    assert [address for address in visitor.requests if not address.startswith(url)] == []
