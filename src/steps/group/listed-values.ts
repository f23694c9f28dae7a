// The values of the aggregates that need all of a group's at once: distinct counts, quantiles and joined texts. They go
// through a sorter, so one huge group takes no more memory than many small ones.
import type { Events } from '../../base/events.js';
import { EqualKeys, type EqualPart } from '../../keys/equal-keys.js';
import { KeyList } from '../../keys/key-list.js';
import { KeyTable } from '../../keys/key-table.js';
import type { Merger } from '../../spill/merger.js';
import type { RecordCursor } from '../../spill/records.js';
import { LatestKey } from '../../spill/row-sorter.js';
import { Sorter } from '../../spill/sorter.js';
import { formatDecimal } from '../../values/arithmetic.js';
import type { NumberColumn } from './numbers.js';
import type { Operand } from './state.js';

/** How a group's values are listed: each distinct one once, without its text; numbers in order; or texts as they came. */
export type Listing = { order: 'distinct'; part: EqualPart } | { order: 'numbers' } | { order: 'input' };

/** Takes one list's values for a group, in order. `index` counts them from 0, and `text` gives the value. */
export type ValueTaker = (group: number, index: number, text: () => string) => void;

/** A distinct value that comes again within so many bytes of others is not listed again, which spares most of the sorting. */
const MOST_RECENT_BYTES = 4 * 1024 * 1024;

/** A record's key is the group's, the list's number and the value's. Its payload is the size of the first, and the value. */
export class ListedValues {
  readonly sorter: Sorter;
  private readonly key = new KeyList();
  private readonly recent = new KeyTable();
  private readonly distinct: (EqualKeys | undefined)[];
  private merger?: Merger;
  private ahead?: RecordCursor;

  constructor(
    private readonly listings: readonly Listing[],
    file: string,
    private readonly memory: number,
  ) {
    this.sorter = new Sorter(file, memory);
    this.distinct = listings.map((listing) =>
      listing.order === 'distinct' ? new EqualKeys([listing.part]) : undefined,
    );
  }

  add(list: number, { batch, position, numbers, keys }: Operand, groupKeys: KeyList): void {
    const { key, recent } = this;
    const { block } = this.sorter;
    const { order } = this.listings[list];
    const valueKeys = this.distinct[list]?.encode(batch, [position]) ?? (order === 'numbers' ? keys : undefined);
    if (recent.byteSize > Math.min(MOST_RECENT_BYTES, this.memory / 8)) recent.clear();
    for (let row = 0, cell = position; row < batch.rowCount; row++, cell += batch.width) {
      const [start, end] = [batch.offsets[cell], batch.offsets[cell + 1]];
      if (start === end) continue;
      key.clear();
      key.addEncoded(groupKeys.words, groupKeys.offsets[row], groupKeys.offsets[row + 1]);
      key.addByte(list >> 8);
      key.addByte(list);
      if (valueKeys) key.addEncoded(valueKeys.words, valueKeys.offsets[row], valueKeys.offsets[row + 1]);
      key.endKey();
      const known = recent.size;
      if (order === 'distinct' && recent.lookUp(key.words, 0, key.offsets[1], true) < known) continue;
      const number = order === 'numbers' ? formatDecimal((numbers as NumberColumn).valueAt(row)) : '';
      let at = block.begin(key.words, 0, key.offsets[1], 4 + number.length + end - start);
      block.words.setUint32(at, groupKeys.offsets[row + 1] - groupKeys.offsets[row]);
      at += 4;
      if (order === 'input') at += batch.bytes.copy(block.bytes, at, start, end);
      for (let index = 0; index < number.length; index++) block.bytes[at++] = number.charCodeAt(index);
      block.close(at);
    }
  }

  /** The values since the last call, for `sorter.addRun` on the main thread. */
  flush(): Buffer {
    this.recent.clear();
    return this.sorter.block.takeSorted();
  }

  /**
   * Gives the takers the next values, for as long as `groups` has their groups. So a table that holds the groups a few at
   * a time must hold them in the order of their keys. It yields now and then.
   */
  *deliver(groups: KeyTable, takers: readonly ValueTaker[], events: Events): Generator<undefined> {
    if (!this.merger) {
      this.merger = yield* this.sorter.sorted();
      this.ahead = this.merger.next();
    }
    const [latestList, latestValue] = [new LatestKey(), new LatestKey()];
    const text = (): string => this.ahead?.bytes.toString('utf8', this.ahead.keyEnd + 4, this.ahead.end) ?? '';
    let [group, index] = [0, 0];
    for (let record = this.ahead; record; record = this.ahead) {
      const { words, keyStart, keyEnd } = record;
      const groupEnd = keyStart + words.getUint32(keyEnd);
      if (latestList.changesAt(record, keyEnd - groupEnd - 2))
        [group, index] = [groups.lookUp(words, keyStart, groupEnd, false), 0];
      if (group < 0) return;
      const list = words.getUint16(groupEnd);
      if (this.listings[list].order !== 'distinct' || latestValue.changesAt(record)) takers[list](group, index++, text);
      if (this.sorter.pass(record, 'grouping', events)) yield;
      this.ahead = this.merger.next();
    }
  }
}
