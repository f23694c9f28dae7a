// Lets each step that has a second input read it, before the first row of the main input.
import type { Events } from '../../base/events.js';
import type { Table } from '../../base/table/table.js';
import type { StepModules } from '../plan/modules.js';
import type { Plan, StepSpec } from '../plan/plan.js';
import { ChunkRunner } from './chunk-runner.js';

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
    try {
      const loaded = table && (await modules.get(spec.name)?.module.load?.(spec.settings, table, context));
      steps.push({ ...spec, ...loaded });
      await table?.close();
    } catch (error) {
      // The steps that have been loaded may have temporary files.
      new ChunkRunner({ ...plan, steps }, modules, events).close();
      throw error;
    }
  }
  return { ...plan, steps };
}
