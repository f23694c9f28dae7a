#!/usr/bin/env bash
# DuckDB and csvjet must find the same values in each other's Parquet files.
source .ci/lib.sh

bench_install
node .ci/checks/parquet.js
