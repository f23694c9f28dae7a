"""Compares csvjet with openpyxl. The argument is a folder of workbooks."""
import csv
import io
import json
import subprocess
import sys
import tempfile
import warnings
from datetime import date, datetime, time, timedelta
from pathlib import Path

import openpyxl
from openpyxl.chart import BarChart, Reference
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900
from openpyxl.utils.escape import unescape

warnings.simplefilter("ignore")


def csvjet(*words, stdin=None):
    command = ["node", "bin/csvjet.js", "convert", "--quiet", *map(str, words)]
    return subprocess.run(command, input=stdin, stdout=subprocess.PIPE, check=True).stdout


def read_with_csvjet(path, sheet):
    text = csvjet(path, "--sheet", sheet, "--no-header", "--to", "json", "--arrays")
    return json.loads(text)


def require(found, wanted, place):
    if found != wanted:
        sys.exit(f"{place}: found {found!r}, wanted {wanted!r}")


def is_same(ours, theirs):
    if isinstance(theirs, (datetime, time)):
        return isinstance(ours, str) and type(theirs).fromisoformat(ours) == theirs
    return ours == theirs and isinstance(ours, bool) == isinstance(theirs, bool)


def without_outer_blanks(rows):
    """The rows from the first to the last that shows something, each up to its last such cell."""
    rows = [[None if value == "" else value for value in row] for row in rows]
    for row in rows:
        while row and row[-1] is None:
            row.pop()
    filled = [index for index, row in enumerate(rows) if row]
    return rows[filled[0] : filled[-1] + 1] if filled else []


def compare(ours, theirs, place):
    ours, theirs = without_outer_blanks(ours), without_outer_blanks(theirs)
    require([len(row) for row in ours], [len(row) for row in theirs], f"{place}: row widths")
    for number, pair in enumerate(zip(ours, theirs), 1):
        for found, wanted in zip(*pair):
            if not is_same(found, wanted):
                sys.exit(f"{place}: row {number}: found {found!r}, wanted {wanted!r}")
    return sum(map(len, ours))


def check_folder(folder):
    paths = sorted(folder.rglob("*.xls[xm]"))
    require(len(paths) > 0, True, f"workbooks in {folder}")
    cells = 0
    for path in paths:
        try:
            sheets = {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path, data_only=True)}
        except KeyError:
            # openpyxl refuses a workbook that names a part it lacks. The CSV beside it has the first sheet.
            with path.with_suffix(".csv").open(encoding="utf-8", newline="") as file:
                sheets = {"1": list(csv.reader(file))}
        for name, rows in sheets.items():
            cells += compare(read_with_csvjet(path, name), rows, f"{path} [{name}]")
    print(f"{len(paths)} workbooks, {cells} cells: the same values")


def check_reading(scratch):
    pairs = [
        *((text, text) for text in ["007", " a\tb\n", "<&>\"'", "日本語 😀", "123", "#N/A"]),
        *((value, value) for value in [0, -12, 0.1, 1e-9, 1.5e300, 123456789012345, True, False, None]),
        (date(2024, 2, 29), "2024-02-29"),
        (datetime(2011, 9, 15, 15, 22), "2011-09-15T15:22:00"),
        (datetime(1999, 12, 31, 23, 59, 59, 250000), "1999-12-31T23:59:59.25"),
        (time(6, 7, 8), "06:07:08"),
        (timedelta(hours=36, minutes=30), "PT36H30M0S"),
    ]
    path = scratch / "openpyxl.xlsx"
    for epoch, iso_dates in [(CALENDAR_WINDOWS_1900, False), (CALENDAR_MAC_1904, False), (CALENDAR_WINDOWS_1900, True)]:
        book = openpyxl.Workbook(iso_dates=iso_dates)
        book.epoch = epoch
        sheet = book.active
        sheet.append([value for value, _ in pairs])
        chart = BarChart()
        chart.add_data(Reference(sheet, min_col=7, min_row=1))
        book.create_chartsheet("Chart", 0).add_chart(chart)
        book.save(path)
        compare(read_with_csvjet(path, 2), [[wanted for _, wanted in pairs]], f"from openpyxl, {epoch:%Y}, {iso_dates}")
    print("csvjet reads what openpyxl writes")


def check_writing(scratch):
    same = lambda *texts: [(text, text) for text in texts]
    columns = {
        "=text": same("=1+1", " outer ", "cr\r\nlf", "bell\a", "_x0041_", "<&> 😀"),
        "zip": same("00420", "12345"),
        "number": [("1.50", 1.5), ("-3", -3), ("1e-7", 1e-7), ("", None), *same("1234567890123456")],
        "flag": [("true", True), ("FALSE", False)],
        "day": [("2024-02-29", datetime(2024, 2, 29)), ("1900-01-01", datetime(1900, 1, 1)), *same("1899-12-31")],
        "at": [("2011-09-15T15:22:00.25", datetime(2011, 9, 15, 15, 22, 0, 250000))],
        "zoned": same("2011-09-15T15:22:00Z"),
        "clock": [("06:07:08", time(6, 7, 8))],
    }
    # Enough rows to pass the sample, after which the sheet is written with no dimension.
    rows = [[pairs[row % len(pairs)] for pairs in columns.values()] for row in range(6000)]
    text = io.StringIO()
    csv.writer(text).writerows([list(columns), *([written for written, _ in row] for row in rows)])
    path = scratch / "csvjet.xlsx"
    csvjet("-o", path, stdin=text.getvalue().encode())

    sheet = openpyxl.load_workbook(path).active
    wanted = [list(columns), *([value for _, value in row] for row in rows)]
    require(sheet.max_row, len(wanted), "rows")
    for cells, values in zip(sheet.iter_rows(), wanted):
        for cell, value in zip(cells, values):
            # openpyxl leaves _xHHHH_ in inline strings to its caller.
            found = unescape(cell.value) if cell.data_type == "s" else cell.value
            require((found, type(found)), (value, type(value)), cell.coordinate)
            require(cell.data_type == "f", False, f"{cell.coordinate} is a formula")
            require(bool(cell.font.b), cell.row == 1, f"{cell.coordinate} is bold")
    require(sheet.freeze_panes, "A2", "frozen panes")
    require(sheet["C2"].number_format, "0.00", "the format of 1.50")
    require(sheet.column_dimensions["F"].width > len("2011-09-15 15:22:00.25"), True, "room for a date and time")
    print("openpyxl reads what csvjet writes")


check_folder(Path(sys.argv[1]))
with tempfile.TemporaryDirectory() as name:
    check_reading(Path(name))
    check_writing(Path(name))
