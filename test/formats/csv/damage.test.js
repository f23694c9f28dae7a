import { describe, expect, test } from 'vitest';
import { Events } from '../../../src/base/events.js';
import { createDecoder } from '../../../src/formats/csv/decoding.js';
import { planTable } from '../../../src/formats/csv/open.js';
import { lines, outline, reads } from '../../support/layout.js';

const ROWS = 3000;

describe.each(['plain', 'fast'])('past the sample, with the %s engine', (engine) => {
  const late = (text, delimiter = ',') => {
    const content = `id,name,n\n${lines(ROWS, (at) => `${at},bolt,4`)}${text}`.replaceAll(',', delimiter);
    return outline(content, { sample: 512, engine });
  };
  const line = ROWS + 2;

  test.each([
    ['a repeated header', 'id,name,n\n1,a,2\n', 'repeated-header', '1|a|2'],
    ['a run of NUL bytes', `1,a${'\0'.repeat(20)},2\n1,a,2\n`, 'nul-bytes', '1|a|2'],
    ['a byte order mark', '\ufeff1,a,2\n', 'stray-bom', '1|a|2'],
    ['Ctrl-Z after the last value', '1,a,2\x1a', 'end-of-file-mark', '1|a|2'],
    ['a lone CR', '1,a\r,2\n1,a,2\n', 'lone-cr', '1|a|2'],
    ['a lone CR in the last value', '1,a,x\ry\n1,a,2\n', 'lone-cr', '1|a|2'],
  ])('%s gets a notice', async (_, text, code, last) => {
    const { table, told } = await late(text);
    expect([told, table.at(-1)]).toEqual([expect.arrayContaining([`${code}:${line}`]), last]);
  });

  test('a quote that swallows rows gets a notice, and a quoted address none', async () => {
    expect((await late('1,"Open,2\n2,b,3\n3,pipe 12",4\n', '\t')).told).toEqual([`swallowed-rows:${line}`]);
    expect((await late('1,"4 Main St, Flat 2\nOslo, Viken, Norway\nEurope, North",4\n')).told).toEqual([]);
  });
});

describe('CR CR LF', () => {
  reads({
    'ends one row': ['code\r\r\nab\r\r\ncd\r\r\n', ['code', 'ab', 'cd']],
    'keeps the header under a title': ['Sales report\r\r\na,b\r\r\n1,2\r\r\n', ['a|b', '1|2'], ['skipped-lines:1']],
  });
});

test.each([
  ['id;qty\n1;2\n', [{ code: 'paused-input', line: 3, hint: expect.stringMatching(/^--skip-lines 2 /) }]],
  ['April\nMay\n', []],
])('a pipe that pauses after two titles, and goes on with %j', (rest, wanted) => {
  const notices = [];
  const events = new Events({ notice: (notice) => notices.push(notice) });
  const start = 'Sales report\nMarch\n';
  const origin = { file: 'stdin', format: 'csv', byte: 0, line: 1 };
  const { plan } = planTable({ bytes: Buffer.from(start), isWhole: false }, origin, {}, events);
  const decoder = createDecoder(plan, { engine: 'fast' }, events);
  decoder.commit(Buffer.from(start + rest).copy(decoder.space(), 0, plan.start.byte));
  while (decoder.next(events));
  expect(notices).toMatchObject(wanted);
});
