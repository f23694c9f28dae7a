import type { ColumnMetaData, Encoding, PageHeader } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { viewOf } from '../../../base/bytes.js';
import { asBuffer } from '../../../base/text.js';
import { bitsFor, HybridDecoder } from '../hybrid.js';
import type { Unpack } from './codecs.js';
import type { ParquetFile } from './file.js';
import type { LeafField } from './schema.js';

const USUAL_HEADER_SIZE = 1024;
const MAX_HEADER_SIZE = 64 * 1024 * 1024;

/** An unpacked page of either version. */
export interface Page {
  isDictionary: boolean;
  /** Its values, nulls and empty lists together. */
  slots: number;
  encoding: Encoding;
  repetitions?: HybridDecoder;
  definitions?: HybridDecoder;
  /** The encoded values. */
  bytes: Buffer;
}

/** Reads the pages of one column in one row group, one at a time. */
export class PageReader {
  private position: number;
  private readonly end: number;
  private readonly isCompressed: boolean;

  constructor(
    private readonly file: ParquetFile,
    private readonly field: LeafField,
    chunk: ColumnMetaData,
    private readonly unpack: Unpack,
    private readonly crc32: (bytes: Uint8Array) => number,
  ) {
    const [dictionary, data] = [Number(chunk.dictionary_page_offset ?? 0), Number(chunk.data_page_offset)];
    this.position = dictionary > 0 && (dictionary < data || data === 0) ? dictionary : data;
    this.isCompressed = chunk.codec !== 'UNCOMPRESSED';
    this.end = this.position + Number(chunk.total_compressed_size);
  }

  /** Undefined after the last page. `hold` is told the page's size before memory is taken for it. */
  next(hold: (size: number) => void): Page | undefined {
    while (this.position < this.end) {
      const header = this.readHeader();
      hold(Math.max(header.uncompressed_page_size, header.compressed_page_size));
      // Nothing of a compressed page of the first version is needed once it is unpacked.
      const isSpent = this.isCompressed && header.type !== 'DATA_PAGE_V2';
      const packed = this.file.bytes(this.position, header.compressed_page_size, isSpent ? 'packed' : undefined);
      this.position += packed.length;
      if (header.crc !== undefined && header.crc >>> 0 !== this.crc32(packed))
        throw new Error('a page fails its checksum');
      if (header.type === 'INDEX_PAGE') continue;
      const page = header.type === 'DATA_PAGE_V2' ? this.openSecondVersion(header, packed) : this.open(header, packed);
      if (!(page.slots >= 0)) throw new Error('a page has no count of its values');
      return page;
    }
    return undefined;
  }

  /** A header does not state its own size, and its statistics may make it long. */
  private readHeader(): PageHeader {
    const most = Math.min(this.end - this.position, MAX_HEADER_SIZE);
    for (let size = USUAL_HEADER_SIZE; ; size *= 16) {
      const reader = { view: viewOf(this.file.bytes(this.position, Math.min(size, most))), offset: 0 };
      try {
        const header = parquetHeader(reader);
        this.position += reader.offset;
        return header;
      } catch (cause) {
        if (size >= most) throw new Error('a page header cannot be decoded', { cause });
      }
    }
  }

  private open(header: PageHeader, packed: Buffer): Page {
    const isDictionary = header.type === 'DICTIONARY_PAGE';
    const details = isDictionary ? header.dictionary_page_header : header.data_page_header;
    if (!details) throw new Error('a page header is incomplete');
    const size = header.uncompressed_page_size;
    const room = (): Buffer => this.file.buffer(size, `${header.type} ${this.field.leaf.position}`);
    let bytes = asBuffer(this.unpack(packed, size, room));
    const takeLevels = (greatest: number, encoding?: Encoding): HybridDecoder | undefined => {
      if (greatest === 0 || isDictionary) return undefined;
      if (encoding !== 'RLE')
        throw this.file.unreadable(`a page has levels in an encoding that cannot be read (${encoding ?? 'unknown'})`);
      const end = 4 + bytes.readUInt32LE(0);
      const levels = levelDecoder(bytes.subarray(4, end), greatest);
      bytes = bytes.subarray(end);
      return levels;
    };
    const repetitions = takeLevels(this.field.repetition, header.data_page_header?.repetition_level_encoding);
    const definitions = takeLevels(this.field.definition, header.data_page_header?.definition_level_encoding);
    return { isDictionary, slots: details.num_values, encoding: details.encoding, repetitions, definitions, bytes };
  }

  /** Here the levels are not compressed, and the values need not be. */
  private openSecondVersion({ data_page_header_v2: details, uncompressed_page_size }: PageHeader, page: Buffer): Page {
    if (!details) throw new Error('a page header is incomplete');
    const definitionsAt = details.repetition_levels_byte_length;
    const valuesAt = definitionsAt + details.definition_levels_byte_length;
    if (!(definitionsAt >= 0 && valuesAt >= definitionsAt)) throw new Error('a page has a negative size');
    const values = page.subarray(valuesAt);
    return {
      isDictionary: false,
      slots: details.num_values,
      encoding: details.encoding,
      repetitions: levelDecoder(page.subarray(0, definitionsAt), this.field.repetition),
      definitions: levelDecoder(page.subarray(definitionsAt, valuesAt), this.field.definition),
      bytes: details.is_compressed ? asBuffer(this.unpack(values, uncompressed_page_size - valuesAt)) : values,
    };
  }
}

function levelDecoder(bytes: Buffer, greatest: number): HybridDecoder | undefined {
  return greatest === 0 ? undefined : new HybridDecoder(bytes, bitsFor(greatest));
}
