"""Two replicas behind deploy/nginx.conf, on loopback.

usage: PYTHONPATH=benches python3 tests/replicas.py BINARY
"""

import json
import pathlib
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor

from harness import ROOT, ask, connect, free_port, nginx, serve

QUESTIONS = {
    "GET": [(f"/v1/distribution?n={n}", None) for n in range(1, 61)],
    "POST": [("/v1/advice", {"state": f"R{n}"}) for n in range(1, 61)],
}
ALL = QUESTIONS["GET"] + QUESTIONS["POST"]


def entries(port):
    return int(ask(connect(port), "/metrics").body.split(b"\nmaitre_cache_entries ")[1].split()[0])


def check(front, first, second):
    for questions in QUESTIONS.values():
        before = entries(first.port), entries(second.port)
        for cache_status in ("maitre; fwd=miss", "maitre; hit"):
            assert all(ask(connect(front), *question).cache_status == cache_status for question in questions)
        added = entries(first.port) - before[0], entries(second.port) - before[1]
        assert sum(added) == len(questions) and min(added) > 0, f"the caches do not add up: {added}"

    answers = [ask(connect(first.port), *question).body for question in ALL]
    assert answers == [ask(connect(second.port), *question).body for question in ALL]
    assert json.loads(ask(connect(front), "/v1/advice", {"state": "R" * (17 << 20)}).body)["code"] == "too-large"

    with ThreadPoolExecutor(8) as clients:
        replies = [clients.submit(ask, connect(front), *question) for question in ALL * 20]
        replies[200].result()
        first.process.terminate()
        assert [reply.result().body for reply in replies] == answers * 20

    second.process.terminate()
    second.process.wait()
    assert json.loads(ask(connect(front), *ALL[-1]).body)["code"] == "busy"


with serve(sys.argv[1]) as first, serve(sys.argv[1]) as second, tempfile.TemporaryDirectory() as folder:
    front = free_port()
    site = (ROOT / "deploy/nginx.conf").read_text().replace("listen 8080", f"listen 127.0.0.1:{front}")
    site = site.replace(":8081;", f":{first.port};").replace(":8082;", f":{second.port};")
    with nginx(pathlib.Path(folder), site, front):
        check(front, first, second)
print("The replicas agree, their caches add up, and one can stop.")
