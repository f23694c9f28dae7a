// `--unique` and `--unique-by`.
import { usageError } from '../base/errors.js';
import type { StageModule } from '../base/stage.js';
import type { Batch } from '../base/table/batch.js';
import { KeyBuilder, KeyLog } from '../base/table/key-log.js';
import { uniqueNames } from '../base/table/names.js';
import { RowFilter } from '../base/table/row-filter.js';
import { resolveSelector } from '../base/table/selector.js';

interface Settings {
  columns: readonly number[];
  /** Where rows keep their own width and every column counts: the header's width, past which cells count too. */
  named?: number;
  /** Only the file's name is written, so that is what tells rows apart. */
  byFile: boolean;
}

export const unique: StageModule<Settings> = {
  plan({ table: { header, file, ragged }, written }, { uniqueBy, ignoreMissing, sourceColumn }, events) {
    if (header.length === 0) return undefined;
    const chosen =
      uniqueBy === undefined
        ? written
        : resolveSelector(uniqueBy, uniqueNames(header), { file, ignoreMissing, events });
    const columns = [...new Set(chosen)];
    if (columns.length === 0 && uniqueBy !== undefined) throw usageError(`--unique-by names no column of ${file}`);
    const named = ragged && uniqueBy === undefined ? header.length : undefined;
    const byFile = columns.length === 0 && sourceColumn !== undefined;
    return { settings: { columns, named, byFile }, reads: columns, drops: true, remembers: true };
  },

  create({ columns, named = Infinity, byFile }, cells) {
    const positions = new Map(cells.map((column, position) => [column, position]));
    const key = new KeyBuilder(
      columns.map((column) => positions.get(column) as number),
      named,
    );
    const [seen, filter] = [new KeyLog(), new RowFilter()];
    let committed = 0;
    const files = new Map<string, number>();
    function keyOfFile({ origins: { file } }: Batch): KeyBuilder {
      if (!files.has(file)) files.set(file, files.size);
      [key.words[0], key.length] = [files.get(file) as number, 1];
      return key;
    }
    return {
      apply: (batch) => filter.keep(batch, (row) => seen.add(byFile ? keyOfFile(batch) : key.of(batch, row))),
      commit() {
        committed = seen.size;
      },
      rewind: () => seen.truncate(committed),
    };
  },
};
