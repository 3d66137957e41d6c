"""Times whole uncached HTTP requests beside the computation alone in NumPy and FLINT, and cached ones beside nginx.

usage: python3 benches/compare.py   (needs numpy, python-flint, nginx and wrk)
"""

import json
import math
import pathlib
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable

import baselines
from harness import ask, build, connect, free_port, nginx, serve

P = 0.4554


def row(work: str, beside: str, ours: str, theirs: str, ratio: float, target: float) -> None:
    print(f"| {work} | {beside} | {ours} | {theirs} | {ratio:.3g} | {target:g} |", flush=True)


def race(port: int, work: str, path: str, beside: str, baseline: Callable[[], object], target: float) -> None:
    """Medians of alternating runs."""
    connection, ours, theirs, end = connect(port), list[float](), list[float](), time.monotonic() + 3
    while len(ours) < 9 or time.monotonic() < end:
        start = time.perf_counter()
        baseline()
        theirs.append(time.perf_counter() - start)
        reply = ask(connection, path)
        assert (reply.status, reply.cache_status) == (200, "maitre; fwd=miss")
        ours.append(reply.seconds)
    us, them = statistics.median(ours), statistics.median(theirs)
    row(work, beside, f"{1000 * us:.2f} ms", f"{1000 * them:.2f} ms", them / us, target)


def check_baselines(port: int) -> None:
    """The baselines answer the same questions."""
    for n, (first, theirs) in [(10**4, (0, baselines.by_recurrence(10**4, P))), (10**6, baselines.by_fft(10**6, P))]:
        pmf = json.loads(ask(connect(port), f"/v1/distribution?n={n}&p={P}&min_probability=1e-4").body)["pmf"]
        assert all(math.isclose(it["probability"], theirs[it["napkinless"] - first], rel_tol=1e-6) for it in pmf)
    exact = json.loads(ask(connect(port), f"/v1/expectation?n=1e5&p={P}&exact=true").body)["expected_exact"]
    assert exact == baselines.by_flint(10**5, 2277, 5000)


def requests_per_second(port: int, path: str) -> float:
    report = subprocess.check_output(["wrk", "-t1", "-c32", "-d2s", f"http://127.0.0.1:{port}{path}"], text=True)
    assert "Non-2xx" not in report
    return float(report.split("Requests/sec:")[1].split()[0])


def race_nginx(port: int) -> None:
    path, other = f"/v1/expectation?n=1000&p={P}", free_port()
    body = ask(connect(port), path).body.decode().replace("\n", "\\n")
    site = f"server {{ listen 127.0.0.1:{other}; default_type application/json; return 200 '{body}'; }}"
    with tempfile.TemporaryDirectory() as folder, nginx(pathlib.Path(folder), site, other):
        assert ask(connect(other), path).body == ask(connect(port), path).body
        runs = [(requests_per_second(port, path), requests_per_second(other, path)) for _ in range(9)]
    us, them = (statistics.median(rates) for rates in zip(*runs, strict=True))
    row("cached expectation", "nginx, the same bytes", f"{us:,.0f}/s", f"{them:,.0f}/s", us / them, 0.6)


def main() -> None:
    binary, distribution = build(), f"/v1/distribution?p={P}&n="
    print("| work | beside | ours | theirs | times as fast | target |\n" + "| --- " * 6 + "|")
    with serve(binary, "--cache-mib", "0") as server:
        port = server.port
        check_baselines(port)
        race(
            port,
            "distribution, 10⁴",
            distribution + "1e4",
            "NumPy recurrence",
            lambda: baselines.by_recurrence(10**4, P),
            100,
        )
        race(port, "distribution, 10⁶", distribution + "1e6", "NumPy FFT", lambda: baselines.by_fft(10**6, P), 2)
        race(port, "distribution, 10⁹", distribution + "1e9", "NumPy FFT", lambda: baselines.by_fft(10**9, P), 0.3)
        exact = f"/v1/expectation?p={P}&n=1e5&exact=true"
        race(
            port,
            "exact expectation, 10⁵",
            exact,
            "FLINT matrix power",
            lambda: baselines.by_flint(10**5, 2277, 5000),
            1,
        )
    with serve(binary) as server:
        race_nginx(server.port)
        for n in ("1e6", "1e9"):
            connection = connect(server.port)
            replies = [ask(connection, distribution + n) for _ in range(99)]
            seconds, size = statistics.median(reply.seconds for reply in replies), len(replies[0].body)
            print(f"From the cache, the {size:,} bytes for n = {n} take {1000 * seconds:.3g} ms to fetch.")


if __name__ == "__main__":
    main()
