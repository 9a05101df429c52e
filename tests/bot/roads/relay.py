"""A server on loopback that answers as it is told to, and otherwise passes requests on."""

import threading
from contextlib import contextmanager
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace


@contextmanager
def relay(upstream=None, script=()):
    """Each entry of `script` is (status, body), "hang" or "drop", and serves one request."""
    script, requests, over = list(script), [], threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(SimpleNamespace(path=self.path, headers=self.headers))
            answer = script.pop(0) if script else _fetch(upstream, self.path)
            if answer == "hang":
                over.wait(10)
            elif answer != "drop":
                self.send_response(answer[0])
                self.end_headers()
                self.wfile.write(answer[1])

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield SimpleNamespace(url=f"http://127.0.0.1:{server.server_port}", requests=requests)
        finally:
            over.set()
            server.shutdown()


def _fetch(url, path):
    if url is None:
        return "drop"
    connection = HTTPConnection(url.removeprefix("http://"), timeout=10)
    connection.request("GET", path, headers={"Connection": "close"})
    response = connection.getresponse()
    return response.status, response.read()
