import type { CompressionCodec } from 'hyparquet';
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import { host } from '../../../base/host.js';
import type { Options } from '../../../base/options.js';
import { snappyPacker } from '../snappy.js';
import type { RawPage } from './pages.js';

const CODECS = { snappy: 'SNAPPY', zstd: 'ZSTD', gzip: 'GZIP', none: 'UNCOMPRESSED' } as const;

export const codecOf = ({ compression = 'snappy' }: Options): CompressionCodec => CODECS[compression];

async function loadCompressor(options: Options): Promise<(body: Uint8Array) => Uint8Array> {
  const codec = codecOf(options);
  if (codec === 'ZSTD') return (await import('../../../compression/zstd/pack.js')).loadZstdPacker();
  if (codec === 'GZIP') return (await host().codecs()).gzip;
  return codec === 'SNAPPY' ? snappyPacker(options) : (body) => body;
}

/** A finished page, valid until the next: the size that it has unpacked, in four bytes; its header; its body. */
type PackedPage = [size: Uint8Array, header: Uint8Array, body: Uint8Array];

export type PagePacker = (page: RawPage) => PackedPage;

export async function loadPagePacker(options: Options): Promise<PagePacker> {
  const compress = await loadCompressor(options);
  const out = new ByteWriter();
  const size = Buffer.alloc(4);
  return ({ role, slots: num_values, body }) => {
    const packed = compress(body);
    const isDictionary = role === 'dictionary';
    const encoding = role === 'indexes' ? 'RLE_DICTIONARY' : 'PLAIN';
    out.index = 0;
    writePageHeader(out, {
      type: isDictionary ? 'DICTIONARY_PAGE' : 'DATA_PAGE',
      uncompressed_page_size: body.length,
      compressed_page_size: packed.length,
      dictionary_page_header: isDictionary ? { num_values, encoding } : undefined,
      data_page_header: isDictionary
        ? undefined
        : { num_values, encoding, definition_level_encoding: 'RLE', repetition_level_encoding: 'RLE' },
    });
    size.writeUInt32LE(out.index + body.length);
    return [size, out.getBytes(), packed];
  };
}
