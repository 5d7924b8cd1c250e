"""What the HTTP benchmarks share: the service as a child process, a client, and a callback. All of it stays on loopback."""

import http.client
import json
import math
import pathlib
import socket
import subprocess
import threading
import time

ROOT = pathlib.Path(__file__).resolve().parent.parent
ENDED = ("succeeded", "failed", "cancelled")

M = [[0.44274663, -0.34622668, 0.05119011], [0.5948802, -0.12626562, 0.10124367], [-0.64535783, 0.10505465, 0.0791849]]
B = [0.3, -0.1, 0.1]
PAPER = {
    "map": {"type": "expression", "expression": "M @ tanh(x) + b", "parameters": {"M": M, "b": B}},
    "domain": {"type": "box", "dimension": 3, "lower": -1, "upper": 1},
    "norm": {"p": 4, "factor": 0.94},
    "tolerance": 1e-12,
}


def paper_map(x, b=B):
    return [sum(m * math.tanh(v) for m, v in zip(row, x)) + shift for row, shift in zip(M, b)]


def solves_paper(job, b=B):
    """Whether the job's point is a fixed point, by this script's own arithmetic."""
    return job["status"] == "succeeded" and math.dist(job["result"]["point"], paper_map(job["result"]["point"], b)) < 2e-12


def build():
    """Builds the service in Release, and gives the path of its assembly."""
    subprocess.run(["dotnet", "build", ROOT / "src/Api", "-c", "Release", "-v", "quiet", "--nologo", "-clp:NoSummary"], check=True)
    return ROOT / "src/Api/bin/Release/net10.0/LpService.dll"


class Service:
    """One process of the service, which keeps its port when it is killed and started again."""

    def __init__(self, assembly, folder, postgres=None, role="all"):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.log = pathlib.Path(folder) / f"{role}-{self.port}.log"
        self.command = [
            "dotnet", assembly, f"--urls=http://127.0.0.1:{self.port}", f"--LpService:DataDirectory={folder}",
            f"--LpService:Role={role}", f"--ConnectionStrings:Postgres={postgres or ''}"]

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.kill()

    def start(self):
        with self.log.open("a") as log:
            self.process = subprocess.Popen(self.command, stdout=log, stderr=log)
        deadline = time.monotonic() + 120
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                if Client(self.port).send("GET", "/health/ready")[0] == 200:
                    return
            except OSError:
                pass
            time.sleep(0.05)
        self.kill()
        raise SystemExit(f"The service did not start:\n{self.log.read_text()[-2000:]}")

    def kill(self):
        self.process.kill()
        self.process.wait()


class Client:
    """One keep-alive connection, which is made again after an error."""

    def __init__(self, port):
        self.connection = http.client.HTTPConnection("127.0.0.1", port, timeout=120)

    def send(self, method, path, body=None, headers=None):
        try:
            self.connection.request(method, path, body and json.dumps(body).encode(), headers or {})
            reply = self.connection.getresponse()
            text = reply.read()
        except (OSError, http.client.HTTPException) as error:
            self.connection.close()
            raise OSError(error) from error
        return reply.status, json.loads(text) if "json" in reply.headers.get("Content-Type", "") else text

    def solve(self, request):
        status, job = self.send("POST", "/v1/jobs", request, {"Prefer": "wait=100"})
        if status != 200:
            raise SystemExit(f"The job did not end: {status} {job}")
        return job


class Callback:
    """Serves answer(path, x). It speaks bare HTTP, since Python's own server would cost more than what is measured."""

    def __init__(self, answer):
        self.answer = answer
        self.gaps = []  # Seconds from sending an answer to having read the next call on that connection.
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{self.listener.getsockname()[1]}"
        threading.Thread(target=self.accept, daemon=True).start()

    def accept(self):
        while True:
            threading.Thread(target=self.serve, args=self.listener.accept()[:1], daemon=True).start()

    def serve(self, connection):
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        answered = None
        with connection, connection.makefile("rb") as stream:
            try:
                while first := stream.readline():
                    headers = dict(line.lower().split(b":", 1) for line in iter(stream.readline, b"\r\n"))
                    body = stream.read(int(headers[b"content-length"]))
                    if answered:
                        self.gaps.append(time.perf_counter() - answered)
                    reply = json.dumps(self.answer(first.split()[1].decode(), json.loads(body)["x"])).encode()
                    answered = time.perf_counter()
                    connection.sendall(b"HTTP/1.1 200 OK\r\nContent-Length: %d\r\n\r\n%s" % (len(reply), reply))
            except (OSError, ValueError):
                pass  # The caller was killed in mid-call.
