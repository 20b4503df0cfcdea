import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor

import loadwright
import pytest
from conftest import crates, endless, until


def test_a_full_server_is_asked_again_however_large_the_order(serve):
    server, large = serve(pool__workers=1, pool__queue=0), crates()
    crate = large["order"]["items"][0]
    large["order"]["items"] += [crate | {"id": str(n), "name": "x" * 1000, "quantity": 0} for n in range(500)]
    with loadwright.Client(server.address, retry_for=60) as client, ThreadPoolExecutor() as threads:
        seated = client.stream(endless())
        assert next(seated)["accepted"]["time_limit"] == "300s"
        with pytest.raises(loadwright.Unavailable) as raised:
            loadwright.Client(server.address, retry_for=0).pack(crates())
        assert raised.value.code == "RESOURCE_EXHAUSTED"

        answer = threads.submit(client.pack, large)
        until(lambda: server.metric("loadwright_refusals_total") > 1)
        seated.close()
        assert answer.result()["loads"]


def test_a_call_outlives_its_server(serve):
    first = serve()
    with loadwright.Client(first.address, retry_for=60) as client, ThreadPoolExecutor() as threads:
        answer = threads.submit(client.pack, endless() | {"options": {"time_limit": "2s"}})
        until(lambda: first.metric("loadwright_pool_calls"))
        first.stop()
        serve(server__listen=first.address)
        assert answer.result()["loads"]


def test_calls_are_spread_over_the_replicas(serve):
    replicas = [serve(), serve()]
    with loadwright.Client("ipv4:" + ",".join(replica.address for replica in replicas)) as client:
        until(lambda: client.pack(crates()) and all(it.metric("loadwright_searches") for it in replicas))


def test_a_server_that_is_away_is_explained():
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        client = loadwright.Client(f"127.0.0.1:{unheard.getsockname()[1]}", retry_for=0.3)
        with pytest.raises(loadwright.Unavailable, match="refused"):
            client.pack(crates())


def test_a_timeout_brings_the_best_plan_so_far_and_headers_reach_the_log(server):
    with loadwright.Client(f"http://{server.address}/") as client:
        plan = client.with_options(timeout=2, metadata={"X-Request-Id": "tuesday"}).pack(endless())
        assert plan["summary"]["stop_reason"] == "STOP_REASON_DEADLINE"
        assert server.line("tuesday")["stop_reason"] == "deadline"


def test_an_error_leads_to_its_line_in_the_log(server):
    with loadwright.Client(server.address) as client, pytest.raises(loadwright.InvalidRequest) as raised:
        list(client.stream(crates() | {"vehicles": [{"preset": "barge"}]}))
    assert "barge" in server.line(raised.value.trace_id)["error"]


def test_an_answer_may_pass_grpcs_usual_limit(server):
    request = crates()
    carton = {"length_mm": 100, "width_mm": 100, "height_mm": 100, "weight_g": 100}
    request["order"]["items"] = [{"id": "x" * 1000, **carton, "quantity": 5000}]
    with loadwright.Client(server.address) as client:
        assert len(client.pack(request)["loads"][0]["placements"]) == 5000


def test_tls_and_a_token(serve, tmp_path):
    cert, key, tokens = tmp_path / "crt", tmp_path / "key", tmp_path / "tokens"
    new = "openssl req -x509 -days 1 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=test"
    uses = "-addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=critical,CA:FALSE"
    subprocess.run([*new.split(), *uses.split(), "-out", cert, "-keyout", key], check=True)
    tokens.write_text("secret\n")
    server = serve(
        tls__certificate_file=cert, tls__key_file=key, tls__client_ca_file=cert, auth__tokens_file=tokens
    )
    files = {"ca_file": cert, "cert_file": cert, "key_file": key}
    assert loadwright.Client(server.address, token=tokens.read_text(), **files).pack(crates())["loads"]
    with pytest.raises(loadwright.Error) as raised:
        loadwright.Client(server.address, **files).pack(crates())
    assert raised.value.code == "UNAUTHENTICATED"
    with pytest.raises(loadwright.Unavailable, match=r"(?i)handshake"):
        loadwright.Client(f"https://{server.address}", retry_for=0).pack(crates())
    with pytest.raises(ValueError, match="https"):
        loadwright.Client(f"http://{server.address}", **files)
    with pytest.raises(ValueError, match=r"^the header authorization must be printable ASCII$"):
        loadwright.Client(server.address, token="two\nlines")
