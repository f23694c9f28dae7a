#!/usr/bin/env bash
# DuckDB, pyarrow and pandas must find the same values as csvjet in each other's Parquet files.
source .ci/lib.sh

bench_install
node .ci/checks/parquet.js

conda_install parquet python pyarrow pandas fastparquet
python .ci/checks/parquet-arrow.py
