"""The examples and the manual, as they are written."""

import json
import os
import re
import shutil
import subprocess
import sys

import loadwright
from conftest import EXAMPLES, ROOT


def run(*arguments, **options):
    return subprocess.check_output([sys.executable, "-B", *arguments], text=True, **options)


def test_the_scheduler_ships_every_piece(server):
    said = run(EXAMPLES / "python/scheduler.py", server.address)
    planned, replanned = (list(map(int, re.findall(rf"{words}: (\d+)", said))) for words in ("dock", "now"))
    assert sum(planned) == 204 and planned[0] + sum(replanned) == 204 + 4, said
    assert "needs a look" not in said


def test_the_check_inside_the_search_shortens_tours_that_all_fit(monkeypatch, capsys):
    monkeypatch.syspath_prepend(EXAMPLES / "python")
    import routing

    routing.main(iterations=40)
    said = capsys.readouterr().out
    best = [tuple(json.loads(tour)) for tour in re.findall(r"customers (\[.*\])", said)]
    assert sorted(customer for tour in best for customer in tour) == list(range(24))
    assert all(routing.fits(tour, routing.FULL_EFFORT) for tour in best)
    before, after = map(float, re.findall(r"([\d.]+) km", said))
    assert after == round(routing.metres(*best) / 1000, 1) < before, said


def test_stubs_that_protoc_generates_work_beside_the_package(server, tmp_path):
    shutil.copy(EXAMPLES / "python/client.py", tmp_path)
    protos = (ROOT / "proto/loadwright/v1").glob("*.proto")
    outputs = [f"--python_out={tmp_path}", f"--grpc_python_out={tmp_path}"]
    run("-m", "grpc_tools.protoc", "-I", ROOT / "proto", *outputs, *protos)
    assert "128 pieces" in run(tmp_path / "client.py", server.address)


def test_the_manual_runs_as_written_and_passes_a_type_checker(server, tmp_path):
    blocks = re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"), re.DOTALL)
    script = tmp_path / "manual.py"
    script.write_text("\n".join(body for language, body in blocks if language == "python"), "utf-8")
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    said = run(script, cwd=tmp_path, env=os.environ | {"SERVER": server.address})
    lines = [line for language, body in blocks if language == "text" for line in body.splitlines()]
    assert lines and [line for line in lines if line.removesuffix("...") not in said] == [], said
    run("-m", "mypy", "--strict", script, cwd=tmp_path)


def test_the_hints_follow_the_schema():
    assert loadwright.types.Item.__annotations__.keys() >= {"id", "length_mm", "top_up"}
    assert "VERDICT_FITS" in loadwright.types.Verdict.__args__
