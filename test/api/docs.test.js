import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as library from 'csvjet';
import { expect, test } from 'vitest';
import * as optionRules from '../../src/api/option-rules.js';
import { ROOT } from '../support/cli.js';
import { project, runNode } from './support.js';

const page = (name) => readFileSync(join(ROOT, 'docs', name), 'utf8');

/** Turns each `value; // → expected` into an assertion that leaves a mark, so that one that never runs is missed. */
function withAssertions(code) {
  const prelude = `import { deepStrictEqual } from 'node:assert';
    const shows = (value, expected) => console.log(deepStrictEqual(value, expected) ?? 'shown');\n`;
  return prelude + code.replace(/^(.+); \/\/ → (.+)$/gm, 'shows($1, $2);');
}

test('every example of the guide runs, and gives the values that it shows', () => {
  const guide = page('library.md');
  const examples = [...guide.matchAll(/^```\w*\n(.*?)^```$/gms)].map(([, code]) => code);
  const files = Object.fromEntries(examples.map((code, number) => [`${number}.mjs`, withAssertions(code)]));
  const main = Object.keys(files).map((name) => `await import('./${name}');`);
  const printed = runNode(['main.mjs'], project({ ...files, 'main.mjs': main.join('\n') }));
  expect(examples.length).toBeGreaterThan(10);
  expect(printed).toBe('shown\n'.repeat(examples.join('').match(/→/g).length));
});

test('the reference names every export and every option', () => {
  const exported = ['src/api/index.ts', 'src/node/index.ts']
    .map((file) => readFileSync(join(ROOT, file), 'utf8'))
    .join('')
    .replace(/^import .*/gm, '')
    .match(/(?<=[{,]\s+(?:type )?)\w+(?=,|\s+})/g);
  const options = Object.values(optionRules).flatMap((rules) => Object.keys(rules));
  expect(exported).toEqual(expect.arrayContaining(Object.keys(library)));
  const words = new Set(page('library-reference.md').match(/\w+/g));
  expect([...exported, ...options].filter((name) => !words.has(name))).toEqual([]);
});
