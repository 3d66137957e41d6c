"""schemathesis against the served OpenAPI document: no 5xx, and every answer matches its schema.

usage: PYTHONPATH=benches python3 tests/schema.py BINARY
"""

import subprocess
import sys
import tempfile

from harness import serve

PARTS = ["status_code", "content_type", "response_headers", "response_schema"]
CHECKS = ",".join(["not_a_server_error", *(f"{part}_conformance" for part in PARTS)])

with serve(sys.argv[1]) as server, tempfile.TemporaryDirectory() as folder:
    url = f"http://127.0.0.1:{server.port}/openapi.json"
    command = [
        "schemathesis",
        "run",
        url,
        "--checks",
        CHECKS,
        "--max-examples",
        "100",
        "--seed",
        "1",
        "--request-timeout",
        "60",
    ]
    sys.exit(subprocess.run(command, cwd=folder, check=False).returncode)
