#!/usr/bin/env bash
# DuckDB, pyarrow and pandas must find the same values as csvjet in each other's Parquet files.
source .ci/lib.sh

bench_install
node .ci/checks/parquet.js

dataframes_install
python .ci/checks/parquet-arrow.py
