"""Generates clients from the OpenAPI document, and calls the service through those in Python and TypeScript.

usage: npm --prefix web run types && PYTHONPATH=benches python3 tests/generated_clients.py BINARY
"""

import importlib
import math
import pathlib
import subprocess
import sys
import tempfile

from harness import ROOT, serve

WEB = ROOT / "web"
TSC = WEB / "node_modules/.bin/tsc"


def check(client, api):
    counts, play = client.CountsApi(api), client.PlayApi(api)

    advice = play.advice(client.AdviceRequest(state="R-------", exact=True, distribution=True, layout=True))
    assert (advice.seat, advice.expected_exact, advice.distribution.mean) == (8, "93/64", 93 / 64), advice
    assert play.advice_link(state="R7", exact=True, distribution=True, layout=True).to_dict() == advice.to_dict()
    assert play.advice(client.AdviceRequest(state="RRR")).seat is None

    large = counts.expectation(n=10**12)
    assert large.n == 10**12 and math.isclose(large.proportion, 3 / 16), large

    distribution = counts.distribution(n=4, p="1/2")
    assert [(it.napkinless, it.probability) for it in distribution.pmf] == [(0, 0.25), (1, 0.75)], distribution
    assert counts.distribution_csv(n=4).splitlines()[1] == "0,0.25,0.25"

    series = counts.expectation_series(var_from=3, to=5)
    assert [(it.n, it.expected) for it in series.points[:2]] == [(3, 0.5), (4, 0.75)], series
    assert len(client.LimitsApi(api).limit_series(steps=2).points) == 3
    assert client.LimitsApi(api).limit_formula().pieces[0].proportion.denominator == ["1", "2"]
    assert play.simulation(n=8, trials=10).trials == 10

    dinner = play.play(client.PlayRequest(preferences="RLLRRLRL", seating=[1, 5, 2, 8, 4, 6, 7, 3], seed=2**64 - 3))
    assert (dinner.napkinless, dinner.seed, dinner.seed_text) == (2, 2**64 - 3, str(2**64 - 3)), dinner
    graded = play.play_link(preferences="RLL", seating=[1, 3, 2], grade=True)
    assert (graded.par, graded.luck, graded.steps[1].best_seat) == (0.5, 0.5, 3), graded
    assert play.play(client.PlayRequest(n=3, moves="1R_3L_2L", grade=True)).steps == graded.steps
    assert play.goal(state="11", napkinless=2).probability == 209 / 256
    assert play.goal_in_body(client.GoalInBodyRequest(state="11", n=11, napkinless=2)).probability == 209 / 256

    requests = client.BatchRequest(requests=["/v1/expectation?n=8", "/v1/expectation?n=many"])
    good, bad = client.ServiceApi(api).batch(requests).answers
    assert (good.status, good.body["expected"], bad.status, bad.body["field"]) == (200, 93 / 64, 400, "n")
    offers = [offer for it in client.ServiceApi(api).strategies().strategies for offer in it.offers]
    assert {offer.distribution is None for offer in offers} == {True, False}


def generate(generator, folder):
    command = ["openapi-generator-cli", "generate", "-g", generator, "-i", ROOT / "openapi/openapi.json", "-o", folder]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)


def the_python_client_works(url, folder):
    generate("python", folder)
    sys.path.insert(0, str(folder))
    client = importlib.import_module("openapi_client")
    with client.ApiClient(client.Configuration(host=url)) as api:
        check(client, api)


def the_java_client_sends_lists(_, folder):
    """Its `parameterToPair` silently drops a list, and its `parameterToPairs` sends one."""
    generate("java", folder)
    source = next(folder.rglob("PlayApi.java")).read_text()
    assert all(f'parameterToPairs("csv", "{name}"' in source for name in ("seating", "french_diners"))


def the_typescript_fetch_client_compiles(_, folder):
    generate("typescript-fetch", folder)
    subprocess.run(
        [TSC, "--noEmit", "--strict", "--target", "es2022", "--module", "preserve", "index.ts"], cwd=folder, check=True
    )


def the_openapi_fetch_client_works(url, _):
    subprocess.run([TSC, "--project", "tests"], cwd=WEB, check=True)
    run = f"await (await import('./node_modules/.cache/client.mjs')).playGradeAndBatch('{url}')"
    subprocess.run(["node", "--input-type=module", "--eval", run], cwd=WEB, check=True)


with serve(sys.argv[1]) as server:
    for test in (
        the_python_client_works,
        the_java_client_sends_lists,
        the_typescript_fetch_client_compiles,
        the_openapi_fetch_client_works,
    ):
        with tempfile.TemporaryDirectory() as folder:
            test(f"http://127.0.0.1:{server.port}", pathlib.Path(folder))
        print("ok:", test.__name__.replace("_", " "))
