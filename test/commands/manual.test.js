import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../commands/commands.js';
import { flagNames } from '../../commands/flags/flag.js';
import { pages } from '../../commands/manual/pages.js';
import { TOPICS } from '../../commands/topics/topics.js';
import { OPTIONS } from '../../src/engine/options/table.js';
import { FIELD_TYPES } from '../../src/values/parsers/field.js';
import { csvjet, ROOT } from '../support/cli.js';

const { man, docs } = await pages('1.0.0');

test.each(Object.keys(docs))('docs/%s is current: `npm run reference` rewrites it', (name) => {
  expect(readFileSync(join(ROOT, 'docs', name), 'utf8')).toBe(docs[name]);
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

test('each flag of the option table is in exactly one group of the help, and no group is long', () => {
  const { groups } = COMMANDS.find(({ name }) => name === 'convert');
  const shown = groups.flatMap(({ flags }) => flags.map(({ syntax }) => syntax));
  const declared = Object.values(OPTIONS).flatMap(({ flags }) => flags.map(({ syntax }) => syntax));
  expect(shown).toEqual([...new Set(shown)]);
  expect(shown).toEqual(expect.arrayContaining(declared));
  for (const { title, flags } of groups) expect(flags.length, title).toBeLessThanOrEqual(14);
});

test.each(TOPICS)('csvjet help $name prints its page, and csvjet --help lists it', async ({ name, load }) => {
  const { status, out } = csvjet(['help', name]);
  expect(status).toBe(0);
  for (const [, rows] of (await load()).sections) for (const [term] of rows) expect(out).toContain(`\n  ${term}  `);
  expect(csvjet(['--help']).out).toMatch(new RegExp(`^Topics:$.*^  ${name} `, 'ms'));
});

test('the topics list every type, and every key of the configuration', async () => {
  const termsOf = async (name) => {
    const { sections } = await TOPICS.find((topic) => topic.name === name).load();
    return sections.map(([, rows]) => rows.flatMap(([term]) => term.split(', ')).sort());
  };
  const schema = JSON.parse(readFileSync(join(ROOT, 'csvjet.schema.json'), 'utf8'));
  const keysOf = ({ properties: { $schema, ...others } }) => Object.keys(others).sort();
  expect((await termsOf('types'))[0]).toEqual(FIELD_TYPES.toSorted());
  expect(await termsOf('config')).toEqual([keysOf(schema), keysOf(schema.definitions.table)]);
});

test.each([
  ['selector', 0, /the columns that no other item names/],
  ['csvjet.yaml', 0, /^In an entry of tables:$/m],
  ['sort', 0, /^Usage: csvjet sort/m],
  ['tpyes', 2, /did you mean csvjet help types\?/],
  ['frobnicate', 2, /takes a command, or one of selectors, /],
])('csvjet help %s exits with %i', (word, expected, text) => {
  const { status, out, err } = csvjet(['help', word]);
  expect([status, out + err]).toEqual([expected, expect.stringMatching(text)]);
});
