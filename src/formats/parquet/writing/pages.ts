import type { ParquetType } from 'hyparquet';
import { grownArray, grownBuffer, viewOf } from '../../../base/bytes.js';
import { Kind } from '../../../base/table/batch.js';
import { copyWords } from '../bytes.js';
import { bitsFor, encodeHybrid, encodeRun, hybridSize, packBits } from '../hybrid.js';
import { declare, type StoredType } from '../stored-type.js';
import type { Chunk } from './chunk.js';
import { type PlainValues, plainValues } from './plain.js';
import { textRange, valueRange } from './range.js';

/** A page of plain values ends with the row that brings it to this size. */
const PAGE_SIZE = 1024 * 1024;
const LENGTH_SIZE = 4;

/** A page before it is compressed. `body` is valid until the next is made. */
export interface RawPage {
  role: 'dictionary' | 'indexes' | 'plain';
  /** Its values, nulls and empty lists together. */
  slots: number;
  body: Uint8Array;
}

/** What one stored column has in one row group. */
export interface Leaf {
  chunk: Chunk;
  stored: StoredType;
  /** The greatest levels. */
  definition: number;
  repetition: number;
  /** Each slot's level, in a list or a map. */
  repetitions?: Int32Array;
}

/** What the footer says of a leaf, besides its place and size. */
export interface LeafSummary {
  pages: number;
  hasDictionary: boolean;
  slots: number;
  nulls: number;
  range?: string[];
}

/** Cuts columns into data pages of the first version, which every reader knows. */
export class PageMaker {
  private body: Buffer = Buffer.alloc(0);
  private size = 0;
  private levels = new Int32Array(0);
  private picks = new Int32Array(0);
  private counting = new Int32Array(0);

  /** Throws `Unfit`, if at all, at once. The pages are made as they are asked for, and then counted in `summary`. */
  prepare(leaf: Leaf): { summary: LeafSummary; pages: Iterable<RawPage> } {
    const { chunk, stored } = leaf;
    const element = declare(stored);
    const values = plainValues(chunk, stored, element);
    const summary = { pages: 0, hasDictionary: false, slots: chunk.ids.length, nulls: 0 };
    return { summary, pages: this.pages(leaf, values, element.type as ParquetType, summary) };
  }

  private *pages(leaf: Leaf, values: PlainValues, type: ParquetType, summary: LeafSummary): Generator<RawPage> {
    const { chunk, stored, definition, repetitions } = leaf;
    const { ids, kinds } = chunk;
    const { entries, indexes } = this.valuedEntries(kinds, stored);
    const hasDictionary = stored.name !== 'boolean' && entries.length > 0 && entries.length * 2 <= ids.length;
    summary.hasDictionary = hasDictionary;
    if (values.width !== undefined) summary.range = valueRange(values.bytes, values.width, entries, stored, type);
    else if (stored.name === 'text') summary.range = textRange(values, entries.length);
    if (hasDictionary) {
      this.gather(values, entries, !indexes);
      yield this.take('dictionary', entries.length, summary);
    }
    this.levels = grownArray(this.levels, ids.length);
    this.picks = grownArray(this.picks, ids.length);
    for (let start = 0, end = 0; start < ids.length; start = end) {
      end = hasDictionary ? ids.length : pageEnd(leaf, values, start);
      const own = ids.subarray(start, end);
      const picks = chunk.isFull && !indexes ? own : this.split(own, definition, indexes, hasDictionary);
      if (repetitions) this.addLevels(repetitions.subarray(start, end), own.length, leaf.repetition);
      this.addLevels(picks === own ? undefined : this.levels.subarray(0, own.length), own.length, definition);
      if (hasDictionary) this.addIndexes(picks, Math.max(bitsFor(entries.length - 1), 1));
      else if (stored.name === 'boolean') this.addBooleans(values.bytes, picks);
      else this.gather(values, picks, picks === own && kinds.length === ids.length);
      summary.nulls += end - start - picks.length;
      yield this.take(hasDictionary ? 'indexes' : 'plain', end - start, summary);
    }
  }

  /** The entries that have a value and, unless all do, each entry's index among them or -1. */
  private valuedEntries(kinds: Uint8Array, stored: StoredType): { entries: Int32Array; indexes?: Int32Array } {
    if (this.counting.length < kinds.length) this.counting = grownArray(this.counting, kinds.length).map((_, at) => at);
    const all = this.counting.subarray(0, kinds.length);
    if (stored.name === 'text' || !kinds.includes(Kind.Null)) return { entries: all };
    const [entries, indexes] = [all.slice(), all.slice()];
    let count = 0;
    for (let entry = 0; entry < kinds.length; entry++) {
      entries[count] = entry;
      indexes[entry] = kinds[entry] === Kind.Null ? -1 : count++;
    }
    return { entries: entries.subarray(0, count), indexes };
  }

  /** Sets the slots' definition levels, and returns their values: as entries, or as indexes of the dictionary. */
  private split(ids: Int32Array, definition: number, indexes: Int32Array | undefined, asIndexes: boolean): Int32Array {
    const { levels, picks } = this;
    let count = 0;
    for (let slot = 0; slot < ids.length; slot++) {
      const id = ids[slot];
      const index = indexes && id >= 0 ? indexes[id] : id;
      // Without branches, since nulls come at random: `index >> 31` is -1 for a null, and else 0.
      levels[slot] = definition + (index & (index >> 31));
      picks[count] = asIndexes ? index : id;
      count += 1 + (index >> 31);
    }
    return picks.subarray(0, count);
  }

  private room(size: number): Buffer {
    this.body = grownBuffer(this.body, this.size, this.size + size);
    return this.body;
  }

  /** Without `levels`, all are the greatest. */
  private addLevels(levels: Int32Array | undefined, count: number, greatest: number): void {
    const [width, start] = [bitsFor(greatest), this.size + LENGTH_SIZE];
    const body = this.room(LENGTH_SIZE + hybridSize(count, width));
    this.size = levels ? encodeHybrid(levels, width, body, start) : encodeRun(greatest, count, width, body, start);
    body.writeUInt32LE(this.size - start, start - LENGTH_SIZE);
  }

  private addIndexes(picks: Int32Array, width: number): void {
    this.room(1 + hybridSize(picks.length, width))[this.size] = width;
    this.size = encodeHybrid(picks, width, this.body, this.size + 1);
  }

  private addBooleans(bytes: Buffer, picks: Int32Array): void {
    const bits = picks.map((pick) => bytes[pick]);
    this.size = packBits(bits, 1, viewOf(this.room(hybridSize(picks.length, 1))), this.size);
  }

  /** `isRun` says that the picks only count up, as they do where all cells differ. */
  private gather(values: PlainValues, picks: Int32Array, isRun: boolean): void {
    const source = viewOf(values.bytes);
    const gathered = values.width === undefined && values.gather?.(picks);
    let at = this.size;
    if (gathered) {
      this.room(gathered.length).set(gathered, at);
      at += gathered.length;
    } else if (values.width !== undefined) {
      const { width } = values;
      const target = viewOf(this.room(picks.length * width));
      if (isRun) at += values.bytes.copy(this.body, at, picks[0] * width, (picks[0] + picks.length) * width);
      for (let index = 0; !isRun && index < picks.length; index++, at += width) {
        copyWords(source, picks[index] * width, target, at, width);
      }
    } else {
      const { starts, ends } = values;
      let size = 0;
      for (let index = 0; index < picks.length; index++)
        size += LENGTH_SIZE + ends[picks[index]] - starts[picks[index]];
      const target = viewOf(this.room(size));
      for (let index = 0; index < picks.length; index++) {
        const start = starts[picks[index]];
        const length = ends[picks[index]] - start;
        target.setInt32(at, length, true);
        copyWords(source, start, target, at + LENGTH_SIZE, length);
        at += LENGTH_SIZE + length;
      }
    }
    this.size = at;
  }

  private take(role: RawPage['role'], slots: number, summary: LeafSummary): RawPage {
    const body = this.body.subarray(0, this.size);
    this.size = 0;
    summary.pages++;
    return { role, slots, body };
  }
}

/** The slot after the last of a page of plain values. */
function pageEnd({ chunk: { ids }, repetitions }: Leaf, values: PlainValues, start: number): number {
  let end = start;
  if (values.width !== undefined) end = Math.min(start + Math.ceil(PAGE_SIZE / values.width), ids.length);
  else {
    const { starts, ends } = values;
    for (let size = 0; end < ids.length && size < PAGE_SIZE; end++) {
      if (ids[end] >= 0) size += LENGTH_SIZE + ends[ids[end]] - starts[ids[end]];
    }
  }
  while (repetitions && end < ids.length && repetitions[end] > 0) end++;
  return end;
}
