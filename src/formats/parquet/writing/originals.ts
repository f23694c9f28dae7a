// A late value may change a column's type, and the earlier row groups must then be encoded again from their text.
// Numbers mostly print just as they were written, so their pages serve for that. Any other text is put aside.

import type { ColumnMetaData } from 'hyparquet';
import { viewOf } from '../../../base/bytes.js';
import { Events } from '../../../base/events.js';
import type { Options } from '../../../base/options.js';
import { Kind } from '../../../base/table/batch.js';
import { copyWords } from '../bytes.js';
import type { PageCodecs } from '../reading/codecs.js';
import { ParquetFile } from '../reading/file.js';
import { LeafReader } from '../reading/leaf.js';
import { declare, type StoredType } from '../stored-type.js';
import type { Chunk, Spans } from './chunk.js';
import { codecOf } from './pack.js';
import type { Verdict } from './survey.js';

/** How a chunk's text can be had again: from its pages, whose nulls were nulls or empty cells, or from a copy. */
export type Original = 'nulls' | 'empties' | 'copy';

export function originalOf({ ids, kinds, respelled }: Chunk, { stored, notice }: Verdict): Original {
  const isNumber = stored.name === 'integer' || stored.name === 'float' || stored.name === 'decimal';
  // Wider decimals may take several pages.
  if (!isNumber || (stored.name === 'decimal' && stored.precision > 38)) return 'copy';
  if (notice || respelled || kinds.includes(Kind.String)) return 'copy';
  if (!kinds.includes(Kind.Null)) return 'nulls';
  return ids.includes(-1) ? 'copy' : 'empties';
}

/** Copies texts back to back, and sets where each ends. */
function joinTexts({ bytes, starts, ends }: Spans, offsets: Int32Array, text: Buffer): void {
  const [source, target] = [viewOf(bytes), viewOf(text)];
  for (let entry = 0; entry + 1 < offsets.length; entry++) {
    const length = ends[entry] - starts[entry];
    copyWords(source, starts[entry], target, offsets[entry], length);
    offsets[entry + 1] = offsets[entry] + length;
  }
}

function textSize({ starts, ends }: Spans, count: number): number {
  let size = 0;
  for (let entry = 0; entry < count; entry++) size += ends[entry] - starts[entry];
  return size;
}

/** The parts of a record that `readCopy` reads. Its loops are functions of their own, which V8 optimizes just once. */
export function makeCopy({ ids, kinds, texts }: Chunk): Uint8Array[] {
  const [offsets, text] = [new Int32Array(kinds.length + 1), Buffer.allocUnsafe(textSize(texts, kinds.length))];
  joinTexts(texts, offsets, text);
  const words = [Int32Array.of(ids.length, kinds.length), ids, offsets];
  return [...words.map((part) => new Uint8Array(part.buffer, part.byteOffset, part.byteLength)), kinds, text];
}

export function readCopy(record: Buffer): Chunk {
  const { buffer } = new Uint8Array(record);
  const [rows, entries] = new Int32Array(buffer, 0, 2);
  const starts = new Int32Array(buffer, 4 * (2 + rows), entries + 1);
  const kinds = new Uint8Array(buffer, starts.byteOffset + starts.byteLength, entries);
  const bytes = Buffer.from(buffer, kinds.byteOffset + entries);
  return { ids: new Int32Array(buffer, 8, rows), kinds, texts: { bytes, starts, ends: starts.subarray(1) } };
}

/** Reads a column of numbers back. It has one data page, which may follow a dictionary. */
export function readPages(
  pages: Buffer,
  rows: number,
  stored: StoredType,
  original: Original,
  codecs: PageCodecs,
  options: Options,
): Chunk {
  const element = { name: '', ...declare(stored) };
  const place = { data_page_offset: 0n, total_compressed_size: BigInt(pages.length) };
  const meta_data = { type: element.type, codec: codecOf(options), ...place } as ColumnMetaData;
  const group = { columns: [{ file_offset: 0n, meta_data }], num_rows: BigInt(rows), total_byte_size: 0n };
  const file = new ParquetFile('', { size: pages.length, readAt: (into, at) => pages.copy(into, 0, at), close() {} });
  const reader = new LeafReader(
    { element, path: '', definition: 1, repetition: 0, children: [], leaf: { stored, position: 0 } },
    { file, options, events: new Events(), codecs, group, number: 1, runLength: rows },
  );
  reader.refill(rows);
  const { ids, texts } = reader;
  const count = ids.reduce((most, id) => Math.max(most, id + 1), 0);
  const entries = original === 'empties' ? count + 1 : count;
  const [starts, ends] = [new Int32Array(entries), new Int32Array(entries)];
  starts.set(texts.starts.subarray(0, count));
  ends.set(texts.ends.subarray(0, count));
  return {
    ids: original === 'empties' ? ids.map((id) => (id < 0 ? count : id)) : ids,
    kinds: new Uint8Array(entries).fill(Kind.Number).fill(Kind.Null, count),
    texts: { bytes: texts.bytes, starts, ends },
  };
}
