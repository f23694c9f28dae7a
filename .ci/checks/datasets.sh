#!/usr/bin/env bash
# What --split and --split-by write must read back as the same table in csvjet, pyarrow, pandas, DuckDB and Polars.
source .ci/lib.sh

conda_install datasets python pyarrow pandas python-duckdb polars
python .ci/checks/datasets.py
