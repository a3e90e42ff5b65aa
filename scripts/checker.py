"""Builds and runs fencepost for the other scripts, and reads its rows."""

import argparse
import csv
import io
import json
import os
import re
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))


class Place(NamedTuple):
    file: Path
    line: int
    column: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


@dataclass(frozen=True)
class Run:
    verdicts: dict[Place, str]
    alias_lines: set[tuple[Path, int]]
    """The lines of the templates whose rows sit at their uses."""
    messages: list[str]

    def covers(self, place: Place) -> bool:
        return place in self.verdicts or (place.file, place.line) in self.alias_lines

    def read(self, file: Path) -> bool:
        """Whether the file was checked, rather than reported as skipped or unreadable."""
        prefixes = (f"skipped: {file}:", f"error: {file}:")
        return not any(message.startswith(prefixes) for message in self.messages)


def argument_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "--fencepost", type=existing_path, help="the binary to run (default: build one)"
    )
    return parser


def existing_path(text: str) -> Path:
    if not Path(text).exists():
        raise argparse.ArgumentTypeError(f"{text} does not exist")
    return Path(text).resolve()


def documented(page: str, language: str) -> str:
    """The one block in `language` on a page of the manual."""
    text = (ROOT / "docs" / page).read_text("utf-8")
    (block,) = re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    return str(block)


def build(*target: str) -> Path:
    """The executable that `cargo build` makes for `target`."""
    command = ["cargo", "build", "--message-format=json-render-diagnostics", *target]
    done = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=False)
    if done.returncode != 0:
        sys.exit("cargo could not build " + " ".join(target))
    executables = [json.loads(line).get("executable") for line in done.stdout.splitlines()]
    return Path(next(path for path in reversed(executables) if path))


def check(binary: Path | None, paths: Sequence[Path], flags: Sequence[str] = ()) -> Run:
    """`paths` are resolved, and so are the paths in the answer."""
    binary = binary or build("--bin", "fencepost")
    command = [str(binary), "check", "--format=csv", *flags, *map(str, paths)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    # Status 2 with a table means only that some file was unreadable.
    if done.returncode not in (0, 1, 2) or not done.stdout:
        sys.exit(f"fencepost failed with status {done.returncode}:\n{done.stderr}")
    run = Run({}, set(), done.stderr.splitlines())
    for row in csv.DictReader(io.StringIO(done.stdout)):
        place = Place(Path(row["file"]).resolve(), int(row["line"]), int(row["column"]))
        run.verdicts[place] = row["verdict"]
        if row["via"]:
            file, line = row["via"].rsplit(":", 1)
            run.alias_lines.add((Path(file).resolve(), int(line)))
    return run
