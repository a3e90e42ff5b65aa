#!/usr/bin/env python3
"""Applies each kind of fix to a copy of some Racket code, and has Racket judge the result.

It must compile, a workload must print what it printed before, and a second fix must change nothing.
`data` and `math` are the installed data-lib and math-lib, `kernels` is a set of array-heavy
programs, and `guards` and `typed` call functions that need annotations on good and edge arguments.
Compiling math-lib takes many minutes, so --together makes every kind of fix in one copy.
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
import racket_oracle

WORKLOADS = checker.ROOT / "scripts" / "workloads"
# In an order in which each leaves work for the next.
KINDS = ["harden", "annotate", "optimize", "declare"]
PACKAGES = ["data", "math"]
PROGRAMS = ["guards", "kernels", "typed"]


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
    if subject in PROGRAMS:
        folder.mkdir()
        return Path(shutil.copy(workload, folder))
    _, packages = racket_oracle.installed_folders()
    shutil.copytree(packages / f"{subject}-lib", folder, ignore=shutil.ignore_patterns("compiled"))
    return Path(shutil.copy(workload, folder.parent))


def sources(folder: Path) -> dict[Path, bytes]:
    return {path: path.read_bytes() for path in sorted(folder.rglob("*.rkt"))}


def open_rows(binary: Path, folder: Path) -> list[dict[str, str]]:
    """The accesses that are not proved."""
    rows = csv.DictReader(io.StringIO(run([binary, "check", "--format=csv", folder])))
    return [row for row in rows if row["verdict"] != "proved" and "-" in row["operation"]]


def fix(binary: Path, subject: str, kind: str, folder: Path) -> list[str]:
    """Makes one kind of fix, and returns what fencepost itself then finds wrong."""
    original, was_open = sources(folder), open_rows(binary, folder)
    run([binary, "fix", f"--{kind}", "--write", folder])
    changed = sum(text != original[path] for path, text in sources(folder).items())
    still_open = open_rows(binary, folder)
    print(
        f"{subject} --{kind}: files changed: {changed}; "
        f"unproved accesses: {len(was_open)}, then {len(still_open)}",
        flush=True,
    )
    faults = []
    if kind == "harden" and any(row["operation"].startswith("unsafe-") for row in still_open):
        faults.append("an unproved unsafe- access is left")
    if changed and kind in ("annotate", "declare") and len(still_open) >= len(was_open):
        faults.append("nothing more is proved")
    if len(still_open) > len(was_open):
        faults.append("a proof is lost")
    if changed and run([binary, "fix", f"--{kind}", folder]):
        faults.append("a second fix changes more")
    return faults


def judge(binary: Path, subject: str, kinds: list[str], expected: str, folder: Path) -> list[str]:
    """What is wrong with a copy after these fixes."""
    workload = copy(subject, folder)
    original = sources(folder)
    faults = [fault for kind in kinds for fault in fix(binary, subject, kind, folder)]
    if changed := [path for path, text in sources(folder).items() if text != original[path]]:
        run(["raco", "make", *changed, workload], folder)
        if run(["racket", workload], folder) != expected:
            faults.append("the workload prints something else")
    return faults


def main() -> int:
    parser = checker.argument_parser(__doc__)
    subjects = PACKAGES + PROGRAMS
    parser.add_argument("--subject", action="append", choices=subjects, help="default: not math")
    parser.add_argument("--kind", action="append", choices=KINDS, help="default: all")
    parser.add_argument("--together", action="store_true", help="fix one copy in all the ways")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="leave the copies in this folder")
    options = parser.parse_args()
    binary = options.fencepost or checker.build("--bin", "fencepost")
    kinds = options.kind or KINDS
    failed = False
    for subject in options.subject or ["data", *PROGRAMS]:
        expected = run(["racket", WORKLOADS / f"{subject}.rkt"])
        for batch in [kinds] if options.together else [[kind] for kind in kinds]:
            with tempfile.TemporaryDirectory() as scratch:
                home = (options.keep or Path(scratch)).resolve() / "-".join([subject, *batch])
                home.mkdir(parents=True)
                for fault in judge(binary, subject, batch, expected, home / "copy"):
                    print(f"  FAULT: {fault}")
                    failed = True
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
