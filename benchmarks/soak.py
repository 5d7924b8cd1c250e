#!/usr/bin/env python3
"""
Runs many jobs while killing the service with kill -9, and exits with 1 if a job is lost, doubled, wrong or changed, or if more than
the calls in flight are repeated, or if a client is asked a question twice. On SQLite one process does everything; on PostgreSQL an api
and two workers are killed in turn.
"""

import argparse
import collections
import concurrent.futures
import contextlib
import tempfile
import threading
import time
import uuid

from service import B, ENDED, PAPER, Callback, Client, Service, build, paper_map, solves_paper

CLIENTS = 32


def shift(number):
    """Each job has a map of its own, so that one job's answer cannot pass for another's."""
    return [B[0], B[1], B[2] + 0.05 * (number % 10_000) / 10_000]


class Soak:
    def __init__(self, port, seconds):
        self.port = port
        self.deadline = time.monotonic() + seconds
        self.run = uuid.uuid4().hex
        self.ended = {}
        self.lock = threading.Lock()
        self.calls = collections.defaultdict(list)
        self.questions = collections.defaultdict(list)
        self.callback = Callback(self.answer)

    def answer(self, path, x):
        number = int(path[1:])
        with self.lock:
            self.calls[number].append(x)
        time.sleep(0.005)  # So that kills find calls in flight.
        return paper_map(x, shift(number))

    def request(self, number):
        """Every fourth job is a callback, and every fourth a client map."""
        expression = {**PAPER["map"], "parameters": {**PAPER["map"]["parameters"], "b": shift(number)}}
        callback = {"type": "callback", "url": f"{self.callback.url}/{number}"}
        return {**PAPER, "name": f"{self.run} {number}", "map": [callback, expression, {"type": "client"}, expression][number % 4]}

    def insist(self, client, *request):
        """Repeats a request through restarts, as a careful client would. None if the job is unknown or time runs out."""
        while time.monotonic() < self.deadline:
            with contextlib.suppress(OSError):
                status, body = client.send(*request)
                if status != 503:
                    return body if status < 300 else None
            time.sleep(0.1)
        return None

    def see_through(self, number):
        client = Client(self.port)
        job = self.insist(client, "POST", "/v1/jobs", self.request(number), {"Idempotency-Key": f"{self.run} {number}"})
        while job and job["status"] not in ENDED:
            if question := job["question"]:
                self.questions[number].append(tuple(question["x"]))
                answer = {"evaluation": question["evaluation"], "fx": paper_map(question["x"], shift(number))}
                job = self.insist(client, "POST", job["links"]["answer"], answer, {"Prefer": "wait=10"})
            else:
                job = self.insist(client, "GET", job["links"]["self"], None, {"Prefer": "wait=10"})
        self.ended[number] = job

    def list_jobs(self):
        client, cursor, jobs = Client(self.port), "", []
        while cursor is not None:
            page = client.send("GET", f"/v1/jobs?limit=500&cursor={cursor}")[1]
            jobs += [job for job in page["jobs"] if (job["name"] or "").startswith(self.run)]
            cursor = page["nextCursor"]
        return jobs

    def count_faults(self):
        listed = self.list_jobs()
        by_id = {job["id"]: job for job in listed}
        seen = {number: job for number, job in self.ended.items() if job}
        return {
            "lost": sum(not job or job["id"] not in by_id for job in self.ended.values()),
            "doubled": len(listed) - len({job["name"] for job in listed}),
            "failed or wrong": sum(not solves_paper(job, shift(number)) for number, job in seen.items()),
            "changed after ending": sum(by_id.get(job["id"], job) != job for job in seen.values()),
            "calls repeated though not in flight": self.count_repeats()[1],
            "questions asked twice": sum(len(points) - len(set(points)) for points in self.questions.values()),
        }

    def count_repeats(self):
        """Calls that repeat the job's call just before, which was thus in flight, and calls that repeat an earlier one."""
        in_flight = sum(a == b for points in self.calls.values() for a, b in zip(points, points[1:]))
        return in_flight, sum(len(points) - len(set(map(tuple, points))) for points in self.calls.values()) - in_flight


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--postgres", metavar="CONNECTION_STRING", help="a database to use in place of SQLite")
    parser.add_argument("--jobs", type=int, default=2000)
    parser.add_argument("--kills", type=int, default=10)
    parser.add_argument("--seconds", type=int, default=900, help="jobs that have not ended by then count as lost")
    options = parser.parse_args()
    assembly = build()
    with tempfile.TemporaryDirectory() as folder, contextlib.ExitStack() as stack:
        roles = ["api", "worker", "worker"] if options.postgres else ["all"]
        services = [stack.enter_context(Service(assembly, folder, options.postgres, role)) for role in roles]
        start = time.monotonic()
        soak = Soak(services[0].port, options.seconds)
        with concurrent.futures.ThreadPoolExecutor(CLIENTS) as pool:
            work = []
            for kill in range(1, options.kills + 2):
                # Jobs are let in a share at a time, or the other processes would finish them while one restarts.
                first, last = len(work), options.jobs * kill // (options.kills + 1)
                work += [pool.submit(soak.see_through, number) for number in range(first, last)]
                while kill <= options.kills and len(soak.ended) < (first + last) // 2:
                    time.sleep(0.01)
                if kill <= options.kills:
                    services[kill % len(services)].kill()
                    services[kill % len(services)].start()
            for task in work:
                task.result()
        faults = soak.count_faults()
    resumed = sum(bool(job and job["result"]["reusedEvaluations"]) for job in soak.ended.values())
    print(f"{len(soak.ended)} jobs and {options.kills} kills in {time.monotonic() - start:.0f} s")
    print(f"{sum(map(len, soak.calls.values()))} calls; {soak.count_repeats()[0]} repeated as in flight; {resumed} jobs resumed from a journal")
    print(f"{sum(map(len, soak.questions.values()))} questions in {len(soak.questions)} client jobs")
    print("; ".join(f"{count} {fault}" for fault, count in faults.items()))
    raise SystemExit(int(any(faults.values())))


if __name__ == "__main__":
    main()
