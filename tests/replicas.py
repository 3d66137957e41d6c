"""Two replicas behind deploy/nginx.conf, on loopback.

usage: PYTHONPATH=benches python3 tests/replicas.py BINARY
"""

import http.client
import itertools
import json
import pathlib
import re
import socket
import ssl
import subprocess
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
def proxy(first, second, edit=lambda site: site):
    front = free_port()
    site = re.sub(r"listen \d+", f"listen 127.0.0.1:{front}", edit((ROOT / "deploy/nginx.conf").read_text()))
    site = site.replace(":8081 ", f":{first.port} ").replace(":8082 ", f":{second.port} ")
    with tempfile.TemporaryDirectory() as folder, nginx(pathlib.Path(folder), site, front):
        yield front


def get(port, path, headers, method="GET", source=None):
    connection = connect(port, source)
    connection.request(method, path, headers=headers)
    return connection.getresponse()


def send(port, line, header=""):
    """The response to a request line that is sent as it is written, and its body."""
    with socket.create_connection(("127.0.0.1", port)) as stream:
        stream.sendall(f"{line}\r\nHost: localhost\r\n{header}\r\n".encode())
        response = http.client.HTTPResponse(stream, method=line.split()[0])
        response.begin()
        return response, response.read()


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
        assert problem["detail"].startswith("The maximum is "), problem
    for line, header, status in [
        ("GET /%zz HTTP/1.1", "", 400),
        ("GET /../.. HTTP/1.1", "", 400),
        ("GET /v1/limit HTTP/2.0", "", 400),
        ("GET /errors/ HTTP/1.1", "", 404),
        ("POST /errors/method HTTP/1.1", "", 404),
        ("TRACE /v1/limit HTTP/1.1", "", 405),
        ("POST /v1/advice HTTP/1.1", "Transfer-Encoding: gzip\r\n", 501),
    ]:
        response, body = send(front, line, header)
        assert response.getheader("Content-Type") == "application/problem+json", line
        assert response.status == json.loads(body)["status"] == status, line
        assert response.getheader("Allow") == ("GET,HEAD,POST" if status == 405 else None), line


def metrics_are_hidden_however_the_path_is_spelled(front, replicas):
    plain = ["/metrics", "/metrics?", "/metrics?a=/../b", "/metrics#", "/metrics#/../healthz", "/metrics/", "/METRICS"]
    encoded = ["/%6detrics", "/%2fmetrics", "/metrics%3f", "/metrics%20", "/metrics;a", "http://localhost/metrics"]
    roundabout = ["//metrics", "/./metrics", "/v1/../metrics", "/v1/%2e%2e/metrics", "/errors/../metrics", " /metrics"]
    for method, path in itertools.product(["GET", "HEAD", "POST"], plain + encoded + roundabout):
        response, _ = send(front, f"{method} {path} HTTP/1.1")
        assert (response.status, response.getheader("Content-Type")) == (404, "application/problem+json"), path
    assert all(replica.metric("workers") > 0 for replica in replicas)


def one_address_has_a_burst_and_then_a_rate(front, _):
    connection = connect(front)
    # The files of thirty pages use up nothing.
    assert all(ask(connection, "/main.js").status == 200 for _ in range(1200))
    start, statuses = time.monotonic(), []
    while statuses.count(429) < 50:
        statuses.append(ask(connection, "/v1/limit").status)
        assert len(statuses) < 20_000, "the rate is not limited"
    assert statuses.index(429) >= 1000 and statuses.count(200) <= 1001 + 100 * (time.monotonic() - start)

    def refusal(method):
        """A place comes free every 10 ms, so a request may pass. Only a replica's response has `Vary`."""
        tries = (get(front, "/v1/limit", {"Origin": "https://example.org"}, method) for _ in range(1000))
        return next(response for response in tries if not response.getheader("Vary"))

    response = refusal("GET")
    problem = json.load(response)
    assert (response.status, problem["status"], problem["code"]) == (429, 429, "busy")
    assert problem["detail"].startswith("The maximum is 100 ")
    headers = [response.getheader(name) for name in ("Content-Type", "Retry-After", "Access-Control-Allow-Origin")]
    assert headers == ["application/problem+json", "2", "*"]
    assert "Retry-After" in response.getheader("Access-Control-Expose-Headers")
    preflight = refusal("OPTIONS")
    assert (preflight.status, preflight.getheader("Access-Control-Allow-Origin")) == (204, "*")

    assert all(get(front, path, {}).status == 200 for path in ["/", "/healthz"] * 20)
    assert all(get(front, "/v1/limit", {}, source="127.0.0.2").status == 200 for _ in range(200))
    time.sleep(int(response.getheader("Retry-After")))
    assert all(ask(connection, "/v1/limit").status == 200 for _ in range(190))


def the_lines_for_tls_work(_, replicas):
    with tempfile.TemporaryDirectory() as folder:
        files = ["-out", f"{folder}/fullchain.pem", "-keyout", f"{folder}/privkey.pem"]
        names = ["-subj", "/CN=maitre", "-addext", "subjectAltName=IP:127.0.0.1"]
        subprocess.run(["openssl", "req", "-x509", "-nodes", *files, *names], check=True, capture_output=True)

        def with_tls(site):
            site = re.sub(r"# (listen |ssl_)", r"\1", site.replace("listen 8080;", ""))
            return site.replace("/etc/ssl/maitre", folder)

        with proxy(*replicas, with_tls) as front:
            trust = ssl.create_default_context(cafile=f"{folder}/fullchain.pem")
            connection = http.client.HTTPSConnection("127.0.0.1", front, context=trust)
            assert [ask(connection, path).status for path in ("/v1/limit", "/metrics")] == [200, 404]


def a_rolling_restart_loses_nothing(front, replicas):
    answers, others = ([ask(connect(it.port), *question).body for question in ALL] for it in replicas)
    assert answers == others
    is_over = threading.Event()

    def insist():
        for count, (question, answer) in enumerate(itertools.cycle(zip(ALL, answers, strict=True))):
            # From one address, so many requests would meet the rate limit.
            reply = ask(connect(front, f"127.0.0.{1 + count % 250}"), *question)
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
    metrics_are_hidden_however_the_path_is_spelled,
    one_address_has_a_burst_and_then_a_rate,
    the_lines_for_tls_work,
    a_rolling_restart_loses_nothing,
    without_replicas_a_page_can_read_when_to_retry,
    a_busy_replica_passes_requests_on,
):
    with serve(BINARY, "--transit-mib", "1") as first, serve(BINARY) as second, proxy(first, second) as front:
        check(front, [first, second])
    print("ok:", check.__name__.replace("_", " "))
