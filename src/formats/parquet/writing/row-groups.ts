import { Kind } from '../../../table/batch.js';
import { viewOf } from '../bytes.js';
import { type Chunk, ChunkBuilder } from './chunk.js';
import type { SpeltRows } from './spelling.js';

const MOST_ROWS = 128 * 1024;
const MOST_BYTES = 48 * 1024 * 1024;
/** What a cell may take besides its text, until its group is complete. */
const CELL_OVERHEAD = 16;

export interface TextGroup {
  rows: number;
  /** Ragged rows can add columns, which the groups before them lack. */
  chunks: Chunk[];
}

/** Cuts rows into groups, at places that do not depend on the sizes of the batches. Each is valid until the next. */
export async function* rowGroups(source: AsyncIterable<SpeltRows>, headerWidth: number): AsyncGenerator<TextGroup> {
  const builders: ChunkBuilder[] = [];
  let [rows, size, width] = [0, 0, headerWidth];
  const isFull = (more: number): boolean =>
    rows + more >= MOST_ROWS || size + (rows + more) * width * CELL_OVERHEAD >= MOST_BYTES;

  /** Adds rows from `from` on until the group is full, and returns how many. */
  function fill({ typed, original }: SpeltRows, from: number): number {
    let count = 0;
    for (; from + count < original.rowCount && !isFull(count); count++) {
      const [first, next] = [original.firstCell(from + count), original.firstCell(from + count + 1)];
      size += original.offsets[next] - original.offsets[first];
      width = Math.max(width, next - first);
    }
    while (builders.length < width) builders.push(new ChunkBuilder(rows));
    const part = {
      typed: typed.slice(from, from + count),
      original: original.slice(from, from + count),
      typedView: viewOf(typed.bytes),
      originalView: viewOf(original.bytes),
    };
    for (let column = 0; column < width; column++) builders[column].add(part, column);
    rows += count;
    return count;
  }

  function take(): TextGroup {
    const group = { rows, chunks: builders.map((builder) => builder.take()) };
    rows = size = 0;
    return group;
  }

  for await (const batch of source) {
    for (let done = 0; done < batch.original.rowCount; ) {
      done += fill(batch, done);
      if (isFull(0)) yield take();
    }
  }
  if (rows > 0) yield take();
}

export function nullChunk(rows: number): Chunk {
  return {
    ids: new Uint16Array(rows),
    kinds: Uint8Array.of(Kind.Null),
    offsets: new Int32Array(3),
    bytes: Buffer.of(),
  };
}
