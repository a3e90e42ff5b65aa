#!/usr/bin/env python3
"""Has z3 judge every answer that fencepost's solver gives while it checks some paths.

It fails if z3 finds a counter-example to a "valid", or proves what an exact counter-model denies.
Valid questions that differ only in their names are asked once.
"""

import os
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

import checker

NAME = re.compile(r"(?<!#)\b[xcp]\d+\b")
BATCH = 200


def renamed(script: str) -> str:
    names: dict[str, str] = {}
    return NAME.sub(lambda it: names.setdefault(it[0], f"{it[0][0]}{len(names)}"), script)


def entries(log: Path) -> Iterator[tuple[str, str]]:
    """Each answer, and the script of its question."""
    lines: list[str] = []
    with log.open(encoding="utf-8") as stream:
        for line in stream:
            lines.append(line)
            if line == "(check-sat)\n":
                yield lines[0].removeprefix("; ").strip(), "".join(lines[1:])
                lines.clear()


def limited(steps: int) -> str:
    """z3's limit counts steps too, so its answers do not depend on the machine."""
    return f"(set-option :rlimit {steps})\n{{}}(set-option :rlimit 0)"


def ask_z3(scripts: Sequence[str], template: str) -> list[str]:
    verdicts: list[str] = []
    for start in range(0, len(scripts), BATCH):
        text = "".join(map(template.format, scripts[start : start + BATCH]))
        done = subprocess.run(["z3", "-in"], input=text, capture_output=True, text=True, check=False)
        verdicts += done.stdout.split()
    if len(verdicts) != len(scripts) or not set(verdicts) <= {"sat", "unsat", "unknown"}:
        sys.exit(f"z3 did not answer each question: {' '.join(verdicts[-30:])}")
    return verdicts


def judge(scripts: Sequence[str]) -> list[str]:
    """First with z3's incremental solver, which starts quickly, and then with its tactics."""
    quick = ask_z3(scripts, f"(push){limited(30_000)}(pop)")
    hard = [script for script, verdict in zip(scripts, quick, strict=True) if verdict == "unknown"]
    later = iter(ask_z3(hard, f"{limited(60_000)}(reset)"))
    return [next(later) if verdict == "unknown" else verdict for verdict in quick]


def main() -> int:
    parser = checker.argument_parser(__doc__)
    parser.add_argument("paths", nargs="+", type=checker.existing_path, metavar="PATH")
    parser.add_argument(
        "--most", type=int, metavar="N", help='sample N of each answer other than "valid"'
    )
    options = parser.parse_args()
    given: Counter[str] = Counter()
    questions: dict[str, dict[str, None]] = {}
    with tempfile.TemporaryDirectory() as scratch:
        log = Path(scratch) / "queries.smt2"
        log.touch()
        os.environ["FENCEPOST_QUERY_LOG"] = str(log)
        checker.check(options.fencepost, options.paths, ["--no-installed-racket"])
        for answer, script in entries(log):
            given[answer] += 1
            question = renamed(script) if answer == "valid" else script
            questions.setdefault(answer, {})[question] = None
    if "valid" not in questions:
        sys.exit("the solver proved nothing, so there is nothing to judge")

    failed = False
    for answer, distinct in sorted(questions.items(), reverse=True):
        scripts = sorted(distinct)
        if answer != "valid" and options.most is not None:
            scripts = random.Random(1).sample(scripts, min(options.most, len(scripts)))
        verdicts = judge(scripts)
        tally = Counter(verdicts)
        print(
            f"{answer}: {given[answer]} searches, {len(distinct)} questions; of {len(scripts)}, z3 "
            f"proves {tally['unsat']}, refutes {tally['sat']} and gives up on {tally['unknown']}",
            flush=True,
        )
        contradiction = {"valid": "sat", "invalid": "unsat"}.get(answer)
        if contradiction is not None and contradiction in tally:
            print(f"FAULT: z3 says {contradiction} of\n{scripts[verdicts.index(contradiction)]}")
            failed = True
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
