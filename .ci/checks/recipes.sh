#!/usr/bin/env bash
# The cookbook's recipes that need other programs, against a web server and a database of this check's own.
source .ci/lib.sh
apt_install curl sqlite3 postgresql
command -v duckdb >/dev/null || conda_install duckdb duckdb-cli

root=$PWD
work=$(mktemp -d)
chmod 755 "$work"
csvjet() { node "$root/bin/csvjet.js" "$@"; }
# PostgreSQL refuses to run as root.
as_owner() { if [ "$(id -u)" = 0 ]; then runuser -u postgres -- "$@"; else "$@"; fi; }
programs=$(printf '%s\n' /usr/lib/postgresql/*/bin | tail -n 1)
trap 'kill "${server:-}" || true; as_owner "$programs/pg_ctl" -s -D "$work/pg/data" stop || true; rm -rf "$work"' EXIT

cp -r examples "$work"
cd "$work"
mkdir -m 777 pg
export PGHOST=$work/pg PGUSER=cook PGDATABASE=postgres
as_owner "$programs/initdb" -N -A trust -U cook -D pg/data >/dev/null
as_owner "$programs/pg_ctl" -s -D pg/data -l pg/log -o "-k $PGHOST -h ''" start

mkfifo port
node -e "
  const server = http.createServer((_, reply) => reply.end('served,n\nyes,1\n'));
  server.listen(0, '127.0.0.1', () => console.log(server.address().port));" >port &
server=$!
read -r port <port
URL=http://127.0.0.1:$port/data.csv
export no_proxy=127.0.0.1

source <(sed -n '/^```sh$/,/^```$/{/^```/!p}' "$root/docs/cookbook.md") >printed
csvjet read cities.xlsx orders.parquet --quiet --omit-empty >>printed
for expected in 'Brazil,01001-000,760' 'United States,2$' '^2,Lin' '^yes,1$' '"postcode":"02108"' '"item":"clamp"'; do
  grep -q "$expected" printed || { cat printed; echo "no recipe printed $expected"; exit 1; }
done
