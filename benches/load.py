"""Overloads a server with its default settings, and watches how quickly it still answers cheap questions.

usage: python3 benches/load.py
"""

import itertools
import socket
import statistics
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

from harness import ask, build, connect, serve

SECONDS = 20
Question = Callable[[int], tuple[str, object]]

HEAVY: dict[str, Question] = {
    "exact distributions": lambda i: (
        f"/v1/distribution?n={1500 - i % 50}&p=0.{4000 + i // 50 % 999}&exact=true",
        None,
    ),
    "a billion seats, all tails": lambda i: (f"/v1/distribution?n={10**9 - i}&min_probability=0", None),
    "replays of a million": lambda i: ("/v1/play", {"preferences": "RL" * 500_000, "seed": i}),
}
CHEAP: dict[str, Question] = {
    "/healthz": lambda _: ("/healthz", None),
    "expectation": lambda i: (f"/v1/expectation?n={i + 1}", None),
    "distribution": lambda i: (f"/v1/distribution?n=200&p=1/{i + 2}", None),
    "advice": lambda i: ("/v1/advice", {"state": "R20", "p": f"1/{i + 2}"}),
}


def probe(port: int, end: float, name: str) -> list[float]:
    times = list[float]()
    while time.monotonic() < end:
        reply = ask(connect(port), *CHEAP[name](len(times)))
        assert reply.status == 200 and "hit" not in reply.cache_status, reply
        times.append(1000 * reply.seconds)
        time.sleep(0.05)
    return times


def overload(port: int, heavy: Question) -> None:
    numbers, end = itertools.count(), time.monotonic() + SECONDS

    def insist() -> list[int]:
        statuses = []
        while time.monotonic() < end:
            statuses.append(ask(connect(port), *heavy(next(numbers))).status)
            time.sleep(0.2)
        return statuses

    def hang_up() -> None:
        while time.monotonic() < end:
            path, _ = HEAVY["exact distributions"](next(numbers))
            with socket.create_connection(("127.0.0.1", port)) as stream:
                stream.sendall(f"GET {path} HTTP/1.1\r\n\r\n".encode())
                time.sleep(0.3)

    # Cheap questions are timed in other processes, or they would wait for this one to encode its large bodies.
    with ProcessPoolExecutor(len(CHEAP)) as probes, ThreadPoolExecutor(200) as clients:
        timings = probes.map(partial(probe, port, end), CHEAP)
        insisting, leaving = [clients.submit(insist) for _ in range(64)], [clients.submit(hang_up) for _ in range(100)]
        for name, times in zip(CHEAP, timings, strict=True):
            print(f"  {name}: median {statistics.median(times):.1f} ms, slowest {max(times):.0f} ms")
        print("  statuses of the heavy requests:", dict(Counter(status for it in insisting for status in it.result())))
        for client in leaving:
            client.result()


if __name__ == "__main__":
    for name, question in HEAVY.items():
        print(f"64 clients ask for {name}, and 100 more hang up")
        with serve(build()) as server:
            overload(server.port, question)
            print(f"  peak memory: {server.peak_mib():.0f} MiB")
