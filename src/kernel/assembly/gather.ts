// Copies the cells of a view into one batch. Its owner is kernel/fast-gather.ts, and its plain twin is
// base/table/gather.ts. Offsets and kinds are written a vector at a time, and the next run overwrites the surplus.
import { RunWord } from './gather/run';
import { copyValue, word } from './lib/bytes';

const NULL_KIND: u8 = 3;
const NO_ROW: usize = 0xffffffff;

/** Returns the size of the values, or -1 if that is more than `room`. `kinds` is 0 if none are wanted. */
export function gatherRows(
  runs: usize,
  count: u32,
  rows: u32,
  values: usize,
  room: usize,
  offsets: usize,
  kinds: usize,
): i32 {
  const last = runs + 4 * RunWord.Size * count;
  let size: usize = 0;
  let cell: usize = 0;
  store<u32>(offsets, 0);
  for (let row: u32 = 0; row < rows; row++) {
    for (let run = runs; run < last; run += 4 * RunWord.Size) {
      const cells = word(run, RunWord.Count);
      const list = word(run, RunWord.Rows);
      const source = list ? word(list, row) : <usize>row;
      const ends = offsets + 4 * cell + 4;
      if (source === NO_ROW || word(run, RunWord.Offsets) === 0) {
        for (let done: usize = 0; done < cells; done += 4) v128.store(ends + 4 * done, i32x4.splat(<i32>size));
        if (kinds) memory.fill(kinds + cell, NULL_KIND, cells);
      } else {
        const first = source * word(run, RunWord.Width);
        const old = word(run, RunWord.Offsets) + 4 * first;
        const start = word(old, 0);
        const length = <usize>load<u32>(old + 4 * cells) - start;
        if (size + length > room) return -1;
        const shift = i32x4.splat(<i32>(size - start));
        for (let done: usize = 0; done < 4 * cells; done += 16)
          v128.store(ends + done, i32x4.add(v128.load(old + done, 4), shift));
        size = copyValue(values, size, word(run, RunWord.Values) + start, length);
        const oldKinds = word(run, RunWord.Kinds);
        for (let done: usize = 0; kinds && done < cells; done += 16) {
          v128.store(kinds + cell + done, oldKinds ? v128.load(oldKinds + first + done) : i8x16.splat(0));
        }
      }
      cell += cells;
    }
  }
  return <i32>size;
}
