// Loads the command from dist/cli.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Bundle } from './bundle.js';

export { packBytecode } from './bytecode.js';

export const { load, loaded } = new Bundle({
  folder: __dirname,
  read: (name) => readFileSync(join(__dirname, name)),
  require: (id) => require(id),
});
