// The kernel against the plain evaluator.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { usingKernels } from '../support/kernels.js';
import { check } from '../support/property.js';
import { convertTable } from '../support/tables.js';

/** Numbers around the kernel's limits of 17 digits and of 64 bits, and some that it must leave alone. */
const number = fc.oneof(
  { weight: 6, arbitrary: fc.integer({ min: -20, max: 20 }).map(String) },
  { weight: 6, arbitrary: fc.stringMatching(/^-?\d{1,9}(\.\d{1,8})?$/) },
  fc.stringMatching(/^-?[19][09]{14,19}(\.[05])?$/),
  fc.stringMatching(/^0\.0{0,15}[159]$/),
  fc
    .tuple(fc.constantFrom(31n, 32n, 53n, 58n, 63n, 64n), fc.bigInt(-1n, 1n))
    .map(([bits, off]) => String(2n ** bits + off)),
  fc.constantFrom('', '', '-0', '1e3', '+1', '.5', '5.', '-', 'n/a', '1.200', '3037000500'),
);

const { arithmetic } = fc.letrec((tie) => ({
  arithmetic: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('a', 'b', 'a', 'b', '2', '0.5', '-1.19', '0', 'null', '99999999999999999'),
    {
      weight: 4,
      arbitrary: fc
        .tuple(tie('arithmetic'), fc.constantFrom(...'+-*/%'), tie('arithmetic'))
        .map((parts) => `(${parts.join(' ')})`),
    },
    fc
      .tuple(fc.constantFrom('abs', 'floor', 'ceil', 'round', '-'), tie('arithmetic'))
      .map(([name, inner]) => `${name}(${inner})`),
    fc.tuple(tie('arithmetic'), fc.constantFrom(1, 2, 17)).map(([inner, places]) => `round(${inner}, ${places})`),
  ),
}));

async function expectAlike(rows, options) {
  const content = `a;b\n${rows.map((row) => `${row.join(';')}\n`).join('')}`;
  const run = async (engine) => {
    const { text, notices, error } = await convertTable(content, {
      delimiter: ';',
      onError: 'repair',
      ...options,
      engine,
    });
    return { text, notices, error };
  };
  const plain = await run('plain');
  expect(await run('fast')).toEqual(plain);
  return plain;
}

const pairsOf = (cell) => fc.array(fc.tuple(cell, cell), { minLength: 10, maxLength: 30 });
const output = fc.constantFrom(
  {},
  { to: 'jsonl' },
  { nulls: ['n/a'] },
  { types: [['a', 'number']] },
  { types: [['a', 'number']], onError: 'skip' },
);
const comparison = fc.constantFrom('=', '!=', '<', '<=', '>', '>=');

test('arithmetic', () => {
  const property = fc.asyncProperty(
    arithmetic,
    pairsOf(number),
    output,
    fc.boolean(),
    async (expression, rows, options, hasCommas) => {
      const spelt = hasCommas ? rows.map((row) => row.map((cell) => cell.replace('.', ','))) : rows;
      expect((await expectAlike(spelt, { set: `r = ${expression} + 0`, ...options })).error).toBeUndefined();
    },
  );
  return usingKernels('set-numbers', () => check(property, 240));
});

test('comparisons of arithmetic', () => {
  const property = fc.asyncProperty(
    arithmetic,
    comparison,
    arithmetic,
    fc.constantFrom('', 'a > 0 and', 'b is null or'),
    pairsOf(number),
    async (left, op, right, first, rows) => {
      await expectAlike(rows, { where: `${first} ${left} * 1 ${op} ${right}` });
    },
  );
  return usingKernels('where-vectors', () => check(property, 180));
});

test('texts', () => {
  const text = fc.string({ unit: fc.constantFrom(...'aZ@[`{éİ '), maxLength: 40 });
  const part = fc.constantFrom('a', 'b', "'-É'", "''", 'lower(a)', 'upper(b)', "lower(a || 'Q')", 'upper(lower(b))');
  const property = fc.asyncProperty(
    fc.array(part, { minLength: 1, maxLength: 4 }),
    pairsOf(text),
    fc.constantFrom('csv', 'jsonl'),
    async (parts, rows, to) => {
      await expectAlike(rows, { set: `r = ${parts.join(' || ')}`, to });
    },
  );
  return usingKernels('set-texts', () => check(property, 120));
});

test('dates and booleans in conditions', () => {
  const day = fc.stringMatching(/^203[12]-(02-2[89]|03-0[01]|04-3[01]|12-31|13-01)$/);
  const moment = fc
    .tuple(day, fc.stringMatching(/^([T ](00|23|24):(00|59)(:(00|60)(\.0|\.5|\.000000001|\.)?)?(Z|\+01)?)?$/))
    .map((parts) => parts.join(''));
  const usual = fc.constantFrom('2031-02-28', '2031-03-01T00:00:00', '2031-12-31 23:59:00');
  const flag = fc.constantFrom('true', 'TRUE', 'false', 'False', 'true', '', 'falsy');
  const rows = fc.array(fc.tuple(fc.oneof({ weight: 12, arbitrary: usual }, moment, fc.constant('')), flag), {
    minLength: 30,
    maxLength: 60,
  });
  const literal = fc.oneof(usual, fc.constantFrom('2031-03-01T01:00:00+01:00', '2031-02-28T23:59:00.5'));
  const property = fc.asyncProperty(
    rows,
    comparison,
    literal,
    fc.constantFrom('', 'and b = true', 'or b != false'),
    async (cells, op, value, more) => {
      await expectAlike(cells, { where: `a ${op} '${value}' ${more}` });
    },
  );
  return usingKernels('where', () => check(property, 200));
});

test('each byte of a usual date is checked, and each of its parts is compared', async () => {
  const usual = ['2031-06-15', '2031-06-15 12:30:30', '2031-06-15T12:30:30Z'];
  const changed = usual.flatMap((cell) =>
    [...cell].flatMap((_, at) => Array.from('012369/:- TZ', (byte) => cell.slice(0, at) + byte + cell.slice(at + 1))),
  );
  const rows = [...Array(4000).fill(usual[1]), ...changed, '0000-06-15', '2031-00-15', '2031-06-00'].map((cell) => [
    cell,
    'x',
  ]);
  for (const where of ["a > '2031-06-15T12:30:30'", "a <= '2031-06-15'", "a > '9999-12-31T23:00:00-05:00'"]) {
    const { notices } = await usingKernels('where', () => expectAlike(rows, { where }));
    expect(notices).toMatchObject([{ code: 'not-comparable' }]);
  }
});

test('two columns of text, dates or both', () => {
  const moment = fc.stringMatching(/^2031-(02-2[89]|03-01)([T ](00|23):59:(00|59)(\.0|\.5|\.25)?Z?)?$/);
  const word = fc.constantFrom(
    '',
    'a',
    'e1',
    'ab',
    'é',
    'inf',
    '9',
    '10',
    '-1',
    '010',
    '1e1',
    '9.0',
    '9,0',
    '1/2',
    '9a',
  );
  const rows = fc.constantFrom([word, word], [moment, moment], [moment, word], [number, word]);
  const property = fc.asyncProperty(
    rows.chain((cells) => fc.array(fc.tuple(...cells), { minLength: 10, maxLength: 40 })),
    comparison,
    fc.constantFrom({}, { types: [['b', 'string']] }, { groupChar: '.' }, { nulls: ['a'] }),
    async (cells, op, options) => {
      await expectAlike(cells, { where: `a ${op} b`, ...options });
    },
  );
  return usingKernels('where', () => check(property, 300));
});

test('the kernel compares two columns of text, and two of dates, under the default settings', async () => {
  for (const row of ['b,a\n', '2031-03-02,2031-03-01 10:00:00\n2031-03-01 10:00:00.5,2031-03-01T10:00:00.25\n']) {
    const content = `x,y\n${row.repeat(2000)}`;
    expect((await usingKernels('where', () => convertTable(content, { where: 'x > y' }))).text).toBe(content);
  }
});

test('numbers that differ only beyond the digits of a double are told apart', async () => {
  const rows = ['0.1', '0.10000000000000001', '9.0071992547409931', '1000000000000000.1', '900719925474099.3'].map(
    (cell) => [cell, 'x'],
  );
  const kept = async (where) =>
    (await usingKernels('where', () => expectAlike(rows, { where, columns: 'a', omitHeader: true }))).text;
  expect(await kept('a = 0.1')).toBe('0.1\n');
  expect(await kept('a > 100000000000000')).toBe('1000000000000000.1\n900719925474099.3\n');
  const near = [
    ['1.0000000000000001', 'x'],
    ['1', 'x'],
    ['0.9999999999999999', 'x'],
    ['99999999.999999999', 'x'],
  ];
  const { text } = await expectAlike(near, { where: 'a in (1, 100000000)', columns: 'a', omitHeader: true });
  expect(text).toBe('1\n');
});

test('the kernel works under the default settings, also past one vector and one huge row', async () => {
  const rows = Array.from({ length: 9000 }, (_, row) => `${row},${row === 5000 ? 'X'.repeat(300_000) : 'Ab'}\n`);
  const options = { set: ['m = n * 1.5', "u = lower(t) || '!'"], where: 'n * 2 >= 2' };
  const content = `n,t\n${rows.join('')}`;
  const { text } = await usingKernels(['set-numbers', 'set-texts', 'where-vectors', 'gather'], () =>
    convertTable(content, options),
  );
  expect(text.endsWith('8999,Ab,13498.5,ab!\n')).toBe(true);
  expect(text === (await convertTable(content, { ...options, engine: 'plain' })).text).toBe(true);
});

test('gathering the cells of a view', () => {
  const cell = fc.string({ unit: fc.constantFrom(...'ab1é'), maxLength: 90, size: 'max' });
  const steps = fc.record(
    {
      set: fc.constantFrom('c = b || a', 'a = length(b)'),
      where: fc.constant("a > 'a'"),
      unpivot: fc.constant('b'),
      skip: fc.nat(5),
      rowNumber: fc.constant('n'),
      columns: fc.constant('...,a'),
      to: fc.constant('jsonl'),
      nulls: fc.constant(['']),
    },
    { requiredKeys: ['set'] },
  );
  const property = fc.asyncProperty(pairsOf(fc.oneof(cell, fc.constant(''))), steps, async (rows, options) => {
    expect((await expectAlike(rows, { ...options })).error).toBeUndefined();
  });
  return usingKernels('gather', () => check(property, 120));
});
