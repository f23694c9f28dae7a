import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isInstalled } from '../../scripts/install.js';
import { folder } from '../support/cli.js';

const lock = (packages) => JSON.stringify({ packages });
const [a, b] = ['node_modules/a', 'node_modules/b'];

test.each([
  ['the same', { [a]: { version: '1.0.0' } }, true],
  ['another version', { [a]: { version: '1.0.1' } }, false],
  ['a new package', { [a]: { version: '1.0.0' }, [b]: { version: '1.0.0' } }, false],
  ["another platform's package", { [a]: { version: '1.0.0' }, [b]: { version: '1.0.0', optional: true } }, true],
])('set-up compares what is installed with a lock file that has %s', (_name, packages, expected) => {
  const project = folder({ 'package-lock.json': lock({ '': { version: '0.1.0' }, ...packages }) });
  expect(isInstalled(project)).toBe(false);
  mkdirSync(join(project, 'node_modules'));
  writeFileSync(join(project, 'node_modules/.package-lock.json'), lock({ [a]: { version: '1.0.0' } }));
  expect(isInstalled(project)).toBe(expected);
});
