// The browser's DecompressionStream takes no second gzip member and cannot work synchronously, and fflate's Gunzip
// compares no checksum. So fflate only inflates, and the frame of each member (RFC 1952) is read here.
import { Inflate } from 'fflate';
import { TRAILING_BYTES } from '../compression/damaged.js';

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let value = byte;
  for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
  return value;
});

export function crc32(data: Uint8Array | string, checksum = 0): number {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  let value = ~checksum;
  for (let at = 0; at < bytes.length; at++) value = CRC_TABLE[(value ^ bytes[at]) & 0xff] ^ (value >>> 8);
  return ~value >>> 0;
}

/** Deflate can grow a thousandfold, so this is as much as is unpacked at once. */
const PIECE_SIZE = 16 * 1024;

export function* piecesOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += PIECE_SIZE) yield new Uint8Array(bytes.subarray(at, at + PIECE_SIZE));
}

const FLAGS = { checksum: 2, extra: 4, name: 8, comment: 16 };
const TRAILER_SIZE = 8;

/** The size of the header that `bytes` start with; more than their length if it is not all there. */
function headerSize(bytes: Buffer): number {
  if (bytes.length < 12) return Infinity;
  let size = 10 + (bytes[3] & FLAGS.extra ? 2 + bytes.readUInt16LE(10) : 0);
  for (const flag of [FLAGS.name, FLAGS.comment]) if (bytes[3] & flag) size = bytes.indexOf(0, size) + 1 || Infinity;
  return size + (bytes[3] & FLAGS.checksum ? 2 : 0);
}

/** fflate's own state, which alone tells where the deflated data ends. Its version is pinned for that reason. */
interface InflateState {
  /** The input that it has not used. */
  p: Uint8Array;
  /** `f`: it has seen the last block. `l`: it is within a block. `p`: the bits of the first byte that it has used. */
  s: { f?: number; l?: unknown; p?: number };
}

/** Unpacks any number of gzip members, and checks each. `damaged` makes the error for a fault. */
export class GzipReader {
  private held: Buffer = Buffer.alloc(0);
  private expects: 'header' | 'data' | 'trailer' | 'padding' = 'header';
  private readonly parts: Uint8Array[] = [];
  private inflater?: Inflate;
  private checksum = 0;
  private size = 0;

  constructor(private readonly damaged: (fault: string) => Error) {}

  /** Whether the input may end here. */
  get isWhole(): boolean {
    return this.expects === 'padding' || (this.expects === 'header' && this.held.length === 0);
  }

  *push(bytes: Uint8Array): Generator<Uint8Array> {
    for (const piece of piecesOf(bytes)) {
      this.held = Buffer.concat([this.held, piece]);
      while (this.held.length > 0 && this.step());
      yield* this.parts.splice(0);
    }
  }

  /** Uses some of the held bytes, unless it needs more first. */
  private step(): boolean {
    const { held, expects } = this;
    if (expects === 'data') this.inflate();
    else if (expects === 'trailer') {
      if (held.length < TRAILER_SIZE) return false;
      const isRight = held.readUInt32LE(0) === this.checksum && held.readUInt32LE(4) === this.size >>> 0;
      if (!isRight) throw this.damaged('is corrupt (incorrect data check)');
      [this.held, this.expects] = [held.subarray(TRAILER_SIZE), 'header'];
    } else if (expects === 'padding' || held[0] !== 0x1f || (held[1] ?? 0x8b) !== 0x8b) {
      // Zeros to the end are a tape's padding, but anything else is lost data.
      if (held.some((byte) => byte !== 0)) throw this.damaged(TRAILING_BYTES);
      [this.held, this.expects] = [Buffer.alloc(0), 'padding'];
    } else {
      const size = headerSize(held);
      if (size > held.length) return false;
      [this.held, this.expects, this.checksum, this.size] = [held.subarray(size), 'data', 0, 0];
      this.inflater = new Inflate((part) => {
        this.checksum = crc32(part, this.checksum);
        this.size += part.length;
        this.parts.push(part);
      });
    }
    return true;
  }

  private inflate(): void {
    try {
      this.inflater?.push(new Uint8Array(this.held));
    } catch (error) {
      throw this.damaged(`is corrupt (${(error as Error).message})`);
    }
    const { p: unused, s: state } = this.inflater as unknown as InflateState;
    const hasEnded = state.f && !state.l;
    this.held = Buffer.from(hasEnded ? unused.subarray(state.p ? 1 : 0) : []);
    if (hasEnded) this.expects = 'trailer';
  }
}
