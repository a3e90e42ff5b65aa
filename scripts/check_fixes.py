#!/usr/bin/env python3
"""Applies each kind of fix to a copy of some Racket code, and has Racket judge the result.

It must compile, a workload must print what it printed before, and a second fix must change nothing.
`data` and `math` are the installed data-lib and math-lib; compiling math-lib takes many minutes.
`kernels` is a set of array-heavy programs, for which the speed-up of --optimize is printed too.
"""

import csv
import io
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import checker

WORKLOADS = checker.ROOT / "scripts" / "workloads"
KINDS = ["annotate", "declare", "harden", "optimize"]
SUBJECTS = ["data", "kernels", "math"]


def run(command: Sequence[str | Path], collections: Path | None = None) -> str:
    """`collections` is searched before the installed ones."""
    extra = {"PLTCOLLECTS": f"{collections}{os.pathsep}"} if collections else {}
    done = subprocess.run(
        command, env=os.environ | extra, capture_output=True, encoding="utf-8", check=False
    )
    if done.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
    return done.stdout


def copy(subject: str, folder: Path) -> Path:
    """Fills `folder` with the code to fix, and returns the workload."""
    workload = WORKLOADS / f"{subject}.rkt"
    if subject == "kernels":
        folder.mkdir()
        return Path(shutil.copy(workload, folder))
    query = "(display (find-pkgs-dir))"
    packages = Path(run(["racket", "-l", "racket/base", "-l", "setup/dirs", "-e", query]))
    shutil.copytree(packages / f"{subject}-lib", folder, ignore=shutil.ignore_patterns("compiled"))
    return Path(shutil.copy(workload, folder.parent))


def sources(folder: Path) -> dict[Path, bytes]:
    return {path: path.read_bytes() for path in sorted(folder.rglob("*.rkt"))}


def open_rows(binary: Path, folder: Path) -> list[dict[str, str]]:
    """The accesses that are not proved."""
    rows = csv.DictReader(io.StringIO(run([binary, "check", "--format=csv", folder])))
    return [row for row in rows if row["verdict"] != "proved" and "-" in row["operation"]]


def print_speed_up(before: Path, after: Path) -> None:
    timings = [run(["racket", program, "--time"]).splitlines() for program in (before, after)]
    for slow, fast in zip(*timings, strict=True):
        name, old, new = slow.split()[0], float(slow.split()[1]), float(fast.split()[1])
        print(f"  {name}: {old:.0f} ms, then {new:.0f} ms: {old / new:.2f} times as fast")


def judge(binary: Path, subject: str, kind: str, expected: str, folder: Path) -> list[str]:
    """What is wrong with one kind of fix."""
    workload = copy(subject, folder)
    original, was_open = sources(folder), open_rows(binary, folder)
    run([binary, "fix", f"--{kind}", "--write", folder])
    changed = [path for path, text in sources(folder).items() if text != original[path]]
    still_open = open_rows(binary, folder)
    print(
        f"{subject} --{kind}: files changed: {len(changed)}; "
        f"unproved accesses: {len(was_open)}, then {len(still_open)}",
        flush=True,
    )
    faults = []
    if kind == "harden" and any(row["operation"].startswith("unsafe-") for row in still_open):
        faults.append("an unproved unsafe- access is left")
    if not changed:
        return faults
    if kind in ("annotate", "declare") and len(still_open) >= len(was_open):
        faults.append("nothing more is proved")
    if run([binary, "fix", f"--{kind}", folder]):
        faults.append("a second fix changes more")
    run(["raco", "make", *changed, workload], folder)
    if run(["racket", workload], folder) != expected:
        faults.append("the workload prints something else")
    if (subject, kind) == ("kernels", "optimize"):
        # Compiled in the same way, so that only the fix differs.
        unfixed = Path(shutil.copy(WORKLOADS / workload.name, folder.parent))
        run(["raco", "make", unfixed])
        print_speed_up(unfixed, workload)
    return faults


def main() -> int:
    parser = checker.argument_parser(__doc__)
    parser.add_argument("--subject", action="append", choices=SUBJECTS, help="default: not math")
    parser.add_argument("--kind", action="append", choices=KINDS, help="default: all")
    options = parser.parse_args()
    binary = options.fencepost or checker.build("--bin", "fencepost")
    failed = False
    for subject in options.subject or ["data", "kernels"]:
        expected = run(["racket", WORKLOADS / f"{subject}.rkt"])
        for kind in options.kind or KINDS:
            with tempfile.TemporaryDirectory() as scratch:
                for fault in judge(binary, subject, kind, expected, Path(scratch) / "copy"):
                    print(f"  FAULT: {fault}")
                    failed = True
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
