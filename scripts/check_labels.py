#!/usr/bin/env python3
"""Checks fencepost against the labels that the paper's authors gave to the accesses of math.

Exits 1 unless every written site has a row, enough of them are proved or have an annotation, the
paper profile agrees with the authors' checker on enough of them, and no site that can really fail
is proved.
"""

import csv
import sys
from pathlib import Path

import checker
from checker import Place

# The outcomes that the authors gave to accesses that can go out of bounds.
UNSAFE_OUTCOMES = {"unsafe", "caller-must-check", "mutable"}


def read_labels(file: Path, folder: Path) -> tuple[dict[Place, bool], set[Place]]:
    """Whether their checker proved each written site, and the sites that can fail."""
    proved: dict[Place, bool] = {}
    unsafe: set[Place] = set()
    with file.open(encoding="utf-8-sig", newline="") as lines:
        for label in csv.DictReader(lines):
            if label["location_is"] != "written":
                continue
            place = Place(folder / label["file"], int(label["line"]), int(label["column"]))
            proved[place] = proved.get(place, True) and label["checker_proved"] == "yes"
            if label["outcome"] in UNSAFE_OUTCOMES:
                unsafe.add(place)
    return proved, unsafe


def main() -> int:
    parser = checker.argument_parser(__doc__)
    parser.add_argument("labels", type=checker.existing_path, help="as for `study --labels`")
    parser.add_argument("folder", type=checker.existing_path, help="math-lib, at the plain commit")
    parser.add_argument("--min-proved", type=float, default=25, metavar="PERCENT")
    parser.add_argument("--min-with-annotations", type=float, default=80, metavar="PERCENT")
    parser.add_argument("--min-agreement", type=float, default=90, metavar="PERCENT")
    options = parser.parse_args()
    try:
        theirs, unsafe = read_labels(options.labels, options.folder)
    except (KeyError, ValueError, OSError) as error:
        parser.error(f"{options.labels} is not a file of labels: {error!r}")
    if not theirs:
        parser.error(f"{options.labels} labels no written site")

    def verdicts(*flags: str) -> dict[Place, str]:
        run = checker.check(options.fencepost, [options.folder], ["--no-installed-racket", *flags])
        return {place: run.verdicts[place] for place in theirs if place in run.verdicts}

    full, paper = verdicts(), verdicts("--profile=paper", "--generated")
    missing = sorted(theirs.keys() - full.keys())
    wrong = sorted(place for place in unsafe if "proved" in (full.get(place), paper.get(place)))
    differing = sorted(
        place
        for place, proved in theirs.items()
        if place not in paper or proved != (paper[place] == "proved")
    )
    for place in missing:
        print(f"{place}: no row")
    for place in wrong:
        print(f"{place}: proved, but it can fail")
    for place in differing:
        label = "proved" if theirs[place] else "not proved"
        print(f"{place}: {label} by their checker; paper profile: {paper.get(place, 'no row')}")

    proved_percent = 100 * list(full.values()).count("proved") / len(theirs)
    annotated = list(full.values()).count("needs-annotation")
    with_annotations = proved_percent + 100 * annotated / len(theirs)
    agreement = 100 * (1 - len(differing) / len(theirs))
    print(
        f"{len(theirs)} sites: {len(missing)} without a row, {proved_percent:.1f}% proved, "
        f"{with_annotations:.1f}% with annotations, "
        f"{len(wrong)} of the {len(unsafe)} that can fail proved; "
        f"the paper profile agrees on {agreement:.1f}%"
    )
    enough = (
        proved_percent >= options.min_proved
        and with_annotations >= options.min_with_annotations
        and agreement >= options.min_agreement
    )
    return 0 if enough and not missing and not wrong else 1


if __name__ == "__main__":
    sys.exit(main())
