// `--where`.
import type { Options } from '../base/options.js';
import type { StageModule } from '../base/stage.js';
import { uniqueNames } from '../base/table/names.js';
import { CellCopier } from '../base/table/project.js';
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

/** The stage of types has run by now, so declared columns are converted and missing values are empty. */
function valuesOf(table: TableShape, column: number, options: Options): ColumnValues {
  const { type, format, origin }: Partial<MarkedType> = table.types?.[column] ?? {};
  const common = { keepsEmptyText: options.bareNull };
  if (format) return { ...common, format, isConverted: true };
  // As text, `2031-02-01T09:00:00` would come after `2031-02-01 10:00`.
  if (origin === undefined && (type === 'datetime' || type === 'time')) return { format: { type }, isConverted: true };
  return { ...common, ...undeclaredNumbers(table, column, options) };
}

export const where: StageModule<ResolvedCondition> = {
  plan({ table }, options, events) {
    const conditions = [options.where ?? []].flat().map((text) => parseCondition(text));
    if (conditions.length === 0 || table.header.length === 0) return undefined;
    const condition = resolveConditions(conditions, uniqueNames(table.header), (column) =>
      valuesOf(table, column, options),
    );
    for (const notice of condition.notices) events.tell(notice);
    return { settings: condition, reads: condition.columns.map(({ position }) => position), drops: true };
  },

  create(condition, cells, options) {
    const places = condition.columns.map(({ position }) => cells.indexOf(position));
    const [evaluator, copier] = [new Evaluator(condition, places, options), new CellCopier()];
    return {
      apply(batch, events) {
        const rows = evaluator.trueRows(batch);
        evaluator.report(batch, events);
        return copier.keepRows(batch, rows);
      },
    };
  },
};
