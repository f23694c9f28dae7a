import { host } from '../base/host.js';
import type { Compression } from '../base/io/input.js';
import type { Lookahead } from '../base/io/lookahead.js';
import { type ByteSource, iterableSource } from '../base/io/source.js';

export interface Decompressed {
  compression: Compression;
  /** Closing it closes the compressed source. */
  source: ByteSource;
}

/** The unpacked content, in blocks that are each valid until the next is asked for. */
type Unpacker = (source: Lookahead, name: string) => AsyncGenerator<Uint8Array>;

const MAGIC_SIZE = 10;
const STREAMS: readonly (readonly [Compression, RegExp, () => Promise<Unpacker>])[] = [
  // A frame, or a skippable frame, with which parallel compressors start.
  ['zstd', /^(?:\(\xb5\/\xfd|[P-_]\*M\x18)/, async () => (await import('./zstd/unpack.js')).zstdBlocks],
  // A block, or the end of an empty stream.
  ['bzip2', /^BZh[1-9](?:1AY&SY|\x17rE8P\x90)/, async () => (await import('./bzip2.js')).bzip2Blocks],
  ['xz', /^\xfd7zXZ\0/, async () => (await import('./xz.js')).xzBlocks],
];

/** The first bytes of a source, which stay unread. A pipe is waited for only while they may be a long signature. */
async function magicOf(source: Lookahead): Promise<string> {
  const hasLine = (bytes: Buffer): boolean => bytes.includes(0x0a);
  const start = (await source.fill(4, hasLine)).toString('latin1');
  return /^(?:BZh|\xfd7z)/.test(start) ? (await source.fill(MAGIC_SIZE, hasLine)).toString('latin1') : start;
}

/** The mark of a tar archive ends here, within its first member's header. */
const TAR_MARK_END = 265;

/** The kind of archive that an unpacked source is, if any. A pipe that pauses before a tar's mark has come is none. */
export async function archiveKind(source: Lookahead): Promise<'zip' | 'tar' | undefined> {
  if (/^PK(?:\x03\x04|\x05\x06|\x07\x08)/.test(await magicOf(source))) return 'zip';
  const start = (await source.fill(TAR_MARK_END, () => true)).toString('latin1');
  return /^.{257}ustar(?:\0{1}00| {2}\0)/s.test(start) ? 'tar' : undefined;
}

/** Unpacks `source` if its first bytes say that it is one compressed stream. */
export async function decompress(source: Lookahead, name: string, size?: number): Promise<Decompressed | undefined> {
  const magic = await magicOf(source);
  if (magic.startsWith('\x1f\x8b')) {
    return { compression: 'gzip', source: (await host().codecs()).gunzipSource(source, name, size) };
  }
  const stream = STREAMS.find(([, pattern]) => pattern.test(magic));
  if (!stream) return undefined;
  const [compression, , load] = stream;
  return { compression, source: iterableSource((await load())(source, name), () => source.close()) };
}
