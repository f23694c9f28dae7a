// Lets each step that has a second input read it, before the first row of the main input.
import type { Events } from '../../base/events.js';
import type { Table } from '../../base/table/table.js';
import type { StepModules } from '../plan/modules.js';
import type { Plan, StepSpec } from '../plan/plan.js';

/** The plan with what the steps have made of their tables. */
export async function loadSecondInputs(
  plan: Plan,
  tables: readonly Table[],
  modules: StepModules,
  events: Events,
): Promise<Plan> {
  const { options, files, memory } = plan;
  const steps: StepSpec[] = [];
  for (const spec of plan.steps) {
    const table = tables[spec.secondInput ?? -1];
    const context = { ...spec, options, files, memory };
    const loaded = table && (await modules.get(spec.name)?.module.load?.(spec.settings, table, context, events));
    await table?.close();
    steps.push({ ...spec, ...loaded });
  }
  return { ...plan, steps };
}
