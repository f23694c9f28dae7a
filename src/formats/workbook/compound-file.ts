import type { CsvjetError } from '../../base/errors.js';
import type { RandomAccess } from '../../base/io/input.js';
import { damaged } from './errors.js';

// The container of xls files and of encrypted Office files: a small file system, specified in [MS-CFB].
// The package `cfb` holds a whole file in memory, and follows a looping chain of sectors without end, so only tests use it.

const MAGIC = 'd0cf11e0a1b11ae1';
const [HEADER_SIZE, ENTRY_SIZE, MINI_SECTOR_SIZE, MINI_STREAM_LIMIT] = [512, 128, 64, 4096];
/** Higher numbers mark the end of a chain, a free sector and the like. */
const LAST_SECTOR = 0xfffffffa;
const STREAM = 2;

interface Entry {
  start: number;
  size: number;
}

export function isCompoundFile(bytes: RandomAccess): boolean {
  const start = Buffer.alloc(MAGIC.length / 2);
  return start.toString('hex', 0, bytes.readAt(start, 0)) === MAGIC;
}

const wordsOf = (bytes: Buffer): Uint32Array =>
  Uint32Array.from({ length: bytes.length >> 2 }, (_, at) => bytes.readUInt32LE(4 * at));

/** Reads the streams at the top of a compound file by offset, with only its tables in memory. */
export class CompoundFile {
  private readonly header = Buffer.alloc(HEADER_SIZE);
  private readonly sectorSize: number;
  /** For each sector, the next of its chain. */
  private readonly links: Uint32Array;
  private readonly root: Entry;
  private readonly streams = new Map<string, Entry>();

  constructor(
    private readonly file: string,
    private readonly bytes: RandomAccess,
  ) {
    if (bytes.readAt(this.header, 0) < HEADER_SIZE) throw this.cutShort();
    const shift = this.header.readUInt16LE(30);
    if (shift !== 9 && shift !== 12) throw this.corrupt();
    this.sectorSize = 1 << shift;
    this.links = wordsOf(this.whole(this.linkSectors()));
    const directory = this.chain(this.links, this.header.readUInt32LE(48));
    this.root = this.readDirectory(this.sectors(directory));
  }

  has(name: string): boolean {
    return this.streams.has(name.toLowerCase());
  }

  stream(name: string): RandomAccess | undefined {
    const entry = this.streams.get(name.toLowerCase());
    if (!entry) return undefined;
    if (entry.size >= MINI_STREAM_LIMIT) return this.largeStream(entry);
    // Small streams are packed into the root's stream, in sectors and with links of their own.
    const links = wordsOf(this.whole(this.chain(this.links, this.header.readUInt32LE(60))));
    const chain = this.chain(links, entry.start, Math.ceil(entry.size / MINI_SECTOR_SIZE));
    return this.joined(this.largeStream(this.root), chain, MINI_SECTOR_SIZE, 0, entry.size);
  }

  private largeStream({ start, size }: Entry): RandomAccess {
    return this.sectors(this.chain(this.links, start, Math.ceil(size / this.sectorSize)), size);
  }

  /** The sectors that hold the links. The header lists the first 109, and a chain of its own the rest. */
  private linkSectors(): number[] {
    const count = this.header.readUInt32LE(44);
    if (count * this.sectorSize > this.bytes.size) throw this.cutShort();
    const sectors = [...wordsOf(this.header.subarray(76))];
    for (let next = this.header.readUInt32LE(68); sectors.length < count && next <= LAST_SECTOR; ) {
      const words = wordsOf(this.whole([next]));
      sectors.push(...words.subarray(0, -1));
      next = words[words.length - 1];
    }
    return sectors.slice(0, count).filter((sector) => sector <= LAST_SECTOR);
  }

  /** Notes the streams among the root's children, so that a workbook embedded in a document is not taken for it. */
  private readDirectory(directory: RandomAccess): Entry {
    const entry = Buffer.alloc(ENTRY_SIZE);
    const load = (id: number): Entry => {
      if (directory.readAt(entry, id * ENTRY_SIZE) < ENTRY_SIZE) throw this.corrupt();
      return { start: entry.readUInt32LE(116), size: entry.readUInt32LE(120) };
    };
    const root = load(0);
    // The children form a tree. A set visits what is added to it meanwhile, and nothing twice.
    const ids = new Set([entry.readUInt32LE(76)]);
    for (const id of ids) {
      if (id > LAST_SECTOR) continue;
      const found = load(id);
      const [name] = entry.toString('utf16le', 0, 64).split('\0');
      if (entry[66] === STREAM) this.streams.set(name.toLowerCase(), found);
      ids.add(entry.readUInt32LE(68)).add(entry.readUInt32LE(72));
    }
    return root;
  }

  /** Follows a chain to its end, or for `most` sectors. */
  private chain(links: Uint32Array, start: number, most = Infinity): number[] {
    const sectors: number[] = [];
    const isSeen = new Uint8Array(links.length);
    for (let sector = start; sector <= LAST_SECTOR && sectors.length < most; sector = links[sector]) {
      if (sector >= links.length || isSeen[sector]) throw this.corrupt();
      isSeen[sector] = 1;
      sectors.push(sector);
    }
    return sectors;
  }

  private sectors(chain: readonly number[], size = chain.length * this.sectorSize): RandomAccess {
    return this.joined(this.bytes, chain, this.sectorSize, this.sectorSize, size);
  }

  private whole(chain: readonly number[]): Buffer {
    const sectors = this.sectors(chain);
    const bytes = Buffer.alloc(sectors.size, 0xff);
    sectors.readAt(bytes, 0);
    return bytes;
  }

  /** The sectors of `chain` as one run of bytes. Sector 0 is at offset `origin` of `source`. */
  private joined(
    source: RandomAccess,
    chain: readonly number[],
    unit: number,
    origin: number,
    size: number,
  ): RandomAccess {
    if (chain.length * unit < size) throw this.corrupt();
    // Some programs do not pad the last sector, so only the start of each has to be there.
    if (chain.some((sector) => origin + sector * unit >= source.size)) throw this.cutShort();
    return {
      size,
      readAt(into, position) {
        const wanted = Math.min(into.length, size - position);
        let done = 0;
        while (done < wanted) {
          const first = Math.floor((position + done) / unit);
          const skipped = (position + done) % unit;
          let count = 1;
          while (count * unit - skipped < wanted - done && chain[first + count] === chain[first] + count) count++;
          const piece = into.subarray(done, Math.min(wanted, done + count * unit - skipped));
          const read = source.readAt(piece, origin + chain[first] * unit + skipped);
          done += read;
          if (read < piece.length) break;
        }
        return done;
      },
    };
  }

  private cutShort(): CsvjetError {
    return damaged(this.file, 'it is cut short');
  }

  private corrupt(): CsvjetError {
    return damaged(this.file, 'the tables of its compound file are corrupt');
  }
}
