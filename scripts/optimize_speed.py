#!/usr/bin/env python3
"""Measures how much faster `fencepost fix --optimize` makes some array-heavy untyped programs.

Each time is the least CPU time of 7 runs, without garbage collection.
"""

import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import checker

KERNELS = checker.ROOT / "scripts" / "workloads" / "kernels.rkt"


@dataclass(frozen=True)
class SpeedUp:
    program: str
    before_ms: float
    after_ms: float

    @property
    def ratio(self) -> float:
        return self.before_ms / self.after_ms


def output(*command: str | Path) -> str:
    return subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout


def milliseconds(program: Path) -> dict[str, float]:
    output("raco", "make", program)
    lines = output("racket", program, "--time").splitlines()
    return {name: float(time) for name, time in map(str.split, lines)}


def measure(fencepost: Path) -> list[SpeedUp]:
    with tempfile.TemporaryDirectory() as scratch:
        plain, fixed = (
            Path(shutil.copy(KERNELS, Path(scratch) / name)) for name in ("plain.rkt", "fixed.rkt")
        )
        output(fencepost, "fix", "--optimize", "--write", "--quiet", fixed)
        if fixed.read_bytes() == plain.read_bytes():
            sys.exit(f"--optimize changes nothing in {KERNELS}")
        before, after = milliseconds(plain), milliseconds(fixed)
    return [SpeedUp(name, before[name], after[name]) for name in before]


def main() -> None:
    options = checker.argument_parser(__doc__).parse_args()
    for it in measure(options.fencepost or checker.build("--bin", "fencepost")):
        print(f"{it.program}: {it.before_ms:.0f} ms, then {it.after_ms:.0f} ms: {it.ratio:.2f}")


if __name__ == "__main__":
    main()
