"""Times commands, and holds one comparison of two."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]

SILENT = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]


@dataclass(frozen=True)
class Comparison:
    work: str
    measured: float
    against: str
    baseline: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None

    @property
    def ratio(self) -> float:
        return self.measured / self.baseline

    def row(self) -> dict[str, str]:
        target, met = "", ""
        if self.at_most is not None:
            target, met = f"at most {self.at_most:g}", str(self.ratio <= self.at_most)
        if self.at_least is not None:
            target, met = f"at least {self.at_least:g}", str(self.ratio >= self.at_least)
        return {
            "work": self.work,
            "measured": f"{self.measured:.4g}",
            "against": self.against,
            "baseline": f"{self.baseline:.4g}",
            "unit": self.unit,
            "ratio": f"{self.ratio:.3f}",
            "target": target,
            "met": met.lower(),
        }


@dataclass(frozen=True)
class Bench:
    fencepost: Path
    jobs: int
    repeats: int

    def check(self, paths: Sequence[Path], jobs: int | None = None) -> Command:
        # An installed Racket would add files that the other side of a comparison is not given.
        flags = ["--format=csv", f"--jobs={jobs or self.jobs}", "--no-installed-racket"]
        return [self.fencepost, "check", *flags, *paths]

    def seconds(self, *commands: Command, repeats: int | None = None) -> list[float]:
        """The median of each. They take turns, after one round that warms the file cache."""
        count = (repeats or self.repeats) + 1
        rounds = [[seconds_once(command) for command in commands] for _ in range(count)]
        return [statistics.median(times) for times in zip(*rounds[1:], strict=True)]


def seconds_once(command: Command) -> float:
    words = [str(word) for word in command]
    start = time.perf_counter()
    _, status = os.waitpid(os.posix_spawnp(words[0], words, os.environ, file_actions=SILENT), 0)
    seconds = time.perf_counter() - start
    # fencepost gives 1 for a bug that it found, and 2 for a file that it could not read.
    if os.waitstatus_to_exitcode(status) not in (0, 1, 2):
        sys.exit(f"status {status} from: {' '.join(words)}")
    return seconds


def peak_megabytes(command: Command) -> float:
    """By GNU time: a child of this script would start with the script's own peak."""
    done = subprocess.run(
        ["time", "--format=%M", *command],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        check=False,
    )
    return int(done.stderr.split()[-1]) * 1024 / 1e6
