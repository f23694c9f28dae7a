// `--random`: a reservoir, filled by Li's Algorithm L, which draws how many rows to pass before it takes the next.
// Each row that is taken goes to a sorter under its slot of the reservoir, and the last of each slot is the one that stays.
import { CellGatherer } from '../base/table/gather.js';
import { KeyList } from '../keys/key-list.js';
import { oneOfEachKey, RowSorter } from '../spill/row-sorter.js';
import type { StepModule } from './step.js';

/** Numbers above 0 and below 1, from a counter and the finalizer of MurmurHash3. */
function generator(seed: number): () => number {
  let state = seed ^ Math.imul(Math.floor(seed / 2 ** 32), 0x85ebca6b);
  const word = (): number => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (bits ^ (bits >>> 16)) >>> 0;
  };
  return () => (word() * 2 ** 20 + (word() >>> 12) + 0.5) / 2 ** 52;
}

export const random: StepModule<{ size: number; seed: number }> = {
  plan: (_, { random: size = 0, seed = Math.floor(Math.random() * 2 ** 52) }) => [
    { settings: { size, seed }, blocks: true, remembers: true, holds: true },
  ],

  create({ size, seed }, { kept, keepsWidths, files, memory }) {
    const shape = { width: kept.length, files, keepsBytes: true };
    const [bySlot, byPlace] = [new RowSorter(shape, memory / 2), new RowSorter(shape, memory / 2)];
    const [uniform, gatherer, keys] = [generator(seed), new CellGatherer(), new KeyList()];
    let seen = 0;
    /** The place of the next row to take, and the chance that a row has. */
    let next = size === 0 ? Infinity : 0;
    let chance = 1;
    return {
      add(rows) {
        const taken: number[] = [];
        for (keys.clear(); next < seen + rows.rowCount; next++) {
          taken.push(next - seen);
          keys.addCount(next < size ? next : Math.floor(uniform() * size));
          keys.addCount(2 ** 48 - 1 - next);
          keys.endKey();
          if (next + 1 < size) continue;
          chance *= Math.exp(Math.log(uniform()) / size);
          next += Math.floor(Math.log(uniform()) / Math.log1p(-chance));
        }
        seen += rows.rowCount;
        if (taken.length === 0) return;
        bySlot.addRows(gatherer.gather(rows.keepRows(Uint32Array.from(taken)), kept, keepsWidths), keys);
        bySlot.settle();
      },
      finish: (events) => oneOfEachKey(bySlot, byPlace, 'sampling', events, true),
      close() {
        for (const sorter of [bySlot, byPlace]) sorter.close();
      },
    };
  },
};
