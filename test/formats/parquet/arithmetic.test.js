import fc from 'fast-check';
import { readRleBitPackedHybrid } from 'hyparquet/src/encoding.js';
import { ByteWriter } from 'hyparquet-writer';
import { writeRleBitPackedHybrid } from 'hyparquet-writer/src/encoding.js';
import { expect, test } from 'vitest';
import { viewOf } from '../../../src/base/bytes.js';
import { encodeHybrid, HybridDecoder, hybridSize } from '../../../src/formats/parquet/hybrid.js';
import { check } from '../../support/property.js';

const runs = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.constant(1), fc.integer({ min: 1, max: 40 }))), {
  size: 'medium',
});
const expand = (pairs, width) =>
  Int32Array.from(pairs.flatMap(([value, length]) => new Array(length).fill(value % 2 ** width)));
const widths = fc.integer({ min: 1, max: 24 });

test('the library reads the runs that we write', () => {
  check(
    fc.property(runs, widths, (pairs, width) => {
      const values = expand(pairs, width);
      const room = Buffer.alloc(hybridSize(values.length, width), 0xff);
      const bytes = room.subarray(0, encodeHybrid(values, width, room, 0));
      const found = new Int32Array(values.length);
      readRleBitPackedHybrid({ view: viewOf(bytes), offset: 0 }, width, found, bytes.length);
      expect(found.join()).toBe(values.join());
    }),
  );
});

test('we read the runs that the library writes, in steps of any size', () => {
  check(
    fc.property(runs, fc.integer({ min: 0, max: 24 }), fc.integer({ min: 1, max: 50 }), (pairs, width, step) => {
      const values = expand(pairs, width);
      const writer = new ByteWriter();
      writeRleBitPackedHybrid(writer, values, width);
      const decoder = new HybridDecoder(writer.getBytes(), width);
      const found = new Int32Array(values.length);
      for (let at = 0; at < found.length; at += step)
        decoder.read(found.subarray(at), Math.min(step, found.length - at));
      expect(found.join()).toBe(values.join());
    }),
  );
});
