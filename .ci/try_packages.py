"""Packs the tool and the library, and uses each from an empty folder as its users would. The examples run against them."""

import os
import pathlib
import shutil
import subprocess
import sys
import tempfile

from trial import ROOT, free_port, run, solve_paper, started

PROJECT = """<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <RestoreAdditionalProjectSources>../packages</RestoreAdditionalProjectSources>
  </PropertyGroup>
  <ItemGroup><PackageReference Include="LpService.Solver" Version="{version}" /></ItemGroup>
</Project>"""


def try_tool(folder, version):
    run("dotnet", "tool", "install", "LpService", "--version", version, "--source", "packages", "--tool-path", "tool", cwd=folder)
    url, examples = f"http://127.0.0.1:{free_port()}", ROOT / "examples/python"
    environment = {"DOTNET_ROOT": str(pathlib.Path(shutil.which("dotnet")).resolve().parent), **os.environ}
    with started(folder / "tool/lpservice", f"--urls={url}", f"--LpService:DataDirectory={folder}/data", cwd="/", env=environment) as service:
        solve_paper(service, url)
        with started(sys.executable, examples / "callback_server.py", "--port=0", stdout=subprocess.PIPE) as server:
            callback = server.stdout.readline().strip()
            print(run(sys.executable, examples / "client.py", "--service", url, "--callback", callback, expect="fixedPoint [0.4"))
        print(run(sys.executable, examples / "check_certificate.py", "--service", url, expect="feasibilityViolation holds"))
        print(run(sys.executable, examples / "check_enclosure.py", "--service", url, expect="holds exactly one fixed point"))


def try_library(folder, version):
    project = folder / "library"
    project.mkdir()
    shutil.copy(ROOT / "examples/csharp/Program.cs", project)
    (project / "Example.csproj").write_text(PROJECT.format(version=version))
    output = run("dotnet", "run", cwd=project, expect="cos x = x at 0.739085133")
    if "ExpectedFixedPoint with mean 0.300000" not in output:
        raise SystemExit(output)
    print(output)


with tempfile.TemporaryDirectory() as temporary:
    # A version of its own, so that no package left in NuGet's cache can stand in for this one.
    place = pathlib.Path(temporary)
    unique = f"0.0.0-trial{os.urandom(4).hex()}"
    run("dotnet", "pack", "-c", "Release", "--no-restore", f"-p:PackageVersion={unique}", "-o", place / "packages", cwd=ROOT)
    try_tool(place, unique)
    try_library(place, unique)
