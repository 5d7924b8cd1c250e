"""Runs the real service, as built by `dotnet build -c Release`."""

import os
import pathlib
import socket
import subprocess
import time
import urllib.request

import pytest

ASSEMBLY = pathlib.Path(__file__).resolve().parents[3] / "src/Api/bin/Release/net10.0/LpService.dll"


def free_url():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return f"http://127.0.0.1:{probe.getsockname()[1]}"


class Service:
    def __init__(self, folder, *settings):
        self.url = free_url()
        self._command = ["dotnet", ASSEMBLY, f"--urls={self.url}", f"--LpService:DataDirectory={folder}", *settings]
        self._process = None

    def launch(self):
        self._process = subprocess.Popen(self._command, stdout=subprocess.DEVNULL)

    def kill(self):
        self._process.kill()
        self._process.wait()

    def __enter__(self):
        assert ASSEMBLY.exists(), "Build the service first: dotnet build -c Release"
        self.launch()
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for _ in range(1200):
            try:
                direct.open(f"{self.url}/health/ready").close()
                return self
            except OSError:
                assert self._process.poll() is None, "The service exited."
                time.sleep(0.05)
        self.kill()
        raise TimeoutError("The service did not start.")

    def __exit__(self, *_):
        self.kill()


@pytest.fixture(scope="session", autouse=True)
def service(tmp_path_factory):
    with Service(tmp_path_factory.mktemp("data")) as running:
        os.environ["LPSERVICE_URL"] = running.url
        os.environ.pop("LPSERVICE_KEY", None)
        yield running
