// `--where`, and what `--set` shares with it.
import type { Events } from '../base/events.js';
import type { Options } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import { CellGatherer } from '../base/table/gather.js';
import { errorAction } from '../base/table/row-notices.js';
import type { View } from '../base/table/view.js';
import { ConditionEvaluator, type FaultyRow } from '../values/expression/evaluator.js';
import { parseExpression } from '../values/expression/parse.js';
import { type ExpressionScope, resolveConditions } from '../values/expression/resolver.js';
import type { Parsed, Resolved } from '../values/expression/tree.js';
import { type MisfitPolicy, settleMisfits } from '../values/misfits.js';
import type { StepModule, StepPlan } from './step.js';

export interface ExpressionSettings extends MisfitPolicy {
  resolved: Resolved;
}

export const columnsOf = ({ columns }: Resolved): number[] => columns.map(({ position }) => position);

/** Gives the cells that an expression reads, and an evaluator for where they lie, which a filter before it may change. */
export function evaluatorsOf<T>(resolved: Resolved, create: (places: number[]) => T): (rows: View) => [Batch, T] {
  const [columns, gatherer, evaluators] = [columnsOf(resolved), new CellGatherer(), new Map<string, T>()];
  return (rows) => {
    const { batch, positions } = gatherer.read(rows, columns);
    const evaluator = evaluators.get(positions.join()) ?? create(positions);
    evaluators.set(positions.join(), evaluator);
    return [batch, evaluator];
  };
}

/** Deals with the rows that have no result, and returns those to leave out. */
export function settleFaults(
  batch: Batch,
  faults: readonly FaultyRow[],
  policy: MisfitPolicy,
  events: Events,
): Set<number> {
  if (faults.length === 0) return new Set();
  const describe = (index: number) => {
    const { row, fault } = faults[index];
    return { ...batch.origins.locate(row, fault.place ?? 0), code: fault.code, ...fault.describe() };
  };
  return settleMisfits(
    batch,
    faults.map((each) => each.row),
    describe,
    policy,
    events,
  );
}

export const conditionsOf = ({ where = [] }: Options): Parsed[] => [where].flat().map((text) => parseExpression(text));

/** Undefined if there is no condition. */
export function planFilter(
  conditions: readonly Parsed[],
  scope: ExpressionScope,
  options: Options,
  events: Events,
): StepPlan<ExpressionSettings> | undefined {
  if (conditions.length === 0 || scope.names.length === 0) return undefined;
  const resolved = resolveConditions(conditions, scope, (notice) => events.tell(notice));
  const settings = { resolved, onError: errorAction(options, events), repair: 'took a condition for unknown' };
  return { settings, reads: columnsOf(resolved), changesRows: true };
}

export const where: StepModule<ExpressionSettings> = {
  *plan(scope, options, events) {
    // Beside `--set`, that step plans the condition, among its columns.
    const plan =
      [options.set ?? []].flat().length > 0 ? undefined : planFilter(conditionsOf(options), scope, options, events);
    if (plan) yield plan;
  },

  create(settings, { options }) {
    const { resolved } = settings;
    const prepare = evaluatorsOf(resolved, (places) => new ConditionEvaluator(resolved, places, options));
    return {
      apply(rows, events) {
        const [batch, evaluator] = prepare(rows);
        const kept = evaluator.trueRows(batch);
        evaluator.report(batch, events);
        settleFaults(batch, evaluator.faults, settings, events);
        return rows.keepRows(kept);
      },
    };
  },
};
