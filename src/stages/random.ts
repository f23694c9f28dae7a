// `--random`: a reservoir, filled by Li's Algorithm L, which draws how many rows to pass before it takes the next.
import type { Options } from '../base/options.js';
import type { Collector } from '../base/stage.js';
import type { Batch, Kind, RowOrigins } from '../base/table/batch.js';
import { BatchBuilder, type BatchShape } from '../base/table/batch-builder.js';

/** A copy of a row. `order` is its place among all the rows. */
interface Drawn {
  order: number;
  file: string;
  number: number;
  line: number | undefined;
  byte: number | undefined;
  cells: string[];
  kinds?: Uint8Array;
  quoted?: Uint8Array;
}

/** Numbers above 0 and below 1, from a counter and the finalizer of MurmurHash3. */
function generator(seed: number): () => number {
  let state = seed ^ Math.imul(Math.floor(seed / 2 ** 32), 0x85ebca6b);
  const word = (): number => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (bits ^ (bits >>> 16)) >>> 0;
  };
  return () => (word() * 2 ** 20 + (word() >>> 12) + 0.5) / 2 ** 52;
}

function draw(batch: Batch, row: number, order: number): Drawn {
  const { origins } = batch;
  const copy = (flags?: Uint8Array) =>
    flags && Uint8Array.from(flags.subarray(batch.firstCell(row), batch.firstCell(row + 1)));
  const place = { file: origins.file, number: origins.number(row), line: origins.line(row), byte: origins.byte(row) };
  return { order, ...place, cells: batch.row(row), kinds: copy(batch.kinds), quoted: copy(batch.quoted) };
}

function originsOf(rows: readonly Drawn[]): RowOrigins {
  const { file } = rows[0];
  return {
    file,
    number: (row) => rows[row].number,
    line: (row) => rows[row].line,
    byte: (row) => rows[row].byte,
    raw: () => undefined,
    locate: (row, column) => ({ file, line: rows[row].line, row: rows[row].number, field: column + 1 }),
    keep: () => originsOf(rows),
  };
}

function* batchesOf(rows: readonly Drawn[], shape: BatchShape): Generator<Batch> {
  const builder = new BatchBuilder(shape);
  for (const [index, { cells, kinds, quoted, file }] of rows.entries()) {
    for (const [column, text] of cells.entries())
      builder.addText(text, kinds?.[column] as Kind | undefined, quoted?.[column]);
    builder.endRow();
    if (builder.isFull || rows[index + 1]?.file !== file)
      yield builder.finish(originsOf(rows.slice(index + 1 - builder.rowCount, index + 1)));
  }
}

export function randomRows({ random: size = 0, seed = Math.floor(Math.random() * 2 ** 52) }: Options): Collector {
  const uniform = generator(seed);
  const reservoir: Drawn[] = [];
  let shape: BatchShape = {};
  let seen = 0;
  /** The place of the next row to take, and the chance that a row has. */
  let next = size === 0 ? Infinity : 0;
  let chance = 1;
  return {
    add(batch) {
      shape = { width: batch.rowStarts ? undefined : batch.width, typed: !!batch.kinds, quoting: !!batch.quoted };
      for (; next < seen + batch.rowCount; next++) {
        reservoir[reservoir.length < size ? reservoir.length : Math.floor(uniform() * size)] = draw(
          batch,
          next - seen,
          next,
        );
        if (reservoir.length < size) continue;
        chance *= Math.exp(Math.log(uniform()) / size);
        next += Math.floor(Math.log(uniform()) / Math.log1p(-chance));
      }
      seen += batch.rowCount;
    },
    finish: () =>
      batchesOf(
        reservoir.sort((a, b) => a.order - b.order),
        shape,
      ),
  };
}
