// `csvjet/core` reads each conformance file as the main entry point does, or fails at the same place.
import { deepEqual } from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as main from 'csvjet';
import * as core from 'csvjet/core';

function outcome({ parse }, bytes, options) {
  try {
    const { header, rows } = parse(bytes, options);
    return { header, rows };
  } catch ({ code, line, field }) {
    return { code, line, field };
  }
}

const files = readdirSync(process.argv[2], { recursive: true }).filter((name) => name.endsWith('.csv'));
const modes = [{}, { header: false }, { strict: true }, { strict: true, header: false }];
for (const file of files) {
  const bytes = readFileSync(join(process.argv[2], file));
  for (const options of modes)
    deepEqual(outcome(core, bytes, options), outcome(main, bytes, options), `${file} ${JSON.stringify(options)}`);
}
if (files.length === 0) throw new Error('no conformance files were found');
console.log(`core: ${files.length * modes.length} readings agree with the main entry point's`);
