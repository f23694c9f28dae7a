#!/usr/bin/env bash
# Values go through a real PostgreSQL's COPY unchanged, in its text and CSV formats, and psql's tables are read.
source .ci/lib.sh
apt_install postgresql
PATH="$(ls -d /usr/lib/postgresql/*/bin | sort -V | tail -n 1):$PATH"
root="$PWD"
csvjet() { node "$root/bin/csvjet.js" "$@"; }

# The server refuses to run as root. It listens only on a socket in its own folder.
work="$(mktemp -d)"
as_owner=()
if [ "$(id -u)" = 0 ]; then
  chown postgres "$work"
  as_owner=(runuser -u postgres --)
fi
cd "$work"
trap '"${as_owner[@]}" pg_ctl -D data -m immediate stop >/dev/null; cd /; rm -rf "$work"' EXIT
"${as_owner[@]}" initdb -D data -U csvjet -A trust -E UTF8 --no-locale --no-sync >/dev/null
"${as_owner[@]}" pg_ctl -D data -l log -w -o "-c listen_addresses= -k $work" start >/dev/null
sql() { PGCLIENTENCODING=UTF8 psql -X -q -v ON_ERROR_STOP=1 -h "$work" -U csvjet postgres "$@"; }

node --input-type=module >want.jsonl <<'JS'
const pieces = ['', 'a', 'é😀', ' ', '\t', '\n', '\r', '\\', 'N', '\\N', '\\.', '"', ',', '\b\f\v\x1a', 'NULL', '7'];
const values = [null, ...pieces.flatMap((first) => pieces.map((second) => first + second))];
for (const [id, a] of values.entries()) console.log(JSON.stringify({ id, a, b: values.at(-id - 1) }));
JS
# Compares the table t with want.jsonl, by way of the server's own JSON.
check_table() {
  sql -At -c 'select row_to_json(t) from t order by id' | cmp - want.jsonl
}
sql -c 'create table t (id int, a text, b text)'

csvjet write want.jsonl --to pgcopy | sql -c 'copy t from stdin (header match)'
check_table
sql -c 'copy t to stdout (header)' | csvjet read --from pgcopy | cmp - want.jsonl
echo "$(wc -l <want.jsonl) rows go through COPY's text format, both ways"

for null in '' NULL; do
  sql -c 'truncate t'
  csvjet write want.jsonl --out-null "$null" | sql -c "copy t from stdin (format csv, header match, null '$null')"
  check_table
  # With a word for null, the server leaves empty text unquoted unless told otherwise, and --bare-null takes that for null.
  sql -c "copy t to stdout (format csv, header, null '$null'${null:+, force_quote (a, b)})" |
    csvjet read -q --bare-null ${null:+--null "$null"} | cmp - want.jsonl
done
echo "and through its CSV format, with two spellings of null"

query="select * from (values (1, 'a | b', 'C++'), (22, e'two\nlines', '山田'), (3, '', e'x\n\ny')) as v (id, \"a b\", c)"
sql --csv -c "$query" | csvjet read >want.jsonl
for style in ascii unicode; do
  for border in 1 2; do sql -P linestyle=$style -P border=$border -c "$query" | csvjet read | cmp - want.jsonl; done
done
echo "psql's tables give the values of its CSV"
