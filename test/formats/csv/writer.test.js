import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../support/property.js';
import { convertTable, readTable } from '../../support/tables.js';

test.each([
  [{}, 'a,b\n"x,y",""""\n"1", \n', 'a,b\n"x,y",""""\n1, \n'],
  [{ quoteStyle: 'all' }, 'a,b\n1,\n', '"a","b"\n"1",""\n'],
  [{ quoteStyle: 'nonnumeric' }, 'a,b\n-1.5,007\n', '"a","b"\n-1.5,"007"\n'],
  [{ quoteStyle: 'original' }, '"a",b\n1,"2"\n', '"a",b\n1,"2"\n'],
  [{ quoteStyle: 'never' }, 'a,b\n"3""",x\n', 'a,b\n3",x\n'],
  [{ to: 'tsv' }, 'a,b\n"3""","""x"\n', 'a\tb\n3"\t"""x"\n'],
  [{ to: 'tsv' }, 'a\n"x,y"\n\n', 'a\n"x,y"\n""\n'],
  [{ outEscape: '\\' }, 'a,b\n"3""",c:\\\n', 'a,b\n"3\\"","c:\\\\"\n'],
  [{ omitHeader: true, outNewline: '\r\n' }, 'a,b\n1,2\n', '1,2\r\n'],
  [{ escapeFormulas: true }, '=a,b,c,d\n+1,-1+2,@x, =y\n', "'=a,b,c,d\n+1,'-1+2,'@x,' =y\n"],
])('%j writes %j as %j', async (options, input, output) => {
  expect((await convertTable(input, { strict: true, ...options })).text).toBe(output);
});

test('the style never fails at a value that needs quotes, after the rows before it', async () => {
  const { text, error } = await convertTable('a,b\n1,2\n3,"x,y"\n', { quoteStyle: 'never' });
  expect(text).toBe('a,b\n1,2\n');
  expect(error).toMatchObject({ code: 'unwritable-value', line: 3, field: 2 });
});

const cell = fc
  .array(
    fc.oneof(fc.constantFrom(...',;|*"\'\\\t\r\n #\ufeff🦊«', 'sep=;'), fc.string({ unit: 'binary', maxLength: 2 })),
    { maxLength: 5 },
  )
  .map((parts) => parts.join(''));
const table = fc
  .integer({ min: 1, max: 4 })
  .chain((width) => fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 6 }));
const dialect = fc.record({
  delimiter: fc.constantFrom(',', ';', '\t', ' ', '|', '🦊', '**', '*|', ', '),
  quote: fc.constantFrom('"', "'", '«'),
  escape: fc.constantFrom(undefined, '\\'),
  newline: fc.constantFrom('\n', '\r\n', '\r', '|*', '|\n', '***', ';;'),
  quoteStyle: fc.constantFrom('minimal', 'all', 'nonnumeric'),
});

test('any table survives writing and reading in any dialect', () =>
  check(
    fc.asyncProperty(
      table,
      dialect,
      fc.constantFrom('plain', 'fast'),
      async (rows, { quoteStyle, ...tokens }, engine) => {
        const { delimiter: outDelimiter, quote: outQuote, escape: outEscape, newline: outNewline } = tokens;
        const output = { from: 'json', outDelimiter, outQuote, outEscape, outNewline, quoteStyle };
        const { bytes, error } = await convertTable(JSON.stringify(rows), output, { engine });
        expect(error).toBeUndefined();
        const newline = /^[\r\n]+$/.test(outNewline) ? undefined : outNewline;
        const back = await readTable(bytes, { ...tokens, newline, strict: true }, { engine });
        expect([back.header, ...back.rows]).toEqual(rows);
      },
    ),
    500,
  ));
