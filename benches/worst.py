"""The worst accepted request of every kind, at the limits that /v1/strategies publishes."""

from collections.abc import Iterator

from harness import Fields, Request

EVERY_OPTION = {"all_seats": True, "distribution": True, "layout": True, "seat": 12}
# Within 1e-80 of the threshold, where the traps take longest to settle.
NEXT_TO_THE_THRESHOLD: Fields = {
    "p": "0.4571357135713571357135713571357135713573",
    "french": "3895790464536737544594769388558733737033/6741269859542313347097820792274326876698",
}


LONGEST_RULE = "8,-7,6,-8,7,-8 left:8,7,-8,-7,8,8 right:-8,7,8,-8,-7,7 outer:-8,8,7,8,-7,8"
LONGEST_ORDER = 188
# It reaches every kind of row at every length modulo six.
BUSIEST_RULE = "-1,-1,1,1,-1,-2 left:-2,-1,1,-1,1,-2 right:-2,2,1,-1,-2,-1 outer:-2,-2,1,-2,-1,-2"
# The slowest for /v1/limit/formula that a search found, with the period 6 and with the period 3.
SLOWEST_RULE = "-4,-1,1,-1,1,1 left:-1,1,-1,-1,7,-7 right:-1,8,-4,-8,2,8 outer:7,-3,2,-1,1,1"
SLOWEST_SHORT_RULE = "-1,1,-1 left:4,-1,-7 right:-8,-7,8 outer:-2,-8,1"


def settings(strategy: Fields) -> list[Fields]:
    """The smallest and the largest that it takes."""
    if strategy["has_places"]:
        return [{"places": "-2"}, {"places": LONGEST_RULE}]
    return [{"width": 1}, {"width": 100}] if strategy["has_width"] else [{}]


def chance(digits: int, start: str = "4") -> str:
    """A chance with this many decimals, none of which cancel."""
    return "0." + (start + "5713" * 10)[: digits - 1] + "3"


def habits(offer: Fields, digits: int) -> tuple[Fields, int]:
    """`p` and `french` of this many digits each, and their digits in all."""
    if offer["french"]:
        return {"p": chance(digits), "french": chance(digits, "7")}, 2 * digits
    return {"p": chance(digits)}, digits


def extremes(offer: Fields, sizes: Fields) -> Iterator[tuple[int, Fields, int]]:
    """The largest numbers of diners, in floats and exact, each with its parameters and its digits under `exact`."""
    if not sizes["float"]:
        return
    yield sizes["float"], habits(offer, 40)[0], 0
    yield sizes["float"], {**habits(offer, 40)[0], "p": "1e-9"}, 0
    if offer["french"]:
        yield sizes["float"], NEXT_TO_THE_THRESHOLD, 0
        yield min(sizes["exact"], sizes["exact_digits"] // 80), {**NEXT_TO_THE_THRESHOLD, "exact": True}, 80
        n = min(sizes["exact"], sizes["exact_digits"] // 3)
        yield n, {"p": "4/9", "french": "36/65", "exact": True}, 3
    for each in sorted({1, min(40, max(1, sizes["exact_digits"] // sizes["exact"] // (1 + offer["french"]))), 40}):
        fields, digits = habits(offer, each)
        yield min(sizes["exact"], sizes["exact_digits"] // digits), {**fields, "exact": True}, digits


def many_gaps(seats: int) -> str:
    """A state of at most `seats` whose gaps all differ in length."""
    return "".join(f"R{length}" for length in range(1, int((2 * seats) ** 0.5) - 1))


def of_offer(base: Fields, offer: Fields, limits: Fields) -> Iterator[Request]:
    is_optimal = base["strategy"] == "optimal"
    for n, fields, digits in extremes(offer, offer["expectation"]):
        if offer["sparse"]:
            yield "expectation", {**base, **fields, "n": 10**15, "diners": min(n, 10**15 - 1)}
            continue
        yield "expectation", {**base, **fields, "n": n}
        points = min(n, limits["points"], limits["listed_digits"] // (n * digits) if digits else n)
        yield "expectation/series", {**base, **fields, "from": n - points + 1, "to": n}
        if is_optimal:
            seats = min(n, offer["seats"])
            listed = min(seats, limits["points"], int((limits["listed_digits"] / digits) ** 0.5) if digits else n)
            yield "best-seat", {**fields, "n": seats}
            yield "best-seat/series", {**fields, "table": "inner", "from": max(1, seats - points + 1), "to": seats}
            yield "best-seat", {**fields, "n": listed, "table": "inner", "all_seats": True}
            yield "advice", {**fields, "state": many_gaps(seats)}
            yield "advice", {**fields, "state": f"R{seats - 1}"}
            for state in (f"R{listed - 1}", many_gaps(listed), "R3" * (listed // 4)):
                yield "advice", {**fields, "state": state, "all_seats": True, "layout": True}
    for n, fields, _ in extremes(offer, offer["distribution"]) if offer["distribution"] else ():
        table = {"n": 10**15, "diners": n} if offer["sparse"] else {"n": n}
        yield "distribution", {**base, **fields, **table, "min_probability": 0}
        yield "distribution/point", {**base, **fields, **table, "level": "0.999"}
        if is_optimal:
            seats = min(n, offer["seats"])
            for state in (
                f"R{seats - 1}",
                many_gaps(seats),
                f"R{seats // 2 - 1}R{seats // 2 - 2}",
                "R3" * (seats // 4),
            ):
                yield "advice", {**fields, "state": state, "distribution": True}
    for n, fields, _ in extremes(offer, offer["joint"]) if offer["joint"] else ():
        yield "distribution/joint", {**base, **fields, "n": n, "min_probability": 0}
    for n in (1, 50, offer["seats"]):
        diners = min(n, 800) if offer["sparse"] else n
        dinner = {**base, **habits(offer, 40)[0], "n": offer["seats"] if offer["sparse"] else n}
        yield "simulation", {**dinner, "diners": diners, "trials": limits["seatings"] // diners}
    for p in ("0.5", "1e-9"):
        yield "play", {**dinner, "p": p, "roll": diners}
    shown = min(dinner["n"], limits["points"])
    diners = min(shown, 200) if offer["sparse"] else shown
    yield "play", {**dinner, "n": shown, "roll": diners, "explain": True, "layout": True}


def of_search(frontier: Fields) -> Iterator[Request]:
    size, room = frontier["size"], frontier["room"]
    fields = habits(frontier, 40 if frontier["long_fractions"] else 2 - frontier["french"])[0]
    tables = [(size, n) for n in (room, 40, 150, 3000)] + [(diners, room) for diners in range(size + 1, room, 3)]
    for diners, n in tables:
        yield "best-seat", {**fields, "exact": True, "n": n, "diners": diners, "all_seats": n < 3000}
        yield (
            "best-seat",
            {**fields, "exact": True, "n": n - 1, "diners": diners - 2, "table": "inner", "all_seats": True},
        )
    for state, to_come in [("L999", size - 1), ("R999", size - 1), ("L499R499", size - 2), (f"L{room - 1}", room - 4)]:
        advice = {**fields, "state": state, "diners": sum(map(str.isalpha, state)) + to_come}
        yield "advice", {**advice, "all_seats": True, "layout": True, "exact": True}
        yield "advice", {**advice, "seat": 12}
        to_follow = min(to_come, frontier["distribution_diners"])
        yield "advice", {**advice, "diners": advice["diners"] - to_come + to_follow, **EVERY_OPTION}
    yield "play", {**fields, "n": 100_000, "roll": size, "explain": True, "layout": True}
    for diners, n in [(size, 150), (room - 8, room)]:
        for strategy in ("optimal", "thrifty"):
            yield "play", {**fields, "n": n, "roll": diners, "strategy": strategy, "grade": True, "exact": True}
    most, room_followed = frontier["distribution_diners"], frontier["distribution_room"]
    for diners, n in [
        (most, 40),
        (most, 150),
        (most, 10**15),
        *((room_followed - it, room_followed - 1) for it in (2, 5)),
    ]:
        for table in ("circle", "left", "inner"):
            yield "distribution", {**fields, "n": n, "diners": diners, "table": table}
    for diners, n, effort in [(size, 10**15, 5), (14, room, 5), (room - 4, room, 200)]:
        yield "simulation", {**fields, "n": n, "diners": diners, "trials": 10**8 // effort // diners}


def of_bounds(limits: Fields, frontier: Fields) -> Iterator[Request]:
    """The largest states that are past the search, and games that soon come within it."""
    seats, diners, valued = (limits[f"bounds_{name}"] for name in ("seats", "diners", "valued_seats"))
    fields = {**habits(frontier, 40 if frontier["long_fractions"] else 1)[0], "bounds": True}

    def advice(state: str, to_come: int, **options: int) -> Request:
        return "advice", {**fields, "state": state, "diners": sum(map(str.isalpha, state)) + to_come, **options}

    yield "expectation", {**fields, "n": 10**15, "diners": diners}
    for to_come in (diners, seats // 2, seats - 1):
        yield "best-seat", {**fields, "n": seats, "diners": to_come, "table": "inner"}
        yield advice(f"R{seats}", to_come, seat=seats // 2)
    yield advice("R-" * seats, seats - 1)
    # The work grows with the long gaps, and with the square of the diners. Each gap takes the place of a diner.
    for gaps in (diners // 3, diners // 2):
        yield advice("R900" * gaps, diners + 1 - gaps, seat=3)
    size, room = frontier["size"], frontier["room"]
    tables = [
        (valued, valued - 1),
        (valued, valued // 2),
        (valued, size + 1),
        (room + 2, room - 6),
        (room + 1, room - 9),
    ]
    for n, to_come in tables:
        for first in "LR":
            yield advice(f"{first}{n - 1}", to_come - 1, all_seats=True)
        for strategy in ("optimal", "thrifty"):
            yield "play", {**fields, "n": n, "roll": to_come, "strategy": strategy, "grade": True, "explain": True}
    yield advice("R9" * (valued // 9), 7, all_seats=True)


def of_limits(strategy: Fields) -> Iterator[Request]:
    french = chance(40, "7") if strategy["offers"][-1]["french"] else 0
    base = {"strategy": strategy["name"], "french": french, **settings(strategy)[-1]}
    for density in sorted({"0", "1"} & {*strategy["densities"]}):
        yield "limit/series", {**base, "steps": strategy["limit_steps"], "density": density}
        if french:
            over_french = {**base, "over": "french", "french": "", "p": chance(40), "density": density}
            yield "limit/series", {**over_french, "steps": strategy["limit_steps"]}
    if steps := strategy["density_steps"]:
        yield "limit/series", {**base, "steps": steps, "french": "", "over": "french", "density": "1e-9"}
        yield "limit/series", {**base, "steps": steps, "french": 0, "over": "density"}
        yield "limit/series", {**base, "steps": steps, "french": 0, "density": "1e-9"}


def of_closed_forms(limits: Fields) -> Iterator[Request]:
    rules: list[tuple[Fields, int]] = [
        ({"strategy": "custom", "places": LONGEST_RULE}, LONGEST_ORDER),
        ({"strategy": "custom", "places": BUSIEST_RULE}, 40),
        ({"strategy": "wide-traps", "width": 100}, 105),
    ]
    for rule, order in rules:
        digits = limits["closed_form_digits"] // order
        both = {"p": chance(digits // 2), "french": chance(digits // 2, "7")}
        for fields in (both, {"p": chance(min(40, digits))}):
            yield "generating-function", {**rule, **fields}
            yield "limit", {**rule, **fields, "exact": True}
        third = digits // 3
        yield "generating-function", {**rule, "p": chance(third), "french": chance(third, "7"), "x": chance(third)}
    yield "generating-function", {**NEXT_TO_THE_THRESHOLD, "x": chance(40)}
    yield "limit", {"strategy": "non-adaptive", "p": "0.00000" + chance(35, "1")[2:], "exact": True}
    for p, french, digits in [
        ("0.01", "0", 2),
        ("0.47", "0.31", 4),
        ("0.03", "0.99", 4),
        (chance(9), chance(9), 18),
        (chance(40), chance(40), 80),
    ]:
        seats = min(limits["sweep_seats"], limits["sweep_digits"] // digits) - 18
        density = 1 / (seats * float(p) * (1 - float(p)) + 1 + (french == "0"))
        yield "limit", {"p": p, "french": french, "density": f"{density:.40f}", "exact": True}
    yield "limit/series", {**rules[1][0], "steps": limits["points"], "french": 0.3}
    yield "limit/series", {"over": "density", "steps": 100, "exact": True}
    yield "limit/series", {"steps": limits["exact_limit_steps"], "french": 0.3, "exact": True}
    yield "limit/series", {"steps": 100, "density": "1/4", "exact": True}


def of_formulas(published: Fields) -> Iterator[Request]:
    def both_ways(digits: int) -> list[Fields]:
        return [{"french": chance(digits)}, {"over": "french", "p": chance(digits)}]

    limits = published["limits"]
    yield "formula", {"n": limits["formula_seats"]}
    yield "formula", {"n": limits["formula_count_seats"], "napkinless": 40}
    yield "formula", {"n": limits["formula_count_seats"], "napkinless": "1e18"}
    for limit in published["formula_limits"]:
        size = {"n": limit["seats"], "napkinless": limit["seats"] // 5 if limit["napkinless"] else ""}
        for fields in both_ways(limit["digits"]) if limit["french"] else [{}]:
            yield "formula", {**size, **fields, "strategy": "napkin-shunning"}
            yield "formula", {**size, **fields, "strategy": "wide-traps", "width": min(100, limit["seats"] // 2)}
            yield "formula", {**size, **fields, "strategy": "custom", "places": LONGEST_RULE}
    for rule, digits in [
        ({"strategy": "wide-traps", "width": 100}, limits["limit_formula_digits"]),
        ({"strategy": "wide-traps", "width": limits["limit_formula_width"]}, limits["digits"]),
        ({"strategy": "custom", "places": SLOWEST_RULE}, limits["limit_formula_digits"]),
        ({"strategy": "custom", "places": SLOWEST_SHORT_RULE}, limits["digits"]),
    ]:
        yield from (("limit/formula", {**rule, **fields}) for fields in both_ways(digits))
    for order, digits, places in [
        (
            limits["generating_formula_order"],
            limits["generating_formula_digits"],
            "3,-5 left:4,-1 right:-2,1 outer:-5,-2",
        ),
        (limits["generating_formula_small_order"], limits["digits"], "1 left:6 right:-2 outer:5"),
    ]:
        for rule in ({"strategy": "wide-traps", "width": order - 5}, {"strategy": "custom", "places": places}):
            for french in ("0", chance(digits)):
                yield "generating-function/formula", {**rule, "french": french}
    # Floats leave the variance in doubt for these, so it is found in fractions.
    in_doubt = {"strategy": "custom", "places": "3,-2,3 left:3 right:1 outer:-2,1,3", "french": 0.47}
    yield from (("limit/series", {**in_doubt, "steps": steps}) for steps in (500, 600, 700))
    yield "limit", {**in_doubt, "p": chance(40), "french": chance(40, "7")}
    yield "limit", {"strategy": "wide-traps", "width": 100, "p": chance(40, "499"), "french": "1e-40"}
    yield "limit/series", {"strategy": "wide-traps", "width": 100, "steps": 30_000}


def of_games(limits: Fields) -> Iterator[Request]:
    long, french = {"p": chance(40)}, {"french": chance(40, "7")}
    for fields, digits in [({}, 1), (long, 40), (NEXT_TO_THE_THRESHOLD, 80)]:
        for strategy in ("optimal", "random", "napkin-shunning"):
            game = {**fields, "strategy": strategy, "grade": True}
            yield "play", {**game, "roll": limits["graded_diners"], "explain": True, "layout": True}
            yield "play", {**game, "roll": int((limits["listed_digits"] / digits) ** 0.5), "exact": True}
    for fields, seats in [(long, limits["goal_seats"]), (long | french, limits["french_goal_seats"])]:
        for state in (seats, f"{seats // 2}L{seats // 2}", "R" * 60_000 + str(seats)):
            for napkinless in (seats // 6, seats // 5 + 1, seats // 4 + 1):
                goal = {"state": state, "table": "outer", "napkinless": napkinless}
                yield "goal", {**fields, **goal, "exact": True, "all_seats": True}


def of_batches(limits: Fields) -> Iterator[Request]:
    """A batch of slow requests runs until the deadline, and is left out."""
    most = limits["batch_requests"]
    yield "batch", {"requests": [f"/v1/expectation/series?from={i + 1}&to={i + 300}" for i in range(most)]}
    yield "batch", {"requests": ["/v1/limit?p=" + "<" * (limits["batch_request_bytes"] // most - 20)] * most}
    yield "batch", {"requests": [f"/v1/play?roll=1e6&seed={i}" for i in range(10)]}
    yield "batch", {"requests": [""] * 10**6}


def requests(published: Fields) -> Iterator[Request]:
    yield from of_formulas(published)
    diners = list(range(1, 10**6 + 1))
    yield "play", {"preferences": "RL" * 500_000, "seating": diners, "french_diners": diners[:800_000]}
    yield "play", {"n": 10**6, "moves": [f"{seat}R" for seat in diners], "french": 1}
    yield "play", {"preferences": "R", "french_diners": "1e-999*10^999," * 10**6}
    yield "advice", {"state": ["R", "-"] * 500_000}
    for strategy in published["strategies"]:
        for offer in strategy["offers"]:
            for setting in [{"width": offer["width"]}] if offer["width"] else settings(strategy):
                if not (offer["sparse"] and strategy["name"] == "optimal"):
                    yield from of_offer({"strategy": strategy["name"], **setting}, offer, published["limits"])
        yield from of_limits(strategy)
    for kind in (of_closed_forms, of_games, of_batches):
        yield from kind(published["limits"])
    yield "simulation", {"strategy": "thrifty", "french": chance(40, "7"), "n": 10**6, "diners": 500_000, "trials": 200}
    # Nearly every seat ties here, so the most are listed.
    tied = {"p": "1/2", "french": "2/3"}
    yield "distribution/point", {**NEXT_TO_THE_THRESHOLD, "n": 3999, "level": 0.5}
    all_listed = {"to": int((2 * published["limits"]["listed_best_seats"]) ** 0.5) - 1, "all_best": True}
    yield "best-seat/series", {**tied, **all_listed, "table": "inner"}
    yield "best-seat/series", {"from": 999_999, "to": 10**6, "all_best": True}
    yield "best-seat", {**tied, "n": 10**6, "table": "inner"}
    for frontier in published["search_limits"]:
        yield from of_search(frontier)
        yield from of_bounds(published["limits"], frontier)
