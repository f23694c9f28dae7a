import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { COMMANDS } from '../../commands/commands.js';
import { flagNames, takesValue } from '../../commands/flags/flag.js';
import { parseLine } from '../../commands/parse.js';
import { parsePlainLine } from '../../commands/plain-line.js';
import { check } from '../support/property.js';

vi.stubGlobal('CSVJET_VERSION', '0.0.0');

function outcome(parse, words) {
  const settings = {};
  try {
    const call = parse(words, settings);
    return call && { call, settings };
  } catch ({ message, hint }) {
    return { message, hint };
  }
}

test.each(COMMANDS.slice(0, -1))('a plain line of $name means what commander makes of it', async (command) => {
  const value = fc.constantFrom('1', '2-3', 'a', 'a=b', 'csv', 'skip', '', '-', '-1', 'help', 'read', '-V', '--quiet');
  const flags = command.groups.flatMap((group) => group.flags);
  const flag = fc
    .constantFrom(...flags)
    .chain((each) => fc.tuple(fc.constantFrom(...flagNames(each)), ...(takesValue(each) ? [value] : [])));
  const other = fc.constantFrom('a.csv', 'b', '-', 'help', '--', '-h', '--version', '--to', '--to=csv', '-qq', '--li');
  const parts = fc.array(fc.oneof({ weight: 2, arbitrary: flag }, other), { maxLength: 5 });
  // Chance alone seldom gives a command its two operands.
  const required = command.operands.filter(({ syntax }) => syntax[0] === '<').map(() => 'a.csv');
  let parsed = 0;
  const property = fc.property(fc.constantFrom(command.name, command.alias ?? command.name), parts, (name, rest) => {
    const words = [name, ...(rest.length % 2 ? required : []), ...rest.flat()];
    const plain = outcome(parsePlainLine, words);
    if (plain) expect(plain).toEqual(outcome(parseLine, words));
    if (plain?.call) parsed++;
  });
  await check(property, 400);
  expect(parsed).toBeGreaterThan(20);
});
