#!/usr/bin/env python3
"""Checks that Racket prints the values that the macro expander's test cases expect."""

import re
import subprocess
import sys
from pathlib import Path

CASES = Path(__file__).resolve().parent.parent / "macro-expander" / "tests" / "macros"
EXPECTATION = re.compile(r"; (?:unknown )?=> (.*)")


def agrees(case: Path) -> bool:
    expected = EXPECTATION.findall(case.read_text(encoding="utf-8"))
    run = subprocess.run(["racket", case], capture_output=True, encoding="utf-8", check=False)
    if run.returncode == 0 and run.stdout.splitlines() == expected:
        return True
    print(f"{case}: expected {expected}, but Racket printed:\n{run.stdout}{run.stderr}")
    return False


def main() -> int:
    results = [agrees(case) for case in sorted(CASES.glob("*.rkt"))]
    print(f"{sum(results)} of {len(results)} files agree with Racket")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
