#!/usr/bin/env python3
"""Measures fencepost's speed and memory as ratios, in one run, and writes them as a table.

It uses release builds, the study's corpora from the cache that `fencepost study` fills, the
installed Racket, and GNU time. A time is the median wall-clock time of the repeats.
"""

import argparse
import csv
import os
import platform
import shutil
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path

import checker
import edit_latency
import optimize_speed
import racket_oracle
from benchmarks import scaling, typed_racket
from benchmarks.timing import Bench, Comparison, peak_megabytes

PARTS = ("corpora", "racket", "scaling", "start-up", "editor", "typed-racket", "optimize")
NEED_RACKET = {"racket", "typed-racket", "optimize"}
MOST_MEGABYTES = 500
START_UP_REPEATS = 200


def against_parsing(bench: Bench, name: str, paths: list[Path]) -> Iterator[Comparison]:
    parse_only = checker.build("--release", "--example", "parse_only")
    if not checker.check(bench.fencepost, paths, ["--no-installed-racket"]).verdicts:
        sys.exit(f"there is no access to check in {name}")
    check = bench.check(paths)
    parsing, checking, alone = bench.seconds(
        [parse_only, str(bench.jobs), *paths], check, bench.check(paths, jobs=1)
    )
    yield Comparison(name, checking, "parsing with tree-sitter", parsing, "s", at_most=3)
    target = 1.7 if bench.jobs == 2 else None
    threads = f"{bench.jobs} threads"
    yield Comparison(f"{name} on 1 thread", alone, threads, checking, "s", at_least=target)
    yield Comparison(name, peak_megabytes(check), "the limit", MOST_MEGABYTES, "MB", at_most=1)


def start_up(bench: Bench) -> Comparison:
    """With the default flags, as a hook would run it."""
    file = min((checker.ROOT / "datasets/example").rglob("*.rkt"))
    checking, version = bench.seconds(
        [bench.fencepost, "check", file], [bench.fencepost, "--version"], repeats=START_UP_REPEATS
    )
    return Comparison("one small file", checking, "--version", version, "s", at_most=5)


def editing(bench: Bench, name: str, folder: Path) -> Iterator[Comparison]:
    edit = edit_latency.measure(bench.fencepost, folder, bench.jobs, bench.repeats)
    (full,) = bench.seconds(bench.check([folder]))
    for file, seconds in (("median", edit.median), ("slowest", edit.worst)):
        work = f"an edit in {name}'s {file} file"
        yield Comparison(work, seconds, "a full run", full, "s", at_most=0.1)


def comparisons(bench: Bench, options: argparse.Namespace) -> Iterator[Comparison]:
    parts = options.only or PARTS
    if {"corpora", "editor"} & set(parts):
        corpora = dict(options.corpus or cached_corpora())
        if "corpora" in parts:
            yield from against_parsing(bench, " + ".join(corpora), list(corpora.values()))
        if "editor" in parts:
            yield from editing(bench, *next(iter(corpora.items())))
    if "racket" in parts:
        yield from against_parsing(bench, "Racket's tree", list(racket_oracle.installed_folders()))
    if "scaling" in parts:
        yield from scaling.compare(bench)
    if "start-up" in parts:
        yield start_up(bench)
    if "typed-racket" in parts:
        yield typed_racket.compare(bench)
    if "optimize" in parts:
        for it in optimize_speed.measure(bench.fencepost):
            yield Comparison(it.program, it.before_ms, "after --optimize", it.after_ms, "ms")


def machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    models = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return f"{next(models, platform.machine())}, {os.cpu_count()} cores, {platform.system()}"


def study_cache() -> Path:
    if named := os.environ.get("FENCEPOST_CACHE"):
        return Path(named) / "corpora"
    if sys.platform == "darwin":
        return Path.home() / "Library/Caches/fencepost/corpora"
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "fencepost/corpora"


def cached_corpora() -> dict[str, Path]:
    manifest = tomllib.loads((checker.ROOT / "datasets/corpora.toml").read_text("utf-8"))
    corpora = {
        corpus["name"]: study_cache()
        / "{name}-{commit}".format(**corpus)
        / corpus.get("folder", "")
        for corpus in manifest["corpus"]
    }
    if absent := [name for name, folder in corpora.items() if not folder.is_dir()]:
        sys.exit(f"not in the cache: {', '.join(absent)}; run `fencepost study`, or give --corpus")
    return corpora


def named_folder(text: str) -> tuple[str, Path]:
    name, equals, folder = text.partition("=")
    if not (name and equals):
        raise argparse.ArgumentTypeError("expected NAME=DIR")
    return name, checker.existing_path(folder)


def parse_arguments() -> argparse.Namespace:
    parser = checker.argument_parser(__doc__)
    parser.add_argument(
        "--corpus",
        type=named_folder,
        action="append",
        metavar="NAME=DIR",
        help="measure these folders in place of the study's (repeatable)",
    )
    parser.add_argument(
        "--only", choices=PARTS, action="append", help="measure only this part (repeatable)"
    )
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument(
        "--output", type=Path, help="default: results/benchmark.csv, unless --only is given"
    )
    options = parser.parse_args()
    if min(options.jobs, options.repeats) < 1:
        parser.error("--jobs and --repeats are at least 1")
    if NEED_RACKET & set(options.only or PARTS) and shutil.which("racket") is None:
        parser.error("Racket is not installed; choose parts that do without it with --only")
    if shutil.which("time") is None:
        parser.error("GNU time is not installed")
    if options.output is None and not options.only:
        options.output = checker.ROOT / "results/benchmark.csv"
    return options


def write(rows: list[dict[str, str]], output: Path) -> None:
    output.parent.mkdir(parents=True, exist_ok=True)
    partial = output.with_suffix(".partial")
    with partial.open("w", encoding="utf-8", newline="") as out:
        writer = csv.DictWriter(out, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    partial.replace(output)


def main() -> None:
    options = parse_arguments()
    fencepost = options.fencepost or checker.build("--release", "--bin", "fencepost")
    rows = []
    for comparison in comparisons(Bench(fencepost, options.jobs, options.repeats), options):
        row = comparison.row() | {"threads": str(options.jobs), "machine": machine()}
        line = "{work}: {measured} {unit}; {against}: {baseline} {unit}; ratio {ratio}"
        missed = ", which is not {target}" if row["met"] == "false" else ""
        print((line + missed).format(**row), flush=True)
        rows.append(row)
    if options.output:
        write(rows, options.output)


if __name__ == "__main__":
    main()
