#!/usr/bin/env python3
"""Times `fencepost check` against only parsing the same files with tree-sitter.

Both are release builds, run in turn on the same number of threads. Times are the median wall-clock
seconds of the repeats, after one run to warm the file cache; memory is the largest peak, which
the system never reports as less than this script's own 25 MB or so.

By default it measures the study's corpora, from the cache that `fencepost study` fills, each alone
and then together, and the whole of the installed Racket.
"""

import argparse
import csv
import os
import platform
import shutil
import statistics
import subprocess
import sys
import time
import tomllib
from dataclasses import dataclass
from pathlib import Path

import checker
import racket_oracle


@dataclass(frozen=True)
class Usage:
    seconds: float
    megabytes: float


def measure(command: list[str], statuses: tuple[int, ...]) -> Usage:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, resources = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in statuses:
        sys.exit(f"status {process.returncode} from: {' '.join(command)}")
    bytes_per_unit = 1 if sys.platform == "darwin" else 1024
    return Usage(seconds, resources.ru_maxrss * bytes_per_unit / 1e6)


def benchmark(
    fencepost: Path, parse_only: Path, paths: list[Path], jobs: int, repeats: int
) -> dict[str, object]:
    folders = [str(path) for path in paths]
    # An installed Racket would add files that the parser is not given.
    flags = [f"--jobs={jobs}", "--no-installed-racket"]
    parse = [str(parse_only), str(jobs), *folders]
    check = [str(fencepost), "check", "--format=csv", *flags, *folders]

    files, lines = subprocess.run(
        parse, stdout=subprocess.PIPE, text=True, check=True
    ).stdout.split()
    rows = len(checker.check(fencepost, paths, flags).verdicts)
    if rows == 0:
        sys.exit(f"there is no access to check in {' '.join(folders)}")
    parses, checks = zip(
        *[(measure(parse, (0,)), measure(check, (0, 1, 2))) for _ in range(repeats)]
    )
    parse_seconds = statistics.median(usage.seconds for usage in parses)
    check_seconds = statistics.median(usage.seconds for usage in checks)
    return {
        "files": files,
        "lines": lines,
        "accesses": rows,
        "parse_seconds": f"{parse_seconds:.3f}",
        "check_seconds": f"{check_seconds:.3f}",
        "check_seconds_min": f"{min(usage.seconds for usage in checks):.3f}",
        "check_seconds_max": f"{max(usage.seconds for usage in checks):.3f}",
        "ratio": f"{check_seconds / parse_seconds:.2f}",
        "check_peak_mb": round(max(usage.megabytes for usage in checks)),
        "threads": jobs,
        "repeats": repeats,
        "machine": machine(),
    }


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
    parser.add_argument("--no-racket", action="store_true", help="leave out the installed Racket")
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--output", type=Path, default=checker.ROOT / "results/benchmark.csv")
    options = parser.parse_args()
    if min(options.jobs, options.repeats) < 1:
        parser.error("--jobs and --repeats are at least 1")
    if not options.no_racket and shutil.which("racket") is None:
        parser.error("Racket is not installed; give --no-racket to go without its sources")
    return options


def main() -> None:
    options = parse_arguments()
    corpora = dict(options.corpus or cached_corpora())
    workloads = {name: [folder] for name, folder in corpora.items()}
    if len(corpora) > 1:
        workloads["+".join(corpora)] = list(corpora.values())
    if not options.no_racket:
        workloads["racket"] = list(racket_oracle.installed_folders())
    options.output.parent.mkdir(parents=True, exist_ok=True)
    fencepost = options.fencepost or checker.build("--release", "--bin", "fencepost")
    parse_only = checker.build("--release", "--example", "parse_only")

    rows = []
    for name, paths in workloads.items():
        row = {
            "corpus": name,
            **benchmark(fencepost, parse_only, paths, options.jobs, options.repeats),
        }
        summary = "{corpus}: {check_seconds} s, {ratio} times the parse, {check_peak_mb} MB"
        print(summary.format(**row), flush=True)
        rows.append(row)

    partial = options.output.with_suffix(".partial")
    with partial.open("w", encoding="utf-8", newline="") as out:
        writer = csv.DictWriter(out, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    partial.replace(options.output)


if __name__ == "__main__":
    main()
