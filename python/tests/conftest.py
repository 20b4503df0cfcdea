"""These tests are for the installed package. LOADWRIGHT names the program that serves the client's."""

import json
import os
import subprocess
import time
from pathlib import Path
from urllib.request import urlopen

import loadwright
import pytest

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
PROGRAM = os.environ.get("LOADWRIGHT", ROOT / "target/debug/loadwright")


def until(holds):
    end = time.monotonic() + 60
    while not (result := holds()):
        assert time.monotonic() < end, "gave up waiting"
        time.sleep(0.01)
    return result


def crates():
    crate = {"length_mm": 1200, "width_mm": 800, "height_mm": 900, "weight_g": 300_000}
    mast = {"length_mm": 9000, "width_mm": 300, "height_mm": 300, "weight_g": 90_000}
    items = [{"id": "crate", **crate, "quantity": 12}, {"id": "mast", **mast}]
    return {"order": {"items": items}, "vehicles": [{"preset": "20ft"}], "options": {"effort": 5}}


def endless():
    sizes = [{"length_mm": 503 + 19 * n, "width_mm": 797 - 11 * n, "height_mm": 301 + n} for n in range(30)]
    items = [{"id": str(n), **size, "weight_g": 1, "quantity": 20} for n, size in enumerate(sizes)]
    vehicles = [{"preset": "20ft", "count": 1}]
    return {"order": {"items": items}, "vehicles": vehicles, "options": {"time_limit": "300s"}}


def example(name):
    return json.loads((EXAMPLES / name).read_text(encoding="utf-8"))


class Server:
    def __init__(self, folder, **settings):
        usual = {"server__listen": "127.0.0.1:0", "admin__listen": "127.0.0.1:0", "log__format": "json"}
        variables = {f"LOADWRIGHT__{key.upper()}": str(value) for key, value in (usual | settings).items()}
        self.log = folder / f"{time.monotonic_ns()}.log"
        with self.log.open("w") as log:
            self.process = subprocess.Popen([PROGRAM, "serve"], env=variables, stderr=log)
        listening = self.line("listening")
        self.address, self.admin = listening["grpc"], listening["admin"]

    def line(self, text):
        def found():
            lines = self.log.read_text().splitlines(keepends=True)
            return next((line for line in lines if text in line and line.endswith("\n")), None)

        return json.loads(until(found))

    def metric(self, name):
        lines = urlopen(f"http://{self.admin}/metrics").read().decode().splitlines()
        return sum(float(line.split()[-1]) for line in lines if line.startswith(name))

    def stop(self):
        self.process.kill()
        self.process.wait()


@pytest.fixture
def serve(tmp_path):
    started = []

    def start(**settings):
        started.append(Server(tmp_path, **settings))
        return started[-1]

    yield start
    for server in started:
        server.stop()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("server"))
    yield server
    server.stop()


@pytest.fixture(params=["here", "on a server"])
def calls(request):
    if request.param == "here":
        yield loadwright
    else:
        with loadwright.Client(request.getfixturevalue("server").address) as client:
            yield client
