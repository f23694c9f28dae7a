#!/usr/bin/env bash
# Follows "Add a step" in docs/contributing.md in a copy of the project, and runs that step in every host.
source .ci/lib.sh

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -a bin commands csvjet.schema.json docs examples package.json scripts src tsconfig.json "$work"
ln -s "$PWD/node_modules" "$work"
cd "$work"

node --input-type=module <<'END'
import { readFileSync, writeFileSync } from 'node:fs';
const [, section] = /## Add a step\n(.*?)\n## /s.exec(readFileSync('docs/contributing.md', 'utf8'));
const [step, entry, type] = Array.from(section.matchAll(/```ts\n(.*?)```/gs), ([, code]) => code);
const edit = (path, change) => writeFileSync(path, change(readFileSync(path, 'utf8')));
writeFileSync('src/steps/count-filled.ts', step);
const imported = "import { countFilled } from '../../steps/count-filled.js';\n";
edit('src/engine/options/rows.ts', (text) => imported + text.replace(/export const ROW_OPTIONS.*\n/, (line) => line + entry));
edit('src/base/options.ts', (text) => text.replace(/export interface RowOptions.*\n/, (line) => line + type));
writeFileSync('table.csv', `a,b\n${`,${'x'.repeat(98)}\n`.repeat(600_000)}1,2\n`);
END
node scripts/build.js
npx tsc --noEmit

# A worker thread says so if it has loaded the step and counted a row.
echo "if (!require('node:worker_threads').isMainThread) { const { filter } = Array.prototype;
  Array.prototype.filter = function (test) {
    if (test === Boolean && this[1]?.length === 98) { Array.prototype.filter = filter; require('node:fs').writeSync(2, 'worker'); }
    return filter.call(this, test);
  } }" >spy.cjs
NODE_OPTIONS='--require ./spy.cjs' node bin/csvjet.js group n table.csv --count-filled n --threads 2 >out 2>err
[ "$(cat out err)" = $'n,count\n1,600000\n2,1\nworker' ] || { cat out err; exit 1; }

for entry in dist/lib/index.js dist/web/web/index.js; do
  node --input-type=module -e "
    const { parse } = await import('./$entry');
    (await import('node:assert')).deepEqual(parse('a,b\n1,\n', { countFilled: 'n' }).rows, [['1', '', '1']]);"
done
echo "the step runs on threads, in parse and in the browser's build"
