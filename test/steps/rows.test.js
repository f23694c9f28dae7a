import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Events } from '../../src/base/events.js';
import { cleanNames } from '../../src/base/table/names.js';
import { openTable } from '../../src/engine/open.js';
import { kernelRuns } from '../../src/kernel/kernel.js';
import { folder } from '../support/cli.js';
import { usingKernels } from '../support/kernels.js';
import { check } from '../support/property.js';
import { convertTable, readTable } from '../support/tables.js';

const numbers = (count) => `n\n${Array.from({ length: count }, (_, n) => `${n}\n`).join('')}`;
const column = async (content, options, setting) =>
  (await readTable(content, options, setting)).rows.map(([cell]) => Number(cell));

describe('unique', () => {
  test('keeps what a set of the rows keeps, within any range', () => {
    const rows = fc.array(
      fc.array(fc.constantFrom('', 'a', 'aa', 'aaaa', 'aaaaa', 'a\0', 'é'), { minLength: 3, maxLength: 3 }),
      { maxLength: 600, size: 'max' },
    );
    const property = fc.asyncProperty(
      rows,
      fc.nat(20),
      fc.nat(400),
      fc.constantFrom(9, Infinity),
      async (cells, skip, limit, chunkSize) => {
        const content = `a,b,c\n${cells.map((row) => `${row}\n`).join('')}`;
        const expected = [...new Set(cells.map(String))].slice(skip, skip + limit);
        const { rows: found } = await readTable(
          content,
          { unique: true, skip, limit, from: 'csv', strict: true },
          { chunkSize },
        );
        expect(found.map(String)).toEqual(expected);
      },
    );
    return check(property, 60);
  });

  test.each([
    [{ unique: true, columns: 'a' }, 'a,b\n1,x\n1,y\n2,x\n', 'a\n1\n2\n'],
    [{ uniqueBy: 'b', columns: 'a' }, 'a,b\n1,x\n2,y\n3,x\n', 'a\n1\n2\n'],
    [{ unique: true, rowNumber: 'row' }, 'a\nx\nx\ny\n', 'row,a\n1,x\n3,y\n'],
    [{ unique: true, fields: 'any' }, 'a,b\n1,2\n1,2,3\n1,2,3\n', 'a,b\n1,2\n1,2,3\n'],
    [{ unique: true, to: 'jsonl' }, '{"a":1}\n{"a":"1"}\n{"a":1}\n', '{"a":1}\n{"a":"1"}\n'],
    [{ uniqueBy: 'b', columns: 'a', limit: 2 }, '{"a":1,"b":1}\n{"a":2,"b":1}\n{"a":3,"b":2}\n', 'a\n1\n3\n'],
  ])('%o', async (options, content, expected) => {
    expect((await convertTable(content, options)).text).toBe(expected);
  });
});

describe('tail', () => {
  test.each([0, 1, 7, 100, 200])('keeps the last %i rows', async (tail) => {
    const all = Array.from({ length: 100 }, (_, n) => n);
    expect(await column(numbers(100), { tail }, { chunkSize: 10 })).toEqual(all.slice(Math.max(100 - tail, 0)));
  });

  async function lastOf(path, options) {
    const notices = [];
    const events = new Events({ notice: (notice) => notices.push(notice) });
    const table = await openTable([{ path }], options, events);
    const rows = [];
    for await (const batch of table.read()) for (let row = 0; row < batch.rowCount; row++) rows.push(batch.row(row));
    await table.close();
    events.flush();
    return { rows, notices };
  }

  test('from the end of a file gives the rows that a scan gives, whatever its quotes hold', () => {
    const path = join(folder(), 'data.csv');
    const lines = [
      '1,plain\n',
      '2,"a\n3,b\n4,c"\n',
      '5,""""\n',
      '6,3" pipe\n',
      '7,",\n"\n',
      '"\n8",x\r\n',
      `9,"${'0,0\n'.repeat(6000)}"\n`,
    ];
    const body = fc.array(fc.constantFrom(...lines), { minLength: 1, maxLength: 12 });
    const more = fc.constantFrom({}, { skipFooter: 2 }, { where: "b != 'plain'" });
    const property = fc.asyncProperty(body, fc.integer({ min: 1, max: 30 }), more, async (rows, tail, options) => {
      const text = rows.join('');
      writeFileSync(path, `a,b\n${text.repeat(Math.ceil(300_000 / text.length))}`);
      const given = { ...options, tail, delimiter: ',', skipLines: 0 };
      expect((await lastOf(path, { ...given, maySeekTail: true })).rows).toEqual((await lastOf(path, given)).rows);
    });
    return usingKernels('tail-seek', () => check(property, 40));
  });

  test('reads from the start when the last rows have a notice, which needs its line', async () => {
    const path = join(folder({ 'data.csv': `a,b\n${'1,2\n'.repeat(100_000)}3\n` }), 'data.csv');
    const before = kernelRuns.get('tail-seek');
    const { rows, notices } = await lastOf(path, { tail: 1, maySeekTail: true });
    expect([rows, notices[0].line, kernelRuns.get('tail-seek')]).toEqual([[['3', '']], 100_002, before]);
  });
});

describe('random', () => {
  test('gives distinct rows in their order, the same for one seed at any chunk size', async () => {
    const drawn = await column(numbers(1000), { random: 50, seed: 7 });
    expect(drawn).toEqual([...new Set(drawn)].sort((a, b) => a - b));
    expect(drawn).toHaveLength(50);
    expect(await column(numbers(1000), { random: 50, seed: 7 }, { chunkSize: 13 })).toEqual(drawn);
    expect(await column(numbers(1000), { random: 50, seed: 8 })).not.toEqual(drawn);
    expect(await column(numbers(3), { random: 50 })).toEqual([0, 1, 2]);
  });

  test('gives each row the same chance', async () => {
    const counts = Array(20).fill(0);
    for (let seed = 0; seed < 1000; seed++)
      for (const n of await column(numbers(20), { random: 4, seed, strict: true })) counts[n]++;
    const chiSquare = counts.reduce((sum, count) => sum + (count - 200) ** 2 / 200, 0);
    // One sample in a thousand passes this, at 19 degrees of freedom.
    expect(chiSquare).toBeLessThan(43.8);
  });
});

test.each([
  [{ rowNumber: 'n', add: [['site', 'a, b']], skip: 1 }, 'n,a,b,site\n2,3,4,"a, b"\n'],
  [{ rowNumber: 'n', add: [['k', '1']], columns: 'k,b,n', limit: 1 }, 'k,b,n\n1,2,1\n'],
  [{ rowNumber: 'n', add: [['k', '1']], columns: 'b', limit: 1, to: 'jsonl' }, '{"n":1,"b":2,"k":1}\n'],
  [{ add: [['k', 'NA']], nulls: ['NA', '1'], limit: 1 }, 'a,b,k\n,2,NA\n'],
])('adds columns: %o', async (options, expected) => {
  expect((await convertTable('a,b\n1,2\n3,4\n', options)).text).toBe(expected);
});

test('an added column cannot take the name of another', async () => {
  expect((await convertTable('a\n1\n', { add: [['a', 'x']] })).error.message).toBe(
    '--add: there is a column named "a" already',
  );
});

test('names are cleaned into distinct snake_case', () => {
  const names = {
    'Unit Price (EUR)': 'unit_price_eur',
    orderID: 'order_id',
    HTTPStatus: 'http_status',
    userIDs: 'user_ids',
    Größe: 'größe',
    'unit price eur': 'unit_price_eur_2',
    "Owner's name": 'owners_name',
    '%': 'percent',
    名前: '名前',
    '--': 'column10',
    'Q1 2024': 'q1_2024',
    नाम: 'नाम',
  };
  expect(cleanNames(Object.keys(names))).toEqual(Object.values(names));
});

test('a selector knows a column by its cleaned name too, and --rename has the last word', async () => {
  const options = { cleanNames: true, columns: 'unit_price,Order No', rename: [['Order No', 'No']] };
  expect((await convertTable('Order No,Unit Price\n1,2\n', options)).text).toBe('unit_price,No\n2,1\n');
});
