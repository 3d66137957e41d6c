"""Times the largest requests that are admitted as light, and the worst that are accepted at all.

usage: python3 benches/limits.py [light | worst] [TEXT]   (only the requests that contain TEXT)

It fails if a light request is slow, or if any gets a 5xx.
"""

import json
import sys

import worst
from families import Family, families
from harness import Fields, Request, Server, ask, build, connect, path_and_body, serve

# Thirty of these on two workers hold the next one for under a quarter of a second.
MAX_LIGHT_SECONDS = 0.016
MAX_SIZE = 2**30


def label(request: Request) -> str:
    def short(text: str) -> str:
        return text if len(text) < 17 else f"{text[:6]}…({len(text)})"

    route, fields = request
    return " ".join([route, *(f"{name}={short(str(value))}" for name, value in fields.items() if value != "")])


def slowest_light(server: Server, family: Family) -> tuple[float, str]:
    """Grows the size while no heavy worker is asked, and then closes in on the last such size."""
    connection, timed = connect(server.port), [(0.0, 1)]
    heavy_jobs = server.metric('jobs_total{lane="heavy"}')

    def is_light(size: int) -> bool:
        nonlocal heavy_jobs
        reply = ask(connection, *path_and_body(family(size)))
        assert reply.status < 500, (label(family(size)), reply)
        before, heavy_jobs = heavy_jobs, server.metric('jobs_total{lane="heavy"}')
        if heavy_jobs == before:
            timed.append((reply.seconds, size))
        return heavy_jobs == before and reply.status == 200

    low, high = 0, 1
    while high <= MAX_SIZE and is_light(high):
        low, high = high, high + 1 if high < 10 else 2 * high
    while high - low > max(1, low // 16):
        middle = (low + high) // 2
        low, high = (middle, high) if is_light(middle) else (low, middle)

    # The host's hiccups only ever add time, so a slow request is timed again.
    while max(timed)[0] > MAX_LIGHT_SECONDS:
        timed.sort()
        request = family(timed.pop()[1])
        seconds = min(ask(connection, *path_and_body(request)).seconds for _ in range(3))
        if seconds > MAX_LIGHT_SECONDS:
            return seconds, label(request)
    return max(timed)[0], label(family(max(timed)[1]))


def try_light(binary: str, published: Fields, wanted: str) -> bool:
    rows = []
    with serve(binary, "--cache-mib", "0") as server:
        for family in families(published):
            if wanted in label(family(1)):
                rows.append(slowest_light(server, family))
                if rows[-1][0] > MAX_LIGHT_SECONDS:
                    print(f"not light: {1000 * rows[-1][0]:4.0f} ms  {rows[-1][1]}", flush=True)
    seconds, slowest = max(rows, default=(0.0, "none"))
    print(f"{len(rows)} kinds of light request; slowest {1000 * seconds:.0f} ms: {slowest}")
    return seconds <= MAX_LIGHT_SECONDS


def try_worst(binary: str, published: Fields, wanted: str) -> bool:
    rows = []
    for request in worst.requests(published):
        if wanted in label(request):
            with serve(binary) as server:
                reply = ask(connect(server.port), *path_and_body(request))
                rows.append((reply.seconds, server.peak_mib(), reply.status))
            print(f"{reply.status} {reply.seconds:5.2f} s {rows[-1][1]:4.0f} MiB  {label(request)}", flush=True)
    seconds, mib, status = (max(column) for column in zip((0, 0, 0), *rows, strict=True))
    print(f"{len(rows)} requests; slowest {seconds:.2f} s; most memory {mib:.0f} MiB")
    return bool(status < 500)


def main(*words: str) -> bool:
    parts = {"light": try_light, "worst": try_worst}
    chosen = [part for name, part in parts.items() if name in words] or parts.values()
    wanted = " ".join(word for word in words if word not in parts)
    binary = build()
    with serve(binary) as server:
        published = json.loads(ask(connect(server.port), "/v1/strategies").body)
    results = [part(binary, published, wanted) for part in chosen]
    return all(results)


if __name__ == "__main__":
    sys.exit(not main(*sys.argv[1:]))
