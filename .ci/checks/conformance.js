import { deepEqual } from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

let count = 0;
for (const [set, folder] of [
  ['csv-spectrum', 'csvs'],
  ['csv-test-data', 'csv'],
]) {
  const root = join(process.argv[2], set);
  for (const name of readdirSync(join(root, 'json'))) {
    const shape = set === 'csv-spectrum' || name.includes('header-') ? [] : ['--no-header', '--arrays'];
    const file = join(root, folder, name.replace(/json$/, 'csv'));
    for (const mode of [[], ['--strict']]) {
      const output = execFileSync('node', [
        'bin/csvjet.js',
        'read',
        '--to',
        'json',
        '--no-infer',
        ...shape,
        ...mode,
        file,
      ]);
      deepEqual(JSON.parse(output), JSON.parse(readFileSync(join(root, 'json', name), 'utf8')), `${file} ${mode}`);
      count++;
    }
  }
}
if (count === 0) throw new Error('no conformance files were found');
console.log(`conformance: ${count} readings agree`);
