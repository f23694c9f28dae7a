import { pipeline, Readable } from 'node:stream';
import { crc32, createInflateRaw } from 'node:zlib';
import { type Entry, fromRandomAccessReaderPromise, RandomAccessReader, type ZipFile } from 'yauzl';
import { CsvjetError } from '../../base/errors.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Events } from '../../base/events.js';
import type { RandomAccess } from '../../base/io/input.js';
import type { Seekable } from '../../base/io/spool.js';
import type { Options } from '../../base/options.js';
import { quoted } from '../../base/text.js';

const CHUNK_SIZE = 64 * 1024;
const [STORED, DEFLATED] = [0, 8];
/** How an old `.xls` starts, and also an encrypted `.xlsx`. */
const COMPOUND_FILE_MAGIC = 'd0cf11e0';
const ZIP_MAGIC = '504b';
const DECRYPT_HINT = 'open it in a spreadsheet program and save it as .xlsx with no password';

/** The error for a workbook that breaks the format's rules. `line` is a worksheet row. */
export function damaged(file: string, cause: string, line?: number): CsvjetError {
  return new CsvjetError('source-error', `the workbook is damaged: ${cause}`, { file, line });
}

/** Lets yauzl read a descriptor that it does not own. Reads are synchronous, so none is in flight at `close`. */
class DescriptorReader extends RandomAccessReader {
  constructor(private readonly bytes: RandomAccess) {
    super();
  }

  override read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, count?: number) => void,
  ): void {
    try {
      process.nextTick(done, null, this.bytes.readAt(buffer.subarray(offset, offset + length), position));
    } catch (error) {
      process.nextTick(done, error);
    }
  }
}

/** Part names ignore letter case, and some programs write them with backslashes or a leading slash. */
function partKey(name: string): string {
  return name.replaceAll('\\', '/').replace(/^\//, '').toLowerCase();
}

function unreadableArchive(file: string, bytes: RandomAccess, cause: unknown): CsvjetError {
  if (cause instanceof CsvjetError) return cause;
  const start = Buffer.alloc(4);
  const magic = start.toString('hex', 0, bytes.readAt(start, 0));
  if (magic.startsWith(ZIP_MAGIC)) return damaged(file, 'its zip archive is cut short or corrupt');
  const [message, hint] =
    magic === COMPOUND_FILE_MAGIC
      ? ['this is an encrypted workbook or an old .xls file', DECRYPT_HINT]
      : ['this is not an xlsx workbook: it is no zip archive', '--from names another format'];
  return new CsvjetError('source-error', message, { file, hint, cause });
}

/** The zip archive of a workbook, whose parts can be streamed in any order and several at once. */
export class Archive {
  private isOpen = true;

  private constructor(
    readonly file: string,
    private readonly bytes: RandomAccess,
    private readonly zip: ZipFile,
    private readonly entries: ReadonlyMap<string, Entry>,
    readonly options: Options,
    readonly events: Events,
  ) {}

  static async open(file: string, bytes: Seekable, options: Options, events: Events): Promise<Archive> {
    try {
      const reader = new DescriptorReader(bytes);
      const zip = await fromRandomAccessReaderPromise(reader, bytes.size, { autoClose: false, decodeStrings: false });
      const entries = new Map<string, Entry>();
      for await (const entry of zip.eachEntry()) entries.set(partKey(entry.fileNameRaw.toString()), entry);
      return new Archive(file, bytes, zip, entries, options, events);
    } catch (error) {
      throw unreadableArchive(file, bytes, error);
    }
  }

  has(part: string): boolean {
    return this.entries.has(partKey(part));
  }

  /** A part's size once unpacked. `unpack` holds it to that. */
  sizeOf(part: string): number {
    return this.entry(part).uncompressedSize;
  }

  /** A part's bytes. yauzl does not check the checksum, so that is done here, after the last of them. */
  async *unpack(part: string): AsyncGenerator<Buffer> {
    const entry = this.entry(part);
    const corrupt = (): CsvjetError => damaged(this.file, `its part ${quoted(part)} is corrupt`);
    let [size, checksum] = [0, 0];
    try {
      for await (const chunk of await this.openStream(entry)) {
        size += chunk.length;
        if (size > entry.uncompressedSize) throw corrupt();
        checksum = crc32(chunk, checksum);
        yield chunk;
        await yieldToEventLoop();
        this.events.signal?.throwIfAborted();
      }
    } catch (error) {
      throw error instanceof CsvjetError || this.events.signal?.aborted ? error : corrupt();
    }
    if (size !== entry.uncompressedSize || checksum !== entry.crc32) throw corrupt();
  }

  /** Stops all reading, so that the owner of the descriptor can close it. */
  close(): void {
    this.isOpen = false;
  }

  private entry(part: string): Entry {
    const entry = this.entries.get(partKey(part));
    if (!entry) throw damaged(this.file, `its part ${quoted(part)} is missing`);
    return entry;
  }

  private async openStream(entry: Entry): Promise<AsyncIterable<Buffer> | Iterable<Buffer>> {
    const { file } = this;
    if (entry.isEncrypted()) {
      throw new CsvjetError('source-error', 'the zip archive is encrypted', { file, hint: DECRYPT_HINT });
    }
    if (entry.compressionMethod !== STORED && entry.compressionMethod !== DEFLATED) {
      throw damaged(file, `it is packed with zip method ${entry.compressionMethod}, which xlsx does not allow`);
    }
    const { fileDataStart } = await this.zip.readLocalFileHeaderPromise(entry, { minimal: true });
    const packed = this.range(fileDataStart, fileDataStart + entry.compressedSize);
    if (entry.compressionMethod === STORED) return packed;
    // A failure also destroys the last stream, and so reaches whoever iterates over it.
    return pipeline(Readable.from(packed, { highWaterMark: 1 }), createInflateRaw({ chunkSize: CHUNK_SIZE }), () => {});
  }

  private *range(start: number, end: number): Generator<Buffer> {
    for (let position = start; position < end && this.isOpen; position += CHUNK_SIZE) {
      const chunk = Buffer.allocUnsafe(Math.min(CHUNK_SIZE, end - position));
      const count = this.bytes.readAt(chunk, position);
      this.events.progress?.(count);
      yield chunk.subarray(0, count);
    }
  }
}
