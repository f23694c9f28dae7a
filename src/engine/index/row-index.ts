// The stored form of a row index, which ./format.md describes. Every release must open what earlier ones wrote.
import type { Position } from '../../base/decoder.js';
import type { Codecs } from '../../base/io/codecs.js';
import { asBuffer } from '../../base/text.js';

export type Crc32 = Codecs['crc32'];

export const MAGIC = Buffer.from('CSVJETIX');
const VERSION = 1;
const PREFIX_SIZE = 16;
const CHECKPOINT_SIZE = 32;
const CHECKSUM_SIZE = 4;

/** The start of a record, from which reading can go on. */
export interface Checkpoint extends Position {
  /** The rows before it that a reader delivers, which leaves out dropped ones. */
  kept: number;
}

/** All that an index holds besides its checkpoints. */
export interface IndexFacts {
  /** The file that it was built from. */
  source: object;
  /** How that file was read. */
  reading: object;
  /** The number of bytes before the first that is not ASCII. */
  asciiLength: number;
  /** Whether the text from there on is in a code page, and so has no checkpoints. */
  transcoded: boolean;
  /** The rows kept and the bad ones dropped in the whole table. Null if a fault stopped the scan. */
  totals: { kept: number; dropped: number } | null;
}

/** Why some bytes are not an index that can be used. */
export type Defect = 'damaged' | 'version';

/** A sparse list of checkpoints, in order. They are read in place, so that its size adds little to a look-up. */
export class RowIndex {
  readonly length: number;

  private constructor(
    readonly bytes: Buffer,
    readonly facts: IndexFacts,
    private readonly firstAt: number,
  ) {
    this.length = (bytes.length - CHECKSUM_SIZE - firstAt) / CHECKPOINT_SIZE;
  }

  static create(facts: IndexFacts, checkpoints: readonly Checkpoint[], crc32: Crc32): RowIndex {
    const description = Buffer.from(JSON.stringify(facts));
    const firstAt = PREFIX_SIZE + description.length;
    const bytes = Buffer.alloc(firstAt + checkpoints.length * CHECKPOINT_SIZE + CHECKSUM_SIZE);
    let at = bytes.writeUInt32LE(VERSION, MAGIC.copy(bytes));
    at = bytes.writeUInt32LE(description.length, at);
    at += description.copy(bytes, at);
    for (const { byte, line, row, kept } of checkpoints) {
      for (const value of [byte, line, row, kept]) at = bytes.writeDoubleLE(value, at);
    }
    bytes.writeUInt32LE(crc32(bytes.subarray(0, at)), at);
    return new RowIndex(bytes, facts, firstAt);
  }

  static open(stored: Uint8Array, crc32: Crc32): RowIndex | Defect {
    const bytes = asBuffer(stored);
    const end = bytes.length - CHECKSUM_SIZE;
    if (end < PREFIX_SIZE || !MAGIC.equals(bytes.subarray(0, MAGIC.length))) return 'damaged';
    if (bytes.readUInt32LE(MAGIC.length) !== VERSION) return 'version';
    if (bytes.readUInt32LE(end) !== crc32(bytes.subarray(0, end))) return 'damaged';
    const firstAt = PREFIX_SIZE + bytes.readUInt32LE(MAGIC.length + 4);
    if (firstAt >= end || (end - firstAt) % CHECKPOINT_SIZE !== 0) return 'damaged';
    try {
      return new RowIndex(bytes, { ...JSON.parse(bytes.toString('utf8', PREFIX_SIZE, firstAt)) }, firstAt);
    } catch {
      return 'damaged';
    }
  }

  /** Checkpoint 0 is the first record after the header. */
  at(number: number): Checkpoint {
    const at = this.firstAt + number * CHECKPOINT_SIZE;
    const [byte, line, row, kept] = [0, 8, 16, 24].map((offset) => this.bytes.readDoubleLE(at + offset));
    return { byte, line, row, kept };
  }

  /** The number of the last checkpoint whose `key` is at most `value`, or 0. */
  find(key: 'byte' | 'kept', value: number): number {
    let [low, high] = [0, this.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (this.at(middle)[key] <= value) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
