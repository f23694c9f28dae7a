// Joins cells and literals into new texts, and changes the letter case of ASCII on the way.
import { word } from '../lib/bytes';
import { PartWord } from './node';

/** Like `writeNumbers`, for the texts that `count` parts make of each row. One that has to change its case beyond ASCII is undecided. */
export function writeTexts(
  parts: usize,
  count: u32,
  values: usize,
  offsets: usize,
  rowSize: usize,
  rows: u32,
  to: usize,
  ends: usize,
  base: u32,
  undecided: usize,
): u32 {
  const last = parts + 4 * PartWord.Size * count;
  let at = to;
  let total: u32 = 0;
  for (let row: u32 = 0, cells = offsets; row < rows; row++, cells += rowSize) {
    let beyondAscii: u32 = 0;
    for (let part = parts; part < last; part += 4 * PartWord.Size) {
      let from = word(part, PartWord.Address);
      let length = word(part, PartWord.Length);
      if (from === 0) {
        const cell = cells + (word(part, PartWord.Place) << 2);
        from = values + word(cell, 0);
        length = word(cell, 1) - word(cell, 0);
      }
      const firstLetter = <u8>word(part, PartWord.FirstLetter);
      for (let done: usize = 0; done < length; done += 16) {
        let bytes = v128.load(from + done);
        if (firstLetter) {
          beyondAscii |= i8x16.bitmask(bytes) & ((1 << min<u32>(length - done, 16)) - 1);
          const isLetter = i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(firstLetter)), i8x16.splat(26));
          bytes = v128.xor(bytes, v128.and(isLetter, i8x16.splat(0x20)));
        }
        v128.store(at + done, bytes);
      }
      at += length;
    }
    store<u8>(undecided + row, <u8>(beyondAscii !== 0));
    total += <u32>(beyondAscii !== 0);
    store<u32>(ends + 4 * row, base + at - to);
  }
  return total;
}
