import { expect, test } from 'vitest';
import { nearest, shellWord } from '../../src/base/text.js';
import { shell } from '../support/cli.js';

test.each([
  ['int', ['list', 'integer'], 'integer'],
  ['--sep', ['--help', '--skip'], undefined],
  ['prcie', ['place', 'price'], 'price'],
  ['price', ['id', 'Unit Price'], 'Unit Price'],
  ['orderid', ['order', 'Order_ID'], 'Order_ID'],
  ['b', ['a', 'c'], undefined],
  ['salary', ['name', 'city'], undefined],
])('the nearest to %s in %j is %s', (word, candidates, expected) => {
  expect(nearest(word, candidates)).toBe(expected);
});

test('a shell reads each word back as it was', () => {
  const words = ['', 'a b', "it's", '!a', `"$HOME" isn't \`x\` \\`, '*', '~', '#', 'a;b', '{}.csv', 'é', '=ls'];
  expect(shell(`printf '%s\\n' ${words.map(shellWord).join(' ')}`).out).toBe(`${words.join('\n')}\n`);
});
