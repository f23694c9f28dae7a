import { symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { BIN, folder } from './cli.js';
import { skipWithout } from './system.js';

/** A value for PATH in which `csvjet` is the built command. */
export function commandPath() {
  skipWithout('bash');
  const bin = folder();
  symlinkSync(BIN, join(bin, 'csvjet'));
  return [bin, dirname(process.execPath), process.env.PATH].join(delimiter);
}
