// Runs the built command on a sample, and saves the bytecode of each file that it loads. V8 compiles a function when
// it is first called, so the runs decide which functions are saved. See commands/launch/bundle.ts.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { root } from './paths.js';

const { load, loaded, packBytecode } = createRequire(import.meta.url)('../dist/cli/loader.cjs');
const folder = mkdtempSync(join(tmpdir(), 'csvjet-build-'));
const sample = join(folder, 'sample.csv');
const [header, ...rows] = readFileSync(join(root, 'examples/cities.csv'), 'utf8').split(/^/m);
writeFileSync(sample, header + rows.join('').repeat(2000));

// A function that reached V8's baseline compiler here would be sent to it at its first call in every run.
setFlagsFromString('--no-sparkplug');
const { exit } = process;
for (const words of [
  ['head', '--lines=1'],
  ['head', '-n', '1'],
  ['select-columns', 'city,2'],
  ['read'],
  ['validate'],
]) {
  process.argv = [process.execPath, 'csvjet', ...words, sample, '--quiet'];
  const { script, module } = loaded.get('main.cjs') ?? {};
  await new Promise((resolve) => {
    process.exit = resolve;
    if (script) script.runInThisContext()(module.exports, load, module, '', join(root, 'dist/cli'));
    else load('./main.cjs');
  });
}
// Bytecode is accepted only under the flags that it was saved with.
setFlagsFromString('--sparkplug');
for (const [name, { script }] of loaded) {
  writeFileSync(join(root, 'dist/cli', `${name}.bytecode`), packBytecode(script.createCachedData()));
}
rmSync(folder, { recursive: true });
exit(0);
