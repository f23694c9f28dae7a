import fc from 'fast-check';
import { expect, test } from 'vitest';
import { snappyPacker, snappyUnpacker } from '../../../src/formats/parquet/snappy.js';
import { usingKernels } from '../../support/kernels.js';
import { check } from '../../support/property.js';
import { footerOf, fromParquet, libraryFile, storedTypes, toParquet } from './support.js';

const [FAST, PLAIN] = [{ engine: 'fast' }, { engine: 'plain' }];

/** Doubles of every size that prints without an exponent, with all their bits in use. */
const fullDouble = fc
  .tuple(fc.bigInt({ min: 2n ** 52n, max: 2n ** 53n - 1n }), fc.integer({ min: -76, max: 2 }), fc.boolean())
  .map(([bits, exponent, isNegative]) => Number(isNegative ? -bits : bits) * 2 ** exponent);
const shortDouble = fc.tuple(fc.integer(), fc.nat(14)).map(([units, scale]) => units / 10 ** scale);
/** Single floats often lie halfway between two numbers of 17 digits. */
const widenedFloat = fullDouble.map(Math.fround);
const anyDouble = fc.oneof(
  widenedFloat,
  fullDouble,
  shortDouble,
  fc.double(),
  fc.nat(60).map((power) => 2 ** (power - 20)),
);

const stamp = (unit, isAdjustedToUTC) => ({
  type: 'INT64',
  logical_type: { type: 'TIMESTAMP', unit, isAdjustedToUTC },
});
/** Whole microseconds near today, in a unit of which `perMicrosecond` make one; or any value at all. */
const ticks = (perMicrosecond) =>
  fc.oneof(
    fc.bigInt({ min: -(2n ** 52n), max: 2n ** 52n }).map((count) => count * perMicrosecond),
    fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
  );

test('each Snappy undoes the other', async () => {
  const piece = fc.tuple(fc.uint8Array({ maxLength: 300, size: 'max' }), fc.integer({ min: 1, max: 80 }));
  const pages = fc
    .array(piece)
    .map((pieces) => Buffer.concat(pieces.flatMap(([bytes, times]) => Array(times).fill(bytes))));
  const roundTrip = (page) => {
    for (const [from, to] of [
      [FAST, PLAIN],
      [PLAIN, FAST],
    ]) {
      expect(page.equals(snappyUnpacker(to)(snappyPacker(from)(page), page.length))).toBe(true);
    }
  };
  await usingKernels(['snappy-pack', 'snappy-unpack'], () => check(fc.property(pages, roundTrip), 60));
  const noise = Buffer.from(fc.sample(fc.noBias(fc.nat(255)), { numRuns: 70_000, seed: 1 }));
  roundTrip(Buffer.concat([noise, noise, noise.subarray(9000)]));
  // Hexadecimal packs so little that it is passed over for a while, but not for good.
  const mixed = Buffer.from(noise.toString('hex') + 'word '.repeat(100_000));
  roundTrip(mixed);
  expect(snappyPacker(FAST)(mixed).length).toSatisfy((size) => size > 240_000 && size < 300_000);
});

test.each([
  ['ends early', '04 00 07'],
  ['has a literal past its end', '04 0c 07'],
  ['gives too much', '01 04 0708'],
  ['copies from before its start', '05 00 07 01 02'],
  ['copies from no distance', '05 00 07 01 00'],
])('a Snappy page that %s is refused', (_, hex) => {
  const packed = Buffer.from(hex.replaceAll(' ', ''), 'hex');
  expect(() => snappyUnpacker(FAST)(packed, packed[0])).toThrow('not valid Snappy');
});

test('the kernels write the file that plain code does, with the same notices', async () => {
  const iso = fc
    .date({ min: new Date('1650-01-01'), max: new Date('2300-01-01'), noInvalidDate: true })
    .map((date) => date.toISOString());
  const digits = (most) => fc.stringMatching(new RegExp(`^[0-9]{1,${most}}$`));
  const families = [
    fc.integer().map(String),
    fullDouble.map(String),
    widenedFloat.map(String),
    fc.oneof(shortDouble, fullDouble).map((value) => String(value)),
    fc.integer().map((cents) => (cents / 100).toFixed(2)),
    fc.tuple(fc.integer({ min: -99, max: 99 }), digits(17)).map((parts) => parts.join('.')),
    iso.map((text) => text.slice(0, 10)),
    iso,
    iso.map((text) => text.slice(0, 19).replace('T', ' ')),
    fc.constantFrom('a', 'same start, other middle, same end', 'same start, OTHER middle, same end', 'a\0', 'é'),
  ];
  const stray = fc.constantFrom(
    ...'|-|-0|-0.0|0.|.5|007|1e3|1.2.3|1.50|0.0000001|9007199254740993|0.30000000000000005|123456789012345.6'.split(
      '|',
    ),
    ...'2023-02-29|1900-02-29|2024-04-31|2024-01-01 24:00:00|2024-01-01T00:00:00.1234567|2024-01-01T00:00:00.'.split(
      '|',
    ),
  );
  const column = fc
    .constantFrom(...families)
    .chain((family) =>
      fc.tuple(
        fc.array(family, { minLength: 30, maxLength: 30 }),
        fc.array(fc.oneof(family, stray), { minLength: 2, maxLength: 2 }),
      ),
    );
  const compare = async (columns) => {
    const rows = Array.from({ length: 32 }, (_, row) => columns.map((parts) => parts.flat()[row]).join('\t'));
    const text = `${[columns.map((_, position) => `c${position}`).join('\t'), ...rows].join('\n')}\n`;
    const given = { from: 'tsv', sample: 300, compression: 'none' };
    const [fast, plain] = [await toParquet(text, given, FAST), await toParquet(text, given, PLAIN)];
    expect(fast.notices).toEqual(plain.notices);
    expect(fast.bytes.equals(plain.bytes)).toBe(true);
    const [copy, plainCopy] = await Promise.all(
      [FAST, PLAIN].map((engine) => toParquet(fast.bytes, { compression: 'none' }, engine)),
    );
    expect(copy.bytes.equals(plainCopy.bytes)).toBe(true);
  };
  const property = fc.asyncProperty(fc.array(column, { minLength: 12, maxLength: 16 }), compare);
  await usingKernels(['parquet-entries', 'parquet-numbers', 'parquet-moments'], () => check(property, 25));
});

test.each([
  ['dates', { type: 'INT32', converted_type: 'DATE' }, fc.oneof(fc.nat(80_000), fc.integer(), fc.constant(-(2 ** 31)))],
  ['microseconds', stamp('MICROS', true), ticks(1n)],
  ['nanoseconds', stamp('NANOS', false), ticks(1000n)],
])('the kernels copy a column of %s as plain code does, in the type that it had', async (_, field, value) => {
  const property = fc.asyncProperty(fc.array(value, { minLength: 20, maxLength: 40 }), async (values) => {
    const source = libraryFile([{ name: 'at', ...field }], { at: values });
    const [fast, plain] = await Promise.all(
      [FAST, PLAIN].map((engine) => toParquet(source, { compression: 'none' }, engine)),
    );
    expect(fast.bytes.equals(plain.bytes)).toBe(true);
    expect(storedTypes(fast.bytes)).toEqual(storedTypes(source));
  });
  await usingKernels('parquet-moments', () => check(property, 20));
});

test('the kernels print the rows that plain code does', async () => {
  const long = fc.oneof(
    fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
    fc.bigInt({ min: -(2n ** 48n), max: 2n ** 48n }),
    fc.integer().map((value) => BigInt(value) * 1000n),
  );
  const columns = {
    double: [{ type: 'DOUBLE' }, anyDouble],
    int: [{ type: 'INT32' }, fc.integer()],
    long: [{ type: 'INT64' }, long],
    decimal: [{ type: 'INT64', converted_type: 'DECIMAL', precision: 18, scale: 11 }, long],
    day: [
      { type: 'INT32', converted_type: 'DATE' },
      fc.oneof(fc.integer(), fc.integer({ min: -720_000, max: 2_940_000 })),
    ],
    millis: [stamp('MILLIS', true), long],
    micros: [stamp('MICROS', false), long],
    nanos: [stamp('NANOS', false), long],
    text: [
      { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
      fc.oneof(fc.constant('often'), fc.string({ size: 'medium' })),
    ],
  };
  const fields = Object.entries(columns).map(([name, [field]]) => ({ name, ...field }));
  const values = Object.entries(columns).map(([name, [, value]]) => [
    name,
    fc.sample(fc.option(value), { numRuns: 6000, seed: 1 }),
  ]);
  values.at(-1)[1][77] = 'too long for the kernel '.repeat(30_000);
  const file = libraryFile(fields, Object.fromEntries(values), { rowGroupSize: 5000 });
  const fast = await usingKernels(['parquet-print', 'parquet-rows'], () => fromParquet(file, { to: 'jsonl', ...FAST }));
  const plain = await fromParquet(file, { to: 'jsonl', ...PLAIN });
  expect(fast.error).toBeUndefined();
  expect(fast.text.split('\n')).toEqual(plain.text.split('\n'));
});

test.each([[[]], [['1,5']], [['2.500']], [['1000000000,0000000000']]])(
  'the kernel reads the integers among decimal commas, with %j, as plain code does',
  async (others) => {
    const csv = `n;m\n${[1, 22, -3, 4, ...others, 5].map((cell) => `${cell};0,5\n`).join('')}`;
    const options = { delimiter: ';', sample: 9, compression: 'none' };
    const { bytes } = await usingKernels('parquet-numbers', () => toParquet(csv, { ...options, ...FAST }));
    expect(bytes.equals((await toParquet(csv, { ...options, ...PLAIN })).bytes)).toBe(true);
  },
);

test('integers that the kernel has read go into a wide decimal beside respelled ones', async () => {
  const csv = `n;m\n1;a\n2;a\n3;a\n4,000;a\n1${'0'.repeat(21)};a\n`;
  const { bytes } = await usingKernels('parquet-numbers', () =>
    toParquet(csv, { groupChar: ',', compression: 'none', ...FAST }),
  );
  expect(footerOf(bytes).schema[1].precision).toBe(38);
  expect(bytes.equals((await toParquet(csv, { groupChar: ',', compression: 'none', ...PLAIN })).bytes)).toBe(true);
});
