#!/usr/bin/env python3
"""Opens the workbook and the CSV in LibreOffice, for a sample project and for each FOLDER.

Fails unless both have the totals of the text summary, and no cell is a formula.
"""

import re
import subprocess
import tempfile
import zipfile
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import checker
import sample_project
from sample_project import VERDICTS, check, expect

OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
CHART = "{urn:oasis:names:tc:opendocument:xmlns:chart:1.0}"
# Commas, double quotes, UTF-8, and the last token turns on the evaluation of formulas.
CSV_FILTER = "CSV:44,34,76,1,,0,false,true,false,false,false,0,true"
WIDEST_TABLE = 20

Cell = str | float
Sheet = list[list[Cell]]


def opened(file: Path, profile: Path) -> ElementTree.Element:
    """The document as LibreOffice holds it, saved as flat OpenDocument."""
    command = ["soffice", f"-env:UserInstallation={profile.as_uri()}", "--headless"]
    command += [f"--infilter={CSV_FILTER}"] if file.suffix == ".csv" else []
    command += ["--convert-to", "fods", "--outdir", str(file.parent), str(file)]
    subprocess.run(command, check=True, capture_output=True)
    return ElementTree.parse(file.with_suffix(".fods")).getroot()


def cells(row: ElementTree.Element) -> list[Cell]:
    found: list[Cell] = []
    for cell in row.iter(f"{TABLE}table-cell"):
        number = cell.get(f"{OFFICE}value")
        text = "\n".join("".join(line.itertext()) for line in cell.findall(f"{TEXT}p"))
        repeats = int(cell.get(f"{TABLE}number-columns-repeated", 1))
        found += [text if number is None else float(number)] * min(repeats, WIDEST_TABLE)
    return found


def sheets(document: ElementTree.Element) -> dict[str, Sheet]:
    tables = document.findall(f"{OFFICE}body/{OFFICE}spreadsheet/{TABLE}table")
    rows = {it.attrib[f"{TABLE}name"]: map(cells, it.iter(f"{TABLE}table-row")) for it in tables}
    return {name: [row for row in sheet if row[0] != ""] for name, sheet in rows.items()}


def column(sheet: Sheet, name: str) -> list[Cell]:
    return [row[sheet[0].index(name)] for row in sheet[1:]]


def formulas(document: ElementTree.Element) -> list[str]:
    return [it.attrib[f"{TABLE}formula"] for it in document.iterfind(f".//*[@{TABLE}formula]")]


def check_accesses(what: str, sheet: Sheet, totals: dict[str, int]) -> None:
    verdicts = Counter(column(sheet, "verdict"))
    expect(f"{what}: totals", {it: verdicts[it] for it in VERDICTS}, totals)
    kinds = {type(it) for name in ("line", "column") for it in column(sheet, name)}
    expect(f"{what}: places are numbers", kinds, {float})


def check_workbook(file: Path, profile: Path, totals: dict[str, int]) -> Sheet:
    document = opened(file, profile)
    book = sheets(document)
    expect("workbook: sheets", list(book), ["summary", "files", "accesses"])
    expect("workbook: formulas", formulas(document), [])
    summary = {row[0]: row[2] for row in book["summary"] if row[0] in VERDICTS and row[1] == ""}
    expect("summary: totals", summary, totals)
    by_file = {it: sum(map(float, column(book["files"], it))) for it in VERDICTS}
    expect("files: totals", by_file, totals)
    check_accesses("accesses", book["accesses"], totals)

    series = [it.get(f"{CHART}values-cell-range-address") for it in document.iter(f"{CHART}series")]
    expect("summary: the chart reads the totals", series, ["summary.C5:summary.C8"])
    filters = document.findall(f".//*[@{TABLE}display-filter-buttons='true']")
    expect("workbook: filters", len(filters), 2)
    # Without a window, LibreOffice keeps no record of the view.
    with zipfile.ZipFile(file) as archive:
        parts = [archive.read(f"xl/worksheets/sheet{number}.xml") for number in (1, 2, 3)]
    expect("workbook: frozen headers", [b'state="frozen"' in it for it in parts], [True] * 3)
    return book["accesses"]


def check_folder(binary: Path, folder: Path, scratch: Path) -> tuple[Sheet, Sheet]:
    """The accesses as the workbook shows them, and as the CSV does."""
    summary = re.findall(r"^([a-z-]+) +(\d+) +[\d.]+%$", check(binary, folder, "."), re.MULTILINE)
    totals = {verdict: int(count) for verdict, count in summary}
    print(f"{folder.name}: {totals}")
    check(binary, folder, ".", "--output", scratch / "book.xlsx")
    check(binary, folder, ".", "--output", scratch / "rows.csv", "--bom")

    document = opened(scratch / "rows.csv", scratch / "profile")
    [rows] = sheets(document).values()
    expect("CSV: the first heading", rows[0][0], "file")
    expect("CSV: formulas", formulas(document), [])
    check_accesses("CSV", rows, totals)
    return check_workbook(scratch / "book.xlsx", scratch / "profile", totals), rows


def main() -> None:
    parser = checker.argument_parser(__doc__)
    parser.add_argument("folders", nargs="*", type=checker.existing_path, metavar="FOLDER")
    arguments = parser.parse_args()
    binary = arguments.fencepost or checker.build("--bin", "fencepost")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        (scratch / "control.csv").write_text("=1+1\n")
        control = opened(scratch / "control.csv", scratch / "profile")
        expect("an unguarded cell would be a formula", formulas(control), ["of:=1+1"])

        book, rows = check_folder(binary, sample_project.write(scratch / "sample"), scratch)
        names = sample_project.FORMULA_LIKE_NAMES
        expect("workbook: names", column(book, "function")[: len(names)], names)
        expect("CSV: names", column(rows, "function")[: len(names)], [f"'{it}" for it in names])
        expect("CSV: paths", column(rows, "file"), column(book, "file"))
        for folder in arguments.folders:
            check_folder(binary, folder, scratch)


if __name__ == "__main__":
    main()
