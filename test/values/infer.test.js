import { describe, expect, test } from 'vitest';
import { csvjet, shell } from '../support/cli.js';

const table = (header, ...rows) => `${[header, ...rows].join('\n')}\n`;
const values = (out, name) =>
  out
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line)[name]);
const FLAGS = /(?:; |hint: )((?:--[\w-]+(?: (?:'[^']*'|"[^"]*"|(?!reads)[^\s]+))? )+)/;

/** Reads `input`, and then again with the first flags that the message offers. */
function follow(input, given = '') {
  const first = shell(`csvjet read ${given}`, { input });
  const [, flags] = FLAGS.exec(first.err) ?? [];
  return { first, flags: flags?.trim(), second: shell(`csvjet read ${given} ${flags}`, { input }) };
}

describe('numbers that may be something else stay text', () => {
  test.each([
    ['dot-thousands', table('n;price', '1.200;4,50', '950;12,00'), '', ['1.200', '950'], [1200, 950]],
    ['dot-thousands', table('n;price', '1.200;1.004,50 €', '-2.000;'), '', ['1.200', '-2.000'], [1200, -2000]],
    ['code-column', table('n,k', '123456,a', '12E103,b'), '', ['123456', '12E103'], ['123456', '12E103']],
    ['code-column', table('n,k', '1234,a', '7E999,b'), '', ['1234', '7E999'], ['1234', '7E999']],
  ])('%s: %j', (code, input, given, before, after) => {
    const { first, second } = follow(input, given);
    expect(first.err).toContain(`[${code}]`);
    expect(values(first.out, 'n')).toEqual(before);
    expect([values(second.out, 'n'), second.err]).toEqual([after, '']);
    expect(JSON.parse(csvjet(['sniff'], { input }).out).fields[0]).toEqual({ name: 'n', type: 'string' });
  });

  test('a row that the wrong delimiter left whole is no number', () => {
    const { out, err } = csvjet(['read', '-d', ';'], { input: table('a,b', '1,2') });
    expect([out, err]).toEqual(['{"a,b":"1,2"}\n', expect.stringMatching(/--delimiter ,.*\[comma-column]/)]);
  });

  test.each([
    ['1.200', /--group-char \./],
    ['12E103', /--type n=string/],
  ])('so does %s after the sample', (cell, hint) => {
    const input = table('n;price', ...Array(2000).fill('950;4,50'), `${cell};1,25`);
    const { out, err } = csvjet(['read', '--sample', '1K'], { input });
    expect([values(out, 'n').at(-1), err]).toEqual([cell, expect.stringMatching(hint)]);
  });

  test.each([
    [table('n;k', '1.200;0.5', '2.500;b, c'), [1.2, 2.5]],
    [table('n;price', '1.200;4,50', '0.125;1,5'), [1.2, 0.125]],
    [table('n,k', '1e5,a', '7,b'), [1e5, 7]],
    [table('n,k', '12E3,a', '2.5E10,b'), [12e3, 2.5e10]],
  ])('%j holds numbers, and gets no notice', (input, numbers) => {
    const { out, err } = csvjet(['read'], { input });
    expect([values(out, 'n'), err]).toEqual([numbers, '']);
  });
});

describe('the first flags offered work', () => {
  const spoilt = (...cells) => table('n|k', ...[...cells, '1', '2', '3'].map((cell) => `${cell}|a`));
  test.each([
    [spoilt('NA'), '', '--null NA', null],
    [spoilt('no data', '-'), '', "--null 'no data' --null -", null],
    [spoilt('1,250.50', 'n/a'), '', '--null n/a --group-char ,', 1250.5],
    [spoilt('1.250,50'), '', '--group-char .', 1250.5],
    [spoilt('1 250,5'), '', "--group-char ' ' --decimal-char ,", 1250.5],
    [spoilt('5 '), '', '--trim', 5],
    [spoilt('+.5'), '--rename k=j', '--type n=number', 0.5],
    [spoilt('$5'), '', '--type n=string', '$5'],
    [spoilt('NA'), '--type n=integer', '--null NA', null],
    [spoilt('1.5'), '--type n=integer', '--type n=number', 1.5],
    [spoilt('1,250'), '--type n=integer', '--group-char ,', 1250],
    [spoilt('1,5'), '--type n=integer', '--type n=number --decimal-char ,', 1.5],
    [table('n,k', '25.03.2024,a'), '--type n=date', '--type n=date:%d.%m.%Y', '2024-03-25'],
    [table('n,k', 'yes,a'), '--type n=boolean', '--type n=string', 'yes'],
  ])('%j %s', (input, given, expected, value) => {
    const { first, flags, second } = follow(input, given);
    expect(first.err).toContain('column "n"');
    expect([flags, values(second.out, 'n')[0], second.err]).toEqual([expected, value, '']);
  });

  test('no separator is offered that would change another column', () => {
    const input = table('n,x', '"1.250,5",1.500', '1,2.5', '2,3.5');
    expect(follow(input).flags).toBe('--type n=string');
  });

  test('a word that another column holds too is named', () => {
    expect(csvjet(['read'], { input: table('n,country', 'NA,DE', '1,NA', '2,FR') }).err).toMatch(
      /--null NA.*"country"/,
    );
  });
});

test.each([
  ['int', 'integer'],
  ['float', 'number'],
  ['bool', 'boolean'],
])('the type %s is taken to mean %s', (word, type) => {
  expect(csvjet(['read', '--type', `n=${word}`], { input: 'n\n1\n' }).err).toContain(`did you mean ${type}?`);
});
