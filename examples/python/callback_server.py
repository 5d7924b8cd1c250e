#!/usr/bin/env python3
"""Serves a map to LpService. Replace f with your own, run this, and give client.py the URL that it prints."""

import argparse
import json
import math
import traceback
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


def f(x):
    """Two firms' logit market shares, each of which depends on the other's."""
    return [1 / (1 + math.exp(3 * x[1] - 1)), 1 / (1 + math.exp(2 * x[0] - 0.5))]


class Handler(BaseHTTPRequestHandler):
    # Keep the connection open, and send each answer at once and in one piece.
    protocol_version, disable_nagle_algorithm, wbufsize = "HTTP/1.1", True, -1

    def do_POST(self):
        x = json.loads(self.rfile.read(int(self.headers["Content-Length"])))["x"]
        try:
            status, body = 200, json.dumps({"fx": f(x)}).encode()
        except Exception as error:
            # The job fails at once with this text. A 500 would be tried again for a minute, and NaN would make the solver back away.
            traceback.print_exc()
            status, body = 422, f"{type(error).__name__}: {error}".encode()
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--host", default="127.0.0.1")
    parser.add_argument("--port", type=int, default=8000)
    arguments = parser.parse_args()
    server = ThreadingHTTPServer((arguments.host, arguments.port), Handler)
    print(f"http://{arguments.host}:{server.server_port}/", flush=True)
    server.serve_forever()
