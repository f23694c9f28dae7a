import wasm from '../../kernel/built/tally.js';
import { countWork, Kernel } from '../../kernel/kernel.js';
import type { NumberSpelling } from '../../values/number-facts.js';
import type { Entries } from './entries.js';

type Address = 'ENTRY_ROOM' | 'SIFTED' | 'FORM_LIST' | 'NUMBERS' | 'MOMENTS' | 'ODD' | 'REGISTERS';
type Count = 'formCount' | 'numberCount' | 'momentCount' | 'oddCount' | 'total' | 'greatest';

/** See kernel/assembly/tally/sift.ts. */
interface SiftExports extends Record<Address | Count, { readonly value: number }> {
  sift(size: number, mark: number, otherMark: number): void;
}

/** Some entries, reduced to the few that plain code must see. The arrays are valid until the next are sifted. */
export interface Sifted {
  /** The sum of the entries' counts, and the greatest. */
  total: number;
  greatest: number;
  /** The entries that have no form. */
  odd: Uint32Array;
  /** Pairs of an entry and the number of cells that are written as it is. Among them are the ends of every range. */
  forms: Float64Array;
  /** Pairs of a value and its count, for the entries that have a form. A moment's value is in seconds since the year 1. */
  numbers: Float64Array;
  moments: Float64Array;
}

/** Other marks might give the kernel's words and dates the look of numbers. */
const USUAL_MARKS = /^[.,][.,' _\u00a0\u202f\u2019]?$/;

/** One serves all the columns on a thread. Null once it is known that there is none. */
let kernel: Kernel<SiftExports> | null | undefined;

/** Undefined where plain code must see every entry. Otherwise it has noted their hashes in the `registers`. */
export function sift(
  { bytes }: Entries,
  { decimalChar, groupChar = '', commas }: NumberSpelling,
  registers?: Uint8Array,
): Sifted | undefined {
  if (kernel === undefined) {
    kernel = Kernel.start<SiftExports>(wasm) ?? null;
    kernel?.reserve(kernel.exports.SIFTED.value + kernel.exports.ENTRY_ROOM.value);
  }
  if (!kernel || decimalChar.length > 1 || !USUAL_MARKS.test(decimalChar + groupChar)) return undefined;
  const { exports, bytes: memory } = kernel;
  if (bytes.length === 0 || bytes.length > exports.ENTRY_ROOM.value) return undefined;
  memory.set(bytes, exports.SIFTED.value);
  if (registers) memory.set(registers, exports.REGISTERS.value);
  exports.sift(bytes.length, decimalChar.charCodeAt(0), (commas ? ',' : decimalChar).charCodeAt(0));
  if (registers) memory.copy(registers, 0, exports.REGISTERS.value);
  const pairs = (address: Address, count: Count): Float64Array =>
    new Float64Array(memory.buffer, exports[address].value, 2 * exports[count].value);
  countWork('sift', 1);
  countWork('sift-forms', exports.formCount.value / 2 - 1);
  return {
    total: exports.total.value,
    greatest: exports.greatest.value,
    odd: kernel.words(exports.ODD.value, exports.oddCount.value),
    forms: pairs('FORM_LIST', 'formCount'),
    numbers: pairs('NUMBERS', 'numberCount'),
    moments: pairs('MOMENTS', 'momentCount'),
  };
}
