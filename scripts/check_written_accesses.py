#!/usr/bin/env python3
"""Checks that every call of an access under its own name has a row.

Racket's reader finds the calls, so comments, strings and quoted data do not count, and the code
need not compile. Files that fencepost reports as skipped or unreadable are left out.

Exits 1 if a call has no row, or if there was none to check.
"""

import os
import sys

import checker
import racket_oracle


def main() -> int:
    parser = checker.argument_parser(__doc__)
    parser.add_argument(
        "paths",
        nargs="*",
        type=checker.existing_path,
        help="files and folders (default: all of the installed Racket)",
    )
    options = parser.parse_args()
    paths = options.paths or racket_oracle.installed_folders()

    answers = racket_oracle.ask("written.rkt", paths, os.cpu_count() or 1)
    run = checker.check(options.fencepost, paths)
    unread = {file for file in {place.file for place in answers.inside} if not run.read(file)}
    calls = [place for place in answers.inside if place.file not in unread]
    missing = sorted(place for place in calls if not run.covers(place))

    for place in missing:
        print(f"{place}: no row for {answers.inside[place]}")
    print(
        f"{len(calls)} calls checked in {answers.modules} modules, {len(missing)} missing; "
        f"not counted: {len(answers.inside) - len(calls)} calls in files that fencepost did not "
        f"read, {len(answers.failures)} files that Racket cannot read"
    )
    return 0 if calls and not missing else 1


if __name__ == "__main__":
    sys.exit(main())
