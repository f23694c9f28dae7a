// `--source-column` and `--add`: columns that have one text in all the rows of an input.
import { option } from '../base/mention.js';
import type { Options } from '../base/options.js';
import { Kind } from '../base/table/batch.js';
import { BatchBuilder } from '../base/table/batch-builder.js';
import { FILE_NAME } from '../base/table/project.js';
import { splitList } from '../base/table/selector.js';
import { repeated } from '../base/table/view.js';
import { JSON_NUMBER } from '../base/text.js';
import { setsNumbersApart } from './number-marks.js';
import type { NewColumn, StepModule } from './step.js';

export interface ConstantSettings {
  /** Without one, it is the name of the rows' file. */
  text?: string;
  /** Whether a number gets its kind here, as those of the input have got theirs with the declared types. */
  marksNumbers: boolean;
}

/** Whether the column of `--source-column` is among a grouping's keys. The grouping then adds it, and takes it in. */
export function groupsBySource({ sourceColumn, groupBy = [], pivot }: Options): boolean {
  const keys = typeof groupBy === 'string' ? splitList(groupBy, ',').map((item) => item.trim()) : groupBy;
  return sourceColumn !== undefined && (pivot === sourceColumn || keys.includes(sourceColumn));
}

export const constants: StepModule<ConstantSettings> = {
  *plan({ table, inputs, output }, options) {
    if (table.header.length === 0) return;
    const { sourceColumn: name, add = [] } = options;
    const marksNumbers = table.typed && inputs.some(({ typed }) => !typed) && setsNumbersApart(output, options);
    if (name !== undefined && !groupsBySource(options)) {
      const written: NewColumn['written'] = { flag: option('sourceColumn'), place: 'first' };
      yield { settings: { marksNumbers }, adds: [{ name, type: { type: 'string' }, written, constant: FILE_NAME }] };
    }
    for (const [name, text] of add) {
      const written: NewColumn['written'] = { flag: option('add'), place: 'last' };
      yield { settings: { text, marksNumbers }, adds: [{ name, written, constant: text }] };
    }
  },

  create({ text: fixed, marksNumbers }) {
    const kindOf = (text: string): Kind => (marksNumbers && JSON_NUMBER.test(text) ? Kind.Number : Kind.String);
    const builder = new BatchBuilder({ width: 1, typed: marksNumbers });
    return {
      apply(rows) {
        const { origins, rowCount } = rows;
        const mixed = fixed === undefined ? origins.mixed : undefined;
        for (let row = 0; row < (mixed ? rowCount : 1); row++) {
          const text = fixed ?? mixed?.(row).file ?? origins.file;
          builder.addText(text, kindOf(text));
          builder.endRow();
        }
        const batch = builder.finish(origins);
        return rows.append(mixed ? { batch } : repeated(batch, rowCount));
      },
    };
  },
};
