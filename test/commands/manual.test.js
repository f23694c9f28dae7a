import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../commands/commands.js';
import { flagNames } from '../../commands/flags/flag.js';
import { pages } from '../../commands/manual/pages.js';
import { csvjet, ROOT } from '../support/cli.js';

const { man, reference } = pages('1.0.0');

test('docs/reference.md is current: `npm run reference` rewrites it', () => {
  expect(readFileSync(join(ROOT, 'docs/reference.md'), 'utf8')).toBe(reference);
});

test.each(COMMANDS)('the help of $name starts with examples, and it and the man page have every option', (command) => {
  const { status, out } = csvjet([command.name, '--help']);
  expect(status).toBe(0);
  expect(out).toMatch(/^Examples:\n {2}# .+\n {2}.*csvjet/);
  for (const { title, flags } of command.groups) {
    expect(out).toContain(`\n${title}:\n`);
    for (const name of flags.flatMap(flagNames)) {
      expect(out).toContain(` ${name}`);
      expect(man).toContain(name.replaceAll('-', '\\-'));
    }
  }
});
