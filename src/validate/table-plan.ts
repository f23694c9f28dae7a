import type { NoticeDraft } from '../base/events.js';
import type { Options } from '../base/options.js';
import { uniqueNames } from '../base/table/names.js';
import { hasTrait } from '../engine/registry.js';
import type { Parsed } from '../values/expression/tree.js';
import { type Header, type LabelFault, unusableLabels } from '../values/schema/labels.js';
import type { Field } from '../values/schema/schema.js';
import type { CheckSettings } from './check.js';
import type { KeyCheck } from './keys/keys.js';
import type { ValidationWarning } from './report.js';
import type { SampledShape } from './rules/scope.js';

/** How the checks apply to one input. */
export interface TablePlan {
  labelFaults: LabelFault[];
  /** The columns that the checks need. */
  columns: number[];
  settings: CheckSettings;
  keys?: KeyCheck;
  /** The schema's field for each column of the table that has one. */
  fields?: (Field | undefined)[];
  /** If it is set, even to none, the plan serves only the input that it was made for. */
  warnings?: ValidationWarning[];
}

export interface Planner {
  /** The columns that the schema names. */
  names: readonly string[];
  plan(table: Header & { file: string }): TablePlan;
}

/** Plans the checks that need no schema. */
export const structurePlanner: Planner = {
  names: [],
  plan: ({ header }) => ({ labelFaults: unusableLabels(header), columns: [], settings: {} }),
};

/** A condition, and its text as the user wrote it. */
export interface Rule {
  text: string;
  condition: Parsed;
  /** Gives an error about the rule the place where it was written. */
  blame?(error: unknown): unknown;
}

/** A schema's fields name their columns, also where the table has no header or spells a label otherwise. */
export const columnNames = (header: readonly string[], { fields }: TablePlan): string[] =>
  header.map((label, column) => fields?.[column]?.name ?? label);

function warn(plan: TablePlan, notice: NoticeDraft): void {
  plan.warnings = [...(plan.warnings ?? []), { ...notice, count: 1 }];
}

async function addRules(
  plan: TablePlan,
  table: SampledShape,
  planner: Planner,
  rules: readonly Rule[],
  options: Options,
) {
  const [{ resolveConditions }, { ruleScope }] = await Promise.all([
    import('../values/expression/resolver.js'),
    import('./rules/scope.js'),
  ]);
  const present = uniqueNames(columnNames(table.header, plan));
  // A field that the table lacks must not be taken for a bare word.
  const names = [...new Set([...present, ...planner.names])];
  const scope = ruleScope(table, await table.sample?.(), names, plan.fields ?? [], options);
  plan.settings.rules = rules.flatMap(({ text, condition: parsed, blame = (error) => error }) => {
    try {
      const condition = resolveConditions([parsed], scope, (notice) => warn(plan, notice));
      // Without its own first rows, a file is not known to spell an undeclared column as the next one does.
      if (!table.sample && condition.columns.some(({ meaning }) => !meaning.declared)) plan.warnings ??= [];
      const lacking = condition.columns.find(({ position }) => position >= present.length);
      if (!lacking) return { text, condition, places: condition.columns.map(({ position }) => need(plan, position)) };
      const message = `the rule ${text} was not checked, since there is no column for ${lacking.meaning.name}`;
      warn(plan, { code: 'unchecked-rule', message });
      return [];
    } catch (error) {
      throw blame(error);
    }
  });
}

/** Has a column read, and returns its place in the batches. */
function need({ columns }: TablePlan, column: number): number {
  return columns.includes(column) ? columns.indexOf(column) : columns.push(column) - 1;
}

export async function planTable(
  table: SampledShape,
  planner: Planner,
  rules: readonly Rule[],
  options: Options,
): Promise<TablePlan> {
  const plan = planner.plan(table);
  if (rules.length > 0) await addRules(plan, table, planner, rules, options);
  if (table.header.length === 1 && hasTrait(table.format, 'delimited')) {
    need(plan, 0);
    plan.settings.findsMarkers = true;
  }
  return plan;
}
