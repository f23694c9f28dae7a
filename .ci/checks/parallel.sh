#!/usr/bin/env bash
# Runs the GNU parallel recipes of docs/large-files.md as they stand there, on this machine alone.
source .ci/lib.sh
command -v parallel >/dev/null || apt_install parallel
parallel --version | grep -q '^GNU parallel' || { echo 'parallel is not GNU parallel' >&2; exit 1; }

root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir bin
printf '#!/usr/bin/env bash\nexec node %q "$@"\n' "$root/bin/csvjet.js" >bin/csvjet
chmod +x bin/csvjet
export PATH="$work/bin:$PATH" PARALLEL_HOME="$work/parallel"

# Quoted cells hold line breaks and text that looks like rows, so a cut at any line end would show.
node -e '
  const row = (id) => `${id},"first line\n${id},not a row,""at all""\n${id},nor this,é",${id % 97}\n`;
  process.stdout.write(`id,note,amount\n${Array.from({ length: 100_000 }, (_, id) => row(id)).join("")}`);
' >big.csv

{ echo id,label; seq 99999 -1 0 | sed 's/.*/&,row &/'; } >other.csv

sed -n '/^## With GNU parallel/,$p' "$root/docs/large-files.md" | sed -n '/^```sh$/,/^```$/{/^```/!p}' >recipe.sh
grep -q '^parallel .*--part' recipe.sh
bash -euo pipefail recipe.sh >/dev/null 2>messages
if [[ -s messages ]]; then
  cat messages >&2
  exit 1
fi
[[ -s big.csv.idx ]]
cmp big.csv joined.csv
for part in part-*.parquet; do [[ $(csvjet read --count "$part") -gt 10000 ]]; done
csvjet convert part-*.parquet | cmp - big.csv
csvjet group amount big.csv --agg 'count(*) as n, sum(id) as total' | cmp - totals.csv
csvjet join big.csv totals.csv --on amount | cmp - <(csvjet convert looked-up-*.csv)
csvjet join big.csv other.csv --on id | cmp - <(csvjet sort id matched-*.csv)
echo 'the shares of GNU parallel join to the whole file'
