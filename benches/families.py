"""Every kind of request as a function of its size, with short, long, extreme and tied chances."""

import itertools
from collections.abc import Callable, Iterator
from functools import partial

from harness import Fields, Request
from worst import NEXT_TO_THE_THRESHOLD, SLOWEST_RULE, SLOWEST_SHORT_RULE, chance, many_gaps, settings

Family = Callable[[int], Request]
Shape = tuple[str, Callable[[int], Fields]]

PLAIN: list[Fields] = [{"p": p} for p in ("0.5", "0.4554", chance(40), "1e-3", "1e-40")]
FRENCH: list[Fields] = [
    {"p": "0.3", "french": "0.5"},
    {"p": "1/2", "french": "2/3"},
    {"p": "3/10", "french": "30/91"},
    NEXT_TO_THE_THRESHOLD,
    {"p": "1e-9", "french": chance(9, "7")},
    {"p": "1e-40", "french": chance(40, "7")},
    {"p": chance(40), "french": chance(40, "7")},
]


def counts(table: Callable[[int], Fields]) -> Iterator[Shape]:
    yield "expectation", table
    yield "distribution", lambda size: {**table(size), "min_probability": 0}
    yield "distribution/point", lambda size: {**table(size), "napkinless": 1}
    # So fine a level is compared in fractions.
    yield "distribution/point", lambda size: {**table(size), "level": "1e-400"}


def dinners(table: Callable[[int], Fields]) -> Iterator[Shape]:
    def replay(size: int) -> Fields:
        fields = table(size)
        return {"roll": fields.pop("diners", fields["n"]), **fields}

    yield "simulation", lambda size: {**table(size), "trials": 1}
    yield "simulation", lambda size: {**table(size), "trials": 1000}
    yield "simulation", lambda size: {**table(1), "trials": size}
    yield "simulation", lambda size: {**table(7), "trials": size}
    yield "play", replay
    yield "play", lambda size: {**replay(size), "grade": True}
    yield "play", lambda size: {**replay(size), "grade": True, "exact": True}
    yield "play", lambda size: {**replay(size), "explain": True, "layout": True}


def advice(state: Callable[[int], Fields]) -> Iterator[Shape]:
    def wishing(options: tuple[str, ...], size: int) -> Fields:
        return {**state(size), **dict.fromkeys(options, True)}

    for options in [(), ("all_seats", "layout"), ("distribution",)]:
        yield "advice", partial(wishing, options)


def at_full_tables(is_optimal: bool) -> tuple[list[Shape], list[Shape]]:
    """The shapes that take `exact`, and the others."""
    computed = [*counts(lambda size: {"n": size}), ("expectation/series", lambda size: {"to": size})]
    computed += [("distribution/joint", lambda size: {"n": size, "min_probability": 0})]
    if is_optimal:
        computed += [
            ("best-seat", lambda size: {"n": size}),
            ("best-seat", lambda size: {"n": size, "table": "inner"}),
            ("best-seat/series", lambda size: {"to": size, "table": "inner"}),
            ("best-seat/series", lambda size: {"to": size, "all_best": True}),
            ("best-seat/series", lambda size: {"from": size, "to": size, "table": "inner", "all_best": True}),
            ("goal", lambda size: {"state": size, "table": "outer", "napkinless": size // 5 + 1, "all_seats": True}),
            ("goal", lambda size: {"state": "R" * size + "9", "napkinless": 2}),
            *advice(lambda size: {"state": f"L{size}"}),
            *advice(lambda size: {"state": "R3" * size}),
            *advice(lambda size: {"state": many_gaps(size + 5)}),
        ]
    return computed, [*dinners(lambda size: {"n": size})]


def at_sparse_tables(is_optimal: bool) -> tuple[list[Shape], list[Shape]]:
    tables: list[Callable[[int], Fields]] = [
        lambda size: {"n": size + 2, "diners": size},
        lambda size: {"n": size + 2, "diners": (2 * size + 4) // 3},
        lambda size: {"n": 2 * size * size + 9, "diners": size},
        lambda size: {"n": size + 50, "diners": 6},
    ]
    computed = [shape for table in tables for shape in counts(table)]
    if is_optimal:
        computed += [
            *advice(lambda size: {"state": "L999", "diners": size + 1}),
            *advice(lambda size: {"state": f"L{size + 3}", "diners": size + 1}),
            *advice(lambda size: {"state": f"L{size + 3}", "diners": size // 2 + 3}),
            *advice(lambda size: {"state": f"L{size + 3}", "diners": (2 * size + 8) // 3}),
            *advice(lambda size: {"state": many_gaps(size + 20), "diners": many_gaps(size + 20).count("R") + 3}),
            *advice(lambda size: {"state": "R3" * (size + 2), "diners": size + 6}),
        ]
    return computed, [shape for table in tables for shape in dinners(table)]


def family(shape: Shape, base: Fields) -> Family:
    route, fields = shape
    has_strategy = not route.startswith(("advice", "best-seat", "goal"))
    base = {name: value for name, value in base.items() if has_strategy or name != "strategy"}
    return lambda size: (route, {**base, **fields(size)})


def of_strategy(strategy: Fields) -> Iterator[Family]:
    for is_sparse, shapes in enumerate([at_full_tables, at_sparse_tables]):
        offers = [offer for offer in strategy["offers"] if offer["sparse"] == is_sparse]
        chances = PLAIN * bool(offers) + FRENCH * any(offer["french"] for offer in offers)
        computed, played = shapes(strategy["name"] == "optimal")
        for habits, setting in itertools.product(chances, settings(strategy)):
            base = {"strategy": strategy["name"], **setting, **habits}
            yield from (family(shape, base) for shape in computed + played)
            yield from (family(shape, {**base, "exact": True}) for shape in computed)
    for habits, setting in itertools.product(PLAIN + FRENCH, settings(strategy)):
        base = {"strategy": strategy["name"], **setting, **habits}
        yield family(("limit", lambda size: {"density": f"1/{size}"}), base)
        yield family(("limit", lambda size: {"density": f"9/{8 + size}", "exact": True}), base)
        yield family(("limit", lambda size: {"p": f"1/{size}", "exact": True}), base)
        yield family(("limit", lambda size: {"density": 0, "exact": True, "french": f"1/{size}"}), base)
        yield family(("limit/series", lambda size: {"steps": size, "over": "density"}), base)
        yield family(("limit/series", lambda size: {"steps": size, "exact": True}), {**base, "p": ""})
        yield family(("limit/series", lambda size: {"steps": size, "over": "french"}), {**base, "french": ""})
        yield family(("generating-function", lambda size: {"x": f"1/{size**4}" if size > 1 else ""}), base)
        for density in ("0", "1e-9", "1") if habits not in PLAIN[1:] else ():
            yield family(("limit/series", lambda size: {"steps": size}), {**base, "p": "", "density": density})


def of_formulas(published: Fields) -> Iterator[Family]:
    fixed = ["0", "0.4554", chance(40)]
    variables: list[Fields] = [{"french": it} for it in fixed] + [{"over": "french", "p": it} for it in fixed]
    strategies = [it for it in published["strategies"] if it["has_formula"]]
    for variable, strategy in itertools.product(variables, strategies):
        # Traps of middling width make the longest pieces at the small tables that are light.
        middling: list[Fields] = [{"width": 8}] if strategy["has_width"] else []
        for setting in settings(strategy) + middling:
            base = {"strategy": strategy["name"], **setting, **variable}
            yield family(("formula", lambda size: {"n": size}), base)
            yield family(("formula", lambda size: {"n": size, "napkinless": size // 5}), base)
    for variable in variables:
        yield family(("limit/formula", lambda size: {"strategy": "wide-traps", "width": size}), variable)
    for french in [*fixed, "0.47"]:
        route, share = "generating-function/formula", {"french": french}
        yield family((route, lambda size: {"strategy": "wide-traps", "width": size}), share)
        yield family((route, lambda size: {"strategy": "custom", "places": f"1 left:-{size} outer:{size}"}), share)
    for places in [
        "-8 left:8 right:1 outer:-4",
        "1,-1 left:8,-1 right:-5,7 outer:7,-1",
        SLOWEST_SHORT_RULE,
        SLOWEST_RULE,
    ]:
        rule = {"strategy": "custom", "places": places}
        yield family(("limit/formula", lambda size: {"french": f"1/{min(size, 99) ** 20 if size > 9 else size}"}), rule)
        yield family(("limit/series", lambda size: {"steps": size, "french": "1e-40"}), rule)
    yield lambda size: ("limit/formula", {"over": "french", "p": chance(size) if size <= 40 else "too long"})


def families(published: Fields) -> Iterator[Family]:
    yield from of_formulas(published)
    yield lambda size: ("play", {"preferences": "R", "french_diners": "1e-999*10^999," * size})
    yield lambda size: ("play", {"preferences": "R" * size, "seating": list(range(1, size + 1))})
    yield lambda size: ("batch", {"requests": ["/v1/limit?p=" + "½" * size] * 20})
    for habits in PLAIN + FRENCH:
        for route in ("generating-function", "limit"):
            exact = {"exact": True} if route == "limit" else {}
            yield family((route, lambda size: {"strategy": "wide-traps", "width": size}), habits | exact)
            yield family(
                (route, lambda size: {"strategy": "custom", "places": f"-{size},2 left:{size}"}), habits | exact
            )
        for route in ("expectation", "best-seat"):
            yield family((route, lambda size: {"n": size + 30, "diners": size + 29}), habits | {"bounds": True})
            yield family((route, lambda size: {"n": size + 30, "diners": 13}), habits | {"bounds": True})
        for shape in advice(lambda size: {"state": f"L{size + 30}", "diners": size + 20}):
            yield family(shape, habits | {"bounds": True})
    for strategy in published["strategies"]:
        yield from of_strategy(strategy)
