#!/usr/bin/env bash
# The cookbook's recipes that need other programs, against a web server of this check's own.
source .ci/lib.sh
apt_install curl sqlite3
command -v duckdb >/dev/null || conda_install duckdb duckdb-cli

root=$PWD
work=$(mktemp -d)
csvjet() { node "$root/bin/csvjet.js" "$@"; }
trap 'kill "${server:-}" || true; rm -rf "$work"' EXIT

cp -r examples "$work"
cd "$work"

mkfifo port
node -e "
  const server = http.createServer((_, reply) => reply.end('served,n\nyes,1\n'));
  server.listen(0, '127.0.0.1', () => console.log(server.address().port));" >port &
server=$!
read -r port <port
URL=http://127.0.0.1:$port/data.csv
export no_proxy=127.0.0.1

source <(sed -n '/^```sh$/,/^```$/{/^```/!p}' "$root/docs/cookbook.md") >printed
csvjet read cities.xlsx --quiet --omit-empty >>printed
for expected in 'Brazil,01001-000,760' 'United States,2$' '^2,Lin' '^yes,1$' '"postcode":"02108"'; do
  grep -q "$expected" printed || { cat printed; echo "no recipe printed $expected"; exit 1; }
done
