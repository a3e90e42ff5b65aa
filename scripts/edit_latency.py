#!/usr/bin/env python3
"""Times how long `fencepost lsp` takes to answer an edit, against a full run on the same folder.

Each file that has an access is opened in turn, and a new definition with a bug is typed at its end.
The time runs from sending the text to receiving diagnostics that show that bug. A file's time is
the median of its edits.
"""

import json
import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import checker

Json = dict[str, Any]


class Server:
    def __init__(self, fencepost: Path, root: Path, jobs: int) -> None:
        # As in the full run, no installed Racket is read: there is none on this PATH.
        environment = {**os.environ, "PATH": os.devnull, "RAYON_NUM_THREADS": str(jobs)}
        self.process = subprocess.Popen(
            [fencepost, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment
        )
        self.request("initialize", {"rootUri": root.as_uri(), "capabilities": {}})
        self.send({"method": "initialized", "params": {}})

    def send(self, message: Json) -> None:
        assert self.process.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.process.stdin.flush()

    def receive(self) -> Json:
        assert self.process.stdout
        header = self.process.stdout.readline()
        if not header:
            sys.exit("the language server has stopped")
        self.process.stdout.readline()
        message: Json = json.loads(self.process.stdout.read(int(header.split(b":")[1])))
        return message

    def request(self, method: str, params: Json | None) -> None:
        self.send({"id": 1, "method": method, "params": params})
        while self.receive().get("id") != 1:
            pass

    def tell(self, event: str, document: Json, **more: object) -> list[Json]:
        """Sends an event of a document, and waits for its diagnostics."""
        params = {"textDocument": document, **more}
        self.send({"method": f"textDocument/{event}", "params": params})
        while (answer := self.receive().get("params", {})).get("uri") != document["uri"]:
            pass
        return list(answer["diagnostics"])

    def stop(self) -> None:
        self.request("shutdown", None)
        self.send({"method": "exit"})
        self.process.communicate()


@dataclass(frozen=True)
class Latency:
    seconds: dict[Path, float]

    @property
    def median(self) -> float:
        return statistics.median(self.seconds.values())

    @property
    def ninth_decile(self) -> float:
        return sorted(self.seconds.values())[len(self.seconds) * 9 // 10]

    @property
    def worst(self) -> float:
        return max(self.seconds.values())


def time_edits(server: Server, file: Path, repeats: int) -> float:
    text, uri = file.read_text("utf-8") + "\n", file.as_uri()
    server.tell("didOpen", {"uri": uri, "version": 0, "text": text})
    times = []
    for version in range(1, repeats + 1):
        edited = f"{text}(define (just-typed) (vector-ref (vector) {version}))\n"
        start = time.perf_counter()
        diagnostics = server.tell(
            "didChange", {"uri": uri, "version": version}, contentChanges=[{"text": edited}]
        )
        times.append(time.perf_counter() - start)
        if not any(it["range"]["start"]["line"] == text.count("\n") for it in diagnostics):
            sys.exit(f"the edit of {file} got no diagnostic")
    server.tell("didClose", {"uri": uri})
    return statistics.median(times)


def measure(fencepost: Path, folder: Path, jobs: int, repeats: int) -> Latency:
    """`folder` is resolved."""
    places = checker.check(fencepost, [folder], ["--no-installed-racket"]).verdicts
    if not places:
        sys.exit(f"there is no access to check in {folder}")
    server = Server(fencepost, folder, jobs)
    files = sorted({place.file for place in places})
    latency = Latency({file: time_edits(server, file, repeats) for file in files})
    server.stop()
    return latency


def time_full_run(fencepost: Path, folder: Path, jobs: int) -> float:
    flags = ["--format=csv", f"--jobs={jobs}", "--no-installed-racket"]
    start = time.perf_counter()
    subprocess.run([fencepost, "check", folder, *flags], capture_output=True, check=False)
    return time.perf_counter() - start


def main() -> None:
    parser = checker.argument_parser(__doc__)
    parser.add_argument("folder", type=checker.existing_path)
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1)
    parser.add_argument("--repeats", type=int, default=5)
    options = parser.parse_args()
    if min(options.jobs, options.repeats) < 1:
        parser.error("--jobs and --repeats are at least 1")
    fencepost = options.fencepost or checker.build("--release", "--bin", "fencepost")

    latency = measure(fencepost, options.folder, options.jobs, options.repeats)
    runs = (time_full_run(fencepost, options.folder, options.jobs) for _ in range(options.repeats))
    full = statistics.median(runs)
    print(f"full run: {full * 1000:.1f} ms; files edited: {len(latency.seconds)}")
    slowest = max(latency.seconds, key=latency.seconds.__getitem__)
    for name, seconds in [
        ("median file", latency.median),
        ("ninth decile", latency.ninth_decile),
        (f"slowest, {slowest.name}", latency.worst),
    ]:
        print(f"{name}: {seconds * 1000:.1f} ms, {seconds / full:.3f} of a full run")


if __name__ == "__main__":
    main()
