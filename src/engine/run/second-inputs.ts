// Lets each step that has a second input read it, before the first row of the main input.
import type { Events } from '../../base/events.js';
import type { Table } from '../../base/table/table.js';
import type { Loader } from '../../steps/step.js';
import type { StepModules } from '../plan/modules.js';
import type { Plan, StepSpec } from '../plan/plan.js';
import { ChunkRunner } from './chunk-runner.js';

/** Yields the index of each second input with the loader that the caller is to feed, and returns the finished plan. */
export function* loaders(plan: Plan, modules: StepModules, events: Events): Generator<[number, Loader], Plan> {
  const { options, files, memory } = plan;
  const steps: StepSpec[] = [];
  for (const spec of plan.steps) {
    let loader: Loader | undefined;
    try {
      if (spec.secondInput !== undefined) {
        loader = modules.get(spec.name)?.module.load?.(spec.settings, { ...spec, options, files, memory });
        if (loader) yield [spec.secondInput, loader];
      }
      steps.push({ ...spec, ...loader?.finish() });
    } catch (error) {
      loader?.abort();
      // The steps that have been loaded may have temporary files.
      new ChunkRunner({ ...plan, steps }, modules, events).close();
      throw error;
    }
  }
  return { ...plan, steps };
}

/** The plan with what the steps have made of their tables. */
export async function loadSecondInputs(
  plan: Plan,
  tables: readonly Table[],
  modules: StepModules,
  events: Events,
): Promise<Plan> {
  const loading = loaders(plan, modules, events);
  for (let next = loading.next(); ; next = loading.next()) {
    if (next.done) return next.value;
    const [index, loader] = next.value;
    try {
      for await (const batch of tables[index].read({ columns: loader.columns })) loader.add(batch);
      await tables[index].close();
    } catch (error) {
      loading.throw(error);
    }
  }
}
