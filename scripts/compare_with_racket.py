#!/usr/bin/env python3
"""Checks that fencepost has a row for every access that Racket's own expander finds.

An access counts if its operator is written within the paths given. It needs a row at that place,
or a row whose `via` is that line. Racket's answers are slow, and are kept under target/.

Exits 1 if an access has no row, or if Racket found none to compare.
"""

import os
import sys
from pathlib import Path

import checker
import racket_oracle

DEFAULT_PACKAGES = ["math-lib", "plot-lib", "images-lib", "data-lib", "draw-lib"]


def default_paths() -> list[Path]:
    collects, packages = racket_oracle.installed_folders()
    paths = [*(packages / name for name in DEFAULT_PACKAGES), collects]
    if absent := [str(path) for path in paths if not path.is_dir()]:
        sys.exit(f"the installed Racket lacks {', '.join(absent)}; name the folders to compare")
    return paths


def main() -> int:
    parser = checker.argument_parser(__doc__)
    parser.add_argument(
        "paths",
        nargs="*",
        type=checker.existing_path,
        help=f"files and folders (default: the installed {', '.join(DEFAULT_PACKAGES)}, collects)",
    )
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1, help="Racket processes")
    options = parser.parse_args()
    paths = options.paths or default_paths()

    answers = racket_oracle.ask("expanded.rkt", paths, max(options.jobs, 1))
    run = checker.check(options.fencepost, paths, ["--generated"])
    missing = sorted(place for place in answers.inside if not run.covers(place))

    for module, error in answers.failures.items():
        print(f"{module}: not compared, as Racket cannot expand it: {error}", file=sys.stderr)
    for place in missing:
        print(f"{place}: no row for {answers.inside[place]}")
    print(
        f"{len(answers.inside)} places compared in {answers.modules} modules, "
        f"{len(missing)} missing; not counted: {answers.outside} accesses from the macros of "
        f"other libraries, {len(answers.failures)} modules that Racket cannot expand"
    )
    return 0 if answers.inside and not missing else 1


if __name__ == "__main__":
    sys.exit(main())
