"""Two replicas behind deploy/nginx.conf, on loopback.

usage: PYTHONPATH=benches python3 tests/replicas.py BINARY
"""

import http.client
import itertools
import json
import pathlib
import socket
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

from harness import ROOT, ask, connect, free_port, nginx, serve

BINARY = sys.argv[1]
QUESTIONS = {
    "GET": [(f"/v1/distribution?n={n}", None) for n in range(1, 61)],
    "POST": [("/v1/advice", {"state": f"R{n}"}) for n in range(1, 61)],
}
ALL = QUESTIONS["GET"] + QUESTIONS["POST"]


@contextmanager
def proxy(first, second):
    front = free_port()
    site = (ROOT / "deploy/nginx.conf").read_text().replace("listen 8080", f"listen 127.0.0.1:{front}")
    site = site.replace(":8081 ", f":{first.port} ").replace(":8082 ", f":{second.port} ")
    with tempfile.TemporaryDirectory() as folder, nginx(pathlib.Path(folder), site, front):
        yield front


def get(port, path, headers, method="GET"):
    connection = connect(port)
    connection.request(method, path, headers=headers)
    return connection.getresponse()


def stop(server):
    server.process.terminate()
    server.process.wait()


def the_caches_add_up(front, replicas):
    for questions in QUESTIONS.values():
        before = [it.metric("cache_entries") for it in replicas]
        for cache_status in ("maitre; fwd=miss", "maitre; hit"):
            assert all(ask(connect(front), *question).cache_status == cache_status for question in questions)
        added = [it.metric("cache_entries") - entries for it, entries in zip(replicas, before, strict=True)]
        assert sum(added) == len(questions) and min(added) > 0, f"the caches do not add up: {added}"


def ids_and_limits_are_ours(front, _):
    assert get(front, "/healthz", {"X-Request-Id": "mine-1"}).getheader("X-Request-Id") == "mine-1"
    assert get(front, "/healthz", {"X-Request-Id": "not plain"}).getheader("X-Request-Id").isalnum()
    assert ask(connect(front), "/v1/advice?state=R" + "-" * 65_000).status == 200
    for reply, status in [
        (ask(connect(front), "/v1/advice?state=R" + "-" * 70_000), 431),
        (ask(connect(front), "/v1/advice", {"state": "R" * (17 << 20)}), 413),
    ]:
        problem = json.loads(reply.body)
        assert (reply.status, problem["status"], problem["code"]) == (status, status, "too-large"), reply
    for line, header, status in [
        ("GET /%zz HTTP/1.1", "", 400),
        ("GET /../.. HTTP/1.1", "", 400),
        ("GET /v1/limit HTTP/2.0", "", 400),
        ("GET /errors/ HTTP/1.1", "", 404),
        ("POST /errors/method HTTP/1.1", "", 404),
        ("TRACE /v1/limit HTTP/1.1", "", 405),
        ("POST /v1/advice HTTP/1.1", "Transfer-Encoding: gzip\r\n", 501),
    ]:
        with socket.create_connection(("127.0.0.1", front)) as stream:
            stream.sendall(f"{line}\r\nHost: localhost\r\n{header}\r\n".encode())
            response = http.client.HTTPResponse(stream)
            response.begin()
            assert response.getheader("Content-Type") == "application/problem+json", line
            assert response.status == json.load(response)["status"] == status, line
            assert response.getheader("Allow") == ("GET,HEAD,POST" if status == 405 else None), line


def a_rolling_restart_loses_nothing(front, replicas):
    answers, others = ([ask(connect(it.port), *question).body for question in ALL] for it in replicas)
    assert answers == others
    is_over = threading.Event()

    def insist():
        for count, (question, answer) in enumerate(itertools.cycle(zip(ALL, answers, strict=True))):
            reply = ask(connect(front), *question)
            assert reply.body == answer, reply
            if is_over.is_set():
                return count

    with ExitStack() as restarted, ThreadPoolExecutor(8) as clients:
        counts = [clients.submit(insist) for _ in range(8)]
        try:
            for old in replicas:
                stop(old)
                time.sleep(0.5)
                restarted.enter_context(serve(BINARY, "--bind", f"127.0.0.1:{old.port}"))
                time.sleep(0.5)
        finally:
            is_over.set()
        assert all(count.result() > 0 for count in counts)


def without_replicas_a_page_can_read_when_to_retry(front, replicas):
    for replica in replicas:
        stop(replica)
    response = get(front, "/v1/limit", {"Origin": "https://example.org"})
    assert (response.status, json.load(response)["code"], response.getheader("Retry-After")) == (503, "busy", "2")
    assert "Retry-After" in response.getheader("Access-Control-Expose-Headers")
    preflight = get(front, "/v1/advice", {"Origin": "https://example.org"}, "OPTIONS")
    allowed = [preflight.getheader(f"Access-Control-Allow-{name}") for name in ("Origin", "Methods", "Headers")]
    assert (preflight.status, allowed) == (204, ["*", "GET,HEAD,POST", "*,authorization"])


def a_busy_replica_passes_requests_on(front, replicas):
    # Half an upload fills the first replica's memory for large things.
    upload = connect(replicas[0].port)
    upload.request("POST", "/v1/advice", b" " * (2 << 20), {"Content-Length": str(4 << 20)})
    while replicas[0].metric("transit_bytes") < 1 << 20:
        time.sleep(0.01)
    assert all(ask(connect(front), f"/v1/expectation/series?to={1000 + n}").status == 200 for n in range(30))
    assert replicas[0].metric('refusals_total{code="busy"}') > 0


for check in (
    the_caches_add_up,
    ids_and_limits_are_ours,
    a_rolling_restart_loses_nothing,
    without_replicas_a_page_can_read_when_to_retry,
    a_busy_replica_passes_requests_on,
):
    with serve(BINARY, "--transit-mib", "1") as first, serve(BINARY) as second, proxy(first, second) as front:
        check(front, [first, second])
    print("ok:", check.__name__.replace("_", " "))
