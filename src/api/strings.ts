// Makes the strings that callers keep. Unless the host `sharesText`, none is a slice that keeps a larger one alive.
import { host } from '../base/host.js';
import type { Options } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import { BatchPort, PORT_CAPACITY } from '../kernel/batch-port.js';
import wasm from '../kernel/built/intern.js';
import { countWork, Kernel, wantsKernel } from '../kernel/kernel.js';

/** See kernel/assembly/intern.ts. */
interface InternExports {
  setTable(keys: number, candidates: number, slotBits: number): void;
  classify(values: number, offsets: number, count: number, codes: number): void;
  classifyAsNew(values: number, offsets: number, count: number, codes: number): void;
  listAsJson(values: number, offsets: number, count: number, codes: number, shortest: number, list: number): number;
  countUnits(values: number, offsets: number, count: number, units: number): void;
  narrow(start: number, end: number, target: number): number;
}

/** A code from 0 up is the slot that has the cell's string. The complement of any other is these flags and a slot. */
const NOT_ASCII = 1;
const ADMIT = 2;
const LISTED = 4;
const SLOT_SHIFT = 3;

const SLOT_BITS = 12;
const KEY_SIZE = 32;

/** From this length on, V8 makes a slice point into its parent in place of copying it. */
const SHORTEST_SHARED_SLICE = 13;

/** After a call in which less than this share of the cells repeated a value, so many more cells are not looked up. */
const LEAST_REPEATS = 0.15;
const UNLOOKED_CELLS = 128 * 1024;

/** Rows are made this many cells at a time, so that most are dead by the next young collection, and cost it nothing. */
const CELLS_AT_A_TIME = 2048;

/** For rows that are held, the text that they are cut from is best so long that V8 never moves it. */
const CELLS_TO_HOLD = 32 * 1024;

/** What `toString` calls, once it has looked at its arguments. */
interface Sliceable {
  latin1Slice(start: number, end: number): string;
  utf8Slice(start: number, end: number): string;
}

/** Once V8 sees that the arrays of a literal live long, it makes them among the old objects, and never has to move them. */
function emptyRow(width: number, e = ''): string[] {
  switch (width) {
    case 2:
      return [e, e];
    case 3:
      return [e, e, e];
    case 4:
      return [e, e, e, e];
    case 5:
      return [e, e, e, e, e];
    case 6:
      return [e, e, e, e, e, e];
    case 7:
      return [e, e, e, e, e, e, e];
    case 8:
      return [e, e, e, e, e, e, e, e];
    default:
      return new Array<string>(width);
  }
}

/** Gives a cell that repeats a recent short value the same string, which saves making, collecting and storing one. */
class Interner {
  private readonly strings = Array.from({ length: 1 << SLOT_BITS }, () => '');
  private readonly port: BatchPort;
  private readonly narrowAt: number;
  private readonly listAt: number;
  private readonly codesAt: number;
  private readonly codes: Int32Array;
  private readonly memory: Sliceable;
  private readonly unitsAt: number;
  private readonly units: Uint32Array;
  /** The cells to go before it looks for repeats again. */
  private unlooked = 0;

  constructor(private readonly kernel: Kernel<InternExports>) {
    kernel.exports.setTable(kernel.reserve(KEY_SIZE << SLOT_BITS), kernel.reserve(4 << SLOT_BITS), SLOT_BITS);
    this.port = new BatchPort(kernel);
    this.narrowAt = kernel.reserve(PORT_CAPACITY);
    this.listAt = kernel.reserve(2 * PORT_CAPACITY);
    this.unitsAt = kernel.reserve(4 * (PORT_CAPACITY + 1));
    this.codesAt = kernel.reserve(4 * PORT_CAPACITY);
    this.codes = new Int32Array(kernel.bytes.buffer, this.codesAt, PORT_CAPACITY);
    this.units = kernel.words(this.unitsAt, PORT_CAPACITY + 1);
    this.memory = kernel.bytes as unknown as Sliceable;
  }

  /** Up to `most` rows from `from` on; none if the first is too large for the kernel. */
  rows(batch: Batch, from: number, most: number): string[][] {
    const { strings, codes, memory } = this;
    const sharesText = host().sharesText === true;
    const { exports } = this.kernel;
    const { rows: count, values, offsets: offsetsAt } = this.port.load(batch, from, most);
    const [first, last] = [batch.firstCell(from), batch.firstCell(from + count)];
    const cells = last - first;
    const looks = this.unlooked <= 0;
    if (!looks) this.unlooked -= cells;
    if (looks) exports.classify(values, offsetsAt, cells, this.codesAt);
    else exports.classifyAsNew(values, offsetsAt, cells, this.codesAt);
    const copies = sharesText ? [] : this.copyTogether(values, offsetsAt, cells);
    // Decoding is much slower than slicing, so the values are decoded together: as Latin-1, which keeps their offsets,
    // unless every cell is to be a slice.
    const [textStart, textEnd] = [values + batch.offsets[first], values + batch.offsets[last]];
    const text = sharesText ? memory.utf8Slice(textStart, textEnd) : memory.latin1Slice(textStart, textEnd);
    const hasOwnPlaces = text.length < textEnd - textStart;
    if (hasOwnPlaces) exports.countUnits(values, offsetsAt, cells, this.unitsAt);
    const places = hasOwnPlaces ? this.units : batch.offsets.subarray(first);
    const base = places[0] | 0;
    const rows = new Array<string[]>(count);
    let [singles, copied] = [0, 0];
    for (let index = 0, cell = 0; index < count; index++) {
      const width = batch.rowWidth(from + index);
      const row = emptyRow(width);
      for (let column = 0; column < width; column++, cell++) {
        const code = codes[cell];
        if (code >= 0) {
          row[column] = strings[code];
          continue;
        }
        const start = places[cell] | 0;
        const end = places[cell + 1] | 0;
        const advice = ~code;
        let made: string;
        if (advice & LISTED) made = copies[copied++];
        else if (sharesText || (!(advice & NOT_ASCII) && end - start < SHORTEST_SHARED_SLICE))
          made = text.substring(start - base, end - base);
        else made = this.copy(advice, values + start, values + end);
        if (advice & ADMIT) strings[advice >> SLOT_SHIFT] = made;
        else singles++;
        row[column] = made;
      }
      rows[index] = row;
    }
    if (looks && cells > CELLS_AT_A_TIME / 2 && singles > (1 - LEAST_REPEATS) * cells) this.unlooked = UNLOOKED_CELLS;
    countWork('intern', count);
    countWork('unlooked', looks ? 0 : count);
    return rows;
  }

  /** New strings for the cells that this marks as `LISTED`. `JSON.parse` makes them twice as fast as a call for each. */
  private copyTogether(values: number, offsets: number, count: number): string[] {
    const { listAt } = this;
    const end = this.kernel.exports.listAsJson(values, offsets, count, this.codesAt, SHORTEST_SHARED_SLICE, listAt);
    const copies = end > listAt ? JSON.parse(this.memory.latin1Slice(listAt, end)) : [];
    countWork('listed', copies.length);
    return copies;
  }

  /** A new string for the bytes between two addresses. */
  private copy(advice: number, start: number, end: number): string {
    const { memory, narrowAt } = this;
    if (!(advice & NOT_ASCII)) return memory.latin1Slice(start, end);
    // V8 copies Latin-1 several times faster than it decodes UTF-8.
    const narrowEnd = this.kernel.exports.narrow(start, end, narrowAt);
    return narrowEnd > 0 ? memory.latin1Slice(narrowAt, narrowEnd) : memory.utf8Slice(start, end);
  }
}

/** One serves all readers, since it is used only synchronously. Null once it is known that there is none. */
let interner: Interner | null | undefined;

/** Some of a batch's rows, from `from` on: at least one. */
export function someRows(
  batch: Batch,
  from: number,
  pinned: Pick<Options, 'engine'> = {},
  cells = CELLS_AT_A_TIME,
): string[][] {
  const count = Math.min(Math.ceil(cells / (batch.rowWidth(from) || 1)), batch.rowCount - from);
  if (interner === undefined && wantsKernel(pinned, batch.byteLength)) {
    const kernel = Kernel.start<InternExports>(wasm);
    interner = kernel ? new Interner(kernel) : null;
  }
  const rows = pinned.engine === 'plain' ? undefined : interner?.rows(batch, from, count);
  return rows?.length ? rows : Array.from({ length: count }, (_, index) => batch.row(from + index));
}

/** Adds all of a batch's rows to `rows`. */
export function appendRows(rows: string[][], batch: Batch): string[][] {
  for (let from = 0; from < batch.rowCount; ) {
    const some = someRows(batch, from, {}, CELLS_TO_HOLD);
    for (let index = 0; index < some.length; index++) rows.push(some[index]);
    from += some.length;
  }
  return rows;
}
