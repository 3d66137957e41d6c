"""Times whole HTTP requests beside the computation alone in NumPy and FLINT, and beside servers of fixed bytes.

It needs numpy, python-flint, nginx and wrk. With --older it compares this build with an older one instead, and fails if
any request has become slower.
"""

import argparse
import json
import math
import os
import pathlib
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial

import baselines
from harness import ROOT, ask, build, connect, free_port, listening, nginx, serve

P = 0.4554
P_FRACTION = (2277, 5000)
DISTRIBUTION = f"/v1/distribution?p={P}&n="
LIKELY_COUNT = 188_901_234
POINT = f"/v1/distribution/point?p={P}&n=1e9&napkinless={LIKELY_COUNT}"
SERIAL = 1_000_001
BATCH = 200
EXPECTATION = f"/v1/expectation?p={P}&n={SERIAL}"
ADVICE = {"state": "R---L-------", "p": f"{P}{SERIAL}", "all_seats": True}

# Timing is noisy, so only a request that has less than this share of the older build's speed counts as slower.
MIN_SPEED = 0.9
MAX_ASK_SECONDS = 0.02
# The last release answers these too.
RELEASED = {
    "distribution, n = 200": DISTRIBUTION + "200",
    "distribution, n = 10⁴": DISTRIBUTION + "1e4",
    "distribution, n = 10⁶": DISTRIBUTION + "1e6",
    "distribution, n = 10⁹": DISTRIBUTION + "1e9",
    "one count and its tails, n = 10⁹": POINT,
    "exact distribution, n = 1,000": DISTRIBUTION + "1000&exact=true",
    "exact expectation, n = 10⁵": f"/v1/expectation?p={P}&n=1e5&exact=true",
    "expectation, n = 10⁶": EXPECTATION,
    "series of 10⁴ expectations": f"/v1/expectation/series?p={P}&to=1e4",
    "advice, n = 10⁴": f"/v1/advice?p={P}&state=R9998L",
    "search, 14 diners at 20 seats": f"/v1/expectation?p={P}&n=20&diners=14",
    "limit, density 1/4": f"/v1/limit?p={P}&density=1/4",
    "simulation, 10⁶ seatings": f"/v1/simulation?p={P}&n=100&trials=1e4",
    "joint distribution, n = 200": f"/v1/distribution/joint?p={P}&n=200",
    "French distribution, n = 2,000": DISTRIBUTION + "2000&french=0.5",
    "rival's distribution, n = 300": DISTRIBUTION + "300&strategy=napkin-shunning",
    "best seats up to n = 1,000": f"/v1/best-seat/series?p={P}&to=1000&table=inner",
    "hint, 13 diners at 20 seats": f"/v1/best-seat?p={P}&n=20&diners=13&all_seats=true",
    "goal, 24 seats": "/v1/goal?state=24&napkinless=5",
    "replay of 10⁵ diners": "/v1/play?roll=1e5",
    "graded game, 1,000 diners": "/v1/play?roll=1000&strategy=random&grade=true",
    "formula, n = 100": "/v1/formula?n=100",
    "formula, n = 1,200": "/v1/formula?n=1200",
    "formula for a limit": "/v1/limit/formula?strategy=wide-traps&width=30",
    "generating function": f"/v1/generating-function?p={P}&x=2",
    "exact limit, density 1/4": "/v1/limit?p=0.47&density=1/4&exact=true",
    "series of 200 densities": "/v1/limit/series?over=density&steps=200",
}

PARSER = argparse.ArgumentParser(description=__doc__)
PARSER.add_argument("--older", metavar="BINARY", help="the maitre program of an earlier release")
PARSER.add_argument("words", nargs="*", metavar="WORD", help="keeps only the rows that have this word")
OPTIONS = PARSER.parse_args()

Timer = Callable[[], float]


def computing(baseline: Callable[..., object], *arguments: object) -> Timer:
    def seconds() -> float:
        start = time.perf_counter()
        baseline(*arguments)
        return time.perf_counter() - start

    return seconds


def fetching(port: int, path: str, cache_status: str = "maitre; fwd=miss") -> Timer:
    connection = connect(port)
    ask(connection, path)

    def seconds() -> float:
        reply = ask(connection, path)
        assert (reply.status, reply.cache_status) == (200, cache_status)
        return reply.seconds

    return seconds


def row(work: str, beside: str, ours: str, theirs: str, ratio: float) -> None:
    print(f"| {work} | {beside} | {ours} | {theirs} | {ratio:.3g} |", flush=True)


def is_wanted(work: str) -> bool:
    return all(word in work for word in OPTIONS.words)


def race(port: int, work: str, path: str, beside: str, rival: Callable[[], Timer]) -> float | None:
    """Prints the medians of alternating runs, and returns how many times as fast ours is."""
    if not is_wanted(work):
        return None
    ours, theirs = fetching(port, path), rival()
    runs, end = list[tuple[float, float]](), time.monotonic() + 3
    while len(runs) < 9 or time.monotonic() < end:
        runs.append((ours(), theirs()))
    us, them = (statistics.median(times) for times in zip(*runs, strict=True))
    row(work, beside, f"{1000 * us:.2f} ms", f"{1000 * them:.2f} ms", them / us)
    return float(them / us)


def check_baselines(port: int) -> None:
    """The baselines answer the same questions."""
    connection = connect(port)
    for n, (first, theirs) in [(10**4, (0, baselines.by_recurrence(10**4, P))), (10**6, baselines.by_fft(10**6, P))]:
        pmf = json.loads(ask(connection, f"{DISTRIBUTION}{n}&min_probability=1e-4").body)["pmf"]
        assert all(math.isclose(it["probability"], theirs[it["napkinless"] - first], rel_tol=1e-6) for it in pmf)
    first, theirs = baselines.by_fft(10**9, P)
    point = json.loads(ask(connection, POINT).body)
    assert math.isclose(point["probability"], theirs[LIKELY_COUNT - first], rel_tol=1e-4)
    pmf = json.loads(ask(connection, DISTRIBUTION + "1000&exact=true").body)["pmf"]
    exact = [(it["probability_exact"], it["cumulative_exact"]) for it in pmf]
    assert exact == baselines.exact_distribution(1000, *P_FRACTION)
    expected = json.loads(ask(connection, f"/v1/expectation?n=1e5&p={P}&exact=true").body)["expected_exact"]
    assert expected == baselines.exact_expectation(10**5, *P_FRACTION)


def race_single_requests(uncached: int, cached: int) -> None:
    ours = partial(race, uncached)
    for n in (1000, 3900):
        larger = partial(fetching, uncached, DISTRIBUTION + "1e4")
        ours(f"distribution, n = {n:,}", f"{DISTRIBUTION}{n}", "our own at n = 10⁴", larger)
    recurrence = partial(computing, baselines.by_recurrence, 10**4, P)
    ours("distribution, n = 10⁴", DISTRIBUTION + "1e4", "NumPy: the paper's recurrence", recurrence)
    for work, path, n in [
        ("distribution, n = 10⁶", DISTRIBUTION + "1e6", 10**6),
        ("distribution, n = 10⁹", DISTRIBUTION + "1e9", 10**9),
        ("one count and its tails, n = 10⁹", POINT, 10**9),
    ]:
        ours(work, path, "NumPy: one inverse FFT", partial(computing, baselines.by_fft, n, P))
    for name in ("JSON", "CSV"):
        path = f"{DISTRIBUTION}1e9&format={name}"
        hit = partial(fetching, cached, path, "maitre; hit")
        ours(f"distribution, n = 10⁹, as {name}", path, "the same bytes from our cache", hit)
    for a, b in (P_FRACTION, (1, 2)):
        path = f"/v1/distribution?n=1000&p={a}/{b}&exact=true"
        polynomials = partial(computing, baselines.exact_distribution, 1000, a, b)
        ours(f"exact distribution, n = 1,000, p = {a / b}", path, "FLINT: the paper's recurrence", polynomials)
    power = partial(computing, baselines.exact_expectation, 10**5, *P_FRACTION)
    ours("exact expectation, n = 10⁵", f"/v1/expectation?p={P}&n=1e5&exact=true", "FLINT: a matrix power", power)


def race_french_diners(port: int) -> None:
    for name, french in [("at the threshold", "30/91"), ("within 1e-30 of it", "0.329670329670329670329670329670")]:
        for work, path in [
            ("expectation, n = 10¹⁵", "/v1/expectation?n=1e15"),
            ("advice, n = 10⁴", "/v1/advice?state=R9998L"),
            ("distribution, n = 2,000", "/v1/distribution?n=2000"),
            ("distribution, n = 10⁶", "/v1/distribution?n=1e6"),
        ]:
            plain = partial(fetching, port, f"{path}&p=3/10")
            race(port, f"French {work}, {name}", f"{path}&p=3/10&french={french}", "our own without them", plain)


def race_closed_forms(port: int) -> None:
    """Each beside the answer in floats that is most like it."""
    for work, path, floats in [
        ("exact limit", "/v1/limit?p=0.47&exact=true", "/v1/limit?p=0.47"),
        ("exact limit, density 1/4", "/v1/limit?p=0.47&density=1/4&exact=true", "/v1/limit?p=0.47&density=1/4"),
        ("generating function", "/v1/generating-function?p=0.47&x=2", "/v1/expectation/series?p=0.47&to=100"),
    ]:
        race(port, f"closed form: {work}, p = 0.47", path, "our own in floats", partial(fetching, port, floats))


def race_moods(port: int) -> None:
    plain = partial(fetching, port, DISTRIBUTION + "200")
    race(port, "joint distribution, n = 200", f"/v1/distribution/joint?p={P}&n=200", "our own of one count", plain)


def race_games(binary: str) -> None:
    """The goal has a server to itself, whose peak is then its own."""
    with serve(binary, "--cache-mib", "0") as server:
        advised = partial(fetching, server.port, "/v1/distribution/point?n=24&napkinless=5")
        race(server.port, "goal, 24 seats", "/v1/goal?state=24&napkinless=5", "our own under the advice", advised)
        peak = server.peak_mib()
        game = "/v1/play?roll=1e4&strategy=random"
        race(
            server.port,
            "graded game, 10⁴ diners",
            f"{game}&grade=true",
            "our own ungraded",
            partial(fetching, server.port, game),
        )
    if is_wanted("goal"):
        print(f"(The goal peaks at {peak:.0f} MiB.)", file=sys.stderr)


def race_command_line(binary: str) -> None:
    """Both ways to one number are timed from the start of the process to its exit."""
    if not is_wanted(work := "maitre ask expectation n=8 exact=true"):
        return

    def by_server() -> None:
        with serve(binary) as server:
            ask(connect(server.port), "/v1/expectation?n=8&exact=true")

    ours, theirs = computing(subprocess.check_output, [binary, *work.split()[1:]]), computing(by_server)
    runs = [(ours(), theirs()) for _ in range(200)]
    us, them = (statistics.median(times) for times in zip(*runs, strict=True))
    row(work, "our own server, started and stopped", f"{1000 * us:.2f} ms", f"{1000 * them:.2f} ms", them / us)
    if us > MAX_ASK_SECONDS:
        sys.exit(f"`{work}` takes more than {1000 * MAX_ASK_SECONDS:.0f} ms.")


def requests_per_second(port: int, script: pathlib.Path) -> float:
    command = ["wrk", "-t1", "-c32", "-d1s", "-s", str(script), f"http://127.0.0.1:{port}"]
    report = subprocess.check_output(command, text=True)
    assert "Non-2xx" not in report
    return float(report.split("Requests/sec:")[1].split()[0])


def wrk_script(path: str, body: object, serial: int | None) -> str:
    """With a `serial`, each request has the next number in place of SERIAL, and so is a new question."""
    script = f"wrk.path = '{path}'\n" + (f"wrk.method, wrk.body = 'POST', '{json.dumps(body)}'\n" if body else "")
    if serial is None:
        return script
    return f"""{script}local serial, before, after = {serial}
        function init() before, after = wrk.format():match('(.*){SERIAL}(.*)') end
        function request() serial = serial + 1; return before .. serial .. after end"""


@contextmanager
def by_nginx(port: int, answer: str, folder: pathlib.Path) -> Iterator[None]:
    text = answer.replace("'", "\\'").replace("\n", "\\n")
    site = f"server {{ listen 127.0.0.1:{port}; default_type application/json; return 200 '{text}'; }}"
    with nginx(folder, site, port):
        yield


@contextmanager
def by_bare_axum(port: int, answer: str, _: pathlib.Path) -> Iterator[None]:
    subprocess.run(["cargo", "build", "--release", "--quiet", "--example", "bare"], cwd=ROOT, check=True)
    command = [str(ROOT / "target/release/examples/bare"), str(port), answer]
    with listening(command, port, stderr=subprocess.DEVNULL, env=os.environ | {"MIMALLOC_PURGE_DELAY": "10"}):
        yield


RIVALS = {"nginx": by_nginx, "bare axum": by_bare_axum}


def race_rates(port: int, work: str, path: str, body: object, is_cached: bool, rivals: list[str]) -> None:
    if not is_wanted(work):
        return
    answer = ask(connect(port), path, body).body
    ports, runs = [port], list[list[float]]()
    with tempfile.TemporaryDirectory() as folder, ExitStack() as started:
        for name in rivals:
            ports.append(free_port())
            started.enter_context(RIVALS[name](ports[-1], answer.decode(), pathlib.Path(folder)))
            assert ask(connect(ports[-1]), path, body).body == answer
        script = pathlib.Path(folder, "request.lua")
        for run in range(15):
            script.write_text(wrk_script(path, body, None if is_cached else SERIAL + 500_000 * run))
            runs.append([requests_per_second(server, script) for server in ports])
    us, *others = (statistics.median(rates) for rates in zip(*runs, strict=True))
    for name, them in zip(rivals, others, strict=True):
        row(work, f"{name}: the same bytes", f"{us:,.0f}/s", f"{them:,.0f}/s", us / them)


def race_batches(port: int) -> None:
    """Our answers beside the responses of nginx, each of which is one such answer."""
    if not is_wanted(work := f"batches of {BATCH} cached expectations"):
        return
    batch = {"requests": [f"/v1/expectation?p={P}&n={SERIAL + i}" for i in range(BATCH)]}
    assert [it["status"] for it in json.loads(ask(connect(port), "/v1/batch", batch).body)["answers"]] == [200] * BATCH
    answer, rival = ask(connect(port), EXPECTATION).body.decode(), free_port()
    with tempfile.TemporaryDirectory() as folder, by_nginx(rival, answer, pathlib.Path(folder)):
        ours, theirs = pathlib.Path(folder, "batch.lua"), pathlib.Path(folder, "single.lua")
        ours.write_text(wrk_script("/v1/batch", batch, None))
        theirs.write_text(wrk_script(EXPECTATION, None, None))
        runs = [(BATCH * requests_per_second(port, ours), requests_per_second(rival, theirs)) for _ in range(15)]
    us, them = (statistics.median(rates) for rates in zip(*runs, strict=True))
    row(work, "nginx: one answer a response", f"{us:,.0f}/s", f"{them:,.0f}/s", us / them)


def race_older_build(binary: str, older: str) -> None:
    version = subprocess.check_output([older, "--version"], text=True).strip()
    with serve(binary, "--cache-mib", "0") as ours, serve(older, "--cache-mib", "0") as theirs:
        speeds = {
            work: race(ours.port, work, path, version, partial(fetching, theirs.port, path))
            for work, path in RELEASED.items()
        }
    if slower := [work for work, speed in speeds.items() if speed is not None and speed < MIN_SPEED]:
        sys.exit(f"Slower than {version}: {'; '.join(slower)}.")


def race_peers(binary: str) -> None:
    with serve(binary, "--cache-mib", "0") as uncached, serve(binary) as cached:
        check_baselines(uncached.port)
        race_single_requests(uncached.port, cached.port)
        race_french_diners(uncached.port)
        race_closed_forms(uncached.port)
        race_moods(uncached.port)
    race_games(binary)
    race_command_line(binary)
    with serve(binary) as server:
        race_batches(server.port)
        race_rates(server.port, "/healthz", "/healthz", None, is_cached=True, rivals=["nginx"])
    for work, path, body in [("expectation", EXPECTATION, None), ("POST advice", "/v1/advice", ADVICE)]:
        with serve(binary) as server:
            race_rates(server.port, f"{work}, cached", path, body, is_cached=True, rivals=list(RIVALS))
            race_rates(server.port, f"{work}, uncached", path, body, is_cached=False, rivals=["nginx"])


if __name__ == "__main__":
    print("| work | beside | ours | theirs | times as fast |\n" + "| --- " * 5 + "|")
    if OPTIONS.older:
        race_older_build(build(), OPTIONS.older)
    else:
        race_peers(build())
