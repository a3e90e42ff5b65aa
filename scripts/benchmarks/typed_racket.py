"""Typed Racket compiling the installed plot-lib, against checking it."""

import os
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import racket_oracle
from benchmarks.timing import Bench, Comparison


def compare(bench: Bench) -> Comparison:
    _, packages = racket_oracle.installed_folders()
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch, "plot-lib")
        shutil.copytree(packages / "plot-lib", copy, ignore=shutil.ignore_patterns("compiled"))
        (checking,) = bench.seconds(bench.check([copy]))
        # The copy is found before the installed one. What it imports is compiled already.
        environment = os.environ | {"PLTCOLLECTS": f"{copy}{os.pathsep}"}
        command = ["raco", "make", "-j", str(bench.jobs), *map(str, sorted(copy.rglob("*.rkt")))]
        start = time.perf_counter()
        subprocess.run(command, env=environment, check=True)
        compiling = time.perf_counter() - start
    return Comparison("compiling plot-lib", compiling, "checking it", checking, "s", at_least=1000)
