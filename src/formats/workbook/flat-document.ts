// A workbook that is one XML file, as flat ODS and the XML of Excel 2003 are.

import type { Events } from '../../base/events.js';
import type { RandomAccess } from '../../base/io/input.js';
import type { Options } from '../../base/options.js';
import { createDecoder } from '../../encoding/decoders.js';
import { findEncoding } from '../../encoding/names.js';
import { markedEncoding } from '../../encoding/unicode.js';
import type { XmlParts } from './xml.js';

const [HEAD_SIZE, CHUNK_SIZE] = [256, 64 * 1024];

/** The bytes as a document whose every part is the whole of it, in UTF-8. Undefined if they are no XML. */
export function flatDocument(
  file: string,
  bytes: RandomAccess,
  options: Options,
  events: Events,
): XmlParts | undefined {
  const chunkAt = (offset: number, size: number): Buffer => {
    const chunk = Buffer.allocUnsafe(size);
    return chunk.subarray(0, bytes.readAt(chunk, offset));
  };
  const head = chunkAt(0, HEAD_SIZE);
  // Programs that print their XML often put a blank line before it, which XML forbids.
  const [opening, declared = 'utf-8'] =
    /^(?:\xef\xbb\xbf)?\s*(?=<(?:\?xml[^>]*encoding=["']([\w-]+))?)/.exec(head.toString('latin1')) ?? [];
  const isWide = markedEncoding(head)?.startsWith('utf-16') === true;
  if (opening === undefined && !isWide) return undefined;
  // The parser knows UTF-16 by its mark, and a declaration of it in narrow text is a slip.
  const encoding = (isWide || /^utf/i.test(declared) ? undefined : findEncoding(declared)) ?? 'utf-8';

  async function* unpack(): AsyncGenerator<Buffer> {
    const decode = encoding === 'utf-8' ? undefined : createDecoder(encoding);
    for (let offset = opening?.length ?? 0; offset < bytes.size; ) {
      events.signal?.throwIfAborted();
      const chunk = chunkAt(offset, CHUNK_SIZE);
      if (chunk.length === 0) return;
      const { utf8, used } = decode?.(chunk, offset + chunk.length === bytes.size) ?? {
        utf8: chunk,
        used: chunk.length,
      };
      offset += used;
      yield Buffer.from(utf8);
    }
  }
  return { file, options, unpack };
}
