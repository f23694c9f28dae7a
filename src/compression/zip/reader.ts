import { CsvjetError } from '../../base/errors.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Events } from '../../base/events.js';
import { host } from '../../base/host.js';
import type { RandomAccess } from '../../base/io/input.js';
import { asBuffer, quoted } from '../../base/text.js';
import { damagedArchive, TRUNCATED } from '../damaged.js';
import { type DirectoryFault, readDirectory, readRange, type ZipMember } from './directory.js';
import { DEFLATED, LOCAL_HEADER, STORED } from './records.js';

export type { ZipMember };

const CHUNK_SIZE = 128 * 1024;
const LOCAL_HEADER_SIZE = 30;
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0);
const METHOD_NAMES: Record<number, string> = { 9: 'Deflate64', 12: 'bzip2', 14: 'LZMA', 93: 'zstd', 95: 'xz' };

function unreadable(file: string, fault: DirectoryFault): CsvjetError {
  if (fault === 'too-large') {
    const message = 'the zip archive is over the limit of 100,000 members, or of 64 MiB for their list';
    return new CsvjetError('limit-exceeded', message, { file, hint: 'unpack it, and give the folder' });
  }
  if (fault === 'several-files') {
    const hint = 'join them first: zip -s 0 FILE --out whole.zip';
    return new CsvjetError('source-error', 'the zip archive is split over several files', { file, hint });
  }
  return damagedArchive(file, 'zip', fault === 'cut' ? TRUNCATED : 'is corrupt (its list of members is wrong)');
}

/** A deflated member as a gzip file, which has the same data and checksum between another header and trailer. */
function asGzip({ checksum, size }: ZipMember, packed: Iterable<Buffer>): Buffer {
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(size, trailer.writeUInt32LE(checksum));
  return Buffer.concat([GZIP_HEADER, ...packed, trailer]);
}

/** A zip archive, whose members can be streamed in any order and several at once. Every fault is a `CsvjetError`. */
export class ZipReader {
  readonly members: readonly ZipMember[];
  private isOpen = true;

  /**
   * Reads the list of members. `file` is for errors, and `events` hears of the progress and may abort.
   * `listed` is the `members` of an earlier reader of the same bytes.
   */
  constructor(
    private readonly bytes: RandomAccess,
    readonly file: string,
    private readonly events: Pick<Events, 'progress' | 'signal'>,
    listed?: readonly ZipMember[],
  ) {
    const members = listed ?? readDirectory(bytes);
    if (typeof members === 'string') throw unreadable(file, members);
    this.members = members;
  }

  /** A member's bytes, in chunks that stay valid. Never more than `member.size`; the checksum is checked at the end. */
  async *unpack(member: ZipMember): AsyncGenerator<Buffer> {
    const { inflate, gunzip, crc32 } = await host().codecs();
    const packed = this.range(this.dataStart(member), member.packedSize);
    const isSmall = Math.max(member.size, member.packedSize) <= CHUNK_SIZE;
    let [size, checksum] = [0, 0];
    try {
      // A stream's trips to zlib's thread would cost a small member many times what unpacking it does.
      const chunks =
        member.method === STORED
          ? packed
          : isSmall
            ? [asBuffer(gunzip(asGzip(member, packed), CHUNK_SIZE))]
            : inflate(packed);
      for await (const chunk of chunks) {
        size += chunk.length;
        if (size > member.size) break;
        checksum = crc32(chunk, checksum);
        yield chunk;
        await yieldToEventLoop();
        this.events.signal?.throwIfAborted();
      }
    } catch (error) {
      throw error instanceof CsvjetError || this.events.signal?.aborted ? error : this.corrupt(member, error);
    }
    if (size !== member.size || checksum !== member.checksum) throw this.corrupt(member);
  }

  /** Stops all reading, so that the owner of the bytes can close them. */
  close(): void {
    this.isOpen = false;
  }

  private corrupt({ name }: ZipMember, cause?: unknown): CsvjetError {
    return damagedArchive(this.file, 'zip', `is corrupt in its member ${quoted(name)}`, cause);
  }

  private dataStart(member: ZipMember): number {
    const { name, method, offset, isEncrypted } = member;
    if (isEncrypted || (method !== STORED && method !== DEFLATED)) {
      const fault = isEncrypted
        ? 'is encrypted with a password'
        : `is packed with ${METHOD_NAMES[method] ?? `method ${method}`}, and only deflate is read`;
      const hint = 'unpack it in a pipe: unzip -p FILE, or 7z x -so FILE';
      throw new CsvjetError('source-error', `the zip member ${quoted(name)} ${fault}`, { file: this.file, hint });
    }
    const header = readRange(this.bytes, offset, LOCAL_HEADER_SIZE);
    if (header.length < LOCAL_HEADER_SIZE || header.readUInt32LE(0) !== LOCAL_HEADER) throw this.corrupt(member);
    return offset + LOCAL_HEADER_SIZE + header.readUInt16LE(26) + header.readUInt16LE(28);
  }

  private *range(start: number, size: number): Generator<Buffer> {
    for (let done = 0; done < size && this.isOpen; done += CHUNK_SIZE) {
      const chunk = readRange(this.bytes, start + done, Math.min(CHUNK_SIZE, size - done));
      this.events.progress?.(chunk.length);
      yield chunk;
    }
  }
}
