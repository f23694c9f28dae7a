// Takes all the cells of rows without quotes at once, by squeezing the separators out of their bytes. For short cells
// that is several times quicker than copying each.
import { OFFSETS, SEPARATOR_BITS, SEPARATORS, UNMARKED, VALUES } from './memory';
import { separatorAt } from './rows';

let hasTable = false;

function fillTable(): void {
  for (let mask: usize = 0; mask < 256; mask++) {
    let to = 8 * mask;
    for (let place: usize = 0; place < 8; place++) if (!((mask >> place) & 1)) store<u8>(to++, place, UNMARKED);
  }
  hasTable = true;
}

/** Writes the bytes at `from` that a mask of eight does not mark, and returns their end. */
// @inline
function squeezeEight(to: usize, from: usize, mask: usize): usize {
  const kept = i8x16.swizzle(v128.load64_zero(from), v128.load64_zero(mask << 3, UNMARKED));
  v128.store64_lane(to, kept, 0, VALUES);
  return to + 8 - popcnt(mask);
}

/** Appends the bytes of a stretch, from its start up to `end` and a few more, to the values. */
export function squeezeSeparators(from: usize, end: usize, to: usize): void {
  for (let bits: usize = 0; from < end; from += 32, bits += 4) {
    to = squeezeEight(to, from, load<u8>(bits, SEPARATOR_BITS));
    to = squeezeEight(to, from + 8, load<u8>(bits, SEPARATOR_BITS + 1));
    to = squeezeEight(to, from + 16, load<u8>(bits, SEPARATOR_BITS + 2));
    to = squeezeEight(to, from + 24, load<u8>(bits, SEPARATOR_BITS + 3));
  }
}

/** A cell ends at its separator's place, less the separators before it. Each of `runs` has `length` bytes of entries. */
export function placeCells(runs: usize, stride: usize, length: usize, offset: usize): void {
  const origin = <i32>(separatorAt(0) + 1 - load<u32>(offset, OFFSETS));
  const first = i32x4.add(i32x4.splat(origin), i32x4(0, 1, 2, 3));
  const four = i32x4.splat(4);
  for (let run: usize = 0; run < runs * stride; run += stride, offset += length) {
    let shifts = i32x4.add(first, i32x4.splat(<i32>(run >> 2)));
    for (let entry: usize = 0; entry < length; entry += 16, shifts = i32x4.add(shifts, four)) {
      v128.store(offset + entry, i32x4.sub(v128.load(run + entry, SEPARATORS + 4), shifts), OFFSETS + 4);
    }
  }
}

/** Appends every cell of the stretch's first `rows` rows to the batch, after `cell`. Returns `rows`. */
export function copyWholeRows(rows: usize, stride: usize, fields: usize, cell: usize): usize {
  if (!hasTable) fillTable();
  squeezeSeparators(separatorAt(0) + 1, separatorAt(rows * stride), load<u32>(cell * 4, OFFSETS));
  // Where a line end is one byte, it is a separator like any other.
  if (stride === fields * 4) placeCells(1, rows * stride, rows * stride, cell * 4);
  else placeCells(rows, stride, fields * 4, cell * 4);
  return rows;
}
