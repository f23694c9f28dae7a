#!/usr/bin/env bash
# What --split and --split-by write must read back as the same table in csvjet, pyarrow, pandas, DuckDB and Polars.
source .ci/lib.sh

dataframes_install
python .ci/checks/datasets.py
