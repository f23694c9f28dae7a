// A sort, a group and a join of tables that are far larger than their memory, at two sizes.
import { execFileSync } from 'node:child_process';
import { accountsFile } from '../lib/keyed-tables.js';
import { CSVJET } from '../lib/tools.js';

/** No key repeats, so the shell's own tools can tell a right result, in no memory. */
const JOBS = [
  ['sort', 'sort token "$IN"', 'tail -n +2 "$OUT" | cut -d, -f4 | sort -c && [ $(wc -c <"$IN") = $(wc -c <"$OUT") ]'],
  ['group', `group id --agg 'sum(amount) as amount' "$IN"`, 'cut -d, -f1,5 "$IN" | cmp - "$OUT"'],
  [
    'join',
    'join "$IN" "$IN" --on id -q',
    'cut -d, -f2- "$IN" | paste -d, "$IN" - | tail -n +2 | cmp - <(tail -n +2 "$OUT")',
  ],
];

export default async function* jobs({ megabytes }) {
  for (const [name, words, test] of JOBS) {
    const sized = async (size, goal) => ({
      name: `${size} MB`,
      input: await accountsFile(size),
      command: `${CSVJET} ${words} --memory 256M >"$OUT"`,
      memoryUnder: 450,
      ...goal,
    });
    yield {
      title: `${name} under --memory 256M`,
      perByte: false,
      runs: 0,
      check: (OUT, IN) => execFileSync('bash', ['-c', test], { env: { ...process.env, LC_ALL: 'C', IN, OUT } }),
      tools: [await sized(megabytes), await sized(10 * megabytes, { atMost: 15 })],
    };
  }
}
