import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, shell } from '../support/cli.js';

const page = readFileSync(join(ROOT, 'docs/formats.md'), 'utf8');
const runs = [...page.matchAll(/^```console\n\$ (.*)\n([^`]*)```$/gm)].map(([, command, out]) => ({ command, out }));

test('the page on formats shows the example of saved pages', () => {
  expect(runs.map(({ command }) => command).join()).toContain('examples/stock-history');
});

test.each(runs)('$command', ({ command, out }) => {
  expect(shell(command, { cwd: ROOT })).toMatchObject({ status: 0, out, err: '' });
});
