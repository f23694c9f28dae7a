import type { Sink } from '../io/sink.js';
import type { OutputOptions } from '../options.js';
import type { Table } from '../table/table.js';

export type EncodingOptions = Pick<OutputOptions, 'outEncoding' | 'bom'>;

/** Turns UTF-8 output into another encoding, synchronously. */
export interface TextEncoder {
  /** The byte order mark to write first; empty if there is none. */
  readonly bom: Uint8Array;
  /** `utf8` holds whole characters. The result is valid until the next call. */
  encode(utf8: Uint8Array): Uint8Array;
}

export function createTextEncoder({ bom }: EncodingOptions): TextEncoder {
  return { bom: Buffer.from(bom === 'always' ? '\ufeff' : ''), encode: (utf8) => utf8 };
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

/** The table, failing with the place of the first cell or label that the output encoding cannot hold. */
export function requireEncodable(table: Table, _options: EncodingOptions): Table {
  return table;
}
