/** The powers of ten that a double holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** Decimals of up to this many digits are exact as integers in a double, and each has a double of its own. */
export const EXACT_DIGITS = 15;

export const LAST_INT32 = 2 ** 31 - 1;
export const LAST_INT64 = 2n ** 63n - 1n;
/** INT96 timestamps count days from the start of the Julian period. */
export const JULIAN_DAY_OF_1970 = 2_440_588;

/** A 64-bit integer, which is exact if `Number.isSafeInteger` says so. */
export function roughInt64(view: DataView, at: number): number {
  return view.getInt32(at + 4, true) * 2 ** 32 + view.getUint32(at, true);
}

/** Stores a safe integer in 64 bits. */
export function setInt64(view: DataView, at: number, value: number): void {
  view.setInt32(at, value | 0, true);
  view.setInt32(at + 4, Math.floor(value / 2 ** 32), true);
}

const LONG_COPY = 160;

/** Copies four bytes at a time and none too many. For the few bytes of a cell, that beats a native call. */
export function copyWords(source: DataView, from: number, target: DataView, to: number, length: number): void {
  if (length < 4) {
    if (length === 0) return;
    target.setUint8(to, source.getUint8(from));
    target.setUint8(to + (length >> 1), source.getUint8(from + (length >> 1)));
    target.setUint8(to + length - 1, source.getUint8(from + length - 1));
  } else if (length < LONG_COPY) {
    const last = length - 4;
    for (let done = 0; done < last; done += 4) target.setInt32(to + done, source.getInt32(from + done, true), true);
    target.setInt32(to + last, source.getInt32(from + last, true), true);
  } else {
    const bytes = new Uint8Array(source.buffer, source.byteOffset + from, length);
    new Uint8Array(target.buffer, target.byteOffset + to, length).set(bytes);
  }
}
