# What an installed csvjet must be able to do. Sourced by ../install.sh, which sets $project and $scratch.

fail() {
  echo "install: $*" >&2
  exit 1
}

make_samples() {
  cp "$project/examples/cities.csv" .
  seq 1500000 | awk 'BEGIN { print "id,text" } { print $1 ",\"a row, with the number " $1 "\"" }' >big.csv
  zstd -q cities.csv
  { echo 'город,страна'; for _ in {1..20}; do echo 'Москва,столица России и её самый большой город'; done; } >russian.csv
  iconv -f utf-8 -t windows-1251 russian.csv >russian-1251.csv
  printf 'fields:\n  - name: id\n    constraints: { pattern: "[a-z]+" }\n' >table-schema.yaml
  echo '{ "type": "object", "properties": { "id": { "type": "string", "format": "email" } } }' >json-schema.json
}

# Takes a command that copies big.csv to stdout on two threads. Reading pauses part-way until a worker has done a
# share, so the main thread cannot finish alone first.
check_threads() {
  local proof="$scratch/thread-proof"
  rm -f "$proof"
  THREAD_PROOF=$proof NODE_OPTIONS="--require \"$project/.ci/checks/install/watch-threads.cjs\"" "$@" | {
    head -c 1000000
    for _ in {1..300}; do [ -e "$proof" ] || sleep 0.1; done
    cat
  } | cmp - big.csv
  [ -e "$proof" ] || fail "no worker thread did any work in: $*"
}

# Takes the words that start csvjet.
check_command() {
  local extension schema report
  [ "$("$@" --version)" = "$(node -p 'require(process.argv[1]).version' "$project/package.json")" ]
  for extension in tsv json jsonl md html xlsx parquet csv.gz csv.zst csv.zip; do
    "$@" convert cities.csv -o "copy.$extension"
    "$@" convert "copy.$extension" --to csv | cmp - cities.csv
  done
  "$@" convert cities.csv.zst | cmp - cities.csv
  tar -c cities.csv | "$@" convert --quiet | cmp - cities.csv
  [[ $("$@" diff cities.csv copy.parquet --key city --report html) == *'<html'* ]] || fail "no page from: $* diff"
  [ "$("$@" group capital cities.csv --join copy.xlsx --on city --set 'up = 2 * elevation_2' --agg 'max(up)' --sort 'max_up desc' --limit 1 --omit-header -q)" = false,1520 ]
  [[ $("$@" convert cities.csv --to sql) == *COMMIT* ]] || fail "no script from: $* convert --to sql"
  "$@" convert russian-1251.csv --quiet | cmp - russian.csv
  "$@" convert russian.csv --out-encoding windows-1251 | cmp - russian-1251.csv
  [[ $("$@" head cities.csv --to table) == *│*東京* ]] || fail "no table from: $*"
  [[ $("$@" sniff cities.csv) == *elevation* ]] || fail "no columns from: $* sniff"
  [[ $("$@" completion bash) == *complete* ]] || fail "no script from: $* completion"
  for schema in table-schema.yaml json-schema.json; do
    report=$(printf 'id\nA!\n' | "$@" validate --schema "$schema" 2>&1) && fail "$schema let a bad row pass"
    [[ $report == *'invalid: 1 row, 1 error'* ]] || fail "$schema: $report"
  done
  check_threads "$@" convert big.csv --threads 2
}
