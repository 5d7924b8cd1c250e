"""What the CI trials share: running a program, and running the service until it has solved the paper's example."""

import contextlib
import json
import math
import os
import pathlib
import socket
import subprocess
import time
import urllib.request

ROOT = pathlib.Path(__file__).resolve().parent.parent
PAPER_ANSWER = [0.43375536, 0.11232478, -0.16477999]

os.environ["no_proxy"] = "127.0.0.1"


def run(*command, expect="", **options):
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=900, **options)
    if done.returncode or expect not in done.stdout:
        raise SystemExit(f"{command} exited with {done.returncode}; expected {expect!r} in:\n{done.stdout}")
    return done.stdout


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextlib.contextmanager
def started(*command, **options):
    process = subprocess.Popen(command, text=True, **options)
    try:
        yield process
    finally:
        process.terminate()
        process.wait(60)


def fetch(url, body=None):
    with urllib.request.urlopen(urllib.request.Request(url, body, {"Prefer": "wait=60"}), timeout=90) as reply:
        return reply.read().decode()


def solve_paper(process, url):
    for _ in range(600):
        with contextlib.suppress(OSError):
            fetch(f"{url}/health/ready")
            break
        if process.poll() is not None:
            raise SystemExit(f"The service exited with {process.returncode}.")
        time.sleep(0.1)
    result = json.loads(fetch(f"{url}/v1/jobs", (ROOT / "examples/requests/paper-figure.json").read_bytes()))["result"]
    if not (math.dist(result["point"], PAPER_ANSWER) < 1e-7 and result["residual"] <= 1e-12):
        raise SystemExit(f"Wrong answer: {result}")
    for path in ("/", "/swagger/index.html", "/openapi/v1.json"):
        fetch(url + path)
    print(f"{url} solved the paper's example, and serves its pages")
