import type { FileMetaData } from 'hyparquet';
import { parquetMetadata } from 'hyparquet/src/metadata.js';
import { grownBuffer } from '../../../base/bytes.js';
import { CsvjetError } from '../../../base/errors.js';
import type { Seekable } from '../../../base/io/spool.js';
import { option } from '../../../base/mention.js';

const MEBIBYTE = 1024 * 1024;
const MAX_FOOTER_SIZE = 64 * MEBIBYTE;
const MAX_PAGE_SIZE = 256 * MEBIBYTE;
/** For the current pages and the dictionaries of all columns together. */
const MAX_HELD_SIZE = 512 * MEBIBYTE;
const [LEAST_REUSED, MOST_REUSED] = [64 * 1024, 8 * MEBIBYTE];
/** The footer's length and the closing mark. */
const TAIL_SIZE = 8;
const MARK = 'PAR1';

/** An open Parquet file, which words the errors about it and accounts for the memory that its pages take. */
export class ParquetFile {
  private held = 0;
  private readonly buffers = new Map<string, Buffer>();

  constructor(
    readonly name: string,
    private readonly file: Seekable,
  ) {}

  get size(): number {
    return this.file.size;
  }

  /** Memory that is valid until the next call for the same `use`. Fresh buffers for large pages would pile up as garbage. */
  buffer(size: number, use?: string): Buffer {
    if (use === undefined || size < LEAST_REUSED || size > MOST_REUSED) return Buffer.allocUnsafe(size);
    const buffer = grownBuffer(this.buffers.get(use) ?? Buffer.alloc(0), 0, size);
    this.buffers.set(use, buffer);
    return buffer.subarray(0, size);
  }

  bytes(position: number, length: number, use?: string): Buffer {
    const isWhole = Number.isInteger(position) && Number.isInteger(length);
    if (!isWhole || position < 0 || length < 0 || position + length > this.file.size) {
      throw new Error('it points outside the file');
    }
    const bytes = this.buffer(length, use);
    if (this.file.readAt(bytes, position) < length) throw new Error('the file has become shorter');
    return bytes;
  }

  footer(): FileMetaData {
    const { size } = this.file;
    const tail = size >= MARK.length + TAIL_SIZE ? this.bytes(size - TAIL_SIZE, TAIL_SIZE) : Buffer.alloc(TAIL_SIZE);
    const mark = tail.toString('latin1', 4);
    if (mark === 'PARE') throw this.unreadable('the Parquet file is encrypted');
    if (mark !== MARK) {
      if (this.bytes(0, Math.min(size, MARK.length)).toString('latin1') === MARK) {
        throw this.unreadable('the Parquet file is cut short: its footer is missing', 'copy or write it again');
      }
      throw this.unreadable('this is not a Parquet file', `${option('from')} names the format`);
    }
    const length = tail.readUInt32LE(0) + TAIL_SIZE;
    if (length > MAX_FOOTER_SIZE && length <= size) throw this.tooLarge('the footer is larger than', MAX_FOOTER_SIZE);
    return parquetMetadata(this.bytes(size - length, length), { geoparquet: false });
  }

  /** Asks for memory before it is taken. */
  hold(size: number): void {
    if (!(size >= 0)) throw new Error('a page has a negative size');
    if (size > MAX_PAGE_SIZE) throw this.tooLarge('a page unpacks to more than', MAX_PAGE_SIZE);
    this.held += size;
    if (this.held > MAX_HELD_SIZE) {
      throw this.tooLarge(
        'the pages of one row unpack to more than',
        MAX_HELD_SIZE,
        `${option('columns')} reads fewer of them`,
      );
    }
  }

  release(size: number): void {
    this.held -= size;
  }

  unreadable(message: string, hint?: string): CsvjetError {
    return new CsvjetError('source-error', message, { file: this.name, hint });
  }

  /** The error for whatever went wrong in decoding `part`. Decoders that run off their bytes throw a RangeError. */
  damaged(part: string, cause: unknown): CsvjetError {
    if (cause instanceof CsvjetError) return cause;
    const isWorded = cause instanceof Error && cause.name === 'Error';
    const message = `the Parquet file is corrupt in ${part}: ${isWorded ? cause.message : 'its bytes cannot be decoded'}`;
    return new CsvjetError('source-error', message, { file: this.name, cause });
  }

  private tooLarge(subject: string, limit: number, hint?: string): CsvjetError {
    const message = `${subject} ${limit / MEBIBYTE} MiB, which is the limit for Parquet`;
    return new CsvjetError('limit-exceeded', message, { file: this.name, hint });
  }
}
