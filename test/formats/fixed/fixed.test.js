import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check } from '../../support/property.js';
import { convertTable, readTable } from '../../support/tables.js';

const text = (...lines) => `${lines.join('\n')}\n`;
const PODS = text(
  'NAME     READY   RESTARTS     AGE',
  'web-1    1/1     0            4d',
  'worker   0/1     3 (2m ago)   17h',
  'cron             1            9m',
);

describe('aligned text is detected', () => {
  test.each([
    ['kubectl', PODS, 'NAME,READY,RESTARTS,AGE\nweb-1,1/1,0,4d\nworker,0/1,3 (2m ago),17h\ncron,,1,9m\n'],
    [
      'df',
      text(
        'Filesystem  Size  Used Avail Use% Mounted on',
        '/dev/vda    252G   28G   75G  27% /',
        'tmpfs        24G     0   24G   0% /mnt/a b',
      ),
      'Filesystem,Size,Used,Avail,Use%,Mounted on\n/dev/vda,252G,28G,75G,27%,/\ntmpfs,24G,0,24G,0%,/mnt/a b\n',
    ],
    [
      'ps, with a value that pushes the next ones on',
      text(
        'USER   PID    VSZ   RSS TTY   COMMAND',
        'root     1  73684 22296 ?     init --quick',
        'ann     20 1186543210 123456 pts/0 vi a.txt',
      ),
      'USER,PID,VSZ,RSS,TTY,COMMAND\nroot,1,73684,22296,?,init --quick\nann,20,1186543210,123456,pts/0,vi a.txt\n',
    ],
    [
      'docker ps',
      text(
        'CONTAINER ID   COMMAND     STATUS       PORTS     NAMES',
        '4c01db0b339c   "sh -c…"    Up 2 hours             web',
        'd7886598dbe2   "run, go"   Up 5 days              db',
      ),
      'CONTAINER ID,COMMAND,STATUS,PORTS,NAMES\n4c01db0b339c,"""sh -c…""",Up 2 hours,,web\nd7886598dbe2,"""run, go""",Up 5 days,,db\n',
    ],
    [
      'row names',
      text('       total   used', 'Mem:     240     15', 'Swap:      0      0'),
      ',total,used\nMem:,240,15\nSwap:,0,0\n',
    ],
    [
      'a rule and a count',
      text('', 'id first name', '-- ----------', ' 1 Ann Lee', '22 Bo  Li', '', '(2 rows affected)'),
      'id,first name\n1,Ann Lee\n22,Bo  Li\n',
    ],
    [
      'wide characters',
      text('city    n  note', '東京都  1  a b', 'Zürich  2  c'),
      'city,n,note\n東京都,1,a b\nZürich,2,c\n',
    ],
  ])('%s', async (_name, content, csv) => {
    for (const chunkSize of [1, Infinity]) {
      const notices = [{ code: 'aligned-text' }];
      expect(await convertTable(content, {}, { chunkSize })).toMatchObject({ text: csv, notices, error: undefined });
    }
    expect(await convertTable(content, { from: 'fixed' })).toMatchObject({ text: csv, notices: [] });
  });

  test.each([
    text('Full name', 'Ann Lee', 'Bo  Li', 'Cyrus Vance'),
    text('It rained.  We stayed in', 'It snowed.  We went out'),
    text('customer note', 'Came late.  Left early.', 'Very good value for the money', 'Would buy again.  Thanks'),
    text('Jan  5 10:00:01 host start', 'Jan  5 10:00:02 host stop'),
    text('Name:   Ann', 'Place:  Rome', 'Age:    30'),
  ])('but not in %j', async (content) => {
    expect((await convertTable(content)).notices.map(({ code }) => code)).not.toContain('aligned-text');
  });

  test('and any padded table is read back', () => {
    const cell = fc.constantFrom('', 'x', '12.5', 'New York', 'a-rather-long-value', 'é😀');
    const table = fc
      .integer({ min: 2, max: 5 })
      .chain((width) =>
        fc.tuple(
          fc.array(fc.boolean(), { minLength: width, maxLength: width }),
          fc.array(fc.array(cell, { minLength: width, maxLength: width })),
        ),
      );
    return check(
      fc.asyncProperty(table, async ([isRight, some]) => {
        const header = isRight.map((_, column) => `NAME${column}`);
        const rows = [header.map(() => 'v'), ...some.filter((row) => row.join('') !== '')];
        const size = (value) => [...value].length;
        const widths = header.map((name, column) => Math.max(name.length, ...rows.map((row) => size(row[column]))));
        const pad = (value, column) => {
          const padding = ' '.repeat(widths[column] - size(value));
          return isRight[column] ? padding + value : value + padding;
        };
        const content = text(...[header, ...rows].map((row) => row.map(pad).join('   ')));
        expect(await readTable(content, { from: 'fixed' })).toMatchObject({ header, rows, error: undefined });
      }),
    );
  });
});

test('a line past the sample that leaves the columns is an error, or a reject', async () => {
  const content = `${PODS}a_line_that_runs_across_all_the_columns\n`;
  const options = { from: 'fixed', sample: PODS.length };
  expect((await readTable(content, options)).error).toMatchObject({ code: 'source-error', line: 5 });
  const rejects = [];
  const { rows } = await readTable(content, options, { reject: (raw) => rejects.push(String(raw)) });
  expect([rows.length, rejects]).toEqual([3, [content.slice(PODS.length)]]);
  expect(await readTable(content, { ...options, skipFooter: 1 })).toMatchObject({ rows, error: undefined });
});

test.each([
  ['007é😀x 12\r\n012abc\r\n', { header: false }, '007,é😀x,12\n012,abc,\n'],
  ['title\nid a  n\n-- -- --\n1  x  2  \n', { skipLines: 1 }, 'id,a,n\n1,x,2\n'],
  ['1  2  3\n4  5  6\n', { header: 'infer', names: ['a', 'b', 'c'] }, 'a,b,c\n1,2,3\n4,5,6\n'],
  ['', {}, ''],
])('--widths reads %j', async (content, options, csv) => {
  expect(await convertTable(content, { widths: [3, 3, 3], ...options })).toMatchObject({
    text: csv,
    notices: [],
    error: undefined,
  });
});

test('text past the last width is an error, with widths that take it', async () => {
  const { error } = await convertTable('a b\n1 2345\n', { widths: [2, 2] });
  expect(error).toMatchObject({ code: 'extra-cell', line: 2, field: 3, hint: expect.stringMatching(/^--widths 2,4 /) });
});

test('no character of any text is lost without an error', () => {
  const content = fc.string({
    unit: fc.constantFrom(' ', '  ', '\n', 'a', 'bc', 'é', '山', '😀', 'e\u0301'),
    maxLength: 40,
  });
  return check(
    fc.asyncProperty(content, fc.boolean(), async (given, header) => {
      const { header: names, rows, error } = await readTable(given, { from: 'fixed', header });
      const kept = [header ? names : [], ...rows].flat().join('');
      if (!error) expect(kept.replace(/\s/g, '')).toBe(given.replace(/\s/g, ''));
    }),
    500,
  );
});

test.each([
  ['Jörg 1234\nAnna  5678\n', ['byte-widths']],
  ['Jörg  1234\nAnna  5678\n', []],
])('--widths finds the unit of %j', async (content, codes) => {
  const { rows, notices } = await readTable(content, { widths: [6, 4], header: false });
  expect([rows.join(' '), notices.map(({ code }) => code)]).toEqual(['Jörg,1234 Anna,5678', codes]);
});
