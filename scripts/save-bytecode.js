// Runs the built command on a sample, and saves the bytecode of each file that it loads. V8 compiles a function when
// it is first called, so the runs decide which functions are saved. See commands/launch/bundle.ts.
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { root } from './paths.js';

const { load, loaded, packBytecode } = createRequire(import.meta.url)('../dist/cli/loader.cjs');
const folder = mkdtempSync(join(tmpdir(), 'csvjet-build-'));
const [sample, packed] = [join(folder, 'sample.csv'), join(folder, 'packed.csv.gz')];
const [header, ...rows] = readFileSync(join(root, 'examples/cities.csv'), 'utf8').split(/^/m);
writeFileSync(sample, header + rows.join('').repeat(2000));

/** A file is saved after the first round that loads it, so the later rounds add nothing to what every run loads. */
const ROUNDS = [
  [
    ['head', '--lines=1', sample],
    ['head', '-n', '1', sample],
    ['head', '--help'],
    ['select-columns', 'city,2', sample],
    ['read', sample],
    ['validate', sample],
  ],
  [
    ['sniff', sample],
    ['convert', sample, '-o', packed],
    ['convert', packed],
    // Enough bytes for threads.
    ['select-columns', 'city,2', '--threads', '2', ...Array(100).fill(sample)],
  ],
];

const { exit } = process;

async function run(words) {
  process.argv = [process.execPath, 'csvjet', ...words, '--quiet'];
  const { script, module } = loaded.get('main.cjs') ?? {};
  const status = await new Promise((resolve) => {
    process.exit = resolve;
    if (script) script.runInThisContext()(module.exports, load, module, '', join(root, 'dist/cli'));
    else load('./main.cjs');
  });
  if (status === 0) return;
  // The command has taken over uncaught errors, so throwing would not fail the build.
  console.error(`csvjet ${words[0]} exited with ${status}`);
  exit(1);
}

process.setMaxListeners(0);
for (const round of ROUNDS) {
  // A function that reached V8's baseline compiler here would be sent to it at its first call in every run.
  setFlagsFromString('--no-sparkplug');
  for (const words of round) await run(words);
  // Bytecode is accepted only under the flags that it was saved with.
  setFlagsFromString('--sparkplug');
  for (const [name, { script }] of loaded) {
    const path = join(root, 'dist/cli', `${name}.bytecode`);
    if (!existsSync(path)) writeFileSync(path, packBytecode(script.createCachedData()));
  }
}
rmSync(folder, { recursive: true });
exit(0);
