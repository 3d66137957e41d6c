"""Overloads a server with its default settings, and watches its memory and how quickly it answers cheap questions.

usage: python3 benches/load.py [TEXT]   (only the loads whose name contains TEXT)

It fails past the promised memory or the promised wait, or if anyone in a class is refused.
"""

import itertools
import resource
import socket
import statistics
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial

from harness import Reply, Server, Windows1252, ask, build, connect, serve
from worst import chance

SECONDS = 20
MAX_MIB = 400
MAX_MIB_FOR_ONE_CLIENT = 200
MAX_WAIT_SECONDS = 0.25
CACHE_BYTES = 80 << 20
# The heavy queue holds this many of the cheapest jobs.
QUEUE_SHARES = 512

Question = Callable[[int], tuple[str, object]]

DOWNLOAD = "/v1/distribution.csv?n=1e9&min_probability=0"
# Each of these bytes is three in UTF-8.
UNREADABLE = Windows1252(b"state=+".ljust(16 << 20, b"\x80"))
# The first byte beyond ASCII makes the decoder take room for three times the rest. Then the escape and the array each
# need a copy.
HUNGRIEST_BODY = Windows1252(b'{"state": ["\\n\x80' + b"R" * 16_777_000 + b'", "R"]}')
HEAVY: dict[str, Question] = {
    "exact distributions": lambda i: (
        f"/v1/distribution?n={1500 - i % 50}&p=0.{4000 + i // 50 % 999}&exact=true",
        None,
    ),
    "a billion seats, all tails": lambda i: (f"/v1/distribution?n={10**9 - i}&min_probability=0", None),
    "replays of a million": lambda i: ("/v1/play", {"preferences": "RL" * 500_000, "seed": i}),
    "long French chances": lambda i: (
        f"/v1/best-seat?n=3000&exact=true&p=1e-40&table=inner&french={chance(34, '7')}{i % 10**5:05}3",
        None,
    ),
}


def million_seats(i: int) -> tuple[str, object]:
    return f"/v1/advice?state=R{999_999 - i % 10**5}", None


def long_replay(i: int) -> tuple[str, object]:
    return "/v1/play", {"roll": 10**6, "strategy": "random", "french": 0.75, "seed": i}


def french_replay(i: int) -> tuple[str, object]:
    return "/v1/play", {"roll": 10**6, "french": chance(40, "7"), "seed": i}


def full_batch(i: int) -> tuple[str, object]:
    """More small answers than its limit holds, after one that is too large for it."""
    small = [f"/v1/expectation/series?from={1000 * i + k + 1}&to={1000 * i + k + 250}" for k in range(999)]
    return "/v1/batch", {"requests": [f"/v1/play?roll=1e6&seed={i}", *small]}


def tiny_batch(i: int) -> tuple[str, object]:
    """None of its answers needs a worker."""
    return "/v1/batch", {"requests": [f"/v1/best-seat?n=100&all_seats=true&p={k}/{1009 + i}" for k in range(1000)]}


def heaviest_bounds(i: int) -> tuple[str, object]:
    """The game starts just past the search, so the largest searches follow after its first moves."""
    return "/v1/play", {"n": 29, "roll": 21, "p": f"0.3{i:06}", "bounds": True, "grade": True}


def longest_bounds(i: int) -> tuple[str, object]:
    return "/v1/advice", {"state": "R1000", "diners": 1000 - i % 100, "french": 0.5, "bounds": True}


LARGE: list[Question] = [
    HEAVY["a billion seats, all tails"],
    lambda i: ("/v1/play", {"roll": 10**6, "seed": i}),
    lambda i: ("/v1/play", {"roll": 10**5, "seed": i, "explain": True, "layout": True}),
    lambda i: (f"/v1/advice?state=R{999_999 - i}&distribution=true", None),
    lambda _: ("/v1/advice", UNREADABLE),
    full_batch,
]
# Bounds hold a worker for seconds and need little memory, so the other loads press harder on memory without them.
MIXED: list[Question] = [heaviest_bounds, longest_bounds, *LARGE]
# The hungriest body, and the hungriest requests of benches/limits.py.
HUNGRY: list[Question] = [
    lambda _: ("/v1/advice", HUNGRIEST_BODY),
    french_replay,
    lambda i: (f"/v1/distribution?n={3999 - i % 50}&min_probability=0&p={chance(40)}&french={chance(40, '7')}", None),
    long_replay,
    lambda i: (f"/v1/expectation?strategy=napkin-shunning&n={2_000_000 - i}", None),
    *LARGE,
]
CHEAP: dict[str, Question] = {
    "/healthz": lambda _: ("/healthz", None),
    "expectation": lambda i: (f"/v1/expectation?n={i + 1}", None),
    "distribution": lambda i: (f"/v1/distribution?n=200&p=1/{i + 2}", None),
    "advice": lambda i: ("/v1/advice", {"state": "R20", "p": f"1/{i + 2}"}),
}


def hint(n: int, diners: int, i: int) -> tuple[str, object]:
    return f"/v1/advice?state=R{n - 1}&diners={diners}&all_seats=true&bounds=true&p=0.4{i:03}", None


def goal(i: int) -> tuple[str, object]:
    return f"/v1/goal?state=24&napkinless=5&p=0.4{i:03}", None


def grade(i: int) -> tuple[str, object]:
    return "/v1/play", {"n": 16, "roll": 10, "seed": i, "grade": True}


# No two of these are equal, so none is answered from the cache or joins another.
CLASS: dict[str, list[tuple[str, object]]] = {
    "30 hints at 20 seats": [hint(20, 13, i) for i in range(30)],
    "30 hints at 60 seats": [hint(60, 40, i) for i in range(30)],
    "30 goals": [goal(i) for i in range(30)],
    "100 grades": [grade(i) for i in range(100)],
}


def in_turn(questions: list[Question]) -> Question:
    return lambda i: questions[i % len(questions)](i)


def probe(port: int, end: float, name: str) -> list[float]:
    times = list[float]()
    while time.monotonic() < end:
        reply = ask(connect(port), *CHEAP[name](len(times)))
        assert reply.status == 200 and "hit" not in reply.cache_status, reply
        times.append(reply.seconds)
        time.sleep(0.05)
    return times


def status_of(port: int, path: str, body: object, gzip: bool) -> int:
    """0 where an upload was refused so early that the answer was lost."""
    try:
        return ask(connect(port), path, body, gzip).status
    except ConnectionError:
        return 0


def at_once(port: int, questions: list[tuple[str, object]]) -> list[Reply]:
    """Each question has a connection of its own, and all are sent at the same moment."""
    ready = threading.Barrier(len(questions))

    def client(question: tuple[str, object]) -> Reply:
        connection = connect(port)
        connection.connect()
        ready.wait()
        return ask(connection, *question)

    with ThreadPoolExecutor(len(questions)) as pool:
        replies = list(pool.map(client, questions))
    for status, count in sorted(Counter(reply.status for reply in replies).items()):
        slowest = max(reply.seconds for reply in replies if reply.status == status)
        print(f"  {count} got {status}, the slowest after {1000 * slowest:.0f} ms")
    return replies


def a_class(questions: list[tuple[str, object]], server: Server) -> bool:
    return all((it.status, it.cache_status) == (200, "maitre; fwd=miss") for it in at_once(server.port, questions))


def too_many(question: Question, count: int, server: Server) -> bool:
    """Some are refused at once because the queue is full, and none waits in vain until the deadline."""
    replies = at_once(server.port, [question(i) for i in range(count)])
    refusals = [reply.seconds for reply in replies if reply.status != 200]
    return bool(refusals) and max(refusals) < MAX_WAIT_SECONDS


def overload(
    heavy: Question,
    insisting: int,
    leaving: int,
    server: Server,
    seconds: int = SECONDS,
    gzip: bool = False,
    crowd: int = 0,
) -> bool:
    """Some clients ask for `heavy` again and again, and others hang up. A `crowd` fills the queue in waves."""
    port, numbers, end = server.port, itertools.count(), time.monotonic() + seconds

    def insist() -> list[int]:
        statuses = []
        while time.monotonic() < end:
            statuses.append(status_of(port, *heavy(next(numbers)), gzip))
            time.sleep(0 if statuses[-1] == 200 else 0.2)
        return statuses

    def hang_up() -> list[int]:
        while time.monotonic() < end:
            path, _ = HEAVY["exact distributions"](next(numbers))
            with socket.create_connection(("127.0.0.1", port)) as stream:
                stream.sendall(f"GET {path} HTTP/1.1\r\n\r\n".encode())
                time.sleep(0.3)
        return []

    def throng() -> list[int]:
        while crowd and time.monotonic() < end:
            with ExitStack() as wave:
                for _ in range(crowd):
                    # This is about the largest request whose size alone reserves no memory in transit.
                    path = f"/v1/goal?state={'R' * 2400}22&napkinless=4&p=0.4{next(numbers):06}"
                    stream = wave.enter_context(socket.create_connection(("127.0.0.1", port)))
                    stream.sendall(f"GET {path} HTTP/1.1\r\ncookie: {'9' * 5400}\r\n\r\n".encode())
                time.sleep(0.5)
            time.sleep(0.5)
        return []

    # Cheap questions are timed in other processes, or they would wait for this one to encode its large bodies.
    with ProcessPoolExecutor(len(CHEAP)) as probes, ThreadPoolExecutor(200) as pool:
        timings = probes.map(partial(probe, port, end), CHEAP)
        clients = [pool.submit(client) for client in [insist] * insisting + [hang_up] * leaving + [throng]]
        times = [seconds for timing in timings for seconds in timing]
        print("  statuses:", dict(Counter(status for client in clients for status in client.result())))
    print(f"  cheap answers: median {1000 * statistics.median(times):.1f} ms, slowest {1000 * max(times):.0f} ms")
    return max(times) < MAX_WAIT_SECONDS


def everything_full(work: list[Question], server: Server, downloads: bool = True, crowd: int = 0) -> bool:
    """`work` beside a full cache, clients who do not take their large answers, and many who stall in long URLs.

    Without those `downloads`, the memory in transit is left to the bodies of `work`. A `crowd` takes the place of
    as many of those who stall.
    """
    with ExitStack() as held:

        def hold(text: str) -> None:
            held.enter_context(socket.create_connection(("127.0.0.1", server.port))).sendall(text.encode())

        for header in ["", *["accept-encoding: gzip\r\n"] * 32] if downloads else []:
            for n in (10**9, 10**9 - 1):
                hold(f"GET /v1/distribution?n={n}&min_probability=0&p=0.45 HTTP/1.1\r\n{header}\r\n")
            time.sleep(0.1 if header else 1)
        for n in range(6000):
            ask(connect(server.port), f"/v1/expectation/series?from={n + 1}&to={n + 200}")
        for length in [7900] * (600 - crowd) + [65_000] * 300:
            hold("GET /healthz?" + "9" * length)
        return overload(in_turn(work), 8, 0, server, seconds=40, crowd=crowd)


def out_of_descriptors(server: Server) -> bool:
    """More clients stay idle than the process may have open files."""
    resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE, (256, 256))
    with ExitStack() as held:
        for _ in range(440):
            held.enter_context(socket.create_connection(("127.0.0.1", server.port)))
        # No connection gives way in its first half second.
        time.sleep(0.5)
        return overload(CHEAP["/healthz"], 0, 0, server, seconds=2)


def one_client(question: Question, server: Server) -> bool:
    connection = connect(server.port)
    assert all(ask(connection, *question(i)).status == 200 for i in range(400))
    return server.peak_mib() < MAX_MIB_FOR_ONE_CLIENT


def soak(server: Server) -> bool:
    """Each round fills the cache with large, middling or small answers in turn. The last third may not need more."""
    kinds: list[Question] = [
        million_seats,
        lambda i: ("/v1/play", {"roll": 2000, "seed": i}),
        lambda i: (f"/v1/expectation/series?from={i + 1}&to={i + 20}", None),
    ]
    connection, numbers, peaks = connect(server.port), itertools.count(), []
    for _ in range(12):
        held = []
        for question in kinds:
            sent = 0
            while sent < CACHE_BYTES:
                reply = ask(connection, *question(next(numbers)))
                assert (reply.status, reply.cache_status) == (200, "maitre; fwd=miss"), reply
                sent += len(reply.body)
            held.append(server.mib())
        peaks.append(max(held))
    print("  MiB in each round of three turnovers:", *(f"{mib:.0f}" for mib in peaks))
    return max(peaks[8:]) < 1.1 * max(peaks[:8])


LOADS: dict[str, Callable[[Server], bool]] = {
    **{f"a class: {name}": partial(a_class, it) for name, it in CLASS.items()},
    "a class: all 190 at once": partial(a_class, list(itertools.chain(*CLASS.values()))),
    "too many at once: 100 exact distributions": partial(too_many, HEAVY["exact distributions"], 100),
    "too many at once: 400 grades": partial(too_many, grade, 400),
    **{f"{name}: 64 clients, and 100 who hang up": partial(overload, it, 64, 100) for name, it in HEAVY.items()},
    "mixed: 18 clients": partial(overload, in_turn(MIXED), 18, 0),
    "mixed, without bounds and gzipped: 18 clients": partial(overload, in_turn(LARGE), 18, 0, gzip=True),
    "everything full, and a mix of the hungriest requests": partial(everything_full, HUNGRY),
    "everything full, the same mix and a crowded queue": partial(everything_full, HUNGRY, crowd=QUEUE_SHARES),
    "everything full, long replays and a crowded queue": partial(
        everything_full, [long_replay, million_seats], crowd=QUEUE_SHARES
    ),
    "everything full, long replays and long states": partial(everything_full, [long_replay, million_seats]),
    "everything full, French replays and long states": partial(everything_full, [french_replay, million_seats]),
    "everything full, long replays and bounds": partial(everything_full, [long_replay, heaviest_bounds]),
    "everything full, and the hungriest bodies": partial(everything_full, [HUNGRY[0]], downloads=False),
    "full batches: 18 clients": partial(overload, full_batch, 18, 0),
    "batches of tiny questions: 64 clients": partial(overload, tiny_batch, 64, 0),
    "gzipped downloads: 32 clients": partial(overload, lambda _: (DOWNLOAD, None), 32, 0, gzip=True),
    "256 open files: 440 idle clients": out_of_descriptors,
    "one client: advice on a million seats": partial(one_client, million_seats),
    "one client: replays": partial(one_client, lambda i: ("/v1/play", {"roll": 10**5, "seed": i})),
    "soak": soak,
}


def holds(name: str) -> bool:
    print(name, flush=True)
    with serve(build()) as server:
        is_well = LOADS[name](server) and server.peak_mib() < MAX_MIB
        print(f"  memory: peak {server.peak_mib():.0f} MiB, at the end {server.mib():.0f}", "" if is_well else "FAILED")
    return is_well


if __name__ == "__main__":
    results = [holds(name) for name in LOADS if " ".join(sys.argv[1:]) in name]
    sys.exit(not all(results))
