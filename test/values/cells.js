import fc from 'fast-check';

const digits = (maxLength) => fc.string({ unit: fc.constantFrom(...'0123456789'), minLength: 1, maxLength });

/** Text that is a number, or nearly one. */
export const numberLike = fc.oneof(
  fc.integer().map(String),
  fc.double().map(String),
  fc
    .tuple(fc.constantFrom('', '-'), digits(18), fc.constantFrom('', '.', ','), digits(8))
    .map((parts) => parts.join('')),
  fc.string({ unit: fc.constantFrom(...'-+.,eE00119/:'), maxLength: 6 }),
);

const decimal = fc.tuple(fc.integer(), fc.nat(999));
const day = fc.date({ min: new Date('1000-01-01'), max: new Date('9999-01-01'), noInvalidDate: true });
const iso = day.map((date) => date.toISOString());
const booleans = fc.mixedCase(fc.constantFrom('true', 'false'));
const awkward = fc.constantFrom(
  '"',
  '\\',
  '\n',
  '\t',
  '\b',
  '\f',
  '\r',
  '\v',
  '\x01',
  '\x1f',
  '\x7f',
  ' ',
  '!',
  'é',
  '😀',
);
const text = fc.string({ unit: fc.oneof(awkward, fc.constantFrom('a', 'some longer text')), maxLength: 8 });

const COLUMNS = [
  fc.integer().map(String),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
  decimal.map((parts) => parts.join('.')),
  decimal.map((parts) => parts.join(',')),
  booleans,
  text,
  numberLike,
  iso,
  iso.map((moment) => moment.slice(0, 10)),
  iso.map((moment) => moment.slice(0, 10).split('-').reverse().join('.')),
  iso.map((moment) =>
    moment
      .slice(0, -1)
      .replace('T', ' ')
      .replace(/\.[0-4].*/, ''),
  ),
  iso.map((moment) => moment.replace('Z', '+02:00').replace('T0', 'T')),
  day.map((date) => date.toLocaleString('en-US', { timeZone: 'UTC' }).replace(/,?\s/g, ' ')),
  day.map((date) => date.toUTCString().slice(5, 16)),
];
const stranger = fc.oneof(fc.constant(''), numberLike, text, fc.constantFrom('truee', 'fals', 'T\x12UE', 'n/a'));
const NAMES = [
  'a',
  'b',
  'a.x',
  'b.x.y',
  'c.x',
  'c.y',
  '',
  '__proto__',
  '7',
  'q"\\',
  'a name that is longer than two vectors',
];

/** A header and rows. Each column is of one sort, with a stranger now and then. */
export const table = fc.array(fc.constantFrom(...COLUMNS), { minLength: 2, maxLength: 6 }).chain((columns) => {
  const cells = columns.map((cell) => fc.oneof({ arbitrary: cell, weight: 9 }, { arbitrary: stranger, weight: 1 }));
  return fc.record({
    header: fc.tuple(...columns.map(() => fc.constantFrom(...NAMES))),
    rows: fc.array(fc.tuple(...cells), { maxLength: 24, size: 'medium' }),
  });
});

/** The options that read `delimited` text with nothing left to detection. */
export const PINNED = { from: 'csv', delimiter: ';', encoding: 'utf-8', strict: true };

export function delimited({ header, rows }) {
  return [header, ...rows].map((row) => `${row.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(';')}\n`).join('');
}
