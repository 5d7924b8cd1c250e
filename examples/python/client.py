#!/usr/bin/env python3
"""Posts a job whose map is callback_server.py, and polls until it ends. A key is read from LPSERVICE_KEY."""

import argparse
import json
import os
import time
import urllib.error
import urllib.request

SERVICE = "http://127.0.0.1:5080"


def call(url, body=None):
    headers = {"Content-Type": "application/json"}
    if key := os.environ.get("LPSERVICE_KEY"):
        headers["Authorization"] = f"Bearer {key}"
    try:
        with urllib.request.urlopen(urllib.request.Request(url, body and json.dumps(body).encode(), headers)) as reply:
            return json.load(reply), float(reply.headers.get("Retry-After", 1))
    except urllib.error.HTTPError as problem:
        raise SystemExit(f"{problem.code}: {problem.read().decode()}") from None
    except urllib.error.URLError as error:
        raise SystemExit(f"Cannot reach {url}: {error.reason}") from None


def solve(service, request):
    job, pause = call(f"{service}/v1/jobs", request)
    while job["status"] in ("queued", "running"):
        time.sleep(pause)
        job, pause = call(f"{service}/v1/jobs/{job['id']}")
        print(f"{job['status']}: {job['progress']['evaluations']} evaluations, residual {job['progress']['residual']}")
    if job["status"] != "succeeded":
        raise SystemExit(f"The job ended as {job['status']}: {job['error']}")
    return job["result"]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--service", default=SERVICE)
    parser.add_argument("--callback", default="http://127.0.0.1:8000/")
    arguments = parser.parse_args()
    result = solve(arguments.service, {
        "map": {"type": "callback", "url": arguments.callback},
        "domain": {"type": "box", "dimension": 2, "lower": 0, "upper": 1},
    })
    print(result["summary"])
    print(result["outcome"], result["point"])
