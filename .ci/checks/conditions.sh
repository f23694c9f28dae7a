#!/usr/bin/env bash
# --where keeps the rows that DuckDB keeps, on seeded tables and conditions, and sniff --stats agrees with its aggregates.
source .ci/lib.sh
bench_install

node .ci/checks/conditions.js
