// `--where`.
import type { Options } from '../base/options.js';
import { CellGatherer } from '../base/table/gather.js';
import type { TableShape } from '../base/table/table.js';
import { Evaluator } from '../values/condition/evaluator.js';
import { parseCondition } from '../values/condition/parse.js';
import {
  type ColumnValues,
  type ResolvedCondition,
  resolveConditions,
  undeclaredNumbers,
} from '../values/condition/resolver.js';
import type { MarkedType } from '../values/marks.js';
import type { StepModule } from './step.js';

/** The step of types has run by now, so declared columns are converted and missing values are empty. */
function valuesOf(table: TableShape, column: number, options: Options): ColumnValues {
  const { type, format, origin }: Partial<MarkedType> = table.types?.[column] ?? {};
  const common = { keepsEmptyText: options.bareNull };
  if (format) return { ...common, format, isConverted: true };
  // As text, `2031-02-01T09:00:00` would come after `2031-02-01 10:00`.
  if (origin === undefined && (type === 'datetime' || type === 'time')) return { format: { type }, isConverted: true };
  return { ...common, ...undeclaredNumbers(table, column, options) };
}

export const where: StepModule<ResolvedCondition> = {
  *plan({ table, names }, options, events) {
    const conditions = [options.where ?? []].flat().map((text) => parseCondition(text));
    if (conditions.length === 0 || table.header.length === 0) return;
    const condition = resolveConditions(conditions, names, (column) => valuesOf(table, column, options));
    for (const notice of condition.notices) events.tell(notice);
    yield { settings: condition, reads: condition.columns.map(({ position }) => position), changesRows: true };
  },

  create(condition, { options }) {
    const [columns, gatherer] = [condition.columns.map(({ position }) => position), new CellGatherer()];
    // A gathered batch has the columns at other positions than the decoder's.
    const evaluators = new Map<string, Evaluator>();
    return {
      apply(rows, events) {
        const { batch, positions } = gatherer.read(rows, columns);
        const evaluator = evaluators.get(positions.join()) ?? new Evaluator(condition, positions, options);
        evaluators.set(positions.join(), evaluator);
        const kept = evaluator.trueRows(batch);
        evaluator.report(batch, events);
        return rows.keepRows(kept);
      },
    };
  },
};
