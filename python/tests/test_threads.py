"""A search among the interpreter's threads, signals and processes."""

import multiprocessing
import os
import signal
import threading
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import loadwright
import pytest
from conftest import crates, endless, until


def hard_tours(count):
    request = endless()
    for item in request["order"]["items"]:
        item["quantity"] = 7
    return {"orders": [request["order"]] * count, "vehicle": {"preset": "20ft"}, "options": {"effort": 10**6}}


def interrupt(call):
    """The signal comes from a Python thread, which runs only if the call has freed the interpreter's lock."""
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        call()


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_stops_a_search_and_its_threads(threads):
    planner = loadwright.Planner(threads)
    interrupt(lambda: planner.pack(endless()))
    interrupt(lambda: planner.fit(hard_tours(8)))
    assert not any("packer" in name.read_text() for name in Path("/proc/self/task").glob("*/comm"))
    assert planner.pack(crates())["loads"]


def test_ctrl_c_stops_a_servers_search(server):
    with loadwright.Client(server.address) as client:
        interrupt(lambda: client.pack(endless()))
        until(lambda: server.metric("loadwright_pool_calls") == 0)


def test_the_plan_is_the_same_on_any_number_of_threads():
    request = endless() | {"options": {"effort": 20}}
    assert loadwright.Planner(1).pack(request)["loads"] == loadwright.Planner(3).pack(request)["loads"]


def test_other_processes_plan_too():
    here = loadwright.pack(crates())
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(loadwright.pack, crates()).result()["loads"] == here["loads"]
