"""Compares csvjet with pyarrow and pandas on Parquet: their metadata, nested copies, and each codec."""
import datetime
import decimal
import io
import json
import os
import subprocess
import tempfile

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

COMMAND = os.path.abspath("bin/csvjet.js")


def csvjet(*words):
    return subprocess.run(["node", COMMAND, *words, "--quiet"], check=True, capture_output=True, text=True).stdout


def read_text(path):
    return pd.read_csv(io.StringIO(csvjet("convert", path)), dtype=str)


def check_pandas(engine):
    seconds = [90, -129600, 0, None, 86400.5]
    frame = pd.DataFrame(
        {unit: pd.to_timedelta(seconds, unit="s").as_unit(unit) for unit in ["ms", "us", "ns"]},
        index=pd.RangeIndex(10, 0, -2, name="key"),
    )
    frame.to_parquet("frame.parquet", engine=engine)
    found = read_text("frame.parquet")
    assert list(found.key.astype(int)) == list(frame.index)
    for unit in frame:
        assert list(pd.to_timedelta(found[unit]).dropna()) == list(frame[unit].dropna()), unit
    print(f"ok: the index and durations of {engine}")


def check_periods():
    units = ["Y", "Y-JUN", "Q", "Q-MAR", "M", "W", "W-WED", "D", "h", "min", "s", "ms"]
    frame = pd.DataFrame({unit: pd.period_range("1969-12-20", periods=40, freq=unit) for unit in units})
    frame.to_parquet("periods.parquet")
    found = read_text("periods.parquet")
    for unit in units:
        assert [pd.Period(text, unit) for text in found[unit]] == list(frame[unit]), unit
    print("ok: periods")


def check_copies():
    record = {"day": datetime.date(2024, 2, 29), "price": decimal.Decimal("1.50"), "raw": b"\0\xff", "floats": [1e300]}
    table = pa.table({
        "list": [[1, None], [], None, [3]],
        "struct": [{"a": 1, "b": {"c": "x", "d": [True]}}, None, {"b": None}, {"b": {}}],
        "map": pa.array([[(1, 'a"'), (2, None)], [], None, [(3, "")]], pa.map_(pa.int32(), pa.string())),
        "records": [[record, None], None, [], [{}]],
    })
    table = pa.concat_tables([table] * 20_000).append_column("row", pa.array(range(80_000)))
    pq.write_table(table, "nested.parquet")
    for codec in ["snappy", "zstd", "gzip", "none"]:
        csvjet("convert", "nested.parquet", "-o", "copy.parquet", "--compression", codec)
        assert pq.read_table("copy.parquet").equals(table), codec
    csvjet("convert", "nested.parquet", "-o", "part.parquet", "-c", "struct.b.c,list", "--rename", "list=l", "-w", "row<3")
    wanted = '[{"struct":{"b":{"c":"x"}},"l":[1,null]},{"struct":null,"l":[]},{"struct":{"b":null},"l":null}]'
    assert pq.read_table("part.parquet").to_pylist() == json.loads(wanted)
    print("ok: lists, maps and structs from Parquet to Parquet, in each codec")


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    check_pandas("pyarrow")
    check_pandas("fastparquet")
    check_periods()
    check_copies()
