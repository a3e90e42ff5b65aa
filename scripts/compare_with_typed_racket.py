#!/usr/bin/env python3
"""Tabulates which programs Typed Racket's `#:with-refinements` verifies, and which fencepost does.

Typed Racket verifies a program if it compiles. fencepost does if it proves each of the program's
`precondition` and `result` rows. Fails if only Typed Racket verifies one.
"""

import subprocess
import sys
from pathlib import Path

from checker import argument_parser, build, check, existing_path

TYPE_CHECK_EACH = """
(for ([file (current-command-line-arguments)])
  (displayln
   (with-handlers ([exn:fail? (lambda (raised)
                                (if (regexp-match? #rx"Type Checker" (exn-message raised))
                                    "no"
                                    (raise raised)))])
     (parameterize ([current-error-port (open-output-string)])
       (module-declared? (string->path file) #t))
     "yes")))
"""


def typed_racket_verifies(files: list[Path]) -> list[bool]:
    command = ["racket", "-e", TYPE_CHECK_EACH, "--", *map(str, files)]
    answers = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
    return [answer == "yes" for answer in answers.split()]


def fencepost_verifies(fencepost: Path, file: Path) -> bool:
    """On its own, since a refuted refinement casts doubt on every module connected to it."""
    verdicts = check(fencepost, [file], ["--checks=refinements"]).verdicts
    return all(verdict == "proved" for verdict in verdicts.values())


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("folder", type=existing_path, help="a folder of typed programs")
    arguments = parser.parse_args()
    files = sorted(arguments.folder.rglob("*.rkt"))
    if not files:
        parser.error(f"{arguments.folder} holds no .rkt file")
    theirs = typed_racket_verifies(files)
    fencepost = arguments.fencepost or build("--bin", "fencepost")
    ours = [fencepost_verifies(fencepost, file) for file in files]

    print("| program | Typed Racket | fencepost |\n|---|---|---|")
    for file, *answers in zip(files, theirs, ours, strict=True):
        cells = " | ".join("verified" if answer else "-" for answer in answers)
        print(f"| {file.relative_to(arguments.folder)} | {cells} |")
    print(f"| all {len(files)} | {sum(theirs)} | {sum(ours)} |")
    return int(any(their and not our for their, our in zip(theirs, ours, strict=True)))


if __name__ == "__main__":
    sys.exit(main())
