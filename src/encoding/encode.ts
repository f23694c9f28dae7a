import { isAscii } from 'node:buffer';
import { CsvjetError, type ErrorDetails } from '../base/errors.js';
import type { Sink } from '../base/io/sink.js';
import { option } from '../base/mention.js';
import type { OutputOptions } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import { deriveTable, type Table } from '../base/table/table.js';
import { asBuffer, quoted } from '../base/text.js';
import { iconv } from './libraries.js';
import { isUnicode, requireEncoding } from './names.js';
import { Repertoire } from './repertoire.js';

export type EncodingOptions = Pick<OutputOptions, 'outEncoding' | 'bom'>;

/** Turns UTF-8 output into another encoding, synchronously. */
export interface TextEncoder {
  /** The byte order mark to write first; empty if there is none. */
  readonly bom: Uint8Array;
  /** `utf8` holds whole characters. The result is valid until the next call. */
  encode(utf8: Uint8Array): Uint8Array;
}

function outputEncoding({ outEncoding }: EncodingOptions): string {
  return outEncoding === undefined ? 'utf-8' : requireEncoding(outEncoding, option('outEncoding'));
}

/** Throws if the code page lacks a character of `utf8`. `locate` gives the place of an offset in it. */
function requireHeld(repertoire: Repertoire, utf8: Buffer, locate: (at: number) => ErrorDetails): void {
  const lacking = repertoire.findLacking(utf8);
  if (!lacking) return;
  const code = (lacking.character.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, '0');
  const message = `${repertoire.encoding} has no character ${quoted(lacking.character)} (U+${code})`;
  const hint = `${option('outEncoding', 'utf-8')} holds every character`;
  throw new CsvjetError('unwritable-value', message, { hint, ...locate(lacking.at) });
}

function codePageEncoder(encoding: string): TextEncoder['encode'] {
  const repertoire = new Repertoire(encoding);
  const hint = `the output format or an option needs it; ${option('outEncoding', 'utf-8')} holds every character`;
  return (utf8) => {
    if (repertoire.keepsAscii && isAscii(utf8)) return utf8;
    requireHeld(repertoire, asBuffer(utf8), () => ({ hint }));
    return repertoire.encode(asBuffer(utf8));
  };
}

/** Without a byte order in its name, an encoding is big-endian. */
function unicodeEncoder(encoding: string): TextEncoder['encode'] {
  if (encoding === 'utf-8') return (utf8) => utf8;
  const isLittleEndian = encoding.endsWith('le');
  if (encoding.startsWith('utf-32')) {
    return (utf8) => iconv().encode(asBuffer(utf8).toString(), isLittleEndian ? 'utf-32le' : 'utf-32be');
  }
  return (utf8) => {
    const units = Buffer.from(asBuffer(utf8).toString(), 'utf16le');
    return isLittleEndian ? units : units.swap16();
  };
}

export function createTextEncoder(options: EncodingOptions): TextEncoder {
  const encoding = outputEncoding(options);
  if (!isUnicode(encoding)) return { bom: Buffer.alloc(0), encode: codePageEncoder(encoding) };
  const { bom = 'auto' } = options;
  const isMarked = bom === 'auto' ? encoding === 'utf-16' || encoding === 'utf-32' : bom === 'always';
  const encode = unicodeEncoder(encoding);
  return { bom: encode(Buffer.from(isMarked ? '\ufeff' : '')), encode };
}

/** A sink for UTF-8, each write of whole characters, that writes the encoding and the mark asked for. */
export function encodingSink(sink: Sink, options: EncodingOptions): Sink {
  const encoder = createTextEncoder(options);
  let isStarted = encoder.bom.length === 0;
  return {
    async write(bytes) {
      if (!isStarted) await sink.write(encoder.bom);
      isStarted = true;
      await sink.write(encoder.encode(bytes));
    },
    end: () => sink.end(),
  };
}

function locateByte(batch: Batch, offset: number): ErrorDetails {
  const cell = batch.offsets.findIndex((start) => start > offset) - 1;
  let row = 0;
  while (batch.firstCell(row + 1) <= cell) row++;
  return batch.origins.locate(row, cell - batch.firstCell(row));
}

/** The table, failing with the place of the first cell or label that the output encoding cannot hold. */
export function requireEncodable(table: Table, options: EncodingOptions & Pick<OutputOptions, 'omitHeader'>): Table {
  const encoding = outputEncoding(options);
  if (isUnicode(encoding)) return table;
  const repertoire = new Repertoire(encoding);
  const line = table.headerLine ?? 1;
  for (const [column, label] of options.omitHeader ? [] : table.header.entries()) {
    requireHeld(repertoire, Buffer.from(label), () => ({ file: table.file, line, field: column + 1 }));
  }
  return deriveTable(table, {
    async *read(request) {
      for await (const batch of table.read(request)) {
        const start = batch.offsets[0];
        const values = batch.bytes.subarray(start, start + batch.byteLength);
        requireHeld(repertoire, values, (at) => locateByte(batch, start + at));
        yield batch;
      }
    },
  });
}
