"""Splits a table in every way, and reads each folder back with other programs. `--spark` adds Spark, which needs Java."""

import csv
import datetime
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import duckdb
import pandas
import polars
import pyarrow
import pyarrow.compute
import pyarrow.dataset
import pyarrow.parquet

BIN = Path("bin/csvjet.js").resolve()
TOWNS = ["US", "us", "Us", "a/b", "50%", "%41", "x=y", "a b+c", "Malmö", "_x", ".x", "x.", "it's", "[x]", "#1", "NULL", None]
COUNT = 20_000


def table_row(number):
    """The last rows come after the sample, and widen `amount` to fractions and `code` to text."""
    is_late = number >= COUNT - 3
    return {
        "id": number,
        "town": TOWNS[number % len(TOWNS)],
        "year": None if number % 7 == 0 else 2020 + number * 3 // COUNT,
        "zip": "02134" if number == 1 else str(10_000 + number),
        "amount": number + 0.5 if is_late else number,
        "code": "n/a" if is_late else str(number),
        "day": datetime.date(2024, 1, 1) + datetime.timedelta(number % 99) if number % len(TOWNS) else None,
        "ok": number < COUNT // 2,
    }


ROWS = [table_row(number) for number in range(COUNT)]


def csvjet(*words):
    return subprocess.run(["node", BIN, *map(str, words)], check=True, capture_output=True, text=True)


def by_csvjet(folder):
    rows = [json.loads(line) for line in csvjet("read", folder).stdout.splitlines()]
    return [{**row, "day": row["day"] and datetime.date.fromisoformat(row["day"])} for row in rows]


def by_pandas(folder):
    # pandas gives partitions as categories, which cannot be null, unless it is told to keep their plain types.
    frame = pandas.read_parquet(folder, partitioning=pyarrow.dataset.partitioning(flavor="hive"), dtype_backend="pyarrow")
    return pyarrow.Table.from_pandas(frame).to_pylist()


def by_duckdb(folder):
    # DuckDB takes a key that has a null partition for text, in its own datasets too.
    types = ", hive_types = {'year': BIGINT}" if folder.name == "years" else ""
    found = duckdb.execute(f"FROM read_parquet(?{types})", [f"{folder}/**/*.parquet"])
    return [dict(zip([column[0] for column in found.description], row)) for row in found.fetchall()]


READERS = {
    "csvjet": by_csvjet,
    "pyarrow": lambda folder: pyarrow.dataset.dataset(folder, partitioning="hive").to_table().to_pylist(),
    "pandas": by_pandas,
    "DuckDB": by_duckdb,
    "Polars": lambda folder: polars.read_parquet(folder).to_dicts(),
}
if "--spark" in sys.argv:
    from pyspark.sql import SparkSession

    local = SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false")
    spark = local.config("spark.driver.host", "127.0.0.1").config("spark.driver.bindAddress", "127.0.0.1").getOrCreate()
    READERS["Spark"] = lambda folder: [row.asDict() for row in spark.read.parquet(str(folder)).collect()]


def write_csv(path, rows):
    with open(path, "w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, ROWS[0].keys())
        writer.writeheader()
        writer.writerows(rows)


def differences(folder, has_null_towns):
    """An empty cell of a text column is the empty text in a file, and null as a partition."""
    wanted = ROWS if has_null_towns else [{**row, "town": row["town"] or ""} for row in ROWS]
    for name, read in READERS.items():
        try:
            found = sorted(read(folder), key=lambda row: row["id"])
        except Exception as error:
            yield f"{name} cannot read {folder.name}: {error}"
            continue
        wrong = next((pair for pair in zip(found, wanted) if pair[0] != pair[1]), None)
        if wrong or len(found) != COUNT:
            yield f"{name} reads {len(found)} rows of {folder.name}, with (found, wanted) {wrong}"


def check_manual(root):
    """The manual's recipe, read by pandas with no options."""
    (root / "sales.csv").write_text("year,amount\n2023,10\n2024,1.5\n")
    told = csvjet("convert", root / "sales.csv", "--split-by", "year", "-c", "!year", "-o", root / "sales/year={}/data.parquet")
    assert told.stderr == "", told.stderr
    assert pandas.read_parquet(root / "sales").values.tolist() == [[10, 2023], [1.5, 2024]]


def check_ranges(root):
    """A filter on text or a boolean skips the row groups that cannot match, and none that can."""
    words = [f"{number // 64_000}{'é' * 40}{number}" for number in range(150_000)]
    (root / "long.csv").write_text("word,ok\n" + "".join(f"{word},{at < 10}\n" for at, word in enumerate(words)))
    path = root / "long.parquet"
    csvjet("convert", root / "long.csv", "-o", path)
    [file] = pyarrow.dataset.dataset(path).get_fragments()
    field = pyarrow.compute.field
    for test, groups, rows in [(field("word") == words[-1], [2], 1), (field("ok") == True, [0], 10)]:
        assert [part.row_groups[0].id for part in file.split_by_row_group(test)] == groups
        assert file.count_rows(test) == rows
    assert duckdb.execute("SELECT min(word), max(word) FROM read_parquet(?)", [str(path)]).fetchone() == (min(words), max(words))
    for word in min(words), max(words):
        assert polars.scan_parquet(path).filter(polars.col("word") == word).collect().height == 1


def main(root):
    source, halves = root / "all.csv", [root / "a.csv", root / "b.csv"]
    write_csv(source, ROWS)
    write_csv(halves[0], ROWS[:1000])
    write_csv(halves[1], ROWS[1000:])
    splits = {
        "rows": [source, "--split", 1500, "-o", root / "rows/{}.parquet"],
        "files": [*halves, "--split", "file", "-o", root / "files/{}.parquet"],
        "values": [source, "--split-by", "town", "-o", root / "values/{}.parquet"],
        "towns": [source, "--split-by", "town", "-c", "!town", "-o", root / "towns/town={}/d.parquet"],
        "years": [source, "--split-by", "year", "-c", "!year", "-o", root / "years/year={}/d.parquet"],
    }
    faults = []
    for name, words in splits.items():
        csvjet("convert", *words)
        faults += differences(root / name, name == "towns")
    check_manual(root)
    check_ranges(root)
    if faults:
        sys.exit("\n".join(faults))
    print(f"{len(splits)} datasets read back the same in {', '.join(READERS)}")


with tempfile.TemporaryDirectory() as temporary:
    main(Path(temporary))
