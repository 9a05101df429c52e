"""Guards, refusals, and starting and stopping."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor, as_completed

import httpx
import pytest

from bot.rehearsal.standin.files import MAX_DOWNLOAD
from bot.rehearsal.web import serving
from storage.people import Role

PHONE = "/phones/coordinator"
REFUSED = [
    ("/phones/mayor", {"do": "say", "text": "hi"}, 404, "maker, driver, coordinator"),
    (PHONE, {"do": "dance"}, 400, "'say', 'edit', 'tap', 'pin'"),
    (PHONE, {"do": "say", "text": "  "}, 400, "text: "),
    (PHONE, {"do": "say", "text": "x" * 4097}, 400, "4096"),
    (PHONE, {"do": "pin", "lat": 91, "lon": 2}, 400, "lat: "),
    (PHONE, {"do": "edit", "message": 2, "text": "hi"}, 400, "your own"),
    (PHONE, {"do": "tap", "message": 2, "data": "/forget"}, 400, "no such button"),
    (PHONE, {"do": "tap", "message": 99, "data": "/origin"}, 404, "no message 99"),
    (PHONE, b"{", 400, "Invalid JSON"),
    (f"{PHONE}/photo", b"<svg/>", 400, "JPEG"),
    (f"{PHONE}/document", b"", 400, "empty"),
    (f"{PHONE}/document", bytes(MAX_DOWNLOAD + 1), 413, "20 MB"),
    ("/clock", {"to": "yesterday"}, 400, "'cutoff', 'morning' or 'later'"),
    ("/language", {"language": "fr"}, 400, "ca, en, es"),
]


def test_a_bad_request_is_told_why_and_changes_nothing(client):
    before = client.get("/state").json()["phones"]
    for path, body, status, cause in REFUSED:
        reply = client.post(path, **{"json" if isinstance(body, dict) else "content": body})
        assert (reply.status_code, cause in reply.json()["error"]) == (status, True), reply.text
    assert client.get("/state").json()["phones"] == before


def test_only_the_page_itself_is_served(client):
    policy = client.get("/").headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy and "unsafe" not in policy
    assert client.get("/state", headers={"Origin": "http://127.0.0.1:1"}).status_code == 403
    assert client.post("/fill", headers={"Origin": "null"}).status_code == 403
    del client.headers["Origin"]
    assert client.post("/fill").status_code == 403
    assert client.get("/state", headers={"Host": "other.example"}).status_code == 400
    assert client.get("/state").json()["step"]["name"] == "origin"


def test_an_uploaded_page_comes_back_only_as_a_download(client):
    client.post("/phones/maker/document", params={"name": "a\r\nb.html"}, content=b"<p>")
    reply = client.get("/phones/maker/files/1")
    assert reply.content == b"<p>"
    assert reply.headers["Content-Type"] == "application/octet-stream"
    assert reply.headers["Content-Disposition"] == "attachment; filename=ab.html"


def test_of_two_controls_at_once_the_second_is_refused(client, director):
    director.cast.stage.api.fail("sendMessage", "hang", times=1)
    director.cast.phones[Role.COORDINATOR].say("/help")
    with ThreadPoolExecutor() as pool:
        both = [pool.submit(client.post, "/clock", json={"to": "later"}) for _ in range(2)]
        assert next(as_completed(both)).result().status_code == 409
        director.cast.stage.api.recover()
    assert client.get("/state").json()["now"]["time"] == "12:15"


def test_it_listens_on_loopback_and_names_a_port_it_cannot_have():
    with serving.listen(0) as taken:
        host, port = taken.getsockname()
        assert host == "127.0.0.1"
        with pytest.raises(SystemExit, match=f"port {port}: .*in use"):
            serving.listen(port)
    with pytest.raises(SystemExit, match="65535"):
        serving.listen(70_000)


def test_it_prints_its_address_and_leaves_nothing_behind(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    command = [sys.executable, "-c", "from bot.rehearsal.web import serve; serve()"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, **pipes) as process:
        try:
            url = process.stdout.readline().split()[-1]
            assert "<title>Recull" in httpx.get(url, trust_env=False).text
            assert list(tmp_path.iterdir())
        finally:
            process.terminate()
        # Children share these pipes, so this returns only when they have ended too.
        _, errors = process.communicate(timeout=60)
    assert process.returncode == 0
    assert "Traceback" not in errors
    assert list(tmp_path.iterdir()) == []
