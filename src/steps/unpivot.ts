// `--unpivot`. No cell is copied: the rows of the view are repeated, and the chosen cells are read as one long column.

import { grownArray } from '../base/bytes.js';
import { usageError } from '../base/errors.js';
import { option } from '../base/mention.js';
import { Batch, numberedOrigins } from '../base/table/batch.js';
import { BatchBuilder } from '../base/table/batch-builder.js';
import { CellGatherer } from '../base/table/gather.js';
import { uniqueNames } from '../base/table/names.js';
import { resolveSelector } from '../base/table/selector.js';
import { quoted } from '../base/text.js';
import { type MarkedType, originOf } from '../values/marks.js';
import { type Meaning, plainMeaning } from '../values/meaning.js';
import type { StepModule, StepScope } from './step.js';

interface Settings {
  columns: number[];
  labels: string[];
}

/** The columns' own type if they share one. Otherwise the cells' kinds tell, or inference if some have none. */
function typeOfValues({ table }: StepScope, columns: readonly number[]): MarkedType | undefined {
  if (columns.some((column) => originOf(table, column) === 'text')) return undefined;
  const types = new Set(columns.map((column) => JSON.stringify(table.types?.[column])));
  return (types.size === 1 && table.types?.[columns[0]]) || { type: 'any', isOpen: true };
}

/** The values have an order only if all the columns that have any agree on it, and on which number is the day. */
function meaningOfValues(name: string, all: readonly Meaning[]): Meaning {
  const meanings = all.filter(({ isBlank }) => !isBlank);
  const model = meanings.find(({ spelling }) => spelling.commas === 'all' || spelling.day) ?? meanings[0] ?? all[0];
  const agrees = ({ order, spelling }: Meaning): boolean =>
    order === model.order && (spelling.day ?? model.spelling.day) === model.spelling.day;
  if (!meanings.every(agrees)) return { ...plainMeaning(name, 'string'), spelling: model.spelling };
  const isDeclaredAlike = all.every(({ declared }) => JSON.stringify(declared) === JSON.stringify(model.declared));
  return {
    ...model,
    name,
    hasParts: meanings.some(({ hasParts }) => hasParts),
    declared: isDeclaredAlike ? model.declared : undefined,
  };
}

export const unpivot: StepModule<Settings> = {
  *plan(scope, { unpivot: selector = [], ignoreMissing }, events) {
    const { table, names, finder } = scope;
    const { file, header } = table;
    const columns =
      names.length > 0 ? [...new Set(resolveSelector(selector, names, { file, ignoreMissing, finder, events }))] : [];
    if (columns.length === 0) return;
    if (table.ragged) {
      throw usageError(
        `${option('unpivot')} would lose the surplus cells of rows that keep their own width`,
        `leave out ${option('fields')}, or name every column with ${option('names')}`,
      );
    }
    const chosen = new Set(columns);
    const others = [...names.keys()].filter((column) => !chosen.has(column));
    const [name, value] = uniqueNames([...others.map((column) => names[column]), 'name', 'value']).slice(-2);
    if (name !== 'name' || value !== 'value') {
      const message = `the table has such a column already, so ${option('unpivot')} names its own ${quoted(name)} and ${quoted(value)}`;
      events.tell({ code: 'rename-clash', file, message, hint: `${option('rename')} gives them other names` });
    }
    const meaning = meaningOfValues(
      value,
      columns.map((column) => scope.meaningOf(column)),
    );
    yield {
      settings: { columns, labels: columns.map((column) => header[column] || names[column]) },
      reads: columns,
      changesRows: true,
      growth: columns.length,
      adds: [
        {
          name,
          type:
            table.typed && columns.every((column) => originOf(table, column) === 'source')
              ? { type: 'string' }
              : undefined,
        },
        { name: value, type: typeOfValues(scope, columns), meaning: () => meaning },
      ],
      pick: [...others, names.length, names.length + 1],
    };
  },

  create({ columns, labels }) {
    const [gatherer, builder] = [new CellGatherer(), new BatchBuilder({ width: 1 })];
    for (const label of labels) {
      builder.addText(label);
      builder.endRow();
    }
    const names = builder.finish(numberedOrigins('', 1));
    let [sourceRows, nameRows] = [new Uint32Array(0), new Uint32Array(0)];
    return {
      apply(rows) {
        const count = rows.rowCount * columns.length;
        if (count > sourceRows.length) {
          sourceRows = grownArray(sourceRows, count).map((_, row) => row / columns.length);
          nameRows = sourceRows.map((_, row) => row % columns.length);
        }
        const values = new Batch({ ...gatherer.gather(rows, columns), rowCount: count, width: 1 });
        return rows
          .pickRows(sourceRows.subarray(0, count))
          .append({ batch: names, rows: nameRows.subarray(0, count) })
          .append({ batch: values });
      },
    };
  },
};
