#!/usr/bin/env bash
# The manual's recipes that need other programs: curl, against a web server of this check's own, DuckDB and git.
source .ci/lib.sh
apt_install curl git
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

recipes() { sed -n '/^```sh$/,/^```$/{/^```/!p}' "$root/docs/$1"; }
expect() { grep -q "$2" "$1" || { cat "$1"; echo "no recipe printed $2"; exit 1; }; }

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
source <(recipes cookbook.md) >printed
expect printed '^yes,1$'
tail -n +3 printed | csvjet select '!rank' | cmp - examples/cities.csv

git init -q repository
cd repository
printf 'id,price\n1,1.50\n2,3.00\n' >prices.csv
git add .
git -c user.name=check -c user.email=check@example.org commit -qm 'Add prices'
git update-ref refs/remotes/origin/main HEAD
printf 'id;price\n1;1,5\n2;4,25\n' >prices.csv
GITHUB_STEP_SUMMARY=summary.md
source <(recipes diff.md) >printed
expect printed '1 added, 1 removed, 1 unchanged'
expect summary.md '1 changed, 0 added, 0 removed, 1 unchanged'
echo "the manual's recipes work"
