import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diff } from '../../src/api/index.js';
import { folder, shell } from '../support/cli.js';
import { check } from '../support/property.js';
import { rowsOf, toCsv, word } from './support.js';

/** The table of differences, and the summary. */
async function compared(old, current, options) {
  const chunks = [];
  const output = new WritableStream({ write: (bytes) => void chunks.push(bytes) });
  const summary = await diff({ text: old }, { text: current }, { ...options, output });
  return { text: Buffer.concat(chunks).toString(), summary };
}

const memory = fc.constantFrom(undefined, 1, 5000);
const PLAIN = { delimiter: ',', skipLines: 0 };

test('rows matched by key agree with a plain comparison, with any memory', () => {
  const table = fc.uniqueArray(fc.tuple(fc.nat(150).map(String), word), {
    selector: ([key]) => key,
    maxLength: 120,
    size: 'max',
  });
  const property = fc.asyncProperty(table, table, memory, async (old, current, bytes) => {
    const [before, after] = [new Map(old), new Map(current)];
    const expected = [
      ...current.flatMap(([key, text]) =>
        !before.has(key)
          ? [['added', key, text]]
          : before.get(key) === text
            ? []
            : [
                ['before', key, before.get(key)],
                ['after', key, text],
              ],
      ),
      ...old.filter(([key]) => !after.has(key)).map((row) => ['removed', ...row]),
    ];
    const { text, summary } = await compared(toCsv([['k', 'v'], ...old]), toCsv([['k', 'v'], ...current]), {
      ...PLAIN,
      key: 'k',
      memory: bytes,
    });
    expect([text, summary.same]).toEqual([toCsv([['change', 'k', 'v'], ...expected]), expected.length === 0]);
    expect(summary.unchanged + summary.changed + summary.added).toBe(current.length);
  });
  return check(property, 60);
});

test('whole rows are matched one for one, with any memory', () => {
  const table = rowsOf(fc.constantFrom('p', 'q'), word);
  const beyond = (rows, others) => {
    const left = others.map(String);
    return rows.filter((row) => !left.includes(String(row)) || !left.splice(left.indexOf(String(row)), 1));
  };
  const property = fc.asyncProperty(table, table, memory, async (old, current, bytes) => {
    const expected = [
      ...beyond(current, old).map((row) => ['added', ...row]),
      ...beyond(old, current).map((row) => ['removed', ...row]),
    ];
    const { text } = await compared(toCsv([['k', 'v'], ...old]), toCsv([['k', 'v'], ...current]), {
      ...PLAIN,
      memory: bytes,
    });
    expect(text).toBe(toCsv([['change', 'k', 'v'], ...expected]));
  });
  return check(property, 60);
});

const OLD = 'id,day,v,ok\n1,2031-03-25,1.5,true\n2,2031-04-01,1000,false\n';
const RESPELT = 'ok;id;v;day\nFALSE;2;1000,0;01.04.2031\ntrue;1;1,50;25.03.2031\n';

test.each([{ key: 'id' }, {}, { key: 'id', memory: 1 }])(
  'spelling and order are no difference: %j',
  async (options) => {
    const notices = [];
    const summary = await diff(
      { text: OLD },
      { text: RESPELT },
      { ...options, onNotice: (notice) => notices.push(notice) },
    );
    expect([summary, notices]).toMatchObject([
      { same: true, unchanged: 2, respelt: 5 },
      [{ code: 'respelt-value', count: 5 }],
    ]);
  },
);

test('exact makes a spelling a change, and the examples mark its cells', async () => {
  const { changed, changedByColumn, examples } = await diff(
    { text: OLD },
    { text: RESPELT },
    { key: 'id', exact: true },
  );
  expect([changed, changedByColumn]).toEqual([2, { ok: 1, id: 0, v: 2, day: 2 }]);
  expect(examples[1]).toMatchObject({
    before: ['true', '1', '1.5', '2031-03-25'],
    oldLine: 2,
    newLine: 3,
    changedColumns: [2, 3],
  });
});

test.each([
  ['007', '7'],
  ['+3', '3'],
  ['9007199254740993', '9007199254740992'],
  ['0', ''],
])('%j is not %j', async (before, after) => {
  expect(
    (await diff({ text: `k,v\na,${before}\nb,1\n` }, { text: `k,v\na,${after}\nb,1\n` }, { key: 'k' })).changed,
  ).toBe(1);
});

test('one text is two values where only one table has the day first', async () => {
  const [old, current] = ['25/03/2031', '03/25/2031'].map((day) => ({ text: `k,d\na,${day}\nb,01/02/2031\n` }));
  expect(await diff(old, current, { key: 'k' })).toMatchObject({ changed: 1, respelt: 1 });
});

test('a column that is added, dropped or renamed is told once', async () => {
  const [old, current] = [{ text: 'k,zip,gone\n1,A,x\n2,B,y\n' }, { text: 'k,new,postcode\n1,p,A\n2,q,B\n' }];
  const found = { same: false, changed: 0, columnsAdded: ['new', 'postcode'], columnsRemoved: ['zip', 'gone'] };
  expect(await diff(old, current, { key: 'k' })).toMatchObject({
    ...found,
    renames: [{ from: 'zip', to: 'postcode' }],
  });
  expect(await diff(old, current, { key: 'k', rename: { zip: 'postcode' }, columns: '!new,!gone' })).toMatchObject({
    same: true,
    columns: ['k', 'postcode'],
  });
});

test.each([
  ['a,1\nb,1\na,2\n', 'a,1\n', 'old'],
  ['a,1\n', 'a,1\nb,1\na,2\n', 'new'],
  ['b,1\n', 'a,1\nb,1\na,2\n', 'new'],
])('a key that repeats is refused with its lines: %j and %j', async (old, current, file) => {
  for (const memory of [undefined, 1]) {
    const error = await diff({ text: `k,v\n${old}` }, { text: `k,v\n${current}` }, { key: 'k', memory }).catch(
      (thrown) => thrown,
    );
    expect(error).toMatchObject({
      file,
      line: 4,
      message: expect.stringMatching(/"a" in "k" repeats that of line 2$/),
    });
  }
});

const FILES = {
  'a.csv': 'id,v\n1,a\n2,b\n',
  'b.csv': 'id,v,w\n1,a,x\n2,B,y\n',
  'bad.csv': 'id,v\n1,a,b\n',
  'none.csv': '',
};

test.each([
  ['csvjet diff a.csv a.csv', 0, 'change,id,v\n', /^$/],
  [
    'csvjet diff a.csv - --key id <b.csv',
    1,
    'change,id,v\nbefore,2,b\nafter,2,B\n',
    /1 column added: "w".*changed-columns/,
  ],
  [
    'csvjet diff none.csv a.csv --key id --to jsonl',
    1,
    '{"change":"added","id":1,"v":"a"}\n{"change":"added","id":2,"v":"b"}\n',
    /^$/,
  ],
  ['csvjet diff a.csv b.csv -c id -o d.md && cat d.md', 0, '| change | id |\n| --- | --- |\n', /^$/],
  ['csvjet diff a.csv bad.csv', 2, '', /bad\.csv:2:3: error/],
  ['csvjet diff a.csv b.csv --key w', 2, '', /a\.csv: error: --key: there is no column "w"/],
  ['csvjet diff a.csv b.csv -o a.csv', 2, '', /would replace the input/],
])('%s', (line, status, out, err) => {
  expect(shell(line, { cwd: folder(FILES) })).toMatchObject({ status, out, err: expect.stringMatching(err) });
});
