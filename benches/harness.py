"""Starts the release build on loopback, and calls it."""

import http.client
import json
import os
import pathlib
import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

ROOT = pathlib.Path(__file__).resolve().parent.parent
POSTED = ("advice", "play", "batch")

Fields = dict[str, Any]
# A route under /v1/, and its parameters.
Request = tuple[str, Fields]


class Windows1252(bytes):
    """A body that is declared to have this charset."""


@dataclass
class Reply:
    status: int
    body: bytes
    cache_status: str
    seconds: float


@dataclass
class Server:
    port: int
    process: subprocess.Popen[str]

    def mib(self, name: str = "VmRSS") -> float:
        """The memory that the process holds. Linux only."""
        status = pathlib.Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split(f"{name}:")[1].split()[0]) / 1024

    def peak_mib(self) -> float:
        return self.mib("VmHWM")

    def metric(self, name: str) -> int:
        return int(ask(connect(self.port), "/metrics").body.decode().split(f"\nmaitre_{name} ")[1].split()[0])


def connect(port: int, source: str | None = None) -> http.client.HTTPConnection:
    """`source` is another loopback address to call from."""
    return http.client.HTTPConnection("127.0.0.1", port, timeout=60, source_address=(source, 0) if source else None)


def ask(connection: http.client.HTTPConnection, path: str, body: object = None, gzip: bool = False) -> Reply:
    """A GET, or a POST of `body` as JSON unless it is bytes, timed until the last byte of the answer."""
    data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
    headers = {"Accept-Encoding": "gzip"} if gzip else {}
    if isinstance(body, Windows1252):
        headers["Content-Type"] = "application/json; charset=windows-1252"
    start = time.perf_counter()
    connection.request("GET" if data is None else "POST", path, data, headers)
    response = connection.getresponse()
    content = response.read()
    return Reply(response.status, content, response.getheader("Cache-Status", ""), time.perf_counter() - start)


def path_and_body(request: Request) -> tuple[str, object]:
    route, fields = request
    return (f"/v1/{route}", fields) if route in POSTED else (f"/v1/{route}?{urlencode(fields)}", None)


def build() -> str:
    """The release build, or the binary that BINARY names."""
    if "BINARY" in os.environ:
        return os.environ["BINARY"]
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    return str(ROOT / "target/release/maitre")


@contextmanager
def serve(binary: str, *flags: str) -> Iterator[Server]:
    """A server on a free port, with its log going to the null device."""
    command = [binary, "--bind", "127.0.0.1:0", *flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        try:
            assert process.stdout
            yield Server(int(process.stdout.readline().strip("/\n").rsplit(":", 1)[1]), process)
        finally:
            process.terminate()


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


@contextmanager
def listening(command: list[str], port: int, **options: Any) -> Iterator[None]:
    """Another program, from the time that it listens on `port`."""
    with subprocess.Popen(command, **options) as process:
        try:
            while process.poll() is None:
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.05)
            yield
        finally:
            process.terminate()


@contextmanager
def nginx(folder: pathlib.Path, http_block: str, port: int) -> Iterator[None]:
    """nginx with two workers and all its files in `folder`. `http_block` must listen on `port`."""
    folder.chmod(0o755)
    kinds = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    paths = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    top = f"daemon off; worker_processes 2; pid {folder}/pid; events {{}}"
    (folder / "nginx.conf").write_text(f"{top} http {{ {paths} access_log /dev/null;\n{http_block}\n}}")
    with listening(["nginx", "-e", f"{folder}/errors", "-c", f"{folder}/nginx.conf"], port):
        yield
