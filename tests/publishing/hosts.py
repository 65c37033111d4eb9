"""A real HTTP server on loopback, which misbehaves as a test tells it to."""

import gzip
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, name = self.server, self.path.partition("?")[0]
        server.proxy_logins.add(self.headers.get("Proxy-Authorization"))
        server.logins.add(login := self.headers.get("Authorization"))
        if login != server.login:
            return self.answer(401)
        if troubles := server.troubles.get(name):
            return self.answer(troubles.pop(0))
        for old, new in server.redirects.items():
            if name.startswith(old):
                return self.answer(302, Location=new + name.removeprefix(old))
        if name in server.pages:
            self.answer(200)
            return self.wfile.write(b"<!doctype html>")
        name = name.removeprefix(server.prefix) if name.startswith(server.prefix) else "/absent"
        start = int(self.headers.get("Range", "bytes=0-")[6:-1])
        server.requests.append((name, start))
        script = server.scripts.get(name)
        act = script.pop(0) if script else "serve"
        if not (path := server.folder / name[1:]).is_file():
            return self.answer(404)
        if isinstance(act, dict):
            return self.answer(429, **act)
        if isinstance(act, int):
            return self.answer(act)
        return self.send(path.read_bytes(), start, act)

    def send(self, data, start, act):
        data, headers = {"corrupt": data[::-1], "overlong": data * 3}.get(act, data), {}
        if self.server.compresses:
            data, headers = gzip.compress(data, mtime=0), {"Content-Encoding": "gzip"}
        if partial := start and act != "ignore range":
            stop = start + 100 if act == "short range" else len(data)
            headers["Content-Range"] = f"bytes {start}-{stop - 1}/{len(data)}"
            data = data[start:stop]
        if act == "identity":
            headers["Content-Encoding"] = "identity"
        if act != "drop unannounced":
            headers["Content-Length"] = len(data)
        self.answer(206 if partial else 200, **headers)
        self.wfile.write(data[:1000] if act in ("drop", "drop unannounced", "hang") else data)
        return act == "hang" and self.server.closing.wait(120)

    def answer(self, status, **headers):
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()

    def log_message(self, *arguments):
        pass


@contextmanager
def serving(folder):
    """The files are under `prefix`. `scripts` has what to do at each request for a file, and
    `troubles` the statuses that come first at any path."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.folder, server.url = folder, f"http://127.0.0.1:{server.server_port}"
        server.prefix, server.pages, server.redirects, server.scripts = "", [], {}, {}
        server.login, server.compresses, server.troubles = None, False, {}
        server.requests, server.logins, server.closing = [], set(), threading.Event()
        server.proxy_logins = set()
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
