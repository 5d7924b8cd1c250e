"""Follows the Dockerfile without Docker: runs its build steps on just the files that it copies, starts the output with the
environment of the compose file's default service, runs the health check and solves a job. The image itself is not built."""

import json
import os
import pathlib
import re
import shutil
import tempfile

import yaml

from trial import ROOT, free_port, run, solve_paper, started


def instructions():
    text = (ROOT / "Dockerfile").read_text().replace("\\\n", "")
    return [line.split(maxsplit=1) for line in text.splitlines() if line and not line.startswith("#")]


def copy(source, target):
    ignored = [pattern.removeprefix("**/") for pattern in (ROOT / ".dockerignore").read_text().split()]
    target.mkdir(parents=True, exist_ok=True)
    if source.is_dir():
        shutil.copytree(source, target, ignore=shutil.ignore_patterns(*ignored), dirs_exist_ok=True)
    else:
        shutil.copy(source, target)


def build(root):
    """Gives the last working folder, environment, entry point and health check. Only the first stage's commands are run."""
    stages, environment, commands = 0, {}, {}
    for verb, rest in instructions():
        if verb == "FROM":
            stages += 1
        elif verb == "WORKDIR":
            folder = root / rest.lstrip("/")
        elif verb == "COPY":
            *sources, target = rest.split()
            for source in (name for name in sources if not name.startswith("--")):
                copy((root if "--from=" in rest else ROOT) / source.lstrip("/"), folder / target)
        elif verb == "RUN" and stages == 1:
            run(rest, shell=True, cwd=folder)
        elif verb == "ENV":
            environment.update([rest.split("=", 1)])
        elif verb in ("ENTRYPOINT", "HEALTHCHECK"):
            commands[verb] = json.loads(rest[rest.index("["):])
    return folder, environment, commands["ENTRYPOINT"], commands["HEALTHCHECK"]


def compose_environment():
    settings = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]["lpservice"]["environment"]
    return {name: re.sub(r"\$\{\w+:-(.*?)\}", r"\1", value) for name, value in settings.items()}


with tempfile.TemporaryDirectory() as temporary:
    app, variables, entry_point, health_check = build(pathlib.Path(temporary))
    port, data = free_port(), pathlib.Path(temporary + variables["LpService__DataDirectory"])
    variables = {**os.environ, **variables, **compose_environment(), "ASPNETCORE_HTTP_PORTS": str(port), "LpService__DataDirectory": str(data)}
    with started(*entry_point, cwd=app, env=variables) as service:
        solve_paper(service, f"http://127.0.0.1:{port}")
        run(*health_check, env=variables)
    if not (data / "lpservice.db").exists():
        raise SystemExit("The jobs are not in the data volume.")
