import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Events } from '../../../src/base/events.js';
import { openTable } from '../../../src/engine/open.js';
import { kernelRuns } from '../../../src/kernel/kernel.js';
import { usingKernels } from '../../support/kernels.js';
import { check } from '../../support/property.js';
import { memoryInput, readTable } from '../../support/tables.js';

/** All that can be seen of a reading: cells, kinds, places, rejects, notices and the error. */
async function observe(content, given, engine, chunkSize) {
  const seen = { rows: [], rejects: [], notices: [] };
  const options = { from: 'json', encoding: 'utf-8', ...given, engine };
  const events = new Events({
    notice: (notice) => seen.notices.push(notice),
    reject: options.onError && ((raw) => seen.rejects.push(Buffer.from(raw).toString('latin1'))),
  });
  let table;
  try {
    table = await openTable([memoryInput(content, { chunkSize })], options, events);
    seen.header = table.header;
    for await (const batch of table.read()) {
      const { origins } = batch;
      for (let row = 0; row < batch.rowCount; row++) {
        const cells = batch.row(row).map((text, column) => `${batch.kind(row, column)}:${text}`);
        seen.rows.push(JSON.stringify([origins.number(row), origins.line(row), origins.byte(row), cells]));
      }
    }
  } catch (error) {
    if (error.name !== 'CsvjetError') throw error;
    seen.error = { ...error, message: error.message };
  }
  await table?.close();
  events.flush();
  seen.notices.sort((a, b) => a.code.localeCompare(b.code));
  return seen;
}

const blank = fc.constantFrom('', '', '', '', '', ' ', '\n  ', '\r\n\t');
const key = fc.constantFrom(
  '"a"',
  '"b"',
  '"c"',
  '"a.b"',
  '"\\u0061"',
  '""',
  '"é"',
  `"${'long'.repeat(9)}"`,
  `"${'k'.repeat(99)}"`,
);
const pieces = ['x', 'é', '😀', ' ', ',', '0123456789abcde', ...'"\\/bfnrt'].map((text, at) =>
  at > 5 ? `\\${text}` : text,
);
const string = fc
  .array(fc.constantFrom(...pieces, '\\u0000', '\\u00E9', '\\u20ac', '\\ud83d\\uDE00'), { maxLength: 6 })
  .map((parts) => `"${parts.join('')}"`);
const word = fc.constantFrom('null', 'true', 'false', '0', '-0', '1.50', '-12e+3', '0.1E7', '12345678901234567890123');
const wrapped = (open, items, close) =>
  fc.tuple(items, blank).map(([list, space]) => open + space + list.join(`${space},${space}`) + space + close);
const { value, object, array } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 3 }, fc.oneof(word, string), word, string, tie('object'), tie('array')),
  member: fc.tuple(key, blank, tie('value')).map(([name, space, text]) => `${name}${space}:${space}${text}`),
  object: wrapped('{', fc.array(tie('member'), { maxLength: 4 }), '}'),
  array: wrapped('[', fc.array(tie('value'), { maxLength: 3 }), ']'),
}));

/** Rows come more than once, since the kernel takes only what the plain reader has met before. */
const rows = fc
  .oneof(...[object, object, array, value].map((row) => fc.array(row, { minLength: 1, maxLength: 4 })))
  .map((list) => [...list, ...list, ...list.toReversed()]);
const document = fc.oneof(
  rows.map((list) => ({ text: list.join('\n') })),
  wrapped('[', rows, ']').map((text) => ({ text })),
  wrapped('[', rows, ']').map((text) => ({ text: `{"x":[1],"d":${text}}\n{"d":${text}}`, jsonPath: 'd' })),
);
const damage = fc.array(
  fc.tuple(
    fc.nat(),
    fc.nat(2),
    fc.oneof(
      fc.uint8Array({ maxLength: 1 }),
      fc.constantFrom(...'"\\,:[]{}\n0-.e', '\\ud800', '\\udc00', '\\u12').map((text) => Buffer.from(text)),
    ),
  ),
  { maxLength: 2 },
);
const settings = fc.record(
  {
    onError: fc.constant('skip'),
    columns: fc.constantFrom('a', 'b,a.b,b', 'a,a.b,c.a', '1,1', '@-1'),
    maxRecordSize: fc.integer({ min: 10, max: 300 }),
  },
  { requiredKeys: [] },
);

function damaged(text, edits) {
  return edits.reduce((bytes, [place, removed, added]) => {
    const at = bytes.length - (place % (bytes.length + 1));
    return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
  }, Buffer.from(text));
}

test('the kernel and the plain reader agree on any bytes, at any chunk size', () => {
  const chunkSize = fc.oneof(fc.constant(Infinity), fc.integer({ min: 1, max: 200 }));
  const property = fc.asyncProperty(document, damage, settings, chunkSize, async (source, edits, given, size) => {
    const bytes = damaged(source.text, edits);
    const options = { ...given, jsonPath: source.jsonPath };
    expect(await observe(bytes, options, 'fast', size)).toEqual(await observe(bytes, options, 'plain', Infinity));
  });
  return usingKernels('read-json', () => check(property, 180));
});

test('they agree on rows that differ only in their values, with a few others among them', () => {
  const long = fc.constantFrom(...[30, 31, 32, 33].map((length) => `"${'x'.repeat(length)}"`));
  const cell = fc.oneof({ weight: 20, arbitrary: fc.oneof(word, string, long) }, value);
  const text = fc.tuple(fc.array(key, { minLength: 1, maxLength: 4 }), blank).chain(([keys, space]) => {
    const alike = fc
      .tuple(...keys.map(() => cell))
      .map((cells) => `{${keys.map((name, at) => `${name}:${space}${cells[at]}`).join(`,${space}`)}}`);
    return fc.array(fc.oneof({ weight: 12, arbitrary: alike }, object), { minLength: 30, maxLength: 30 });
  });
  const property = fc.asyncProperty(text, damage, settings, async (lines, edits, options) => {
    const bytes = damaged(lines.join('\n'), edits);
    expect(await observe(bytes, options, 'fast', Infinity)).toEqual(await observe(bytes, options, 'plain', Infinity));
  });
  return usingKernels('read-json-alike', () => check(property, 180));
});

test('a damaged array is accepted exactly when JSON.parse accepts it', () => {
  const property = fc.asyncProperty(object, damage, async (row, edits) => {
    const bytes = Buffer.concat([Buffer.from(`[${row},{"a":[`), damaged(row, edits), Buffer.from(']}]')]);
    let isValid = true;
    try {
      JSON.parse(bytes.toString());
    } catch {
      isValid = false;
    }
    const { error } = await observe(bytes, {}, 'fast', Infinity);
    if (error?.code !== 'encoding-error') expect(error === undefined).toBe(isValid);
  });
  return usingKernels('read-json', () => check(property, 90));
});

test.each([
  ['lines', (list) => list.map((row) => JSON.stringify(row)).join('\n'), {}],
  ['an indented array', (list) => JSON.stringify(list, null, 2), {}],
  ['arrays', (list) => list.map((row) => JSON.stringify([row.id, row.user, row.tags])).join('\r\n'), {}],
  ['a fixed header', (list) => JSON.stringify({ data: list }), { jsonPath: 'data', columns: 'user,id' }],
])('the kernel takes nearly every row of %s, across windows and past a huge row', async (_name, write, options) => {
  const list = Array.from({ length: 9000 }, (_, id) => ({
    id,
    ...(id % 3 === 0 && { note: 'café\n' }),
    user: id % 7 === 0 ? null : { name: 'x'.repeat(id === 4000 ? 600_000 : id % 40), on: true },
    tags: [id, { a: 'b c' }],
  }));
  const expected = await observe(write(list), options, 'plain', Infinity);
  const before = kernelRuns.get('read-json') ?? 0;
  expect(await observe(write(list), options, 'fast', 100_000)).toEqual(expected);
  const taken = kernelRuns.get('read-json') - before;
  expect(expected.rows.length).toBeGreaterThan(8998);
  expect(taken).toBeGreaterThan(7000);
});

test('rows of about the size of the window, or far more, may come anywhere', () => {
  const length = fc.oneof(fc.nat(50), fc.constantFrom(65_500, 131_000, 196_550, 262_100, 900_000));
  const chunkSize = fc.constantFrom(4000, 65_536, Infinity);
  const property = fc.asyncProperty(
    fc.array(length, { minLength: 1, maxLength: 5 }),
    chunkSize,
    async (lengths, size) => {
      const values = lengths.map((count) => `é${'x'.repeat(count)}`);
      const text = values.map((a) => `${JSON.stringify({ a })}\n`).join('');
      const { rows, lines, error } = await readTable(text, { from: 'jsonl' }, { chunkSize: size });
      expect([error, lines, rows.join() === values.join()]).toEqual([undefined, values.map((_, row) => row + 1), true]);
    },
  );
  return check(property, 30);
});

test('every short spelling of a number, word or escape is judged as JSON.parse judges it', async () => {
  const spellings = (parts, length) =>
    length === 0 ? [''] : ['', ...spellings(parts, length - 1).flatMap((start) => parts.map((part) => start + part))];
  const values = [
    ...spellings([...'-+.e01', '9'.repeat(15)], 4),
    ...spellings(['null', 'true', 'fals', 'e', ' '], 2),
    ...spellings(['\\', 'u', 'n', '\t', '00e9', '00g9', '\\ud83d', '\\ude00'], 3).map((text) => `"${text}"`),
  ];
  const lines = ['null', ...values].map((text) => `{"a":${text},"b":1}`);
  const isValid = (line) => {
    try {
      return String(JSON.parse(line).a).isWellFormed();
    } catch {
      return false;
    }
  };
  const { rejects } = await usingKernels('read-json', () =>
    observe(lines.join('\n'), { onError: 'skip' }, 'fast', Infinity),
  );
  expect(rejects.map((line) => line.trimEnd())).toEqual(lines.filter((line) => !isValid(line)));
});
