import { Deflate, Gzip, gzipSync, Inflate } from 'fflate';
import { yieldToEventLoop } from '../base/event-loop.js';
import type { Codecs } from '../base/io/codecs.js';
import type { Sink } from '../base/io/sink.js';
import { type ByteSource, chunksOf, iterableSource } from '../base/io/source.js';
import { asBuffer } from '../base/text.js';
import { damagedArchive, TRUNCATED } from '../compression/damaged.js';
import { crc32, GzipReader, piecesOf } from './gzip-reader.js';
import { needsNode } from './needs-node.js';

function gunzipSource(source: ByteSource, name: string): ByteSource {
  const reader = new GzipReader((fault) => damagedArchive(name, 'gzip', fault));
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunksOf(source)) yield* reader.push(chunk);
    if (!reader.isWhole) throw damagedArchive(name, 'gzip', TRUNCATED);
  }
  return iterableSource(chunks(), () => source.close());
}

function gunzip(packed: Uint8Array, maxSize: number): Uint8Array {
  const reader = new GzipReader((fault) => new Error(`the data ${fault}`));
  const parts: Uint8Array[] = [];
  let size = 0;
  for (const part of reader.push(packed)) {
    size += part.length;
    if (size > maxSize) throw new RangeError('the data is larger than it says');
    parts.push(part);
  }
  if (!reader.isWhole) throw new Error(`the data ${TRUNCATED}`);
  return Buffer.concat(parts);
}

async function* inflate(packed: Iterable<Uint8Array>): AsyncGenerator<Buffer> {
  const parts: Buffer[] = [];
  const inflater = new Inflate((part) => part.length > 0 && parts.push(asBuffer(part)));
  for (const chunk of packed) {
    for (const piece of piecesOf(chunk)) {
      inflater.push(piece);
      yield* parts.splice(0);
    }
    await yieldToEventLoop();
  }
  inflater.push(new Uint8Array(0), true);
  yield* parts;
}

function packingSink(packer: Deflate | Gzip, sink: Sink): Sink {
  const packed: Uint8Array[] = [];
  packer.ondata = (chunk) => packed.push(chunk);
  async function push(bytes: Uint8Array, isLast: boolean): Promise<void> {
    packer.push(bytes, isLast);
    for (const chunk of packed.splice(0)) await sink.write(chunk);
  }
  return {
    write: (bytes) => push(bytes, false),
    end: () => push(new Uint8Array(0), true).then(() => sink.end()),
  };
}

export const codecs: Codecs = {
  gunzipSource,
  gzipSink: (sink) => packingSink(new Gzip({ mtime: 0 }), sink),
  inflate,
  deflateSink: (sink, level) => packingSink(new Deflate({ level: level as 1 }), sink),
  gunzip,
  unbrotli: () => needsNode('Parquet that is compressed with Brotli'),
  gzip: (bytes) => gzipSync(bytes, { mtime: 0 }),
  crc32,
};
