import { host } from '../../base/host.js';
import type { Sink } from '../../base/io/sink.js';
import {
  DATA_DESCRIPTOR,
  DEFLATED,
  DIRECTORY_ENTRY,
  END,
  LOCAL_HEADER,
  MAX_16,
  MAX_32,
  ZIP64_END,
  ZIP64_EXTRA,
  ZIP64_LOCATOR,
} from './records.js';

const [VERSION, ZIP64_VERSION] = [20, 45];
const MADE_ON_UNIX = 3 << 8;
const REGULAR_FILE = 0o100644;
/** The sizes follow the data, and names are UTF-8. */
const FLAGS = 0x0808;
/** Noon on 1 January 1980: a fixed time, so that the same content always gives the same bytes. */
const DOS_TIME = 0x00216000;

/** Little-endian numbers of `width` bytes each. */
function numbers(width: 2 | 4 | 8, ...values: number[]): Buffer {
  const bytes = Buffer.alloc(width * values.length);
  for (let at = 0; at < bytes.length; at++) {
    bytes[at] = Math.floor(values[Math.floor(at / width)] / 256 ** (at % width)) % 256;
  }
  return bytes;
}

interface Written {
  name: Buffer;
  offset: number;
  size: number;
  packedSize: number;
  checksum: number;
}

function directoryEntry({ name, offset, size, packedSize, checksum }: Written): Buffer {
  const wide = [size, packedSize, offset].filter((value) => value >= MAX_32);
  const extra = wide.length === 0 ? [] : [numbers(2, ZIP64_EXTRA, 8 * wide.length), numbers(8, ...wide)];
  const version = wide.length === 0 ? VERSION : ZIP64_VERSION;
  return Buffer.concat([
    numbers(4, DIRECTORY_ENTRY),
    numbers(2, MADE_ON_UNIX | version, version, FLAGS, DEFLATED),
    numbers(4, DOS_TIME, checksum, Math.min(packedSize, MAX_32), Math.min(size, MAX_32)),
    numbers(2, name.length, Buffer.concat(extra).length, 0, 0, 0, 0, REGULAR_FILE),
    numbers(4, Math.min(offset, MAX_32)),
    name,
    ...extra,
  ]);
}

function endRecords(count: number, start: number, size: number): Buffer[] {
  const end = [
    numbers(4, END),
    numbers(2, 0, 0, Math.min(count, MAX_16), Math.min(count, MAX_16)),
    numbers(4, Math.min(size, MAX_32), Math.min(start, MAX_32)),
    numbers(2, 0),
  ];
  if (count < MAX_16 && start < MAX_32 && size < MAX_32) return end;
  const zip64End = [numbers(2, ZIP64_VERSION, ZIP64_VERSION), numbers(4, 0, 0), numbers(8, count, count, size, start)];
  const locator = [numbers(4, ZIP64_LOCATOR, 0), numbers(8, start + size), numbers(4, 1)];
  return [numbers(4, ZIP64_END), numbers(8, Buffer.concat(zip64End).length), ...zip64End, ...locator, ...end];
}

/**
 * Streams a zip archive to a sink, one member at a time, with zip64 records where they are needed. Until `finish` the
 * archive has no directory, so nothing opens what a failed run leaves.
 */
export class ZipWriter {
  private readonly members: Written[] = [];
  private position = 0;

  /** `level` is deflate's, from 1 to 9. */
  constructor(
    private readonly sink: Pick<Sink, 'write'>,
    private readonly level = 6,
  ) {}

  /** Starts a member. End the sink that it returns before starting the next. */
  async open(name: string): Promise<Sink> {
    const { deflateSink, crc32 } = await host().codecs();
    const member: Written = { name: Buffer.from(name), offset: this.position, size: 0, packedSize: 0, checksum: 0 };
    await this.write(
      numbers(4, LOCAL_HEADER),
      numbers(2, VERSION, FLAGS, DEFLATED),
      numbers(4, DOS_TIME, 0, 0, 0),
      numbers(2, member.name.length, 0),
      member.name,
    );
    const start = this.position;
    const deflate = deflateSink({ write: (bytes) => this.write(bytes), end() {} }, this.level);
    return {
      write(bytes) {
        if (bytes.length === 0) return;
        member.size += bytes.length;
        member.checksum = crc32(bytes, member.checksum);
        return deflate.write(bytes);
      },
      end: async () => {
        await deflate.end();
        member.packedSize = this.position - start;
        const width = Math.max(member.size, member.packedSize) < MAX_32 ? 4 : 8;
        await this.write(numbers(4, DATA_DESCRIPTOR, member.checksum), numbers(width, member.packedSize, member.size));
        this.members.push(member);
      },
    };
  }

  /** Adds a whole member. */
  async add(name: string, content: Uint8Array | AsyncIterable<Uint8Array>): Promise<void> {
    const member = await this.open(name);
    for await (const chunk of Symbol.asyncIterator in content ? content : [content]) await member.write(chunk);
    await member.end();
  }

  /** Writes the directory. It does not end the sink. */
  async finish(): Promise<void> {
    const directory = Buffer.concat(this.members.map(directoryEntry));
    await this.write(directory, ...endRecords(this.members.length, this.position, directory.length));
  }

  private write(...parts: Uint8Array[]): void | Promise<void> {
    const bytes = parts.length === 1 ? parts[0] : Buffer.concat(parts);
    this.position += bytes.length;
    return this.sink.write(bytes);
  }
}
