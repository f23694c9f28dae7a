"""Has LibreOffice save workbooks as xls, ods and xlsx, and requires the same table from each. The argument is a folder of xlsx files."""
import json
import math
import shutil
import subprocess
import sys
import tempfile
from datetime import date, datetime, time, timedelta
from pathlib import Path

import xlsxwriter

FORMATS = ["xls", "ods", "xlsx"]
WHOLE = ["--no-header", "--skip-empty-rows"]

# A value, its number format, and what csvjet has to read.
VALUES = [
    ("007", None, "007"),
    ("a\tb", None, "a\tb"),
    ("  two  spaces\nand a line 日本語 😀", None, "  two  spaces\nand a line 日本語 😀"),
    ("é" * 9000 + "€", None, "é" * 9000 + "€"),
    (-12.34, "#,##0.00", -12.34),
    (0.5, "0%", 0.5),
    (123456789012345, None, 123456789012345),
    (420, "00000", "00420"),
    (21340001, "00000\\-0000", "02134-0001"),
    (420, "[<=99999]00000;00000\\-0000", "00420"),
    (42, '"ID-"0000', "ID-0042"),
    (date(2024, 2, 29), "d mmm yyyy", "2024-02-29"),
    (datetime(2024, 2, 29), "yyyy-mm-dd hh:mm", "2024-02-29T00:00:00"),
    (datetime(1999, 12, 31, 23, 59, 59, 250000), "yyyy-mm-dd hh:mm:ss.00", "1999-12-31T23:59:59.25"),
    (time(6, 7, 8), "h:mm:ss AM/PM", "06:07:08"),
    (timedelta(hours=36, minutes=30), "[h]:mm", "PT36H30M0S"),
]
FORMULAS = [("=1/0", "#DIV/0!"), ('="a"&"b"', "ab"), ("=2*3", 6), ("=1<2", True)]
REPORT = [["shop", 2023, None, "note"], [None, "in", "out", None], ["a", 1, 2, "x"], [None, 3, 4, "y"], ["b", 5, 6, "z"]]
VIEWS = [
    (["--header-rows", 2, "--fill-merged", "--skip-hidden"], [["shop", "2023 in", "2023 out"], ["a", 1, 2], ["a", 3, 4]]),
    (["--range", "B2:C3"], [["in", "out"], [1, 2]]),
]


def csvjet(*words):
    return subprocess.run(["node", "bin/csvjet.js", *map(str, words), "--quiet"], stdout=subprocess.PIPE, check=True).stdout


def table(path, *options):
    return json.loads(csvjet("convert", path, "--to", "json", "--arrays", *options))


def is_same(a, b):
    """LibreOffice writes 15 digits, and drops empty text."""
    if isinstance(a, float) or isinstance(b, float):
        return not isinstance(a, str) and not isinstance(b, str) and math.isclose(a, b, rel_tol=1e-14)
    return a == b or (a in ("", None) and b in ("", None))


def compare(found, wanted, place):
    for row in range(max(len(found), len(wanted))):
        pair = [rows[row] if row < len(rows) else [] for rows in (found, wanted)]
        for column in range(max(map(len, pair))):
            a, b = (cells[column] if column < len(cells) else None for cells in pair)
            if not is_same(a, b):
                sys.exit(f"{place}: row {row + 1}, column {column + 1}: found {a!r:.80}, wanted {b!r:.80}")
    return sum(map(len, wanted))


def make_workbook(path, is_1904):
    with xlsxwriter.Workbook(path, {"date_1904": is_1904}) as book:
        hidden, values, report = map(book.add_worksheet, ["Hidden", "Values", "Report"])
        values.activate()
        hidden.write(0, 0, "secret")
        hidden.hide()
        for row, (value, code, _) in enumerate(VALUES):
            values.write(row, 0, value, code and book.add_format({"num_format": code}))
        for row, (formula, result) in enumerate(FORMULAS, len(VALUES)):
            values.write_formula(row, 0, formula, None, result)
        values.write_comment(0, 0, "a comment")
        for area in ["A1:A2", "B1:C1", "A3:A4"]:
            report.merge_range(area, "")
        for row, cells in enumerate(REPORT):
            report.write_row(row, 0, cells)
        report.set_row(4, None, None, {"hidden": True})
        report.set_column(3, 3, None, None, {"hidden": True})


with tempfile.TemporaryDirectory() as name:
    scratch = Path(name)
    made = [scratch / "1900.xlsx", scratch / "1904.xlsx"]
    for path in made:
        make_workbook(path, path.stem == "1904")
    written = scratch / "written.xlsx"
    csvjet("convert", "examples/cities.csv", "--out-sheet", "Cities & <more>", "-o", written)
    sources = sorted(Path(sys.argv[1]).rglob("*.xlsx"))
    if not sources:
        sys.exit(f"no workbooks in {sys.argv[1]}")
    public = [Path(shutil.copy(path, scratch / f"{path.parent.name}-{path.name}")) for path in sources]

    cells = 0
    originals = {path: table(path, *WHOLE) for path in [written, *public]}
    for extension in FORMATS:
        folder = scratch / extension
        office = ["soffice", f"-env:UserInstallation={scratch.as_uri()}/profile", "--headless", "--convert-to", extension]
        subprocess.run([*office, "--outdir", folder, *made, *originals], check=True, capture_output=True, timeout=600)
        saved = lambda path: folder / f"{path.stem}.{extension}"
        for path in map(saved, made):
            found, wanted = table(path, "--no-header"), [[value] for *_, value in VALUES + FORMULAS]
            if extension == "xls" and [None] in found:
                # Some versions of LibreOffice lose a text result in xls, and save 0. That must not be read as a value.
                wanted[wanted.index(["ab"])] = [None]
            cells += compare(found, wanted, path)
            for options, wanted in VIEWS:
                cells += compare(table(path, "--sheet", "Report", *options), wanted, f"{path} {options}")
        for path, wanted in originals.items():
            cells += compare(table(saved(path), *WHOLE), wanted, saved(path))
    print(f"{len(made) + len(originals)} workbooks in {len(FORMATS)} formats, {cells} cells: the same values")
