import type { ColumnMetaData, SchemaElement } from 'hyparquet';
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import { copyWords, viewOf } from '../bytes.js';
import { bitsFor, encodeHybrid, packBits } from '../hybrid.js';
import { snappyPacker } from '../snappy.js';
import type { StoredType } from '../stored-type.js';
import type { Chunk } from './chunk.js';
import { type PlainValues, plainValues, valueRange } from './plain.js';

/** A page of plain values ends with the one that brings it to this size. */
const PAGE_SIZE = 1024 * 1024;

type PageHeader = Parameters<typeof writePageHeader>[1];

export interface Column {
  stored: StoredType;
  element: SchemaElement;
}

/** A page's rows: 1 for each that has a value, and those values as indexes of `PlainValues`. */
interface PageRows {
  levels: Int32Array;
  picks: Int32Array;
}

function gather({ bytes, offsets }: PlainValues, picks: Int32Array): Buffer {
  let size = 0;
  for (const pick of picks) size += offsets[pick + 1] - offsets[pick];
  const gathered = Buffer.allocUnsafe(size);
  const [source, target] = [viewOf(bytes), viewOf(gathered)];
  for (let index = 0, at = 0; index < picks.length; index++) {
    const start = offsets[picks[index]];
    const length = offsets[picks[index] + 1] - start;
    copyWords(source, start, target, at, length);
    at += length;
  }
  return gathered;
}

function packBooleans({ bytes }: PlainValues, picks: Int32Array): Buffer {
  const packed = Buffer.alloc(Math.ceil(picks.length / 8));
  packBits(
    picks.map((pick) => bytes[pick]),
    1,
    packed,
    0,
  );
  return packed;
}

/** Encodes column chunks, in the first version of data pages and with Snappy, which every reader knows. */
export class PageWriter {
  /** The bytes of the file that are not yet taken. Its `offset` counts those that are, too. */
  readonly out = new ByteWriter();
  private readonly compress = snappyPacker();
  private unpackedSize = 0;
  private levels = new Int32Array(0);
  private picks = new Int32Array(0);

  /** The bytes since the last call, which are valid until more are written. */
  take(): Uint8Array {
    const bytes = this.out.getBytes();
    this.out.index = 0;
    return bytes;
  }

  writeChunk(chunk: Chunk, { stored, element }: Column): ColumnMetaData {
    const values = plainValues(chunk, stored, element);
    const rows = chunk.ids.length;
    const distinct = values.offsets.length - 1;
    const isDictionary = stored.name !== 'boolean' && distinct > 0 && distinct * 2 <= rows;
    const encoding = isDictionary ? 'RLE_DICTIONARY' : 'PLAIN';
    const start = this.out.offset;
    this.unpackedSize = 0;
    if (isDictionary) {
      const dictionary_page_header = { num_values: distinct, encoding: 'PLAIN' } as const;
      this.writePage({ type: 'DICTIONARY_PAGE', dictionary_page_header }, values.bytes);
    }
    const dataStart = this.out.offset;
    let nulls = 0;
    for (let row = 0; row < rows; ) {
      const { levels, picks } = this.cutPage(chunk, values, row, isDictionary ? Infinity : PAGE_SIZE);
      const width = Math.max(bitsFor(distinct - 1), 1);
      const body = isDictionary
        ? [Buffer.of(width), encodeHybrid(picks, width)]
        : [stored.name === 'boolean' ? packBooleans(values, picks) : gather(values, picks)];
      this.writeDataPage(levels, encoding, body);
      nulls += levels.length - picks.length;
      row += levels.length;
    }
    return {
      type: element.type ?? 'BYTE_ARRAY',
      encodings: isDictionary ? ['PLAIN', 'RLE', encoding] : ['PLAIN', 'RLE'],
      path_in_schema: [element.name],
      codec: 'SNAPPY',
      num_values: BigInt(rows),
      total_uncompressed_size: BigInt(this.unpackedSize),
      total_compressed_size: BigInt(this.out.offset - start),
      data_page_offset: BigInt(dataStart),
      dictionary_page_offset: isDictionary ? BigInt(start) : undefined,
      statistics: { ...valueRange(values, stored, element), null_count: BigInt(nulls) },
    };
  }

  private cutPage({ ids }: Chunk, { ofEntry, offsets }: PlainValues, from: number, mostBytes: number): PageRows {
    if (this.levels.length < ids.length)
      [this.levels, this.picks] = [new Int32Array(ids.length), new Int32Array(ids.length)];
    const { levels, picks } = this;
    let row = from;
    let count = 0;
    for (let size = 0; row < ids.length && size < mostBytes; row++) {
      const pick = ofEntry[ids[row]];
      levels[row] = pick < 0 ? 0 : 1;
      if (pick < 0) continue;
      picks[count++] = pick;
      size += offsets[pick + 1] - offsets[pick];
    }
    return { levels: levels.subarray(from, row), picks: picks.subarray(0, count) };
  }

  private writeDataPage(levels: Int32Array, encoding: 'PLAIN' | 'RLE_DICTIONARY', body: Buffer[]): void {
    const encodedLevels = encodeHybrid(levels, 1);
    const page = Buffer.concat([Buffer.alloc(4), encodedLevels, ...body]);
    page.writeUInt32LE(encodedLevels.length);
    const data_page_header = {
      num_values: levels.length,
      encoding,
      definition_level_encoding: 'RLE',
      repetition_level_encoding: 'RLE',
    } as const;
    this.writePage({ type: 'DATA_PAGE', data_page_header }, page);
  }

  private writePage(header: Omit<PageHeader, `${string}_page_size`>, page: Buffer): void {
    const { out } = this;
    const packed = this.compress(page);
    const start = out.offset;
    writePageHeader(out, { ...header, uncompressed_page_size: page.length, compressed_page_size: packed.length });
    this.unpackedSize += out.offset - start + page.length;
    out.appendBytes(packed);
  }
}
