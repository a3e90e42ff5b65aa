"""Asks real Racket where the accesses are, with the programs in oracle/, and keeps its answers."""

import functools
import hashlib
import json
import os
import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from checker import ROOT, TARGET, Place

ORACLES = ROOT / "scripts" / "oracle"
CACHE = TARGET / "racket-oracle"
# Enough to share the loading of libraries, and few enough to keep Racket's memory small.
FILES_PER_PROCESS = 25
TAB_STOP = 8


@dataclass
class Answers:
    inside: dict[Place, str] = field(default_factory=dict)
    """The operation at each place within the paths given."""
    outside: int = 0
    """How many accesses came from the macros of other libraries."""
    modules: int = 0
    failures: dict[Path, str] = field(default_factory=dict)


def racket(*arguments: str) -> str:
    # Typed Racket's optimiser adds accesses of its own.
    environment = {**os.environ, "PLT_TR_NO_OPTIMIZE": "1"}
    try:
        done = subprocess.run(
            ["racket", *arguments],
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            check=False,
        )
    except FileNotFoundError:
        sys.exit("this needs `racket` on the PATH")
    if done.returncode != 0:
        sys.exit(f"racket failed with status {done.returncode}:\n{done.stderr}")
    return done.stdout


def installed_folders() -> tuple[Path, Path]:
    """The installed Racket's `collects` and `pkgs`."""
    query = "(displayln (find-collects-dir)) (displayln (find-pkgs-dir))"
    collects, packages = racket("-l", "racket/base", "-l", "setup/dirs", "-e", query).splitlines()
    return Path(collects).resolve(), Path(packages).resolve()


def ask(oracle: str, paths: Sequence[Path], jobs: int) -> Answers:
    entries = {file: entry for path in paths for file, entry in cache_entries(oracle, path).items()}
    wanted = [file for file, entry in entries.items() if not entry.exists()]
    batches = [
        wanted[at : at + FILES_PER_PROCESS] for at in range(0, len(wanted), FILES_PER_PROCESS)
    ]
    if wanted:
        print(f"asking Racket about {len(wanted)} files", file=sys.stderr)

    def answer(batch: list[Path]) -> None:
        for line in racket(str(ORACLES / oracle), *map(str, batch)).split("\n")[:-1]:
            entry = entries[Path(json.loads(line)["module"])]
            entry.parent.mkdir(parents=True, exist_ok=True)
            entry.with_suffix(".partial").write_text(line, "utf-8")
            entry.with_suffix(".partial").replace(entry)

    with ThreadPoolExecutor(jobs) as pool:
        list(pool.map(answer, batches))
    return collect(entries, paths)


def cache_entries(oracle: str, path: Path) -> dict[Path, Path]:
    """Where each file's answer is kept. An edit anywhere under `path` could change any answer."""
    files = (
        sorted(file for file in path.rglob("*.rkt") if file.is_file()) if path.is_dir() else [path]
    )
    digest = hashlib.sha256(racket("--version").encode())
    for file in [ORACLES / "driver.rkt", ORACLES / oracle, *files]:
        digest.update(file.read_bytes())
    folder = CACHE / digest.hexdigest()[:16]
    return {file: folder / f"{hashlib.sha256(bytes(file)).hexdigest()[:16]}.json" for file in files}


def collect(entries: dict[Path, Path], paths: Sequence[Path]) -> Answers:
    answers = Answers()
    for module, entry in entries.items():
        answer = json.loads(entry.read_text("utf-8"))
        if "error" in answer:
            answers.failures[module] = answer["error"].split("\n")[0]
            continue
        answers.modules += 1
        for source, line, column, operation in answer["accesses"]:
            file = locate(source, tuple(paths))
            if file is None or line == 0:
                answers.outside += 1
            else:
                answers.inside[Place(file, line, character_column(file, line, column))] = operation
    return answers


@functools.cache
def locate(source: str, paths: tuple[Path, ...]) -> Path | None:
    """The file within `paths` that a source location names."""
    if not Path(source).is_absolute():
        return None
    file = Path(source).resolve()
    return file if file.is_file() and any(file.is_relative_to(path) for path in paths) else None


@functools.cache
def lines_of(file: Path) -> list[str]:
    return file.read_text("utf-8", errors="replace").split("\n")


def character_column(file: Path, line: int, racket_column: int) -> int:
    """Racket counts columns from 0 and takes a tab to the next tab stop."""
    column = 0
    for index, character in enumerate("".join(lines_of(file)[line - 1 : line]), 1):
        if column >= racket_column:
            return index
        column += TAB_STOP - column % TAB_STOP if character == "\t" else 1
    return racket_column + 1
