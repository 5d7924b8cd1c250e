"""Installs the Python package from a wheel and from a git URL, and uses each from an empty folder against the real service."""

import os
import pathlib
import shutil
import sys
import tempfile

from trial import ROOT, free_port, run, solve_paper, started

# The package's dependencies and build tools come from the system's packages.
OFFLINE = ("--no-deps", "--no-index", "--no-build-isolation")
USE = "import lpservice, math; print(lpservice.__file__, lpservice.fixed_point(math.cos, 1).x)"


def build_wheel(folder: pathlib.Path) -> pathlib.Path:
    shutil.copytree(ROOT / "clients/python", folder / "source")
    run(sys.executable, "-m", "pip", "wheel", *OFFLINE, "--wheel-dir", folder, folder / "source")
    return next(folder.glob("*.whl"))


def try_install(source: str, target: pathlib.Path, url: str) -> None:
    run(sys.executable, "-m", "pip", "install", *OFFLINE, "--target", target, source)
    environment = {**os.environ, "PYTHONPATH": str(target), "LPSERVICE_URL": url}
    print(run(sys.executable, "-c", USE, cwd="/", env=environment, expect=f"{target}/lpservice/__init__.py 0.739085133"))
    if not (target / "lpservice/py.typed").exists():
        raise SystemExit(f"{source} does not ship its types.")


def main() -> None:
    url = f"http://127.0.0.1:{free_port()}"
    assembly = ROOT / "src/Api/bin/Release/net10.0/LpService.dll"
    with tempfile.TemporaryDirectory() as temporary:
        folder = pathlib.Path(temporary)
        with started("dotnet", assembly, f"--urls={url}", f"--LpService:DataDirectory={folder}/data") as service:
            solve_paper(service, url)
            try_install(str(build_wheel(folder)), folder / "from-wheel", url)
            try_install(f"git+{ROOT.as_uri()}#subdirectory=clients/python", folder / "from-git", url)


if __name__ == "__main__":
    main()
