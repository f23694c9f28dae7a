// Delimited text for property tests: mostly sound rows, with the things that go wrong in real files.
import fc from 'fast-check';

const PIECES = [...',,,\n\n\r"\\# \taé\ufeff😀|=-\x1a', '\r\n', '\r\r\n', '""', 'bc', '||', '12', '\0'.repeat(9), ',,'];
export const piece = fc.oneof(
  { weight: 30, arbitrary: fc.constantFrom(...PIECES).map((text) => Buffer.from(text)) },
  { weight: 2, arbitrary: fc.nat(70).map((length) => Buffer.alloc(length, 'x')) },
  { weight: 1, arbitrary: fc.uint8Array({ maxLength: 2 }) },
);
export const noise = fc.array(piece, { maxLength: 60, size: 'max' }).map((pieces) => Buffer.concat(pieces));

const quotedValue = fc
  .array(fc.constantFrom(...PIECES, 'a long stretch of text'), { maxLength: 4 })
  .map((parts) => `"${parts.join('').replaceAll('"', '""')}"`);
const field = fc.oneof(fc.stringMatching(/^[a-z0-9]{0,20}$/), quotedValue);

/** Mostly quoted with nothing special inside, for which the fast parser has a short way. */
const wrappedField = fc.oneof(
  { weight: 60, arbitrary: fc.stringMatching(/^"[a-z]{0,12}"$/) },
  { weight: 5, arbitrary: fc.constantFrom('', 'x') },
  { weight: 1, arbitrary: fc.constantFrom('","', '"a,b"', '"a"",""b"', '"\n"', '"', 'xy', '"x', 'x"') },
);
const blanks = fc.constantFrom('', '', ' ', '  ', '\t');
const paddedField = fc.tuple(blanks, field, blanks).map((parts) => parts.join(''));
const numberField = fc.constantFrom(
  '1',
  '-2',
  '30.5',
  '',
  '4e2',
  'n',
  '+7',
  '-x',
  '@a',
  '-.5%',
  '007',
  '"8"',
  '\u00a0=1',
);
export const fieldStyle = fc.constantFrom(field, field, wrappedField, paddedField, numberField);

/** A row of the table's width, or now and then a short, a long, an empty or a blank one, or the first again. */
const reshapings = fc.constantFrom(...Array(12).fill('whole'), 'short', 'short', 'long', 'empty', 'blank', 'first');
const RESHAPE = {
  whole: (row) => row,
  short: (row) => row.slice(0, -1),
  long: (row) => [...row, ''],
  empty: (row) => row.map(() => ''),
  blank: () => [],
  first: (_, first) => first,
};

/** A function from a delimiter, and maybe a line end, to the bytes of a table. */
export const damagedTable = fc
  .tuple(fc.integer({ min: 1, max: 5 }), fc.constantFrom('\n', '\n', '\r\n', '\r', '\r\r\n'), fieldStyle, fc.boolean())
  .chain(([width, newline, style, isEven]) =>
    fc.tuple(
      fc.array(
        fc.tuple(fc.array(style, { minLength: width, maxLength: width }), isEven ? fc.constant('whole') : reshapings),
        { maxLength: 40, size: 'max' },
      ),
      fc.array(fc.tuple(fc.nat(), piece), { maxLength: 3 }),
      fc.constant(newline),
    ),
  )
  .map(([rows, damage, newline]) => {
    const bytesWith = (delimiter, end = newline) =>
      damage.reduce(
        (bytes, [place, extra]) => {
          const at = place % (bytes.length + 1);
          return Buffer.concat([bytes.subarray(0, at), extra, bytes.subarray(at)]);
        },
        Buffer.from(rows.map(([row, shape]) => RESHAPE[shape](row, rows[0][0]).join(delimiter) + end).join('')),
      );
    return Object.assign(bytesWith, { [fc.toStringMethod]: () => JSON.stringify(bytesWith(',').toString('latin1')) });
  });

const seldom = (...values) => fc.constantFrom(...values, ...Array(3 * values.length).fill(undefined));

/** How to read such a table. */
export const readingOptions = fc
  .record({
    delimiter: fc.constantFrom(',', ',', ',', '\t', '||', ';;;', '→'),
    encoding: fc.constant('utf-8'),
    from: fc.constant('csv'),
    onError: fc.constantFrom('skip', 'skip', 'fail', 'repair'),
    strict: seldom(true),
    header: seldom(false),
    quote: seldom(false),
    escape: seldom('\\'),
    comment: seldom('#'),
    newline: seldom('\n', '\r\n'),
    lazyQuotes: seldom(true),
    trim: seldom(true, 'start'),
    skipInitialSpace: seldom(true),
    skipEmptyRows: seldom(true),
    fields: seldom('any', { min: 2, max: 3 }),
    columns: fc.constantFrom('@1', '@-1,@1,@1', undefined, undefined),
    sourceColumn: seldom('the file'),
    skip: seldom(2),
    limit: seldom(3, 9),
    skipFooter: seldom(2),
    maxRecordSize: seldom(40),
    sample: fc.constantFrom(1, 50, undefined),
  })
  .filter(({ strict, onError }) => !(strict && onError === 'repair'));

export const writingOptions = fc.record({
  outDelimiter: fc.constantFrom(',', ',', '\t', 'a', ' ', '||', ', '),
  outQuote: seldom('#'),
  outEscape: seldom('\\'),
  outNewline: fc.constantFrom('\n', '\r\n', '\r', ';', '\0'),
  quoteStyle: fc.constantFrom('minimal', 'minimal', 'all', 'nonnumeric', 'original', 'never'),
  escapeFormulas: seldom(true),
  nulls: seldom(['n']),
});
