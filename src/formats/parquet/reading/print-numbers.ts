import { Kind } from '../../../base/table/batch.js';
import { EXACT_DIGITS, POWERS_OF_TEN, roughInt64 } from '../bytes.js';
import type { Printer, TextBuffer } from './texts.js';

const EXACT_LIMIT = POWERS_OF_TEN[EXACT_DIGITS];
/** Below this, JavaScript prints a number with an exponent. */
const SMALLEST_PLAIN = 1e-6;

function printUnits(out: TextBuffer, units: bigint, scale: number): void {
  const digits = (units < 0n ? -units : units).toString().padStart(scale + 1, '0');
  const point = digits.length - scale;
  out.text(`${units < 0n ? '-' : ''}${digits.slice(0, point)}${scale > 0 ? '.' : ''}${digits.slice(point)}`);
}

/** For INT32 and INT64 values, which count units of the `scale`-th decimal place. */
export function integerPrinter(signed: boolean, scale: number): Printer {
  return (out, { view }, start, end) => {
    const isWide = end - start === 8;
    const units = isWide ? roughInt64(view, start) : view.getInt32(start, true);
    if (Number.isSafeInteger(units) && (signed || units >= 0) && scale < POWERS_OF_TEN.length)
      out.decimal(units, scale);
    else if (!isWide) printUnits(out, BigInt(signed ? units : units >>> 0), scale);
    else printUnits(out, signed ? view.getBigInt64(start, true) : view.getBigUint64(start, true), scale);
    return Kind.Number;
  };
}

const LONGEST_DECIMAL = 512;

/** For decimals in two's complement, the most significant byte first. */
export function byteDecimalPrinter(scale: number): Printer {
  return (out, { bytes, view }, start, end) => {
    if (end - start > LONGEST_DECIMAL) throw new Error(`a decimal has ${end - start} bytes`);
    let units = start < end ? view.getInt8(start) : 0;
    for (let at = start + 1; at < end; at++) units = units * 256 + bytes[at];
    if (Math.abs(units) < EXACT_LIMIT && scale < POWERS_OF_TEN.length) out.decimal(units, scale);
    else printUnits(out, BigInt.asIntN(8 * (end - start), BigInt(`0x0${bytes.toString('hex', start, end)}`)), scale);
    return Kind.Number;
  };
}

/** JSON has no number for NaN and the infinities, so they are strings. */
function printAnyNumber(out: TextBuffer, value: number): Kind {
  out.text(Object.is(value, -0) ? '-0' : String(value));
  return Number.isFinite(value) ? Kind.Number : Kind.String;
}

/** Prints a double if `scale` decimals and 15 digits in all give it back. Less its last zeros, that is its shortest text. */
function printWithScale(out: TextBuffer, value: number, scale: number): boolean {
  const units = Math.round(value * POWERS_OF_TEN[scale]);
  if (!(Math.abs(units) < EXACT_LIMIT) || units / POWERS_OF_TEN[scale] !== value) return false;
  out.decimal(units, scale);
  out.trimFraction();
  return true;
}

/** Prints what `String` would. Most values have few decimals, and then need no string. */
export const printDouble: Printer = (out, { view }, start) => {
  const value = view.getFloat64(start, true);
  const isShort = Math.abs(value) >= SMALLEST_PLAIN && (printWithScale(out, value, 3) || printWithScale(out, value, 9));
  return isShort ? Kind.Number : printAnyNumber(out, value);
};

/** Prints the fewest digits that `narrow` turns into `value` again. */
function printShortest(out: TextBuffer, value: number, narrow: (value: number) => number): Kind {
  if (!Number.isFinite(value) || value === 0) return printAnyNumber(out, value);
  if (Math.abs(value) >= SMALLEST_PLAIN && Math.abs(value) < 2 ** 24) {
    for (let scale = 0; ; scale++) {
      const units = Math.round(value * POWERS_OF_TEN[scale]);
      if (narrow(units / POWERS_OF_TEN[scale]) !== value) continue;
      out.decimal(units, scale);
      return Kind.Number;
    }
  }
  let digits = 1;
  while (narrow(Number(value.toPrecision(digits))) !== value) digits++;
  return printAnyNumber(out, Number(value.toPrecision(digits)));
}

export const printFloat: Printer = (out, { view }, start) =>
  printShortest(out, view.getFloat32(start, true), Math.fround);

/** Rounds to 11 significant bits, half to even, as a 16-bit float does. */
function roundToHalf(value: number): number {
  const step = 2 ** (Math.max(Math.floor(Math.log2(Math.abs(value))), -14) - 10);
  const shift = step * 1.5 * 2 ** 52;
  return value + shift - shift;
}

export const printHalf: Printer = (out, { view }, start) => {
  const bits = view.getUint16(start, true);
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const finite = exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
  const magnitude = exponent < 31 ? finite : fraction === 0 ? Infinity : NaN;
  return printShortest(out, bits >> 15 ? -magnitude : magnitude, roundToHalf);
};
