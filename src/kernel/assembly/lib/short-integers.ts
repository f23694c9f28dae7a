// Reads four integers at once, of up to eight bytes each. Each text fills half a vector, with its last byte highest.

/** Stands for a text that is not a minus, if any, and digits without a leading zero, in one to eight bytes. */
export const NO_INTEGER: i32 = i32.MIN_VALUE;

/** From an offset of a length, this has eight bytes that end in so many of ones. From 9 on it has none. */
const MASKS = memory.data(8 * 10, 8);
for (let length = 1; length <= 8; length++) store<u64>(MASKS + 8 * length, u64.MAX_VALUE << (<u64>(64 - 8 * length)));

// @inline
function twoWords(first: usize, second: usize): v128 {
  return v128.load_lane<u64>(second, v128.load_zero<u64>(first), 1);
}

// @inline
function maskAt(length: usize): usize {
  return MASKS + 8 * min<usize>(length, 9);
}

/** Gives four 32-bit lanes: for each text, the value of its first four places, and of its last four. */
// @inline
function quads(bytes: v128, digits: v128): v128 {
  const pairs = i16x8.shr_u(i16x8.mul(v128.and(v128.and(bytes, digits), i8x16.splat(0x0f)), i16x8.splat(0x0a01)), 8);
  return i32x4.dot_i16x8_s(pairs, i32x4.splat(0x00010064));
}

/** Of the bytes that `mask` marks, all but a minus in front. */
// @inline
function withoutMinus(bytes: v128, mask: v128): v128 {
  return v128.andnot(mask, v128.andnot(i8x16.eq(bytes, i8x16.splat(0x2d)), i64x2.shl(mask, 8)));
}

/** All ones in each half whose `digits` are some, are all digits, and do not start with a needless zero. */
// @inline
function soundHalves(bytes: v128, digits: v128): v128 {
  const values = v128.xor(bytes, i8x16.splat(0x30));
  const zeros = i8x16.splat(0);
  const leading = v128.andnot(i64x2.shr_u(i64x2.shl(digits, 8), 8), i64x2.shl(digits, 8));
  const faults = v128.or(
    v128.and(i8x16.sub_sat_u(values, i8x16.splat(9)), digits),
    v128.and(i8x16.eq(values, zeros), leading),
  );
  return v128.andnot(i64x2.eq(faults, zeros), i64x2.eq(digits, zeros));
}

// @inline
function lowWords(first: v128, second: v128): v128 {
  return i32x4.shuffle(first, second, 0, 2, 4, 6);
}

/** The values of the texts with these ends and lengths, or `NO_INTEGER`. It reads the eight bytes before each end. */
// @inline
export function fourIntegers(
  endA: usize,
  lengthA: usize,
  endB: usize,
  lengthB: usize,
  endC: usize,
  lengthC: usize,
  endD: usize,
  lengthD: usize,
): v128 {
  const first = twoWords(endA - 8, endB - 8);
  const firstMask = twoWords(maskAt(lengthA), maskAt(lengthB));
  const second = twoWords(endC - 8, endD - 8);
  const secondMask = twoWords(maskAt(lengthC), maskAt(lengthD));
  const firstDigits = withoutMinus(first, firstMask);
  const secondDigits = withoutMinus(second, secondMask);
  const halves = i16x8.narrow_i32x4_s(quads(first, firstDigits), quads(second, secondDigits));
  const sizes = i32x4.dot_i16x8_s(halves, i32x4.splat(0x00012710));
  const isPlus = lowWords(i64x2.eq(firstDigits, firstMask), i64x2.eq(secondDigits, secondMask));
  const isSound = lowWords(soundHalves(first, firstDigits), soundHalves(second, secondDigits));
  return v128.bitselect(i32x4.sub(isPlus, v128.xor(sizes, isPlus)), i32x4.splat(NO_INTEGER), isSound);
}

/** The same for the cell whose offset is at `cell`, and those of the next three rows. */
// @inline
export function fourIntegerCells(values: usize, cell: usize, stride: usize): v128 {
  const endA = load<u32>(cell, 4);
  const endB = load<u32>(cell + stride, 4);
  const endC = load<u32>(cell + 2 * stride, 4);
  const endD = load<u32>(cell + 3 * stride, 4);
  return fourIntegers(
    values + endA,
    endA - load<u32>(cell),
    values + endB,
    endB - load<u32>(cell + stride),
    values + endC,
    endC - load<u32>(cell + 2 * stride),
    values + endD,
    endD - load<u32>(cell + 3 * stride),
  );
}

/** A double as a bound for these integers, which all lie within a billion of zero. */
// @inline
export function integerBound(bound: f64): v128 {
  return i32x4.splat(<i32>max(min(bound, 1e9), -1e9));
}
