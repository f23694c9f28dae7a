import { describe, expect, test } from 'vitest';
import { readTable } from '../../support/tables.js';

const SETTINGS = [
  { engine: 'plain' },
  { engine: 'fast' },
  { engine: 'fast', chunkSize: 1 },
  { engine: 'plain', chunkSize: 3 },
];
const PINNED = { from: 'csv', delimiter: ',', encoding: 'utf-8', skipLines: 0 };

describe.each(SETTINGS)('with %j', (setting) => {
  const read = (input, options) => readTable(input, { ...PINNED, ...options }, setting);

  test.each([
    [
      'mixed line ends',
      'a,b\n1,2\r\n3,4\r5,6',
      {},
      [
        ['1', '2'],
        ['3', '4'],
        ['5', '6'],
      ],
    ],
    [
      'quotes',
      'a,b\n"x,""y""","\r\n"\n"",""""\n',
      {},
      [
        ['x,"y"', '\r\n'],
        ['', '"'],
      ],
    ],
    [
      'a bare quote, which merges no rows',
      'a,b\n1,3"\n2,5"\n',
      {},
      [
        ['1', '3"'],
        ['2', '5"'],
      ],
    ],
    [
      'blank lines',
      'a,b\n\n1,2\n  \n3,4\n\n',
      {},
      [
        ['1', '2'],
        ['3', '4'],
      ],
    ],
    ['blank lines in one column', 'a\n\n \nb\n', {}, [[''], [' '], ['b']]],
    [
      'two short rows that add up to one',
      'a,b,c,d\n1,2\n3,4\n',
      {},
      [
        ['1', '2', '', ''],
        ['3', '4', '', ''],
      ],
    ],
    ['long tokens', 'a<>b||1<2<>"||"||', { delimiter: '<>', newline: '||' }, [['1<2', '||']]],
    ['a line end that starts with the delimiter', 'a|b|\n1|2|\n', { delimiter: '|', newline: '|\n' }, [['1', '2']]],
    ['another quote', 'a,b\n«x,««»«,"\n', { quote: '«' }, [['x,«»', '"']]],
    ['no quote', 'a,b\n"x,y"\n', { quote: false }, [['"x', 'y"']]],
    ['an escape', 'a,b\n"x\\"\\\\\\n",p\\,q\n', { escape: '\\' }, [['x"\\\\n', 'p,q']]],
    [
      'comments',
      'a,b\n// "one\n1,//\n"//",2\n',
      { comment: '//' },
      [
        ['1', '//'],
        ['//', '2'],
      ],
    ],
    ['trimming', 'a,b\n\t1 , " x " \n', { trim: true }, [['1', 'x']]],
    ['trimming the start', 'a,b\n 1 , " x "\n', { trim: 'start' }, [['1 ', 'x ']]],
    ['trimming given characters', 'a,b\n·1*, 2*·\n', { trimChars: '*·' }, [['1', ' 2']]],
    ['lazy quotes', 'a,b\n"say "hi" now","x"\n', { lazyQuotes: true }, [['say "hi" now', 'x']]],
    ['a range of widths', 'a,b\n1\n1,2,3\n', { fields: { min: 1, max: 3 } }, [['1'], ['1', '2', '3']]],
    ['a ragged footer', 'a,b\n1,2\ntotal,1,2,3\n\n', { skipFooter: 1 }, [['1', '2']]],
    ['empty rows', 'a,b\n,\n1,\n"",""\n', { skipEmptyRows: true }, [['1', '']]],
    ['a quote inside a value, with tabs', 'a\tb\n3"\tx\n', { delimiter: '\t', strict: true }, [['3"', 'x']]],
    ['skipping an unclosed quote', 'a,b\n1,"x\n2,y\n', { onError: 'skip' }, [['2', 'y']]],
    ['a limit before a fault', 'a,b\n1,2\n1,2,3\n', { limit: 1 }, [['1', '2']]],
  ])('reads %s', async (_, input, options, rows) => {
    expect(await read(input, options)).toMatchObject({ rows, error: undefined });
  });

  test.each([
    [
      'extra-cell',
      'a,b\n"p\nq",1\n2,x,y\n',
      {},
      { line: 4, row: 2, field: 3, byte: 16, excerpt: { text: '2,x,y', caret: 4 } },
    ],
    ['missing-cell', 'a,b\n1\n', { strict: true }, { line: 2, field: 2 }],
    ['missing-cell', 'a,b\n1\n', { fields: 2 }, { line: 2, field: 2 }],
    ['unclosed-quote', 'a,b\n1,2\n3,"x\n4,y\n', {}, { line: 3, field: 2 }],
    ['stray-quote', 'a,b\n"a"b,1\n', {}, { line: 2, field: 1, excerpt: { caret: 2 } }],
    ['stray-quote', 'a,b\n1,"x\n2,"y"\n', {}, { line: 2, field: 2 }],
    ['stray-quote', 'a,b\n1,3"\n', { strict: true }, { line: 2, field: 2 }],
    ['encoding-error', Buffer.from('a,b\n1,2\n3,\xff\n', 'latin1'), {}, { line: 3, field: 2, byte: 10 }],
    ['record-too-large', `a,b\n1,"${'x\n'.repeat(50)}`, { maxRecordSize: 20 }, { line: 2, field: 2 }],
    // Found by fuzzing: whether this record was taken for a footer depended on the chunk size.
    ['record-too-large', `a,b\n${'x'.repeat(60)},1\n`, { maxRecordSize: 40, skipFooter: 2 }, { line: 2 }],
  ])('places %s in %j', async (code, input, options, place) => {
    expect((await read(input, options)).error).toMatchObject({ code, ...place });
  });

  test('joins header rows, and takes names in place of them', async () => {
    expect((await read('size,\nw,h\n1,2\n', { headerRows: 2 })).header).toEqual(['size w', 'h']);
    expect(await read('a,b\n1,2\n', { names: ['x', 'y'] })).toMatchObject({ header: ['x', 'y'], rows: [['1', '2']] });
    expect(await read('1,2\n', { header: false })).toMatchObject({
      header: ['column1', 'column2'],
      rows: [['1', '2']],
    });
    expect((await read('a,b\n', { names: ['x'] })).error.code).toBe('usage');
  });

  test('drops a last Ctrl-Z, and says so', async () => {
    expect(await read('a,b\n1,2\n\x1a')).toMatchObject({
      rows: [['1', '2']],
      notices: [{ code: 'end-of-file-mark', line: 3 }],
    });
  });

  test('counts each kind of notice once, from its first line', async () => {
    const { notices } = await read('a,b\n1,2\n3\n4\n5,6,,\n');
    expect(notices).toMatchObject([
      { code: 'short-row', line: 3, count: 2 },
      { code: 'surplus-cells', line: 5, count: 1 },
    ]);
  });
});

test.each(['plain', 'fast'])('the %s engine reads records larger than its window among small ones', async (engine) => {
  const large = 'é,\n'.repeat(400_000);
  const input = `a,b\n${'1,2\n'.repeat(2000)}"${large}",x\n${'3,4\n'.repeat(100_000)}`;
  const { rows, lines } = await readTable(input, {}, { engine, chunkSize: 65_000 });
  expect([rows.length, rows[2000][0] === large, rows.at(-1), lines.at(-1)]).toEqual([
    102_001,
    true,
    ['3', '4'],
    502_002,
  ]);
});

test('a column repeated many times does not overrun the batch', async () => {
  const { rows } = await readTable(`a,b\n${`${'x'.repeat(99)},1\n`.repeat(3000)}`, { columns: new Array(50).fill(0) });
  expect(rows).toHaveLength(3000);
  expect(new Set(rows.flat())).toEqual(new Set(['x'.repeat(99)]));
});

test('100,000 columns are read, and one more is refused', async () => {
  const row = (width) => `${'x,'.repeat(width - 1)}x\n`;
  expect((await readTable(row(100_000).repeat(3))).rows).toHaveLength(2);
  expect((await readTable(row(100_001))).error).toMatchObject({ code: 'limit-exceeded', line: 1 });
});
