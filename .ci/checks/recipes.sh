#!/usr/bin/env bash
# The cookbook's recipes that need other programs: DuckDB, and curl against a web server of this check's own.
source .ci/lib.sh
apt_install curl
command -v duckdb >/dev/null || conda_install duckdb duckdb-cli

root=$PWD
work=$(mktemp -d)
trap 'kill "${server:-}" || true; rm -rf "$work"' EXIT

cp -r examples "$work"
cd "$work"
mkdir bin
printf '#!/usr/bin/env bash\nexec node %q "$@"\n' "$root/bin/csvjet.js" >bin/csvjet
chmod +x bin/csvjet
PATH="$work/bin:$PATH"

mkfifo port
node -e "
  const server = http.createServer((_, reply) => reply.end('served,n\nyes,1\n'));
  server.listen(0, '127.0.0.1', () => console.log(server.address().port));" >port &
server=$!
read -r port <port
URL=http://127.0.0.1:$port/data.csv
export no_proxy=127.0.0.1

# DuckDB's defaults would change these cells, and take the years for data.
cat >examples/cities.csv <<'END'
elevation,2030,2031,note
3,1.50,12345678901234567890,"a, ""b"""
2,,007,NULL
1,1e3,2031-02-01,"two
lines"
END
source <(sed -n '/^```sh$/,/^```$/{/^```/!p}' "$root/docs/cookbook.md") >printed
grep -qx 'yes,1' printed || { cat printed; echo 'the recipe for the web printed no table'; exit 1; }
tail -n +3 printed | csvjet select '!rank' | cmp - examples/cities.csv

echo "the cookbook's recipes work"
