"""Times `bounds=true` on one worker: the hardest states, and the dinners just past the search beside those within it.

It fails if any of them misses its aim.
"""

import statistics
import sys

from harness import Fields, Request, ask, build, connect, path_and_body, serve

RUNS = 5
MAX_MIB = 60
# French diners are the most work.
HABITS = {"p": "0.4554", "french": "1/2"}


def advice(gaps: list[int], to_come: int, **options: int) -> Request:
    state = "".join(f"R{length}" for length in gaps)
    return "advice", {"state": state, "diners": len(gaps) + to_come, **HABITS, **options}


def game(n: int, diners: int) -> Request:
    return "play", {"n": n, "roll": diners, "grade": True}


def hint(n: int, diners: int) -> Request:
    return "advice", {"state": f"R{n - 1}", "diners": diners, "all_seats": True}


# Each has the most seconds that it may take. A seat far from the ends of a gap shares the fewest rows with its state.
# With 203 diners at 1,000 seats the outcomes also get a wider reach than their state.
STATES: dict[str, tuple[Request, float]] = {
    "100 diners at an endless table": (advice([100_000], 100, seat=50_000), 3),
    "203 diners at 1,000 seats": (advice([1000], 203, seat=500), 3),
    "999 diners at 1,000 seats": (advice([1000], 999, seat=500), 3),
    "990 diners at 31 gaps of 32 seats": (advice([32] * 31, 990, seat=17), 3),
    "51 diners at fifty long gaps": (advice(list(range(3000, 1500, -30)), 51, seat=100), 3),
    "`all_seats`, 40 diners at 60 seats": (advice([59], 39, all_seats=True), 0.5),
    "`all_seats`, 50 diners at 100 seats": (advice([100], 50, all_seats=True), 3),
}

# Each has a request past the search, one within it, and the most that the ratio of their times may be.
PAIRS: dict[str, tuple[Request, Request, float]] = {
    "graded game, 20 diners at 30 seats; 18 at 27": (game(30, 20), game(27, 18), 1.5),
    "hint, 20 diners at 29 seats; 18 at 27": (hint(29, 20), hint(27, 18), 0.25),
}


def measure(binary: str, *requests: Request) -> tuple[list[float], float]:
    """Returns the median seconds of each request, sent in turn with the seeds 0, 1, …, and the server's peak in MiB."""
    with serve(binary, "--workers", "1", "--cache-mib", "0") as server:

        def seconds(route: str, fields: Fields, run: int) -> float:
            seed = {"seed": run} if route == "play" else {}
            reply = ask(connect(server.port), *path_and_body((route, {**fields, **seed, "bounds": True})))
            assert reply.status == 200, reply
            return reply.seconds

        runs = [[seconds(*request, run) for request in requests] for run in range(RUNS)]
        return [statistics.median(times) for times in zip(*runs, strict=True)], server.peak_mib()


def main() -> list[str]:
    """Returns the names of the rows that miss their aim."""
    binary, missed = build(), list[str]()
    for name, (request, most) in STATES.items():
        [seconds], mib = measure(binary, request)
        print(f"| {name} | {seconds:.3f} s | {mib:.0f} MiB |", flush=True)
        if seconds > most or mib > MAX_MIB:
            missed.append(name)
    for name, (past, within, most) in PAIRS.items():
        [bounded, searched], _ = measure(binary, past, within)
        print(f"| {name} | {bounded:.3f}; {searched:.3f} s | ratio {bounded / searched:.2g} |", flush=True)
        if bounded > most * searched:
            missed.append(name)
    return missed


if __name__ == "__main__":
    if missed := main():
        sys.exit(f"Too slow or too large: {'; '.join(missed)}.")
